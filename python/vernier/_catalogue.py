"""The plugins that a config can name."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from typing import Any

from ._config import Config, load_config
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
        listed = load_config(config or {}, None, files).plugins()
    return [PluginInfo(kind, name, version, summary, _by_name(parameters))
            for kind, name, version, summary, parameters in listed]


def _by_name(parameters: list[Any]) -> dict[str, ParameterInfo]:
    return {name: ParameterInfo(name, takes, help, unit, _value_of(toml), required, _by_name(keys))
            for name, takes, help, unit, toml, required, keys in parameters}


def _value_of(toml: str | None) -> Any:
    return None if toml is None else tomllib.loads(f"value = {toml}")["value"]
