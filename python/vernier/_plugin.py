"""The classes from which plugins in Python derive."""

from __future__ import annotations

import inspect
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path, PurePath
from typing import Any, ClassVar, Generic, TypeVar, overload

from numpy.typing import ArrayLike

from . import _core
from ._config import to_toml
from ._grid import Grid
from ._space import Array, Space, Steering

Value = TypeVar("Value")
_TYPES = {bool: "bool", int: "int", float: "float", str: "str", PurePath: "path"}


class Parameter(Generic[Value]):
    """Declares a key of a plugin's table. On an instance, the attribute is the checked value.

    The type is that of the default: a bool, int, float, str or Path, or a list of one of them. A
    type in place of the default, as in `Parameter(float, ...)`, makes the key required.
    """

    def __init__(self, default: Value | type[Value], help: str = "", *, unit: str = "",
                 at_least: float | None = None, above: float | None = None,
                 at_most: float | None = None, choices: Sequence[str] = ()) -> None:
        self._help, self._unit = help, unit
        self._at_least, self._above, self._at_most = at_least, above, at_most
        self._choices = "|".join(choices)
        self._is_list = isinstance(default, (list, tuple))
        samples: Sequence[Any] = default if isinstance(default, (list, tuple)) else [default]
        kinds = {each if isinstance(each, type) else type(each) for each in samples}
        kind = float if kinds == {int, float} else kinds.pop() if len(kinds) == 1 else object
        names = [name for known, name in _TYPES.items() if issubclass(kind, known)]
        if not names:
            raise TypeError(f"{default!r} does not show a parameter's type")
        self._type = names[0]
        self._default_toml = "" if isinstance(default, type) else to_toml(default)

    @overload
    def __get__(self, instance: None, owner: type) -> "Parameter[Value]": ...

    @overload
    def __get__(self, instance: object, owner: type) -> Value: ...

    def __get__(self, instance: object, owner: type) -> Any:
        """It serves type checkers. An instance that the host has made has the value itself."""
        return self

    def _from_host(self, value: Any) -> Any:
        if self._type != "path":
            return value
        return [Path(each) for each in value] if self._is_list else Path(value)


class Plugin(ABC):
    """The host sets the parameters and then calls `__init__`, if there is one, with no arguments.

    The first line of the class's docstring is its summary. Raise vernier.InputError from
    `__init__` to refuse a config.
    """

    name: ClassVar[str]
    """For configs. By default the class's own, in snake case."""
    version: ClassVar[str] = "1.0.0"
    needs_grid: ClassVar[bool] = False
    needs_scene: ClassVar[bool] = False
    """True if it needs a 3-D scene, and a robot with links."""
    optimal: ClassVar[bool] = False
    """Claims that no 8-connected path is cheaper. `vernier verify` tests it."""
    repeatable: ClassVar[bool] = True
    """Claims that one seed gives one path. `vernier verify` tests it."""
    follows_scene: ClassVar[bool] = False
    """True if it keeps nothing of a 3-D scene. Otherwise each change makes it anew."""
    takes_vehicles: ClassVar[bool] = False
    """True if its paths suit a robot with a footprint, whose states are x, y and yaw."""
    steers: ClassVar[bool] = False
    """True if its paths follow `self.steering`, for any robot that has one."""
    _kind: ClassVar[str]
    _host: _core.PluginHost

    def __init_subclass__(cls) -> None:
        if "name" not in vars(cls):
            cls.name = re.sub("(?<=[a-z0-9])(?=[A-Z])", "_", cls.__name__).lower()

    @cached_property
    def space(self) -> Space:
        """The robot's joints and their limits."""
        return self._host.space()

    @cached_property
    def checker(self) -> _core.Checker:
        """It answers only while the host is calling this plugin."""
        return self._host.checker()

    @cached_property
    def arm(self) -> _core.Arm | None:
        """The poses and Jacobians of the links. None if the robot has no links."""
        return self._host.arm()

    @cached_property
    def steering(self) -> Steering | None:
        """None if the robot moves in straight lines. It answers only during the host's calls."""
        return Steering(self._host) if self._host.has_steering() else None

    @property
    def grid(self) -> Grid:
        """The map, inflated by the robot. Its array is read-only, and follows the map's changes."""
        return self._host.grid()

    @classmethod
    def _summary(cls) -> str:
        return (cls.__doc__ or "").strip().partition("\n")[0]

    @classmethod
    def _is_a(cls, base: str) -> bool:
        """A searcher is made differently from the other kinds, and so cannot be one of them too."""
        is_searcher = cls._kind == "searcher"
        return issubclass(cls, globals()[base]) and (base == "Searcher") == is_searcher

    @classmethod
    def _parameters(cls) -> dict[str, Parameter[Any]]:
        members = {name: value for base in reversed(cls.__mro__)
                   for name, value in vars(base).items()}
        declared = {name: value for name, value in members.items() if isinstance(value, Parameter)}
        # Plugins that were written before Vernier had these members may use their names.
        newer = {"arm", "needs_scene", "steering", "steers"}
        kept = {"name", "plugin", "time_limit", *dir(Plugin)} - newer
        if taken := declared.keys() & kept:
            raise TypeError(f"{cls.__name__}: Vernier keeps the name '{min(taken)}' for itself")
        return declared

    @classmethod
    def _create(cls, host: _core.PluginHost, values: dict[str, Any]) -> "Plugin":
        instance = cls.__new__(cls)
        instance._host = host
        for name, declared in cls._parameters().items():
            setattr(instance, name, declared._from_host(values[name]))
        return instance


class Planner(Plugin):
    """Finds a path for a query."""

    _kind = "planner"

    @abstractmethod
    def plan(self, start: Array, goal: Array, context: _core.Context) -> ArrayLike | None:
        """States from the exact start to the exact goal, one in each row; None if there is no path.

        Straight motions join them, which the host checks.
        """


class GoalSetPlanner(Planner):
    """A planner that also plans to many goals at once, such as the states that meet a pose."""

    @abstractmethod
    def plan_to_any(self, start: Array, goals: _core.GoalSet,
                    context: _core.Context) -> ArrayLike | None:
        """As `plan`, but the path may end at any one of the goals."""


class Searcher(Plugin):
    """Searches a grid, in a slot of a planner such as grid_search."""

    _kind = "searcher"

    @abstractmethod
    def search(self, start: tuple[int, int], goal: tuple[int, int],
               context: _core.Context) -> ArrayLike | None:
        """Cells of `self.grid` from start to goal, each as x and y; None if there is no path.

        Each is a straight or diagonal run from the last, and cuts no corner.
        """


class Stage(Plugin):
    """Improves the path of the planner, or of the stage before."""

    _kind = "stage"

    @abstractmethod
    def improve(self, path: Array, context: _core.Context) -> ArrayLike:
        """A path with the same ends. When the context stops, return the best so far."""


def library_of(classes: Iterable[type[Plugin]]) -> _core.PluginLibrary | None:
    """The classes as the host takes them, or None if there are none."""
    if isinstance(classes, type):
        raise TypeError(f"plugins must be a list: [{classes.__name__}]")
    listed = list(classes)
    for each in listed:
        if not isinstance(each, type) or not issubclass(each, (Planner, Searcher, Stage)):
            raise TypeError(f"{each!r} is no subclass of vernier.Planner, Searcher or Stage")
        if inspect.isabstract(each):
            raise TypeError(f"{each.__name__} needs the method {min(each.__abstractmethods__)}")
    return _core.PluginLibrary(listed) if listed else None
