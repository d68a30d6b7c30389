"""What a plugin's author relies on: reports, stops, traces, rejected paths, verify and bench."""

import csv
import inspect
import json
import re
import threading
import time
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
import pytest

import vernier
from conftest import SOURCE
from support import command

START, GOAL = [0, 0, 0], [1, 0, 0]
# A planar arm of three joints. The post is in its way only when it turns clockwise.
WORLD = f"""
robot.urdf = '{SOURCE}/sdk/templates/common/arm.urdf'
map.object = [{{ name = 'post', box = [0.1, 0.1, 0.5], position = [0.7, -0.4, 0] }}]
"""


class Straight(vernier.Planner):
    def plan(self, start, goal, context):
        context.trace("tries", "motions", [[start, goal]])
        context.trace("seen", "states", [start, goal])
        return [start, goal]


class Patient(vernier.Planner):
    """It returns a zigzag once the context stops."""

    began = threading.Event()

    def plan(self, start, goal, context):
        self.began.set()
        while not context.stopped:
            time.sleep(0.001)
        path = np.linspace(start, goal, 12)
        path[1:-1:2, 1] += 0.3
        return path


class Reporter(vernier.Planner):
    """It reports paths that bend the elbow by these angles, and then waits to be stopped."""

    bends = vernier.Parameter([1.0, 0.5, 0.8])

    def plan(self, start, goal, context):
        for bend in self.bends:
            context.report([start, (start + goal) / 2 + [0, bend, 0], goal])
        while True:
            time.sleep(0.001)
            context.raise_if_stopped()


def pipeline_of(plugins, **keys):
    Path("world.toml").write_text(WORLD)
    config = {"include": "world.toml", "planner": {"plugin": plugins[0].name}}
    return vernier.Pipeline(config, set=keys, plugins=plugins)


def write_project(plugin, more=f"query = {{ start = {START}, goal = {GOAL} }}"):
    source = inspect.cleandoc("\n" + inspect.getsource(plugin))
    Path("own.py").write_text(f"import time\nimport numpy as np\nimport vernier\n{source}\n")
    Path("own.toml").write_text(f"plugin_path = 'own.py'\nplanner.plugin = '{plugin.name}'"
                                f"{WORLD}{more}")


def test_the_best_report_outlives_a_timeout():
    result = pipeline_of([Reporter], **{"planner.time_limit": 0.2}).plan(START, GOAL)
    assert result.path.tolist() == [START, [0.5, 0.5, 0], GOAL]
    assert [report["cost"] for report in result.reports] == pytest.approx([5 ** 0.5, 2 ** 0.5])


def test_a_report_earns_its_goal_the_rest_of_the_time():
    left = []

    class Watcher(vernier.Planner):
        def plan(self, start, goal, context):
            left.append(context.time_left)
            context.report([start, goal])
            left.append(context.time_left)
            return [start, goal]

    pipeline_of([Watcher], **{"planner.time_limit": 1000}).plan(START, goals=[GOAL, [2, 0, 0]])
    assert left[0] <= 1 and left[1] > 900


def test_one_stop_ends_every_step_of_a_job():
    class Stopper(Reporter):
        def plan(self, start, goal, context):
            if start[0] == 0:
                pipeline.stop()
            return super().plan(start, goal, context)

    pipeline = pipeline_of([Stopper], **{"planner.time_limit": 1e6})
    assert pipeline.plan(START, steps=[{"goal": GOAL}, {"goal": [2, 0, 0]}]).solved


def test_a_blocked_report_is_dropped():
    keys = {"planner.time_limit": 0.2, "planner.bends": [-2.0, -0.1]}
    with pytest.warns(vernier.VernierWarning, match="reported is dropped.*post"):
        result = pipeline_of([Reporter], **keys).plan(START, GOAL)
    assert result.path[1].tolist() == [0.5, -0.1, 0]
    assert result.stats["rejected_reports"] == 1


def test_stages_have_time_after_a_planner_that_used_all_of_its_own():
    keys = {"planner.time_limit": 0.5, "stage": ["shortcut", "retime"]}
    assert pipeline_of([Patient], **keys).plan(START, GOAL).length == pytest.approx(1)


@pytest.mark.parametrize("member, status", [("stop", "solved"), ("cancel", "cancelled")])
def test_stop_takes_the_best_path_and_cancel_drops_it(member, status):
    pipeline = pipeline_of([Patient], **{"planner.time_limit": 1000, "stage": ["shortcut"]})
    Patient.began.clear()
    stopper = threading.Thread(target=lambda: (Patient.began.wait(), getattr(pipeline, member)()))
    stopper.start()
    result = pipeline.plan(START, GOAL)
    stopper.join()
    assert result.status == status
    assert result.length == (pytest.approx(1) if member == "stop" else None)


def test_a_stop_between_queries_does_nothing():
    pipeline = pipeline_of([Straight], **{"planner.plugin": "lazy_grid"})
    pipeline.stop()
    assert pipeline.plan(START, [-1, 0, 0]).solved


def test_a_rejected_path_comes_back_and_is_drawn_with_the_trace():
    result = pipeline_of([Straight]).plan(START, [-1, 0, 0])
    assert result.status == "invalid_path" and len(result.path) == 0
    assert result.rejected_path.tolist() == [START, [-1, 0, 0]]
    assert re.search("'forearm' touches 'post'", result.message)

    write_project(Straight, f"query = {{ start = {START}, goal = [-1, 0, 0] }}")
    printed = command("plan", "own.toml", "--json", "-o", "a.svg", "-o", "a.html", expect=1).stdout
    assert json.loads(printed)["rejected_path"] == [START, [-1, 0, 0]]
    for picture in ("a.svg", "a.html"):
        assert all(word in Path(picture).read_text() for word in ("rejected", "tries", "seen"))


@pytest.mark.parametrize("fault", ["raises", "collides", "stops short"])
def test_an_optional_stage_that_fails_is_skipped(fault):
    class Clumsy(vernier.Stage):
        def improve(self, path, context):
            if fault == "raises":
                raise ValueError("no gradient")
            return [path[0], [-1, 0.2, 0], path[-1]] if fault == "collides" else path[:1]

    def plan(optional):
        stages = [{"plugin": "clumsy", "optional": optional},
                  {"plugin": "resample", "spacing": 0.25}]
        return pipeline_of([Straight, Clumsy], stage=stages).plan(START, GOAL)

    assert not plan(False)
    with pytest.warns(vernier.VernierWarning, match="stage 'clumsy' is skipped"):
        result = plan(True)
    assert result.length == pytest.approx(1) and len(result.path) == 5


def test_one_class_is_a_planner_and_a_stage():
    class Both(vernier.Planner, vernier.Stage):
        def plan(self, start, goal, context):
            return [start, [0.5, 1, 0], goal]

        def improve(self, path, context):
            return path[[0, -1]]

    result = pipeline_of([Both], stage="both").plan(START, GOAL)
    assert [stage["length"] for stage in result.stages] == pytest.approx([5 ** 0.5, 1])


def test_a_planner_takes_goal_sets_and_uses_the_screen():
    kept = []

    class Choosy(Straight, vernier.GoalSetPlanner):
        needs_scene = True

        def plan_to_any(self, start, goals, context):
            kept.append(goals)
            states = goals.draw()
            assert goals.ends_at(len(states))
            middles = (start + states) / 2
            return [start, states[self.checker.states_free(middles, screen=True)][0]]

    result = pipeline_of([Choosy]).plan(START, goals=[[-1, 0, 0], [2, 0, 0]])
    assert (result.message, result.goal_index) == ("", 1)
    with pytest.raises(RuntimeError, match="only while the host is calling"):
        kept[0].draw()


def test_verify_tries_an_arm_unless_the_planner_needs_a_grid():
    class Flat(vernier.Planner):
        def plan(self, start, goal, context):
            _x, _y = start
            return [start, goal] if self.checker.path_free([start, goal]) else None

    write_project(Flat)
    printed = command("verify", "own.py", "--config", "own.toml", expect=3).stdout
    _, on_arm, in_own = re.split("with an arm|in the config's own world", printed)
    assert "too many values" in on_arm and "too many values" in in_own
    Path("own.py").write_text(Path("own.py").read_text() + "    needs_grid = True\n")
    printed = command("verify", "own.py", expect=3).stdout
    assert "too many values" not in printed
    assert re.search("was not tried\n.*arm", printed, re.S)


def test_a_counter_that_a_run_lacks_counts_as_0():
    class Retry(vernier.Planner):
        def plan(self, start, goal, context):
            if goal[0] > 0.9:
                context.count("retries", 50)
            return [start, goal] if self.checker.path_free([start, goal]) else None

    queries = ", ".join(f"{{ start = {START}, goal = [{n / 5}, 0, 0] }}" for n in range(1, 6))
    write_project(Retry, f"query = [{queries}]\nstage = 'retime'\n"
                         "bench.columns = ['retries', 'duration_s', 'clearance']")
    table = command("bench", "own.toml", "--results", "runs.jsonl", "-o", "runs.csv").stdout
    rows = list(csv.DictReader(open("runs.csv")))
    assert [float(row["retries"]) for row in rows] == [0, 0, 0, 0, 50]
    assert " 50" not in table
    assert all(float(row["motions_checked"]) >= 1 for row in rows)
    assert all(float(row["duration_s"]) > n / 5 for n, row in enumerate(rows, 1))
    # At the start, the arm's side is at y = -0.025, and the post's at y = -0.35.
    assert [float(row["clearance"]) for row in rows] == pytest.approx([0.325] * 5, abs=0.01)
    assert "planner 'retry' 1.0.0" in Path("runs.jsonl").read_text()


def test_cost_is_plotted_against_time_beside_ompl():
    class Folder(vernier.Planner):
        def plan(self, start, goal, context):
            for elbow in (2.5, 2.3):
                context.report([start, start + [0, elbow, 0], goal + [0, elbow, 0], goal])

    names = ["RRTstar", "BITstar"] if "ompl" in [each.name for each in vernier.plugins()] else []
    write_project(Folder, "query = { start = [0, 0, 0], goal = [-2.4, 0, 0] }\n"
                  "bench.time_limit = 1\nbench.planner = [{ plugin = 'folder' }"
                  + "".join(f", {{ plugin = 'ompl', algorithm = '{name}', name = '{name}' }}"
                            for name in names) + "]")
    command("bench", "own.toml", "--results", "runs.jsonl", "-o", "plot.svg", "-o", "ompl.log")
    for line in Path("runs.jsonl").read_text().splitlines()[1:]:
        run = json.loads(line)
        costs = [cost for _, cost in run["reports"]]
        assert len(costs) > 1 and costs == sorted(costs, reverse=True) and run["cost"] <= costs[-1]
    words = "".join(xml.parse("plot-cost-over-time.svg").getroot().itertext())
    assert all(name in words for name in ["folder", *names])
    assert Path("ompl.log").read_text().count("progress properties") == 1 + len(names)
