import gc
import os
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import vernier
from support import ARM, command, json_lines, on_walled

ENDS = [0.5, 0.5], [19.5, 0.5]
AROUND = [ENDS[0], [0.5, 9.5], [19.5, 9.5], ENDS[1]]


def planning_by(method, **tables):
    planner = type("Own", (vernier.Planner,), {"plan": method})
    return on_walled({"planner": {"plugin": "own"}, **tables}, plugins=[planner])


@pytest.mark.parametrize("kind", ["planner", "searcher", "stage"])
def test_a_new_plugin_passes_verify_and_plans(kind):
    command("new", kind, "mine", "--python")
    assert " 0 failed" in command("verify", "mine/mine.py", "--config", "mine/config.toml").stdout
    plain, = json_lines("plan", "mine/config.toml")
    isolated, = json_lines("plan", "mine/config.toml", "--isolate")
    assert plain["path"] == isolated["path"]
    assert vernier.Pipeline("mine/config.toml").plan_all()[0].path.tolist() == plain["path"]


def test_a_python_planner_races_and_is_benchmarked_beside_native_ones():
    command("new", "planner", "rrt", "--python")
    Path("race.toml").write_text("""include = "rrt/config.toml"
        [planner]
        plugin = "race"
        planners = ["rrt", { plugin = "rrt", step = 0.3 }, "grid_search"]""")
    assert json_lines("plan", "race.toml")[0]["status"] == "solved"
    assert vernier.Pipeline("race.toml").plan_all()[0].solved
    Path("bench.toml").write_text("""include = "rrt/config.toml"
        bench.planner = [{ plugin = "rrt" }, { plugin = "grid_search" }]
        bench.problem = [{ random = 5 }]""")
    assert command("bench", "bench.toml", "--jobs", "2").stdout.count("5/5") >= 2


def test_a_job_without_python_plugins_never_loads_python():
    Path("unrelated.py").write_text("raise SystemExit")
    said = command("plan", "configs/office.toml", "--set", "plugin_path=['.']",
                   env=os.environ | {"LD_DEBUG": "files"}).stderr
    assert "cfa_star.so" in said and "libpython" not in said


def test_parameters_are_declared_once():
    class Tuned(vernier.Planner):
        count = vernier.Parameter(3, at_least=1)
        share = vernier.Parameter(float, above=0)
        side = vernier.Parameter("left", choices=["right", "left"])
        label = vernier.Parameter("")
        is_on = vernier.Parameter(True)
        file = vernier.Parameter(Path("configs"))
        weights = vernier.Parameter([1, 0.5])

        def __init__(self):
            seen.append((self.count, self.share, self.side, self.label, self.is_on, self.file.name,
                         self.weights))
            if self.count == 13:
                raise vernier.InputError("an unlucky count")

        def plan(self, start, goal, context):
            return None

    def load(**keys):
        return on_walled({"planner": {"plugin": "tuned", **keys}}, plugins=[Tuned])

    seen = []
    load(share=2, label="any text")
    assert seen == [(3, 2.0, "left", "any text", True, "configs", [1.0, 0.5])]
    for keys, message in (({}, "share"), ({"share": 0}, "above 0"),
                          ({"share": 1, "cout": 1}, "count"), ({"share": 1, "side": "up"}, "right"),
                          ({"share": 1, "count": 13}, "unlucky")):
        with pytest.raises(vernier.InputError, match=message):
            load(**keys)


def test_an_exception_is_one_plugin_error_with_its_traceback():
    def plan(self, start, goal, context):
        return AROUND if start[1] < 1 else 1 / 0

    pipeline = planning_by(plan)
    result = pipeline.plan([5, 5], [6, 6])
    assert result.status == "plugin_error"
    assert "ZeroDivisionError" in result.message and "else 1 / 0" in result.message
    assert pipeline.plan(*ENDS).solved


@pytest.mark.parametrize("text, message", [
    ("def broken(:", "SyntaxError"), ("x = 1", "no subclass"),
    ("import absent", 'bad.py", line 1')])
def test_a_script_that_cannot_be_loaded_says_why(text, message):
    Path("bad.py").write_text(text)
    assert message in command("verify", "bad.py", expect=3).stdout


@pytest.mark.parametrize("returned, status", [
    (ENDS, "invalid_path"), ([], "invalid_path"), ([1, 2, 3], "plugin_error"),
    ("path", "plugin_error"), ([ENDS[0], [np.nan, 1], ENDS[1]], "plugin_error"),
    (None, "no_path"), (AROUND, "solved")])
def test_the_host_checks_what_a_plugin_returns(returned, status):
    assert planning_by(lambda *_: returned).plan(*ENDS).status == status


def test_a_plugin_that_watches_its_context_times_out():
    def plan(self, start, goal, context):
        while True:
            context.raise_if_stopped()

    pipeline = planning_by(plan, planner={"plugin": "own", "time_limit": 0.01})
    assert pipeline.plan(*ENDS).status == "timeout"
    assert pipeline.plan(ENDS[0], goals=AROUND[2:]).status == "timeout"


def test_what_a_plugin_keeps_never_dangles():
    kept = {}

    def plan(self, start, goal, context):
        kept.setdefault("costs", self.grid.costs)
        kept.update(checker=self.checker, context=context, start=start, plugin=self)
        return AROUND

    pipeline = planning_by(plan)
    pipeline.plan(*ENDS)
    pipeline.plan(*ENDS, changes=[{"box": [3, 3, 4, 4], "cost": 5}])
    del pipeline
    gc.collect()
    assert (kept["costs"][3, 3], kept["costs"][0, 10], *kept["start"]) == (5, np.inf, 0.5, 0.5)
    assert kept["plugin"].grid.costs is kept["costs"]
    with pytest.raises(ValueError):
        kept["costs"].flags.writeable = True
    for late in (lambda: kept["checker"].path_free(ENDS), lambda: kept["context"].stopped):
        with pytest.raises(RuntimeError, match="only while"):
            late()


def test_a_plugins_own_thread_may_still_be_checking_when_it_returns():
    def check_until_refused(checker, began):
        with pytest.raises(RuntimeError):
            while True:
                checker.states_free(np.ones((100_000, 2)))
                began.set()

    def plan(self, start, goal, context):
        began = threading.Event()
        threads.append(threading.Thread(target=check_until_refused, args=(self.checker, began)))
        threads[0].start()
        began.wait()
        return AROUND

    threads = []
    assert planning_by(plan).plan(*ENDS).solved
    threads[0].join()


def test_a_python_stage_serves_a_job_whose_scene_changes():
    command("new", "stage", "skip", "--python")
    pipeline = vernier.Pipeline(ARM, set={"plugin_path": ["skip/skip.py"],
                                          "stage.0.plugin": "skip"})
    assert [each.status for each in pipeline.plan_all()] == ["solved"] * 6


def test_a_sweep_may_keep_any_number_of_pipelines_of_one_class():
    class Around(vernier.Planner):
        def plan(self, start, goal, context):
            return AROUND

    config = {"planner": {"plugin": "around"}}
    assert all([on_walled(config, plugins=[Around]).plan(*ENDS) for _ in range(600)])


def test_two_scripts_each_get_the_module_beside_them():
    for name in ("one", "two"):
        Path(name).mkdir()
        Path(name, "helper.py").write_text(f"WORD = '{name}'")
        Path(name, "main.py").write_text(
            f"import helper, vernier\nclass {name}(vernier.Planner):\n"
            "    def plan(self, start, goal, context): context.explain(helper.WORD)")
    for name in ("one", "two"):
        pipeline = on_walled({"plugin_path": ["one/main.py", "two/main.py"],
                              "planner": {"plugin": name}})
        assert pipeline.plan(*ENDS).message == name


def test_exit_passes_through_a_plugin_and_its_own_input_errors_are_its_fault():
    pipeline = planning_by(lambda _, start, *rest: sys.exit(3) if start[0] < 1 else vernier.Grid(1))
    with pytest.raises(SystemExit):
        pipeline.plan(*ENDS)
    assert pipeline.plan([2, 2], [3, 3]).status == "plugin_error"


CAR = {"footprint": [[0.5, 0.3], [0.5, -0.3], [-0.3, -0.3], [-0.3, 0.3]], "turning_radius": 2}


def steered_by(method, robot):
    planner = type("Own", (vernier.Planner,), {"plan": method, "steers": True})
    return vernier.Pipeline({"robot": robot, "planner": {"plugin": "own"}}, plugins=[planner],
                            map=vernier.Grid(np.ones((20, 20))))


def test_a_planner_drives_a_vehicle_along_its_own_curves():
    def plan(self, start, goal, context):
        curve = self.steering.connect(start, goal)
        kept.update(steering=self.steering, straight=self.steering.violation(start, goal),
                    chords=set(map(self.steering.violation, curve, curve[1:])),
                    one=self.steering.distance(start, goal),
                    many=self.steering.distance(start, [goal, start + [3, 0, 0]]))
        with pytest.raises(vernier.InputError):
            self.steering.connect(start[:2], goal[:2])
        return curve

    kept = {}
    # The shortest way is a half circle of the turning radius.
    result = steered_by(plan, CAR).plan([10, 8, 0], [10, 12, np.pi])
    assert result.solved, result.message
    assert np.hypot(*(result.path[:, :2] - [10, 10]).T) == pytest.approx(2, abs=0.01)
    assert kept["one"] == pytest.approx(2 * np.pi, abs=0.01)
    assert kept["many"] == pytest.approx([2 * np.pi, 3], abs=0.01)
    assert kept["chords"] == {None} and kept["straight"]
    with pytest.raises(RuntimeError, match="only while"):
        kept["steering"].distance([1, 1, 0], [2, 1, 0])


def test_a_robot_that_moves_in_straight_lines_has_no_steering():
    def plan(self, start, goal, context):
        return [start, goal] if self.steering is None else None

    assert steered_by(plan, {"radius": 0.3}).plan([5, 5], [5, 9]).solved
    holonomic = {"footprint": CAR["footprint"], "holonomic": True}
    assert steered_by(plan, holonomic).plan([5, 5, 0], [5, 9, 0]).solved


def test_a_plugin_may_have_parameters_with_the_names_of_steering():
    def plan(self, start, goal, context):
        context.explain(f"{self.steering} {self.steers}")

    members = {"plan": plan, "steering": vernier.Parameter(0.5), "steers": vernier.Parameter(2)}
    plugins = [type("Own", (vernier.Planner,), members)]
    assert on_walled({"planner": {"plugin": "own"}}, plugins=plugins).plan(*ENDS).message == "0.5 2"
    with pytest.raises(vernier.InputError, match="'own'"):
        on_walled({"robot": CAR, "planner": {"plugin": "own"}}, plugins=plugins)


def test_classes_may_come_and_go_without_end():
    for _ in range(600):
        assert planning_by(lambda *_: AROUND).plan(*ENDS).solved


def test_a_crash_within_a_job_is_blamed_on_the_planner():
    Path("crash.py").write_text(
        "import os, vernier\n"
        "class Crash(vernier.Planner):\n"
        "    name = 'crash'\n"
        "    def plan(self, start, goal, context): os.abort()\n")
    job = '{"start": [1, 2], "steps": [{"goal": [20, 8]}]}'
    printed = command("plan", "configs/office.toml", "--isolate", "--queries", "-", "--set",
                      "plugin_path=crash.py", "--set", "planner.plugin=crash", input=job,
                      expect=3).stdout
    assert "planner 'crash' crashed" in printed


def test_a_failed_job_shows_the_trace_of_the_leg_that_failed():
    Path("timid.py").write_text(
        "import vernier\n"
        "class Timid(vernier.Planner):\n"
        "    name = 'timid'\n"
        "    def plan(self, start, goal, context):\n"
        "        context.trace(f'to {goal[0]:.0f}', 'states', [goal])\n"
        "        return [start, goal] if goal[0] < 2 else None\n")
    job = '{"start": [1, 2], "steps": [{"goal": [1.2, 3]}, {"goal": [20, 8]}]}'
    command("plan", "configs/office.toml", "--queries", "-", "-o", "job.svg", "--set",
            "plugin_path=timid.py", "--set", "planner.plugin=timid", input=job, expect=1)
    assert "to 20" in Path("job.svg").read_text() and "to 1<" not in Path("job.svg").read_text()
