"""Configs from files and dicts."""

import functools
import json
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _core
from ._errors import InputError
from ._grid import Grid
from ._shapes import Keys, ShapeFiles

FilePath = str | os.PathLike[str]
Config = FilePath | Keys


def to_toml(value: Any, depth: int = 0) -> str:
    """On one line. None is left out of a dict."""
    if depth > 100:
        raise InputError("the config is nested too deeply, or holds itself")
    if isinstance(value, (np.ndarray, np.generic)) and not isinstance(value, np.floating):
        value = value.tolist()
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, (float, np.floating)):
        return repr(float(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(_entries(value, depth + 1)) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(to_toml(item, depth + 1) for item in value) + "]"
    advice = ("; pass it as map=" if isinstance(value, Grid)
              else "; name it here, and pass it in plugins=" if isinstance(value, type) else "")
    raise InputError(f"a config cannot hold {value!r:.60}{advice}")


def _entries(table: Keys, depth: int) -> list[str]:
    return [f"{to_toml(str(key))} = {to_toml(item, depth)}"
            for key, item in table.items() if item is not None]


def _with_shape_files(key: str, value: Any, files: ShapeFiles) -> Any:
    """The value of a dotted key, with files for the arrays of any objects in it."""
    if key == "map.object" and isinstance(value, (list, tuple)):
        return [files.in_object(each) for each in value]
    if key.startswith("map.object"):
        return files.in_object(value)
    if key in ("", "map") and isinstance(value, Mapping):
        return {name: _with_shape_files(f"{key}.{name}".lstrip("."), item, files)
                for name, item in value.items()}
    return value


def load_config(config: Config, overrides: Keys | None, files: ShapeFiles) -> _core.Config:
    if overrides is not None and not isinstance(overrides, Mapping):
        raise TypeError("set must be a dict, such as {'planner.time_limit': 5}")
    assignments = [f"{key}={to_toml(_with_shape_files(key, value, files))}"
                   for key, value in (overrides or {}).items()]
    if isinstance(config, Mapping) or config == "":
        toml = "\n".join(_entries(_with_shape_files("", config or {}, files), 0))
        loaded = _core.Config.parse(toml, ".")
    else:
        loaded = _core.Config.load(os.fsencode(config))
    return functools.reduce(_core.Config.with_key, assignments, loaded)
