"""Exceptions and warnings, which carry the host's messages."""

import sys
import traceback
import warnings
from types import FrameType, TracebackType


class Error(Exception):
    """A failure. `status` is one of the statuses that results have, or "bad_input"."""

    status = "plugin_error"


class InputError(Error, ValueError):
    """A fault in a config, a file, a query or a change."""

    status = "bad_input"


class PluginError(Error):
    """A fault in a plugin."""


class VernierWarning(UserWarning):
    """What the program would print as a warning."""


def of_status(status: str, message: str) -> Error:
    is_input = status in ("bad_input", "invalid_query", "invalid_start", "invalid_goal")
    kind = InputError if is_input else PluginError if status == "plugin_error" else Error
    error = kind(message or status)
    error.status = status
    return error


def describe_failure(error: BaseException, trace: TracebackType | None,
                     may_refuse: bool) -> tuple[str, str]:
    """The status and the message for an exception that has left a plugin."""
    if isinstance(error, Error) and error.status in ("timeout", "cancelled"):
        status, text = error.status, ""
    elif isinstance(error, InputError) and may_refuse:
        status, text = "bad_input", str(error)
    else:
        status, text = "plugin_error", "".join(traceback.format_exception(None, error, trace))
    return status, text.rstrip().encode(errors="replace").decode()


def warn(message: str) -> None:
    """Blames the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    warnings.warn(message, VernierWarning, level)
