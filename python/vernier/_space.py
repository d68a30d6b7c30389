"""The states that a robot can have."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Space:
    """A state has a value for each joint: x and y, for a robot in the plane."""

    names: tuple[str, ...]
    lower: Array
    upper: Array
    weights: Array
    """The length of a unit step of each joint."""
    wraps: NDArray[np.bool_]
    """Whether each joint turns without end, and so may leave its limits."""
    radius: float

    def distance(self, a: ArrayLike, b: ArrayLike) -> Array:
        """The length of the straight motion. Either may hold many states, one in each row."""
        steps = np.subtract(b, a, dtype=float) * self.weights
        lengths: Array = np.sqrt((steps * steps).sum(axis=-1))
        return lengths

    @staticmethod
    def _of_joints(joints: list[tuple[str, float, float, float, bool]], radius: float) -> "Space":
        names, lower, upper, weights, wraps = zip(*joints)
        return Space(names, np.array(lower), np.array(upper), np.array(weights), np.array(wraps),
                     radius)
