"""The docs' examples, run in the order in which they stand."""

import re
import subprocess
from pathlib import Path

import pytest

from conftest import SOURCE
from support import command, script


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", (SOURCE / page).read_text(), re.M | re.S)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_python_run(page):
    programs = [text for language, text in blocks(page)
                if language == "python" and "vernier.Planner" not in text]
    assert programs
    for program in programs:
        assert "solved" in script(program)


def test_the_rrt_is_the_template_and_is_benchmarked():
    shown = {language: text for language, text in blocks("docs/python.md")}
    command("new", "planner", "rrt", "--python")
    assert Path("rrt/rrt.py").read_text() == shown["python"]
    Path("rrt.toml").write_text(shown["toml"])
    last = shown["sh"].splitlines()[-1]
    table = subprocess.run(last, shell=True, capture_output=True, text=True).stdout
    assert re.search(r"rrt +[1-9]\d*/20", table) and re.search(r"lazy_grid +20/20", table)
