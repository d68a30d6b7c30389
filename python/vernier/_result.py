"""What a query gives."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._config import FilePath
from ._errors import Error, InputError
from ._space import Array

if TYPE_CHECKING:
    from ._pipeline import _Base

_PICKLE_VERSION = 1


class LinkPose(TypedDict):
    link: str
    position: Array
    quaternion: Array


class StageResult(TypedDict):
    name: str
    time_s: float
    length: float


class StepResult(TypedDict):
    end: int
    goal_index: int | None
    id: int | float | str | None


class Stretch(TypedDict):
    kind: str
    begin: int
    end: int
    speed: float | None


class Report(TypedDict):
    time_s: float
    cost: float


class Result:
    """It has the keys of the JSON result. One that the JSON would leave out is None, or empty.

    It is false unless solved. `save` and pickle write it as it came, whatever is done to its
    arrays. It keeps its pipeline alive, for pictures; a pickled one does not.
    """

    status: str
    id: int | float | str | None
    message: str
    planner: str
    joints: list[str]
    path: Array
    length: float | None
    cost: float | None
    directions: NDArray[np.intc] | None
    heights: Array | None
    goal_index: int | None
    steps: list[StepResult]
    failed_step: int | None
    stretches: list[Stretch]
    rejected_path: Array | None
    reports: list[Report]
    tool: LinkPose | None
    times: Array | None
    velocities: Array | None
    accelerations: Array | None
    time_s: float
    setup_s: float
    stages: list[StageResult]
    stats: dict[str, float]

    def __init__(self, answer: _core.Answer, native: _core.NativePipeline | None) -> None:
        self.__dict__ = answer.fields()
        self._answer = answer
        self._native = native

    @property
    def solved(self) -> bool:
        return self.status == "solved"

    def __bool__(self) -> bool:
        return self.solved

    def at(self, time: float) -> tuple[Array, Array, Array]:
        """The trajectory's position, velocity and acceleration at any time, in seconds."""
        return self._answer.at(time)

    def to_json(self) -> str:
        """The line that `vernier plan --json` prints."""
        return self._answer.result_json().decode(errors="replace")

    def save(self, path: FilePath, pipeline: "_Base | None" = None) -> None:
        """Writes .json, .jsonl, .csv, .geojson, .yaml, .svg, .png or .html.

        GeoJSON and the pictures show the map as it is now. A result that was pickled needs a
        `pipeline` for them.
        """
        native = self._native if pipeline is None else pipeline._native
        if native is None:
            self._answer.save_alone(os.fsencode(path))
        else:
            native.save(os.fsencode(path), self._answer)

    def __repr__(self) -> str:
        if not self.solved:
            return f"<Result {self.status}: {self.message}>"
        return (f"<Result solved by {self.planner}: length {self.length:.6g}, "
                f"cost {self.cost:.6g}, {len(self.path)} states>")

    def _repr_png_(self) -> bytes | None:
        """For notebooks."""
        with tempfile.TemporaryDirectory() as folder:
            picture = Path(folder, "result.png")
            try:
                self.save(picture)
            except Error:
                return None
            return picture.read_bytes()

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, ((_PICKLE_VERSION, self._answer.query_json(),
                            self._answer.result_json()),)


def _unpickle(state: tuple[int, bytes, bytes]) -> Result:
    """Pickles name this function, so it must stay here."""
    if state[0] > _PICKLE_VERSION:
        raise InputError("this result was pickled by a newer Vernier")
    return Result(_core.Answer(state[1], state[2]), None)
