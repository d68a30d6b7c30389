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
    "query": "io config loader",
    "world": "io config loader query",
    "grid_world": "io query world",
    "scene_world": "io config loader query world",
    "run": "io config loader query world grid_world scene_world",
    "job": "io config loader query world run",
    "drive": "io loader world grid_world run",
    "output": "io loader query world run",
    "record": "io config loader query world run",
    "api": "io config loader query world scene_world run job drive output record",
}
# Each of these may also use all of the library.
PROGRAM = {
    "isolate": "",
    "bench": "isolate",
    "report": "bench",
    "verify": "isolate bench",
    "replay": "",
    "cli": "isolate bench report verify replay",
}
# The folders of plugins/lib. To use a folder is not to use the folders inside it.
BASE = "base base/simd "
PLUGIN_LIBRARIES = {
    "base": "",
    "base/simd": "",
    "geometry": "",
    "geometry/plane": "",
    "inflation": "geometry",
    "collision": BASE + "geometry",
    "kinematics": BASE + "geometry",
    "steering": BASE + "geometry/plane",
    "paths": BASE + "kinematics steering",
    "tracking": BASE + "kinematics",
    "search": BASE,
    "search/grid_route": BASE + "search",
    "search/incremental": BASE + "search",
    "search/field": BASE + "search search/incremental",
    "formats/csv": BASE,
    "formats/image": BASE,
    "formats/occupancy": BASE + "formats/image",
    "formats/ros": BASE,
    "formats/xml": BASE,
    "formats/meshes": BASE + "geometry formats/xml",
    "formats/clouds": BASE + "geometry collision formats/meshes",
    "formats/models": BASE + "geometry kinematics formats/xml formats/meshes",
}
INCLUDE = re.compile(r'^#include ["<]([^">]+)[">]', re.MULTILINE)


def plugin_may_include(source: tuple[str, ...], header: str, kinds: set[str]) -> bool:
    """`source` is the path from plugins/, in parts, and `kinds` names the folders of plugins/."""
    parts = tuple(header.split("/"))
    if header.startswith(("vernier/host/", "vernier/detail/")) or ".." in parts:
        return False
    if parts[0] not in kinds:
        return parts[0] not in [*LIBRARY, *PROGRAM, "framework", "plugins"]
    if source[0] != "lib":
        return parts[0] == "lib" or parts[:2] == source[:2]
    own, used = "/".join(source[1:-1]), "/".join(parts[1:-1])
    return parts[0] == "lib" and used in [own, *PLUGIN_LIBRARIES.get(own, "").split()]


def is_allowed(source: tuple[str, ...], header: str, kinds: set[str]) -> bool:
    """`source` is the path from the root, in parts."""
    folder = header.split("/")[0]
    if source[0] == "sdk":
        return "." not in header or header.startswith("vernier/") and "/host/" not in header \
            or header in ("stddef.h", "stdint.h")
    if source[0] == "common":
        return folder not in [*LIBRARY, *PROGRAM, *kinds, ".."] and "/host/" not in header
    if source[0] == "plugins":
        return plugin_may_include(source[1:], header, kinds)
    if source[0] == "python":
        return folder not in [*LIBRARY, *PROGRAM, *kinds, ".."] and "/detail/" not in header
    if source[1] == "include":
        return folder not in LIBRARY | PROGRAM
    if source[1] == "views":
        return header == "output/view.hpp" or folder not in [*LIBRARY, *PROGRAM, *kinds, ".."]
    own = source[2]
    if folder in ("lib", "plugins", ".."):
        return False
    if source[1] == "program":
        return folder not in PROGRAM or folder in [own, *PROGRAM.get(own, "cli").split()]
    if header == "vernier/host/pipeline.hpp":
        return own == "api"
    return folder not in LIBRARY | PROGRAM or folder in [own, *LIBRARY[own].split()]


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for table in (LIBRARY, PROGRAM, PLUGIN_LIBRARIES):
        order = list(table)
        for place, uses in enumerate(table.values()):
            assert set(uses.split()) <= set(order[:place]), f"{order[place]} would make a cycle"
    root = Path(sys.argv[1])
    kinds = {folder.name for folder in (root / "plugins").iterdir() if folder.is_dir()}
    faults = [
        f"{file.relative_to(root)} may not include {header}"
        for part in ("sdk", "common", "framework", "plugins", "python")
        for file in sorted((root / part).rglob("*"))
        if file.suffix in (".h", ".hpp", ".c", ".cpp")
        for header in INCLUDE.findall(file.read_text())
        if not is_allowed(file.relative_to(root).parts, header, kinds)
    ]
    print("\n".join(faults) or "every include is allowed")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
