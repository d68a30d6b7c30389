#!/usr/bin/env python3
"""Fails if a source file includes a header from a part that it may not use.

usage: check_includes.py ROOT

docs/development.md describes the parts. A folder may use only those listed before it, so there
can be no cycle.
"""

import re
import sys
from pathlib import Path

LIBRARY = {
    "io": "",
    "config": "io",
    "loader": "io config",
    "pose": "",
    "query": "io config pose",
    "picture": "io loader",
    "world": "io config loader pose query picture",
    "tool": "io loader pose world",
    "grid_world": "io query picture world",
    "scene_world": "io config loader pose query picture world tool",
    "run": "io config loader query world tool grid_world scene_world",
    "drive": "io loader world grid_world run",
    "output": "io query picture grid_world run",
    "api": "io config loader query world tool grid_world scene_world run drive output",
}
# Each of these may also use all of the library.
PROGRAM = {
    "isolate": "",
    "bench": "isolate",
    "report": "bench",
    "verify": "isolate",
    "cli": "isolate bench report verify",
}
INCLUDE = re.compile(r'^#include ["<]([^">]+)[">]', re.MULTILINE)


def is_allowed(source: tuple[str, ...], header: str) -> bool:
    """`source` is the path from the root, in parts."""
    folder = header.split("/")[0]
    if source[0] == "sdk":
        return "." not in header or header.startswith("vernier/") and "/host/" not in header \
            or header in ("stddef.h", "stdint.h")
    if source[0] == "plugins":
        return not header.startswith("vernier/host/") and folder not in LIBRARY | PROGRAM
    if source[1] == "include":
        return folder not in LIBRARY | PROGRAM
    own = source[2]
    if folder in ("common", "plugins", ".."):
        return False
    if source[1] == "program":
        return folder not in PROGRAM or folder in [own, *PROGRAM.get(own, "cli").split()]
    if header == "vernier/host/pipeline.hpp":
        return own == "api"
    return folder not in LIBRARY | PROGRAM or folder in [own, *LIBRARY[own].split()]


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for table in (LIBRARY, PROGRAM):
        order = list(table)
        for place, uses in enumerate(table.values()):
            assert set(uses.split()) <= set(order[:place]), f"{order[place]} would make a cycle"
    root = Path(sys.argv[1])
    faults = [
        f"{file.relative_to(root)} may not include {header}"
        for part in ("sdk", "framework", "plugins")
        for file in sorted((root / part).rglob("*"))
        if file.suffix in (".h", ".hpp", ".c", ".cpp")
        for header in INCLUDE.findall(file.read_text())
        if not is_allowed(file.relative_to(root).parts, header)
    ]
    print("\n".join(faults) or "every include is allowed")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
