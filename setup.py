"""Lets pip build Vernier with CMake. CMAKE_ARGS holds further options for it."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent
BUILD = SOURCE / "build-pip"


class BuildWithCMake(build_ext):
    def run(self) -> None:
        """Installs the package, with the program and its plugins in a folder inside it."""
        if self.inplace or self.editable_mode:
            sys.exit("to work on Vernier itself, run ./dev build and set PYTHONPATH=build/python")
        prefix = Path(self.build_lib).resolve() / "vernier" / "native"
        for arguments in (
                ["-S", SOURCE, "-B", BUILD, "-DCMAKE_BUILD_TYPE=Release", "-DVERNIER_TESTS=OFF",
                 f"-DPython_EXECUTABLE={sys.executable}", f"-DCMAKE_INSTALL_PREFIX={prefix}",
                 "-DCMAKE_INSTALL_LIBDIR=lib", "-DVERNIER_INSTALL_PYTHONDIR=../..",
                 *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
                ["--build", BUILD, "--parallel", str(len(os.sched_getaffinity(0)))],
                ["--install", BUILD, "--strip"]):
            subprocess.run(["cmake", *map(str, arguments)], check=True)


setup(
    version=re.findall(r"vernier VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text())[0],
    packages=[],
    ext_modules=[Extension("vernier._core", [])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": str(BUILD / "wheel")}},
)
