"""Loads the plugins of a .py file, for the host."""

import hashlib
import importlib.util
import inspect
import os
import sys
import traceback
from pathlib import Path
from types import ModuleType

from . import _core
from ._errors import InputError
from ._plugin import Plugin, library_of

# By the name of the module. The host may use them until the process ends.
_libraries: dict[str, _core.PluginLibrary] = {}
# Those that were added to sys.path.
_folders: list[str] = []


def load(file: bytes) -> int:
    """The address of a library. The file is run once, and again whenever it has changed."""
    path = Path(os.fsdecode(file)).resolve()
    source = path.read_bytes()
    name = "_vernier_script_" + hashlib.sha1(bytes(path) + b"\0" + source).hexdigest()
    if name not in _libraries:
        try:
            library = _library_in(_run(name, path, source))
        except (Exception, SystemExit) as error:
            trace = error.__traceback__
            while trace is not None and trace.tb_frame.f_globals.get("__package__") == __package__:
                trace = trace.tb_next
            lines = traceback.format_exception(None, error, trace)
            raise InputError("".join(lines).rstrip()) from None
        _libraries.setdefault(name, library)
    return _libraries[name].address()


def _prefer_modules_in(folder: Path) -> None:
    """Lets a script import the modules beside it, even if another script has some of those names.

    Scripts' folders come last on sys.path, so they hide nothing that is installed.
    """
    if str(folder) in sys.path and str(folder) not in _folders:
        return
    others = [each for each in _folders if each != str(folder)]
    sys.path[:] = [each for each in sys.path if each not in _folders] + [str(folder), *others]
    _folders[:] = [str(folder), *others]
    for name, module in list(sys.modules.items()):
        top = name.partition(".")[0]
        file = getattr(module, "__dict__", {}).get("__file__") or ""
        is_anothers = any(file.startswith(os.path.join(other, top)) for other in others)
        if is_anothers and ((folder / top).is_dir() or (folder / f"{top}.py").is_file()):
            del sys.modules[name]


def _run(name: str, path: Path, source: bytes) -> ModuleType:
    _prefer_modules_in(path.parent)
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    exec(compile(importlib.util.decode_source(source), path, "exec"), vars(module))
    return module


def _library_in(module: ModuleType) -> _core.PluginLibrary:
    """Of the classes that the file itself defines, other than bases for the rest."""
    own = [each for each in dict.fromkeys(filter(inspect.isclass, vars(module).values()))
           if issubclass(each, Plugin) and each.__module__ == module.__name__]
    library = library_of(each for each in own
                         if not (inspect.isabstract(each) and each.__subclasses__()))
    if library is None:
        raise TypeError("it defines no subclass of vernier.Planner, Searcher or Stage")
    return library
