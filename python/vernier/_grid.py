"""Maps of cells, from arrays."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError
from ._space import Array

Pair = tuple[float, float]


def as_costs(costs: ArrayLike) -> NDArray[np.float32]:
    """A checked copy. The masked cells of a masked array are blocked."""
    given = _as_table(costs, "iuf", "costs must be numbers; for a mask of obstacles, give "
                                    "numpy.where(mask, numpy.inf, 1)")
    with np.errstate(over="ignore"):
        copy = np.array(given, np.float32, order="C")
    if isinstance(costs, np.ma.MaskedArray):
        copy[costs.mask] = np.inf
    if not copy.min() > 0:
        y, x = np.argwhere(~(copy > 0))[0]
        raise InputError(f"costs[{y}, {x}] is {given[y, x]}; a cost must be above zero, and "
                         "numpy.inf blocks a cell")
    return copy


def _as_table(values: ArrayLike, kinds: str, otherwise: str) -> NDArray[Any]:
    table = np.asarray(values)
    if table.ndim != 2 or table.size == 0:
        raise InputError(f"a grid needs rows and columns, not an array of the shape {table.shape}")
    if table.dtype.kind not in kinds:
        raise InputError(f"{otherwise} (these are {table.dtype})")
    return table


def _as_bytes(values: ArrayLike, least: int, most: int) -> NDArray[np.uint8]:
    """The masked cells of a masked array are unknown, which in both of ROS's forms is 255."""
    rule = f"the values must be whole numbers from {least} to {most}"
    table = _as_table(values, "iuf", rule)
    mask = values.mask if isinstance(values, np.ma.MaskedArray) else False
    table = np.where(mask, 0, table)
    if not ((table >= least) & (table <= most) & (table == np.floor(table))).all():
        raise InputError(rule)
    return np.where(mask, 255, table.astype(np.int16)).astype(np.uint8)


def _checked(unknown: float, weight: float) -> Pair:
    if not (unknown > 0 and 0 <= weight < math.inf):
        raise InputError("unknown must be above zero, and weight finite and not negative")
    return unknown, weight


def _as_pairs(values: ArrayLike) -> Array:
    pairs = np.asarray(values, float)
    if pairs.shape[-1:] != (2,) or not np.isfinite(pairs).all():
        raise InputError("give a finite x and y, or rows of them")
    return pairs


def _as_pair(value: ArrayLike, name: str) -> Pair:
    pair = np.asarray(value, float)
    if pair.shape != (2,) or not np.isfinite(pair).all():
        raise InputError(f"{name} must be two finite numbers, not {value!r}")
    return float(pair[0]), float(pair[1])


class Grid:
    """A map of cells. `costs[y, x]` is the cost of a unit of length, and `inf` is blocked.

    `resolution` is the side of a cell, or its width and height. `origin` is the outer corner of
    `costs[0, 0]`, about which the map is turned by `yaw`. The costs are copied, and read-only.
    """

    costs: NDArray[np.float32]
    resolution: Pair
    origin: Pair
    yaw: float
    _causes: NDArray[np.uint8] | None = None

    def __init__(self, costs: ArrayLike, resolution: float | Pair = 1.0,
                 origin: ArrayLike = (0.0, 0.0), yaw: float = 0.0) -> None:
        sides = np.repeat(resolution, 2) if np.ndim(resolution) == 0 else resolution
        self._hold(as_costs(costs), _as_pair(sides, "resolution"), _as_pair(origin, "origin"), yaw)
        if min(self.resolution) <= 0 or not math.isfinite(yaw):
            raise InputError("resolution must be above zero, and yaw finite")

    @classmethod
    def from_costmap(cls, costmap: ArrayLike, resolution: float | Pair = 1.0,
                     origin: ArrayLike = (0.0, 0.0), yaw: float = 0.0, *,
                     unknown: float = math.inf, weight: float = 4.0) -> "Grid":
        """From a Nav2 costmap, which has allowed for the robot's size already.

        A value v up to 252 costs 1 + weight * v / 252. 253 and 254 are blocked, and 255 costs
        `unknown`.
        """
        return cls._of_bytes(_as_bytes(costmap, 0, 255),
                             _core.costmap_table(*_checked(unknown, weight)),
                             resolution, origin, yaw)

    @classmethod
    def from_published_costmap(cls, values: ArrayLike, resolution: float | Pair = 1.0,
                               origin: ArrayLike = (0.0, 0.0), yaw: float = 0.0, *,
                               unknown: float = math.inf, weight: float = 4.0) -> "Grid":
        """From a costmap as Nav2 publishes it in an OccupancyGrid.

        99 (inscribed) and 100 (lethal) are blocked, and -1 costs `unknown`. The other values cost
        what `from_costmap` gives for the bytes that they stand for.
        """
        return cls._of_bytes(_as_bytes(values, -1, 100),
                             _core.published_costmap_table(*_checked(unknown, weight)),
                             resolution, origin, yaw)

    @classmethod
    def from_occupancy(cls, occupancy: ArrayLike, resolution: float | Pair = 1.0,
                       origin: ArrayLike = (0.0, 0.0), yaw: float = 0.0, *,
                       unknown: float = math.inf, weight: float = 2.0) -> "Grid":
        """From a ROS OccupancyGrid that holds a map. For a costmap, use `from_published_costmap`.

        A value p up to 99 costs 1 + weight * p / 100. 100 is blocked, and -1 costs `unknown`.
        """
        return cls._of_bytes(_as_bytes(occupancy, -1, 100),
                             _core.occupancy_table(*_checked(unknown, weight)),
                             resolution, origin, yaw)

    def to_world(self, cells: ArrayLike) -> Array:
        """The centres of cells, each given as x and y."""
        centres: Array = (_as_pairs(cells) + 0.5) * self.resolution @ self._axes() + self.origin
        return centres

    def to_cell(self, points: ArrayLike) -> NDArray[np.int64]:
        """The x and y of the cells that hold points. They may lie outside the grid."""
        along = (_as_pairs(points) - self.origin) @ self._axes().T
        cells: NDArray[np.int64] = np.floor(along / self.resolution).astype(np.int64)
        return cells

    def __repr__(self) -> str:
        height, width = self.costs.shape
        return f"<Grid of {width} x {height} cells of {self.resolution} at {self.origin}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.costs.flags.writeable = False

    def _axes(self) -> Array:
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        return np.array([[cos, sin], [-sin, cos]])

    def _hold(self, costs: NDArray[np.float32], resolution: Pair, origin: Pair, yaw: float) -> None:
        costs.flags.writeable = False
        self.costs, self.resolution, self.origin, self.yaw = costs, resolution, origin, float(yaw)

    @classmethod
    def _of_bytes(cls, values: NDArray[np.uint8],
                  table: tuple[NDArray[np.float32], NDArray[np.uint8]],
                  resolution: float | Pair, origin: ArrayLike, yaw: float) -> "Grid":
        costs, causes = table
        grid = cls(costs[values], resolution, origin, yaw)
        grid._causes = causes[values]
        return grid

    @classmethod
    def _around(cls, costs: NDArray[np.float32], resolution: Pair, origin: Pair,
                yaw: float) -> "Grid":
        """For a plugin: it shows the very array, which the host keeps up to date."""
        grid = cls.__new__(cls)
        grid._hold(costs, resolution, origin, yaw)
        return grid
