"""Whatever a program does, it gets a right result or an exception."""

import threading

import numpy as np
import pytest

import vernier
from support import ASTAR, on_walled, script, walled

# A pipeline whose query takes a minute, unless it is stopped.
SLOW = """
    import os, signal, threading, time
    import numpy as np
    import vernier

    class Spin(vernier.Planner):
        def plan(self, start, goal, context):
            while not context.stopped:
                self.checker.states_free(np.ones((1000, 2)))

    def slow(plugin):
        costs = np.ones((20, 20))
        costs[:, 10] = np.inf
        return vernier.Pipeline({"planner": {"plugin": plugin, "time_limit": 60}},
                                map=vernier.Grid(costs), plugins=[Spin])
"""


@pytest.mark.parametrize("costs", [
    np.ones(5), np.ones((2, 2, 2)), np.ones((0, 3)), [[1, np.nan]], [[1, 0]], [[-1]], [["a"]],
    np.ones((2, 2), bool), np.ones((2, 2), complex), None])
def test_faulty_costs(costs):
    with pytest.raises(vernier.InputError):
        vernier.Grid(costs)
    with pytest.raises(vernier.InputError):
        on_walled().update(costs)


def test_an_update_of_the_wrong_shape():
    with pytest.raises(vernier.InputError, match=r"\(20, 10\), and the map has \(10, 20\)"):
        on_walled().update(walled().T)


def test_faulty_ends_and_states():
    pipeline = on_walled()
    endless = []
    endless.append(endless)
    for start in ([np.nan, 1], np.ones((2, 2)), object(), endless, [10 ** 400, 1], [1j, 1], []):
        with pytest.raises((vernier.InputError, OverflowError)):
            pipeline.plan(start, [1, 1])
    assert pipeline.plan([1, 2, 3], [1, 1]).status == "invalid_query"
    for states in ([1, 1], [[1, 2, 3]], [[np.inf, 1]], "text", None):
        with pytest.raises(ValueError):
            pipeline.checker.states_free(states)
    with pytest.raises(vernier.InputError):
        pipeline.forward_kinematics([1, 1])


def test_an_array_that_changes_or_goes_during_a_call():
    class Meddler(vernier.Planner):
        def plan(self, start, goal, context):
            for array in arrays:
                array[...] = np.nan
                array.resize(0, refcheck=False)
            return [start, goal]

    arrays = [np.ones((5, 5)), np.array([0.5, 0.5]), np.array([4.5, 0.5])]
    pipeline = vernier.Pipeline({"planner": {"plugin": "meddler"}}, map=vernier.Grid(arrays[0]),
                                plugins=[Meddler])
    assert pipeline.plan(*arrays[1:]).cost == 4


def test_one_pipeline_on_two_threads():
    pipeline = vernier.Pipeline(ASTAR, map=vernier.Grid(np.ones((300, 300))))
    outcomes = []

    def work(row):
        for _ in range(300):
            try:
                outcomes.append(pipeline.plan([0.5, row], [299.5, row]).path[-1, 1] == row)
            except RuntimeError as error:
                outcomes.append("another call" in str(error))

    threads = [threading.Thread(target=work, args=(row,)) for row in (0.5, 7.5)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert outcomes == [True] * 600


@pytest.mark.parametrize("plugin", ["ompl", "spin"])
def test_ctrl_c_and_cancel_stop_a_query_and_the_next_one_runs(plugin):
    assert script(SLOW + f"""
    pipeline = slow("{plugin}")
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        print(pipeline.plan([1, 1], [19, 1]).status)
    except KeyboardInterrupt:
        print("interrupted")
    threading.Timer(0.2, pipeline.cancel).start()
    print(pipeline.plan([1, 1], [19, 1]).status, pipeline.plan([10.5, 1], [1, 1]).status)
    """) == "interrupted\ncancelled invalid_start\n"


@pytest.mark.parametrize("plugin", ["ompl", "spin"])
def test_exit_with_pipelines_alive_and_one_planning(plugin):
    assert script(SLOW + f"""
    idle, busy = slow("{plugin}"), slow("{plugin}")
    idle.itself = idle

    def plan_for_ever():
        while True:
            busy.plan([1, 1], [19, 1])

    threading.Thread(target=plan_for_ever, daemon=True).start()
    time.sleep(0.2)
    print("leaving")
    """) == "leaving\n"


@pytest.mark.parametrize("stall", ["__del__", "tolist", "plan"])
def test_exit_while_another_thread_runs_python_beneath_the_module(stall):
    assert script(SLOW + f"""
    class Stalling(Spin):
        def tolist(self):
            return [1, 1]

        def plan(self, start, goal, context):
            return None

        def {stall}(self, *arguments):
            time.sleep(1000 if arguments else 0.3)
            return [1, 1]

    def work():
        while True:
            vernier.Pipeline({{"planner": {{"plugin": "stalling"}}}}, plugins=[Stalling],
                             map=vernier.Grid(np.ones((3, 3)))).plan(Stalling(), [2, 2])

    threading.Thread(target=work, daemon=True).start()
    time.sleep(0.2)
    print("leaving", flush=True)
    """) == "leaving\n"
