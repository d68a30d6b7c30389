"""What `vernier plan` and `vernier drive` run."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._config import Config, FilePath, load_config
from ._errors import InputError
from ._grid import Grid, as_costs
from ._plugin import Plugin, library_of
from ._result import LinkPose, Result
from ._shapes import Keys, ShapeFiles
from ._space import Array, Space

# Values in order, values by name, or the name of a state. A goal may be a pose, or a list of them.
End = ArrayLike | Keys | Sequence[Keys] | str


class _Base:
    def __init__(self, config: Config, *, set: Keys | None = None, map: Grid | None = None,
                 plugins: Iterable[type[Plugin]] = (), recording: bool = False) -> None:
        """Loads a config: the path of a TOML file, or a dict with the same keys.

        `set` changes keys as `--set` does: {"planner.time_limit": 5}. `map` takes the place of the
        config's. `plugins` are classes that the config may name. `recording` keeps a copy of each
        file that is read, for `Pipeline.record`.
        """
        if map is not None and not isinstance(map, Grid):
            raise TypeError("map must be a vernier.Grid; a file goes in the config")
        if recording and isinstance(self, Simulation):
            raise TypeError("a Simulation cannot record; use `vernier drive --record`")
        library = library_of(plugins)
        with ShapeFiles() as files:
            loaded = load_config(config, set, files)
            loaded = loaded if library is None else library.add_to(loaded)
            loaded = loaded if map is None else loaded.with_map(map)
            loaded = loaded.with_recording() if recording else loaded
            self._native = _core.NativePipeline(loaded, library, isinstance(self, Simulation))

    @property
    def space(self) -> Space:
        """The robot's joints and their limits."""
        return self._native.space()

    def cancel(self) -> None:
        """From another thread: ends the query now running as "cancelled", or else the next."""
        self._native.cancel()

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("it cannot be pickled; make one in each process, from the config")

    def _run(self, start: End | None, goal: End | None, keys: dict[str, Any]) -> Result:
        keys["start"], keys["goal"] = start, goal
        if keys.get("changes") is None and keys.get("steps") is None:
            return Result(self._native.run(keys, []), self._native)
        with ShapeFiles() as files:
            return Result(self._native.run(*files.in_query(keys)), self._native)


class Pipeline(_Base):
    """A map, a robot, a planner, stages and the final check. Use it on one thread at a time."""

    def plan(self, start: End | None = None, goal: End | None = None, **keys: Any) -> Result:
        """Answers a query. Its other keys, such as `steps`, `motion` and `changes`, are keywords.

        With no start, it goes on from where the last solved query ended. A query that cannot be
        read raises InputError. Any other failure is the result's status.
        """
        return self._run(start, goal, keys)

    def plan_all(self, file: FilePath | None = None) -> list[Result]:
        """Answers the config's queries, or those of a file in any format of `--queries`."""
        answers = self._native.run_all(None if file is None else os.fsencode(file))
        return [Result(answer, self._native) for answer in answers]

    def stop(self) -> None:
        """From another thread: ends the search now, and goes on with the best path so far."""
        self._native.stop()

    def record(self, path: FilePath) -> None:
        """Saves the last query, with the map as it was then, for `vernier replay`."""
        self._native.record(os.fsencode(path))

    def change(self, changes: Keys | Sequence[Keys], at: End | None = None) -> None:
        """Makes a query's `changes` without a query: all of them, or none.

        `at` is where an arm stands meanwhile; by default, where the last solved query ended.
        """
        with ShapeFiles() as files:
            plain, clouds = files.in_changes(changes)
            self._native.change({"start": at, "goal": "none", "changes": plain}, clouds)

    def update(self, costs: ArrayLike | Grid) -> None:
        """Gives the map new costs. Planners repair their work only where those differ.

        An array must have the map's shape. A Grid may be a window whose cells line up with it.
        """
        if isinstance(costs, Grid):
            self._native.paste(costs)
        else:
            self._native.replace_costs(as_costs(costs))

    def copy_map(self) -> Grid:
        """The map of cells as it is now, without the robot's inflation."""
        return self._native.copy_map()

    @property
    def checker(self) -> _core.Checker:
        """Checks states, motions and paths in batches, on the map as it is then.

        Each is judged as a query of its own would be: a carried object may rest on a surface in a
        state, and at the ends of a motion or a path.
        """
        return self._native.checker()

    def first_blocked_time(self, result: Result, after: float = 0) -> float | None:
        """The time from which a result's trajectory is no longer free, on the map as it is now.

        It is None if the trajectory is free from the time `after` to its end.
        """
        return self._native.first_blocked_time(result._answer, after)

    @property
    def arm(self) -> _core.Arm:
        """The poses and Jacobians of an arm's links, with its held joints as they are now."""
        return self._native.arm()

    def forward_kinematics(self, state: End, link: str = "") -> LinkPose:
        """Where a link of an arm is; by default, its tool. The answer can serve as a goal."""
        if isinstance(state, np.ndarray) and state.ndim != 1:
            raise InputError(f"give one state at a time, not an array of the shape {state.shape}")
        return self._native.forward_kinematics({"start": state, "goal": "none"}, link)

    def inverse_kinematics(self, pose: Keys | Sequence[Keys], near: End | None = None,
                           most: int = 1) -> Array:
        """Up to `most` states within the limits that meet a pose, whether or not they collide.

        Each is a row, and those nearest to `near` come first. That is by default the middle of
        the limits.
        """
        if most < 1:
            raise InputError("most must be at least 1")
        start = (self.space.lower + self.space.upper) / 2 if near is None else near
        return self._native.inverse_kinematics({"start": start, "goal": pose}, most)


class Simulation(_Base):
    """A simulated robot that senses, replans and moves through the map."""

    def drive(self, start: End | None = None, goal: End | None = None, **keys: Any) -> Result:
        """As Pipeline.plan. The result's path is the route driven, however that ended."""
        return self._run(start, goal, keys)
