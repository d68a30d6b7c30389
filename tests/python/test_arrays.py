"""Every kind of array that crosses to or from the host. NumPy 1 and NumPy 2 must both pass."""

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray

import vernier
from support import ARM, ASTAR, HOME, json_lines, on_walled, walled


def unaligned(array: NDArray[Any]) -> NDArray[Any]:
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


def test_a_lethal_wall_stops_a_plan() -> None:
    costmap = np.zeros((4, 6), np.uint8)
    costmap[:, 3] = 254
    grid = vernier.Grid.from_costmap(costmap)
    pipeline = vernier.Pipeline(ASTAR, map=grid)
    assert grid.costs.tolist() == [[1, 1, 1, math.inf, 1, 1]] * 4
    assert pipeline.copy_map().costs.tolist() == grid.costs.tolist()
    assert pipeline.plan([0.5, 0.5], [5.5, 0.5]).status == "no_path"


@pytest.mark.parametrize("recast", [
    np.asfortranarray, unaligned, np.ndarray.tolist, lambda a: a.astype(">f4"),
    lambda a: a.astype(np.uint8), lambda a: a.astype(np.longdouble),
    lambda a: np.repeat(a, 2, axis=0)[::2]])
def test_states_of_any_order_and_type(recast: Callable[[NDArray[Any]], Any]) -> None:
    # Whole numbers survive every type, and this origin puts them at the cells' centres.
    checker = vernier.Pipeline(ASTAR, map=vernier.Grid(walled(), origin=(-0.5, -0.5))).checker
    free = checker.states_free(recast(np.array([[1.0, 2], [10, 2], [10, 9]])))
    assert free.dtype == bool and free.tolist() == [True, False, True]


def test_rows_of_unequal_length_are_refused() -> None:
    with pytest.raises(vernier.InputError, match="rows of 2 numbers"):
        on_walled().checker.states_free([[1, 2], [3]])


@pytest.mark.parametrize("config, keys", [
    (ARM, ["path", "times", "velocities", "accelerations"]),
    ("configs/forklift.toml", ["path", "directions"])])
def test_the_arrays_of_a_result_hold_what_its_json_does(config: str, keys: list[str]) -> None:
    result = vernier.Pipeline(config).plan_all()[0]
    printed = json.loads(result.to_json())
    for key in keys:
        array = getattr(result, key)
        assert array.tolist() == printed[key]
        assert array.dtype == (np.intc if key == "directions" else np.float64)
        assert array.flags.c_contiguous and array.flags.writeable
    for key in ("position", "quaternion") if result.tool else ():
        assert result.tool[key].tolist() == printed["tool"][key]


def test_a_plugin_is_given_the_numbers_that_the_host_has() -> None:
    given = {}
    around = [[0.5, 1.5], [0.5, 9.5], [19.5, 9.5], [19.5, 2.5]]

    class Around(vernier.Planner):
        def plan(self, start: vernier.Array, goal: vernier.Array,
                 context: vernier.Context) -> NDArray[np.float32]:
            given.update(ends=[start.tolist(), goal.tolist()], costs=self.grid.costs.tolist())
            return np.array(around, np.float32, order="F")

    class Keep(vernier.Stage):
        def improve(self, path: vernier.Array, context: vernier.Context) -> vernier.Array:
            given["path"] = path.tolist()
            return path

    pipeline = on_walled({"planner": {"plugin": "around"}, "stage": [{"plugin": "keep"}]},
                         plugins=[Around, Keep])
    assert pipeline.plan(around[0], around[-1]).path.tolist() == around
    assert given == {"ends": around[::3], "costs": walled().tolist(), "path": around}


def test_the_program_runs_plugins_under_the_numpy_of_these_tests() -> None:
    Path("tell.py").write_text(
        "import numpy, vernier\nclass Tell(vernier.Planner):\n"
        "    def plan(self, start, goal, context):\n"
        "        context.explain(f'{numpy.__version__} {start.tolist()}')")
    printed, = json_lines("plan", "configs/office.toml", "--set", "plugin_path=['tell.py']",
                          "--set", "planner.plugin=tell", expect=1)
    assert printed["message"].startswith(f"{np.__version__} [1.0, 2.0]")


def test_numpys_scalars_serve_as_numbers_and_text() -> None:
    """NumPy 2 writes them as np.float64(0.25), and has renamed its bool."""
    config = {"robot": {"radius": np.float32(0.25), "escape": np.bool_(True)},
              "planner": {"plugin": np.str_("grid_search")}}
    pipeline = on_walled(config, set={"planner.time_limit": np.float64(9), "seed": np.uint8(3)})
    assert pipeline.space.radius == 0.25
    result = pipeline.plan([np.float16(1.5), np.int8(2)], [np.float64(5.5), 2], id=np.str_("a"))
    assert (result.id, result.path[0].tolist()) == ("a", [1.5, 2])


def test_narrow_types_neither_wrap_nor_round() -> None:
    """NumPy 2 works in an array's own type where NumPy 1 would have widened it."""
    occupancy = vernier.Grid.from_occupancy(np.array([[0, 100, -1]], np.int8), unknown=7)
    assert occupancy.costs.tolist() == [[1, math.inf, 7]]
    assert vernier.Grid.from_costmap(np.array([[126]], np.int8)).costs.tolist() == [[3]]
    assert on_walled().space.distance(np.uint8([3, 4]), np.uint8([0, 0])) == 5

    # As a float16, the number of vertices would be rounded down to the last one's index.
    arm = vernier.Pipeline(ARM)
    vertices = np.zeros((2049, 3))
    vertices[[0, 1, 2048]] = [[-1, -1, 0], [1, -1, 0], [0, 1, 0]]
    sheet = {"name": "sheet", "mesh": (vertices, np.float16([[0, 1, 2048]])),
             "position": [0, 0, 0.3]}
    assert arm.checker.path_free([HOME])
    arm.change({"add": sheet}, at=HOME)
    assert not arm.checker.path_free([HOME])
