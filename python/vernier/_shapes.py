"""Clouds and meshes from arrays, as the keys of an object."""

import itertools
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Keys = Mapping[str, Any]
# The host remembers a mesh by its path, so no two may ever have the same one.
_numbers = itertools.count()


def is_array(value: object) -> bool:
    return isinstance(value, (np.ndarray, list, tuple))


def _as_points(values: Any, name: str) -> NDArray[Any]:
    """An image of points, of the shape (height, width, 3), is taken too."""
    points = np.asarray(values)
    if points.dtype.kind not in "iuf" or points.size and (points.ndim < 2 or points.shape[-1] != 3):
        raise InputError(f"{name} must be numbers of the shape (n, 3), not {points.dtype} of "
                         f"{points.shape}")
    return points.reshape(-1, 3)


def _as_cloud(values: Any) -> NDArray[np.float32]:
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(values.mask, np.nan, values)
    try:
        with np.errstate(over="raise"):
            return np.ascontiguousarray(_as_points(values, "a cloud"), np.float32)
    except FloatingPointError:
        raise InputError("a point of the cloud is too far away") from None


class ShapeFiles:
    """Hands arrays to the host as PLY files, where it takes only files. Use it in a `with`."""

    def __init__(self) -> None:
        self._folder: tempfile.TemporaryDirectory[str] | None = None

    def __enter__(self) -> "ShapeFiles":
        return self

    def __exit__(self, *failure: object) -> None:
        if self._folder is not None:
            self._folder.cleanup()

    def in_object(self, keys: Any) -> Any:
        """The keys of an object, with a file in place of each array."""
        if not isinstance(keys, Mapping):
            return keys
        plain = dict(keys)
        if is_array(plain.get("mesh")):
            plain["mesh"] = self._write_mesh(plain["mesh"])
        for key in ("cloud", "points"):
            if is_array(plain.get(key)):
                plain["cloud"] = self._write(_as_cloud(plain.pop(key)), np.empty((0, 3), int))
        return plain

    def in_changes(self, changes: Any) -> tuple[Any, list[NDArray[np.float32]]]:
        """The same for a query's changes. Their clouds need no file, and are returned in order."""
        plain, clouds = [], []
        for change in changes if isinstance(changes, Sequence) else [changes]:
            if isinstance(change, Mapping) and isinstance(change.get("add"), Mapping):
                added = dict(change["add"])
                key = "cloud" if is_array(added.get("cloud")) else "points"
                if added.get(key) is None:
                    added = self.in_object(added)
                else:
                    clouds.append(_as_cloud(added.pop(key)))
                    added["points"] = []
                change = {**change, "add": added}
            plain.append(change)
        return plain, clouds

    def in_query(self, keys: Keys) -> tuple[dict[str, Any], list[NDArray[np.float32]]]:
        """The same for the changes of a query, and then for those of its steps."""
        plain = dict(keys)
        clouds: list[NDArray[np.float32]] = []
        if plain.get("changes") is not None:
            plain["changes"], clouds = self.in_changes(plain["changes"])
        if isinstance(plain.get("steps"), (list, tuple)):
            plain["steps"] = list(plain["steps"])
            for i, step in enumerate(plain["steps"]):
                if isinstance(step, Mapping):
                    plain["steps"][i], more = self.in_query(step)
                    clouds += more
        return plain, clouds

    def _write_mesh(self, mesh: Any) -> Path:
        if len(mesh) != 2:
            raise InputError("a mesh is a path, or a pair of arrays: (vertices, triangles)")
        vertices = _as_points(mesh[0], "a mesh's vertices")
        # NumPy 2 would compare them in their own type, which may be too narrow for the count.
        triangles = _as_points(mesh[1], "a mesh's triangles").astype(float)
        if not np.isfinite(vertices).all():
            raise InputError("a mesh's vertices must be finite")
        is_index = (triangles >= 0) & (triangles < len(vertices)) & (triangles % 1 == 0)
        if not triangles.size or not is_index.all():
            raise InputError(f"a mesh needs triangles of vertices from 0 to {len(vertices) - 1}")
        return self._write(vertices, triangles)

    def _write(self, vertices: NDArray[Any], triangles: NDArray[Any]) -> Path:
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="vernier-")
        path = Path(self._folder.name, f"array{next(_numbers)}.ply")
        faces = np.column_stack([np.full(len(triangles), 3), triangles]).astype("<u4")
        header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(vertices)}",
                  *(f"property double {axis}" for axis in "xyz"), f"element face {len(faces)}",
                  "property list uint uint vertex_indices", "end_header", ""]
        path.write_bytes("\n".join(header).encode() + vertices.astype("<f8").tobytes()
                         + faces.tobytes())
        return path
