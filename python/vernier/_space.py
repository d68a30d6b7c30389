"""The states that a robot can have, and the curves between them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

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


def space_of(joints: list[tuple[str, float, float, float, bool]], radius: float) -> Space:
    names, lower, upper, weights, wraps = zip(*joints)
    return Space(names, np.array(lower), np.array(upper), np.array(weights), np.array(wraps),
                 radius)


@dataclass(frozen=True, eq=False)
class NearPairs:
    """Each member has an item for each pair. The pairs of one state come nearest first."""

    state: NDArray[np.int64]
    """The row of the states that the pair belongs to."""
    distance: Array
    """It is 0 for bodies that touch or overlap, whose gradient is 0 too."""
    bodies: list[tuple[str, str]]
    """The first is a link, or is carried by one."""
    points: Array
    """The nearest point of each of the two bodies, in the world."""
    gradient: Array
    """The derivative of the distance by each joint."""
    is_self: NDArray[np.bool_]
    """Whether the second body belongs to the robot too."""


class Steering:
    """The curves of a robot that cannot move in straight lines. They ignore obstacles."""

    def __init__(self, host: _core.PluginHost) -> None:
        self._host = host

    def connect(self, a: ArrayLike, b: ArrayLike) -> Array | None:
        """The states along a curve from exactly `a` to exactly `b`, or None if there is none."""
        return self._host.connect([a, b])

    def distance(self, a: ArrayLike, b: ArrayLike) -> Array:
        """The length of that curve, or inf. Either end may hold many states, one in each row."""
        pairs = np.stack(np.broadcast_arrays(np.atleast_1d(a), b), axis=-2)
        lengths = self._host.distances(pairs.reshape(-1, pairs.shape[-1]))
        return lengths.reshape(pairs.shape[:-2])[()]

    def violation(self, a: ArrayLike, b: ArrayLike) -> str | None:
        """Why the robot cannot drive the straight motion from `a` to `b`, or None if it can."""
        return self._host.violation([a, b])
