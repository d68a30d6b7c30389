import json
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

import vernier

ASTAR = {"planner": {"plugin": "grid_search"}}
ARM = str(Path(__file__).resolve().parents[1] / "arm/six_queries.toml")
HOME = [0, -0.3, 1.2, 0, 1.2, 0]


def walled():
    """20 x 10 cells. The wall at x = 10 has a gap in its last row."""
    costs = np.ones((10, 20))
    costs[:9, 10] = np.inf
    return costs


def on_walled(config=ASTAR, **keywords):
    return vernier.Pipeline(config, map=vernier.Grid(walled()), **keywords)


def command(*words, expect=0, **keywords):
    outcome = subprocess.run(["vernier", *map(str, words)], capture_output=True, text=True,
                             timeout=200, **keywords)
    assert outcome.returncode == expect, outcome.stdout + outcome.stderr
    return outcome


def json_lines(*words, expect=0):
    printed = command(*words, "--json", expect=expect).stdout
    return [json.loads(line) for line in printed.splitlines()]


def script(text):
    """Runs a program in a Python of its own, which must end well. Returns what it printed."""
    outcome = subprocess.run([sys.executable, "-c", textwrap.dedent(text)], capture_output=True,
                             text=True, timeout=120)
    assert (outcome.returncode, outcome.stderr) == (0, "")
    return outcome.stdout
