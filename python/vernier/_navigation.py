"""Steering a real robot by its scans."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._config import Config, load_config
from ._errors import InputError
from ._shapes import Keys, ShapeFiles
from ._space import Array


def _numbers(values: ArrayLike, count: int, rule: str) -> list[float]:
    array = np.asarray(values, float)
    if array.shape != (count,):
        raise InputError(rule)
    return [float(value) for value in array]


class Navigation:
    """A sensor-driven planner. Its config needs only [robot] and [planner]."""

    def __init__(self, config: Config, *, set: Keys | None = None) -> None:
        with ShapeFiles() as files:
            self._native = _core.Navigation(load_config(config, set, files))

    def begin(self, goal: ArrayLike) -> None:
        """Starts a trip."""
        self._native.begin(*_numbers(goal, 2, "a goal is x and y"))

    def step(self, pose: ArrayLike, ranges: ArrayLike, *, angle_min: float, angle_increment: float,
             range_max: float, range_min: float = 0.0, noise: float = 0.0) -> Array | None:
        """Takes a scan from x, y and a heading. The other names are those of a ROS LaserScan.

        A range of inf saw nothing, and NaN or one below `range_min` tells nothing.
        Returns the pose to drive straight to, which is the goal on the last step, or None when the
        goal cannot be reached. `stop_reason` then says why.
        """
        rays = np.asarray(ranges, np.float32)
        if rays.ndim != 1:
            raise InputError(f"ranges must have one number for each ray, not {rays.shape}")
        x, y, heading = _numbers(pose, 3, "a pose is x, y and a heading")
        return self._native.step(x, y, heading, angle_min, angle_increment, range_min, range_max,
                                 rays, noise)

    def correct_goal(self, goal: ArrayLike) -> None:
        """Moves the goal of the trip, as when a landmark shows that the pose has drifted."""
        self._native.correct_goal(*_numbers(goal, 2, "a goal is x and y"))

    @property
    def stop_reason(self) -> str | None:
        """If the last step gave None: "goal_occupied", "no_room", "too_little_seen" or "no_way"."""
        return self._native.why_stopped()[0] or None

    @property
    def stop_message(self) -> str | None:
        """The same in a sentence."""
        return self._native.why_stopped()[1] or None

    def end(self) -> None:
        """Ends the trip, and lets the planner save what it has learned."""
        self._native.end()
