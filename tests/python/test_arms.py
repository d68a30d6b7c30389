import itertools
import pickle
import re
import warnings

import numpy as np
import pytest

import vernier
from support import ARM, HOME, json_lines, script

URDF = {"urdf": "configs/assets/pick_and_place/arm.urdf", "tool": "grasp",
        "hold": {"finger": 0.05}}
CUBE = (np.array(list(itertools.product([-0.1, 0.1], repeat=3))),
        np.array([[0, 1, 3], [0, 3, 2], [4, 6, 7], [4, 7, 5], [0, 4, 5], [0, 5, 1],
                  [2, 3, 7], [2, 7, 6], [0, 2, 6], [0, 6, 4], [1, 5, 7], [1, 7, 3]]))


def bare_arm(**tables):
    return vernier.Pipeline({"robot": URDF, "planner": {"plugin": "lazy_grid"}, **tables})


def test_the_configs_queries_give_what_the_program_gives():
    printed = json_lines("plan", ARM)
    results = vernier.Pipeline(ARM).plan_all()
    assert [each.path.tolist() for each in results] == [each["path"] for each in printed]
    carry = pickle.loads(pickle.dumps(results[3]))
    assert carry.id == "carry" and carry.velocities.tolist() == printed[3]["velocities"]
    assert carry.tool["position"] == pytest.approx([0.5, 0.38, 0.3], abs=1e-4)
    assert results[3]._repr_png_().startswith(b"\x89PNG")


def test_a_job_is_planned_drawn_and_pickled(tmp_path):
    pipeline = bare_arm(stage=[{"plugin": "retime"}])
    there = pipeline.forward_kinematics(np.add(HOME, 0.3))
    below = {"position": there["position"] - [0, 0, 0.05]}
    steps = [{"id": "there", "goal": there, "blend": 0.02, "set": {"seed": 3}},
             {"motion": "linear", "goal": below},
             {"goal": np.array(HOME), "changes": [{"add": {"cloud": np.full((1, 3), 5.0)}}]}]
    result = pipeline.plan(HOME, steps=steps)
    ends = [step["end"] for step in result.steps]
    assert result.steps[0]["id"] == "there" and result.failed_step is None
    assert np.abs(result.velocities[ends]).max(axis=1).astype(bool).tolist() == [True, False, False]
    assert pipeline.forward_kinematics(result.path[ends[1]])["position"] == pytest.approx(
        below["position"], abs=1e-4)
    assert pickle.loads(pickle.dumps(result)).steps == result.steps
    assert result._repr_png_().startswith(b"\x89PNG")

    steps[2]["changes"] = [{"add": {"name": "scan", "radius": 0.05, "cloud": [below["position"]]}}]
    failed = pipeline.plan(HOME, steps=steps)
    assert failed.failed_step == 2 and "scan" in failed.message
    failed.save(tmp_path / "failed.html")
    assert pipeline.checker.path_free([result.path[ends[1]]])


def test_drawing_a_job_leaves_the_scene_alone(tmp_path):
    pipeline = bare_arm()
    away = np.add(HOME, [1.5, 0, 0, 0, 0, 0])
    thing = {"name": "thing", "mesh": CUBE,
             "position": pipeline.forward_kinematics(away)["position"]}
    result = pipeline.plan(HOME, steps=[{"changes": [{"add": thing}], "goal": np.add(HOME, 0.01)}])
    result.save(tmp_path / "job.html")
    assert not pipeline.checker.path_free([away])


def test_a_tool_path_may_be_an_array():
    points = np.array([[0.5, y, 0.2, 0, 0, 1] for y in np.linspace(-0.1, 0.1, 21)])
    result = bare_arm().plan(HOME, through={"poses": points, "approach": True})
    assert result.tool["position"] == pytest.approx([0.5, 0.1, 0.2], abs=1e-4)
    assert [each["kind"] for each in pickle.loads(pickle.dumps(result)).stretches] == ["approach"]
    back = bare_arm().plan(result.path[-1], motion="follow", through=points[::-1, :3])
    assert back.tool["position"] == pytest.approx([0.5, -0.1, 0.2], abs=1e-4)


def test_kinematics_agree_and_a_pose_serves_as_a_goal():
    pipeline = bare_arm()
    target = [0.5, -0.2, 1.0, 0.3, 1.0, 0.2]
    pose = pipeline.forward_kinematics(dict(zip(pipeline.space.names, target)))
    states = pipeline.inverse_kinematics(pose, near=target, most=4)
    assert states[0] == pytest.approx(target, abs=1e-3)
    assert pipeline.inverse_kinematics({"position": pose["position"]}, most=4).shape == (4, 6)
    for state in [*states, pipeline.plan(HOME, pose).path[-1]]:
        assert pipeline.forward_kinematics(state)["position"] == pytest.approx(pose["position"],
                                                                               abs=1e-4)
    assert pipeline.inverse_kinematics({"position": [9, 0, 0]}).shape == (0, 6)
    with pytest.raises(vernier.InputError, match="elbo"):
        pipeline.forward_kinematics(HOME, link="elbo")


@pytest.mark.parametrize("shape", [
    {"mesh": CUBE}, {"mesh": (np.asfortranarray(CUBE[0], "f4"), CUBE[1].astype("u1"))},
    {"cloud": np.zeros((1, 3), int), "radius": 0.1},
    {"points": np.array([[[0, 0, 0], [np.nan] * 3]], ">f8"), "radius": 0.1}])
def test_meshes_and_clouds_from_arrays(shape):
    pipeline = bare_arm()
    thing = {"name": "thing", "position": pipeline.forward_kinematics(HOME)["position"], **shape}
    assert not bare_arm(map={"object": [thing]}).checker.path_free([HOME])
    assert pipeline.checker.path_free([HOME])
    pipeline.change({"add": thing}, at=HOME)
    assert not pipeline.checker.path_free([HOME])
    away = {"move": "thing", "position": np.array([5, 5, 5])}
    assert pipeline.plan(HOME, np.add(HOME, 0.1), changes=[away]).solved


def test_each_cloud_of_a_query_gets_its_own_points():
    pipeline = bare_arm()
    tool = pipeline.forward_kinematics(HOME)["position"]
    pipeline.change([{"add": {"name": name, "cloud": [point], "radius": 0.1}}
                     for name, point in (("far", tool + 5), ("near", tool))], at=HOME)
    assert "near" in pipeline.plan(HOME, HOME).message


@pytest.mark.parametrize("shape", [
    {"cloud": np.zeros((4, 2))}, {"cloud": np.full((1, 3), 1e300)},
    {"mesh": (CUBE[0], CUBE[1] + 1)}, {"mesh": (CUBE[0] * np.nan, CUBE[1])}, {"mesh": CUBE[0]}])
def test_faulty_shapes_are_refused(shape):
    with pytest.raises(vernier.InputError):
        bare_arm().change({"add": {"name": "thing", **shape}}, at=HOME)


def test_the_checker_judges_a_stored_lift_the_same_after_any_query():
    with open("lift.urdf", "w") as file:
        file.write("""<robot name="lift"><link name="base"/><link name="hand">
            <collision><geometry><sphere radius="0.001"/></geometry></collision></link>
            <joint name="z" type="prismatic"><parent link="base"/><child link="hand"/>
            <axis xyz="0 0 1"/><limit lower="0" upper="1" velocity="1" effort="1"/></joint>
            </robot>""")
    pipeline = vernier.Pipeline({
        "robot": {"urdf": "lift.urdf"}, "planner": {"plugin": "lazy_grid"}, "map": {"object": [
            {"name": "table", "box": [1, 1, 0.1], "position": [0, 0, -0.05]},
            {"name": "crate", "box": [0.1, 0.1, 0.1], "position": [0, 0, 0.0497]}]}})
    # At 0.1 the crate is 0.3 mm deep in the table.
    lift = pipeline.plan([0.1], [0.4], changes=[{"attach": "crate", "link": "hand"}])
    checker = pipeline.checker
    for start, goal in ([0.1], [0.4]), ([0.4], [0.6]), ([0.6], [0.0994]), ([0.05], [0.6]):
        pipeline.plan(start, goal)
        assert checker.path_free(lift.path) and checker.path_free(lift.path[::-1])
        assert not checker.path_free([[0.1], [0.0995], [0.4]])
        assert not checker.path_free([[0.4], [0.1], [0.4]])
        assert checker.states_free([[0.1], [0.099], [0.4], [0.0995]]).tolist() == [
            True, False, True, True]
        assert checker.motions_free([[0.1], [0.099]], [[0.4], [0.4]]).tolist() == [True, False]


def test_distances_have_the_gradients_that_the_jacobians_give():
    seen = {}

    class Peek(vernier.Stage):
        def improve(self, path, context):
            seen.update(pairs=self.checker.nearest_pairs(path), links=self.arm.links)
            return path

    config = {"robot": URDF, "planner": "lazy_grid", "stage": [{"plugin": "peek"}],
              "map": {"object": [{"name": "ball", "sphere": 0.1, "position": [0.6, 0.2, 0.5]}]}}
    pipeline = vernier.Pipeline(config, plugins=[Peek])
    pairs = pipeline.checker.nearest_pairs([HOME, HOME], 1, most=2)
    assert pairs.state.tolist() == [0, 0, 1, 1] and not pairs.is_self.any()
    link, other = pairs.bodies[0]
    own, theirs = pairs.points[0]
    assert other == "ball" and np.linalg.norm(theirs - [0.6, 0.2, 0.5]) == pytest.approx(0.1)
    point = np.linalg.solve(pipeline.arm.poses([HOME], link)[0], [*own, 1])[:3]
    velocities = pipeline.arm.jacobians([HOME], link, point)[0, :3]
    assert (own - theirs) / pairs.distance[0] @ velocities == pytest.approx(pairs.gradient[0])
    assert pipeline.plan(HOME, HOME) and seen["links"] == pipeline.arm.links
    assert seen["pairs"].distance[0] == pairs.distance[0]
    assert pipeline.checker.nearest_pairs([HOME], 1e-3).points.shape == (0, 2, 3)


def test_the_example_replans_round_a_moving_post():
    printed = script("import runpy; runpy.run_path('examples/replanning/replan.py')['main']()")
    replans, nearest = re.search(r"with (\d+) changes of plan.* kept (\S+) m", printed).groups()
    assert int(replans) > 1 and float(nearest) > 0.03


def test_keep_path_holds_an_arm_to_its_way_round_a_post():
    post = {"cylinder": {"radius": 0.05, "length": 0.6}, "position": [0.65, 0, 0.2]}
    pipeline = vernier.Pipeline({
        "robot": URDF, "map": {"object": [post]},
        "planner": {"plugin": "keep_path", "planner": {"plugin": "lazy_grid"}, "switch_gain": 1}})
    start, goal = np.array([[-1.2, 0.7, 1.3, 0, 1.1, 0], [1.2, 0.7, 1.3, 0, 1.1, 0]])
    first = pipeline.plan(start, goal)
    again = pipeline.plan(start + 0.01, goal)
    assert len(first.path) > 2 and (first.stats["kept"], again.stats["kept"]) == (0, 1)
    assert all(np.abs(first.path - state).sum(axis=1).min() < 1e-9 for state in again.path[2:])


def test_an_object_that_is_attached_from_afar_gets_a_warning():
    pipeline = vernier.Pipeline("configs/pick_and_place.toml")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert pipeline.plan_all()[0].solved
    # The cup now stands elsewhere, so the same job grips the air.
    with pytest.warns(vernier.VernierWarning, match="it is far from there"):
        pipeline.plan_all()
