#!/usr/bin/env python3
"""Fails if the C headers differ from a frozen copy other than by growing.

usage: check_abi.py FROZEN_INCLUDE_DIR CURRENT_INCLUDE_DIR

Clang reads both. A struct that begins with `size` may gain members at its end, and new names may
appear. Nothing else may change: members, their types and offsets, constants or macros. A new member
must begin at or after the old size, since the padding before that would pass for it.
"""

import json
import re
import shutil
import subprocess
import sys
from typing import Any

Facts = dict[str, list[str]]


def clang(include: str, *options: str) -> str:
    program = shutil.which("clang-19") or "clang"
    command = [program, "-std=c11", "-ffreestanding", "-I", include, *options, "-x", "c", "-"]
    source = "#include <vernier/abi.h>\n"
    return subprocess.run(command, input=source, text=True, check=True,
                          stdout=subprocess.PIPE).stdout


def constant_value(node: dict[str, Any]) -> str:
    if "value" in node:
        return str(node["value"])
    return "".join(constant_value(child) for child in node.get("inner", []))


def declarations(include: str) -> Facts:
    """The type of each typedef and function, and the value of each constant."""
    facts: Facts = {}
    tree = json.loads(clang(include, "-fsyntax-only", "-Xclang", "-ast-dump=json"))
    for node in tree["inner"]:
        name = node.get("name", "")
        if node["kind"] in ("TypedefDecl", "FunctionDecl") and name.startswith("vernier_"):
            facts[name] = [node["type"]["qualType"]]
        if node["kind"] == "EnumDecl":
            for item in node["inner"]:
                if item["kind"] == "EnumConstantDecl":
                    facts[item["name"]] = [constant_value(item)]
    macros = re.findall(r"#define (VERNIER_(?!ABI_MINOR)\w+)(.*)", clang(include, "-dM", "-E"))
    return facts | {name: [value] for name, value in macros}


def layouts(include: str) -> Facts:
    """The offset, type and name of each member of each struct, nested ones too; then its size."""
    dump = clang(include, "-fsyntax-only", "-Xclang", "-fdump-record-layouts-complete")
    facts: Facts = {}
    for record in dump.split("*** Dumping AST Record Layout")[1:]:
        lines = [" ".join(line.split()) for line in record.strip().splitlines()]
        if lines[0].startswith("0 | struct vernier_"):
            facts[lines[0].removeprefix("0 | ")] = lines[1:]
    return facts


def first_number(line: str) -> int:
    return int(re.findall(r"\d+", line)[0])


def fault_in(old: list[str], new: list[str]) -> str:
    """Empty if a declaration is the same, or has grown as it may."""
    if old[0] == "0 | uint32_t size":
        (*old, old_size), (*new, _) = old, new
        new, added = new[:len(old)], new[len(old):]
        if new == old and added and first_number(added[0]) < first_number(old_size):
            return f"has a new member in its old padding: {added[0]}"
    if new == old:
        return ""
    changed = [line for line in old if line not in new] or new[len(old):] or old
    return f"has changed, at: {changed[0]}"


def breaks(frozen: Facts, current: Facts) -> list[str]:
    faults = {name: fault_in(old, current[name]) if name in current else "is gone"
              for name, old in frozen.items()}
    return [f"{name} {fault}" for name, fault in faults.items() if fault]


def main() -> int:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    frozen, current = (declarations(folder) | layouts(folder) for folder in sys.argv[1:])
    found = breaks(frozen, current)
    print("\n".join(found) or f"all {len(frozen)} frozen declarations hold")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
