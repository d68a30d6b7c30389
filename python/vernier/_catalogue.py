"""The plugins that a config can name."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from typing import Any

from . import _core
from ._config import Config, config_source
from ._shapes import ShapeFiles


@dataclass(frozen=True)
class ParameterInfo:
    name: str
    takes: str
    """In words, such as "an integer from 1 to 64"."""
    help: str
    unit: str | None
    default: Any
    required: bool
    fields: dict[str, "ParameterInfo"]
    """Those of a table."""


@dataclass(frozen=True)
class PluginInfo:
    kind: str
    name: str
    version: str
    summary: str
    parameters: dict[str, ParameterInfo]


def plugins(config: Config | None = None) -> list[PluginInfo]:
    """The shipped plugins, and those on a config's `plugin_path` or on VERNIER_PLUGIN_PATH."""
    with ShapeFiles() as files:
        listed = _core.list_plugins(config_source(config or {}, None, files))
    return [PluginInfo(parameters=_by_name(each.pop("parameters")), **each) for each in listed]


def _by_name(parameters: list[dict[str, Any]]) -> dict[str, ParameterInfo]:
    return {each["name"]: ParameterInfo(**each | {"default": _value_of(each["default"]),
                                                  "fields": _by_name(each["fields"])})
            for each in parameters}


def _value_of(toml: str | None) -> Any:
    return None if toml is None else tomllib.loads(f"value = {toml}")["value"]
