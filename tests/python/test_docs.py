"""The docs' examples, run in the order in which they stand."""

import re
import runpy
import shutil
import subprocess
from pathlib import Path

import pytest

import vernier
from conftest import SOURCE
from support import command, script


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", (SOURCE / page).read_text(), re.M | re.S)


def test_the_readme_can_be_followed():
    # This adds a file to the configs, so they must not be the checkout's own.
    Path("configs").unlink()
    shutil.copytree(SOURCE / "configs", "configs")
    for name in ("README.md", "sdk"):
        Path(name).symlink_to(SOURCE / name)
    runpy.run_path(SOURCE / "tests/install/release_pages.py")["try_readme"]()


@pytest.mark.parametrize("page", ["docs/python.md", "docs/clearance.md", "docs/replanning.md",
                                  "docs/records.md"])
def test_the_examples_in_python_run(page):
    programs = [text for language, text in blocks(page)
                if language == "python" and "vernier.Planner" not in text]
    assert programs
    for program in programs:
        assert ("solved" if ".status" in program else "(2, 6, 6)") in script(program)


def test_the_job_with_via_points_is_solved():
    Path("job.jsonl").write_text(dict(blocks("docs/jobs.md"))["json"])
    command("plan", "configs/office.toml", "--queries", "job.jsonl")


def test_the_rrt_is_the_template_and_is_benchmarked():
    shown = {language: text for language, text in blocks("docs/python.md")}
    command("new", "planner", "rrt", "--python")
    assert Path("rrt/rrt.py").read_text() == shown["python"]
    Path("rrt.toml").write_text(shown["toml"])
    last = shown["sh"].splitlines()[-1]
    table = subprocess.run(last, shell=True, capture_output=True, text=True).stdout
    assert re.search(r"rrt +[1-9]\d*/20", table) and re.search(r"lazy_grid +20/20", table)


def test_the_planner_that_steers_turns_a_car_round():
    names = {"vernier": vernier}
    exec(dict(blocks("docs/python.md"))["py"], names)
    config = {"planner": {"plugin": "direct"},
              "robot": {"footprint": [[1, 0], [0, 0.5], [0, -0.5]], "turning_radius": 1}}
    pipeline = vernier.Pipeline(config, map=vernier.Grid([[1] * 9] * 9), plugins=[names["Direct"]])
    assert pipeline.plan([4, 3, 0], [4, 6, 3.14]).solved
