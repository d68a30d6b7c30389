import json
import math
import multiprocessing
import pickle
import runpy
import subprocess
from pathlib import Path

import numpy as np
import pytest

import vernier
from support import ASTAR, json_lines, on_walled, script, walled

ENDS = [0.5, 0.5], [19.5, 0.5]
# Nine diagonal steps up to the gap, two through it, and eight diagonal and one straight down.
THROUGH_GAP = 17 * math.sqrt(2) + 3


def test_a_result_has_the_keys_and_values_of_the_programs():
    printed, = json_lines("plan", "configs/office.toml", "--set", "planner.plugin=field_dstar")
    pipeline = vernier.Pipeline(Path("configs/office.toml"), set={"planner.plugin": "field_dstar"})
    result = pipeline.plan([1, 2], goal=np.array([60.5, 18], np.float32))
    assert result.solved and all(hasattr(result, key) for key in printed)
    assert result.path.tolist() == printed["path"] and result.cost == printed["cost"]
    assert json.loads(result.to_json()).keys() == printed.keys()


@pytest.mark.parametrize("recast", [
    np.asfortranarray, lambda a: a.astype(">f8"), lambda a: a.astype(np.float16), np.ndarray.tolist,
    lambda a: a[::-1, ::-1].copy()[::-1, ::-1], lambda a: np.repeat(a, 2, axis=1)[:, ::2],
    lambda a: np.ma.array(np.ones(a.shape, np.int8), mask=np.isinf(a))])
def test_costs_of_any_order_and_type(recast):
    pipeline = vernier.Pipeline(ASTAR, map=vernier.Grid(recast(walled())))
    assert pipeline.plan(*ENDS).cost == pytest.approx(THROUGH_GAP)


def test_a_grid_is_placed_by_its_origin_and_yaw():
    grid = vernier.Grid(walled(), resolution=0.5, origin=(10, 20), yaw=math.pi / 2)
    start, goal = grid.to_world([[0, 0], [19, 0]])
    assert goal == pytest.approx([9.75, 29.75]) and grid.to_cell(goal).tolist() == [19, 0]
    result = vernier.Pipeline(ASTAR, map=grid).plan(start, goal)
    assert result.cost == pytest.approx(THROUGH_GAP / 2)


def test_costmaps_and_occupancy_grids():
    costmap = vernier.Grid.from_costmap([[0, 126, 253, 254, 255]])
    assert costmap.costs.tolist() == [[1, 3, math.inf, math.inf, math.inf]]
    assert "unknown" in vernier.Pipeline(ASTAR, map=costmap).plan([4.5, 0.5], [0.5, 0.5]).message
    occupancy = vernier.Grid.from_occupancy(np.array([[0, 50, 100, -1]]), unknown=7)
    assert occupancy.costs.tolist() == [[1, 2, math.inf, 7]]
    masked = np.ma.array([[0, 0]], mask=[[1, 0]])
    for make in (vernier.Grid.from_costmap, vernier.Grid.from_occupancy):
        assert make(masked, unknown=7).costs.tolist() == [[7, 1]]


def test_a_published_costmap_keeps_a_wide_robot_from_a_narrow_door() -> None:
    """The door is 0.2 m wide, and the costmap is inflated for a radius of 0.25 m."""
    y, x = np.mgrid[:40, :40]
    wall = (x == 20) & ((y < 18) | (y > 21))
    distance = 0.05 * np.hypot(x[..., None] - 20, y[..., None] - y[wall]).min(axis=2)
    published = np.select([wall, distance <= 0.25], [100, 99], 0)
    pipeline = vernier.Pipeline(ASTAR, map=vernier.Grid.from_published_costmap(published, 0.05))
    assert pipeline.plan([0.2, 1], [1.8, 1]).status == "no_path"
    mistaken = vernier.Grid.from_occupancy(published, 0.05)
    for give in (pipeline.update, lambda grid: vernier.Pipeline(ASTAR, map=grid)):
        with pytest.warns(vernier.VernierWarning, match="Grid.from_published_costmap"):
            give(mistaken)


def test_a_netcdf_4_file_loads_in_silence_every_time() -> None:
    Path("flat.asc").write_text("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
                                "5 5 5\n5 5 5\n")
    subprocess.run(["gdal_translate", "-q", "-co", "FORMAT=NC4", "flat.asc", "flat.nc"], check=True)
    assert script("""
    import vernier
    for _ in range(3):
        pipeline = vernier.Pipeline({"map": {"file": "flat.nc"}, "planner": "field_dstar"})
        print(pipeline.plan([0.5, 0.5], [2.5, 0.5]).length)
    """) == "2.0\n" * 3


def test_updates_and_changes_last():
    pipeline = on_walled({"planner": {"plugin": "grid_search", "searcher": "dstar_lite"}})
    pipeline.update(np.ones((10, 20)))
    assert pipeline.plan(*ENDS).cost == 19
    pipeline.update(vernier.Grid(walled()[:, 10:11], origin=(10, 0)))
    assert pipeline.plan(*ENDS).cost == pytest.approx(THROUGH_GAP)
    result = pipeline.plan(*ENDS, changes=[{"box": [10, 9, 11, 10], "cost": np.inf}])
    assert (result.status, result.path.shape, result.cost) == ("no_path", (0, 2), None)
    pipeline.change({"polygon": np.array([[10, 0], [11, 0], [11, 1], [10, 1]]), "cost": 1})
    assert pipeline.plan(*ENDS).cost == 19


def test_a_map_from_a_file_can_be_copied_and_edited():
    pipeline = vernier.Pipeline("configs/office.toml")
    grid = pipeline.copy_map()
    costs = grid.costs.copy()
    x, y = grid.to_cell([1, 2])
    assert costs[y, x] == 1
    costs[y, x] = np.inf
    pipeline.update(costs)
    assert pipeline.plan([1, 2], [60.5, 18]).status == "invalid_start"
    assert (pickle.loads(pickle.dumps(grid)).costs == grid.costs).all() and grid.costs[y, x] == 1


def test_a_query_takes_its_other_keys_as_keywords():
    pipeline = on_walled()
    result = pipeline.plan(ENDS[0], goals=np.array([[10.5, 0.5], [5.5, 0.5]]), id=np.int64(7))
    assert (result.goal_index, result.id) == (1, 7)
    assert pipeline.plan(goal=(10.2, 0.5), tolerance=1).path[0].tolist() == [5.5, 0.5]
    with pytest.raises(vernier.InputError, match="tolerance"):
        pipeline.plan(*ENDS, tolerence=1)


def test_a_query_keeps_what_json_could_not_hold():
    pipeline = on_walled()
    assert pipeline.plan(*ENDS, id="a\0b").id == "a\0b"
    assert pipeline.plan(*ENDS, id=2 ** 62 + 1).id == 2 ** 62 + 1
    gap = {"box": [10, 9, 11, 10], "cost": np.inf}
    assert pipeline.plan(*ENDS, changes=[gap]).status == "no_path"


def test_checks_in_batches():
    checker = on_walled().checker
    states = np.random.default_rng(0).uniform([0, 0], [20, 10], (5000, 2))
    cells = states.astype(int)
    assert (checker.states_free(states) == np.isfinite(walled()[cells[:, 1], cells[:, 0]])).all()
    assert checker.motions_free([[1, 1], [1, 9.5]], [[19, 1], [19, 9.5]]).tolist() == [False, True]
    assert checker.path_free([[1, 1], [1, 9.5], [19, 9.5]]) and not checker.path_free([[10.5, 1]])
    assert checker.states_free([]).shape == (0,)


def test_faults_carry_the_hosts_messages_and_warnings_are_pythons():
    with pytest.raises(vernier.InputError, match="did you mean 'cfa_star'"):
        on_walled({"planner": {"plugin": "cfa_sta"}})
    with pytest.warns(vernier.VernierWarning, match="does nothing") as caught:
        on_walled().change({"box": [90, 90, 91, 91], "cost": 2})
    assert caught[0].filename == __file__


def test_text_in_a_dict_stays_text():
    name = 'a "b" \\ \x7f é\n= [.map'
    Path(name.replace("\\", "")).write_text("type octile\nheight 1\nwidth 2\nmap\n..\n")
    pipeline = vernier.Pipeline({**ASTAR, "map": {"file": Path(name.replace("\\", ""))},
                                 "query": {"start": [0, 0], "goal": [1, 0], "id": name}})
    assert [result.id for result in pipeline.plan_all()] == [name]


def test_a_result_saves_shows_itself_and_pickles():
    pipeline = on_walled()
    result = pipeline.plan(*ENDS)
    for extension in ("json", "jsonl", "csv", "geojson", "svg", "png", "html"):
        result.save(Path(f"route.{extension}"))
        assert Path(f"route.{extension}").stat().st_size > 100
    assert result._repr_png_().startswith(b"\x89PNG")
    assert pipeline.plan([10.5, 1], [1, 1])._repr_png_().startswith(b"\x89PNG")

    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_json() == result.to_json() and (copy.path == result.path).all()
    copy.save("copy.csv")
    copy.save("copy.svg", pipeline)
    for extension in ("csv", "svg"):
        assert Path(f"copy.{extension}").read_text() == Path(f"route.{extension}").read_text()
    with pytest.raises(vernier.InputError, match="pickled"):
        copy.save("copy.png")


def test_a_pickle_of_version_1_opens():
    result = pickle.loads((Path(__file__).parent / "result_1.pickle").read_bytes())
    assert result.solved and result.path.tolist() == [[0.5, 0.5], [5.5, 0.5]]


def plan_across(row):
    return on_walled().plan([0.5, row + 0.5], [9.5, row + 0.5])


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_of_processes(method, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    plan_across(0)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert [result.path[0, 1] for result in pool.map(plan_across, range(3))] == [0.5, 1.5, 2.5]


def test_a_drive_finds_the_gap_with_its_sensor():
    config = {**ASTAR, "sensor": {"plugin": "range_finder", "range": 3}}
    result = vernier.Simulation(config, map=vernier.Grid(walled())).drive(*ENDS)
    assert result.solved and result.length > THROUGH_GAP and result.stats["replans"] > 0


def car_with_jerk_limit(costs, stages=(), **retime):
    return vernier.Pipeline({
        "robot": {"footprint": [[0.5, 0.3], [0.5, -0.3], [-0.3, -0.3], [-0.3, 0.3]],
                  "turning_radius": 0.8, "reverse": True},
        "planner": "hybrid_astar",
        "stage": [*stages, {"plugin": "retime", "max_velocity": 1, "max_acceleration": 1,
                            **retime}],
    }, map=vernier.Grid(costs, resolution=0.05, origin=(0, 0)))


def test_a_car_that_can_ease_off_its_brake_keeps_its_acceleration():
    result = car_with_jerk_limit(np.ones((200, 300)), max_jerk=0.5).plan(
        [2, 2, 0], [12, 2, 0], start_velocity=[0.9, 0, 0], start_acceleration=[-0.75, 0, 0])
    assert result.at(0)[2][0] == pytest.approx(-0.75)


@pytest.mark.filterwarnings("ignore::vernier.VernierWarning")
def test_a_car_stops_to_steer_where_going_slower_cannot_help():
    random, costs = np.random.default_rng(1), np.ones((200, 300))
    for _ in range(25):
        y, x = random.integers(0, 190), random.integers(0, 290)
        costs[y:y + 12, x:x + 12] = np.inf
    car = car_with_jerk_limit(costs, ["smooth"], max_jerk=4, rate=50)
    result = car.plan([10.56, 3.73, -2.77], [2.74, 7.45, 0.64])
    assert result.solved
    assert result.times[-1] < 60


def test_navigation_says_why_it_stops_and_takes_a_corrected_goal():
    navigation = vernier.Navigation({"robot": {"radius": 0.2}, "planner": "sensor_roadmap"})
    scan = dict(angle_min=0, angle_increment=np.pi / 360, range_max=5)
    round_room = np.full(720, 1.5)
    navigation.begin([1.45, 0])
    assert navigation.step([0, 0, 0], round_room, **scan) is None
    assert navigation.stop_reason == "goal_occupied"
    assert "at the goal" in navigation.stop_message
    navigation.correct_goal([0.5, 0])
    assert list(navigation.step([0, 0, 0], round_room, **scan)[:2]) == [0.5, 0]
    assert navigation.stop_reason is None


def test_navigation_by_scans_crosses_open_ground():
    navigation = vernier.Navigation({"robot": {"radius": 0.2},
                                     "planner": {"plugin": "sensor_roadmap"}})
    navigation.begin([9, 1])
    pose = np.zeros(3)
    for _ in range(20):
        pose = navigation.step(pose, np.full(360, np.inf), angle_min=0,
                               angle_increment=math.tau / 360, range_max=4)
        if pose[:2].tolist() == [9, 1]:
            break
    navigation.end()
    assert pose[:2].tolist() == [9, 1]


def test_the_list_of_plugins_has_their_parameters():
    listed = {(each.kind, each.name): each for each in vernier.plugins()}
    slope = listed["map", "raster"].parameters["max_slope"]
    assert (slope.default, slope.unit, slope.required) == (30, "degrees", False)
    assert "box" in listed["map", "scene"].parameters["object"].fields


def test_an_unknown_motion_raises_and_changes_nothing():
    pipeline = vernier.Pipeline(ASTAR, map=vernier.Grid(np.ones((1, 3))))
    wall = {"box": [1, 0, 2, 1], "cost": "blocked"}
    with pytest.raises(vernier.InputError, match="no motion 'nope'"):
        pipeline.plan([0.5, 0.5], [2.5, 0.5], motion="nope", changes=wall)
    assert pipeline.plan([0.5, 0.5], [2.5, 0.5]).solved


def test_the_forklift_of_the_live_loop_arrives_by_another_aisle_and_touches_nothing():
    example = runpy.run_path("examples/live_loop/drive.py")
    poses = example["drive"]()
    assert np.hypot(*(poses[-1, :2] - [16, 1])) < 0.2
    costs = example["costmap_at"](9).costs
    body = np.mgrid[-0.3:0.5:17j, -0.3:0.3:13j].reshape(2, -1)
    for x, y, yaw in poses:
        points = (complex(x, y) + np.exp(1j * yaw) * (body[0] + 1j * body[1])) / 0.05
        assert np.isfinite(costs[points.imag.astype(int), points.real.astype(int)]).all()
