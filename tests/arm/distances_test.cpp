// Distances and Jacobians, against plain FCL and finite differences.
#include <vernier/kinematics.hpp>

#include "arm/gantry.hpp"
#include "support/controller.hpp"

namespace vernier::test {
namespace {

std::vector<NearPair> pairs_in(host::Pipeline& pipeline, const State& state,
                               const DistanceRequest& request = {}) {
  return pipeline.nearest_pairs({state.data(), 1, state.size()}, request);
}

const std::string cluttered =
    pillar +
    "[[map.object]]\nname = 'ball'\nsphere = 0.15\nposition = [-0.4, 0.5, 0.8]\n"
    "[[map.object]]\nname = 'drum'\ncylinder = { radius = 0.1, length = 0.4 }\nposition = [0, "
    "-0.6, 0.5]\nrpy = [0.5, 0.2, 0]\n"
    "[[map.object]]\nname = 'block'\nmesh = 'cube.obj'\nposition = [-0.5, -0.2, 1.2]\nrpy = [0.3, "
    "0.4, 0.5]\n";

TEST_CASE("distances are plain FCL's, and their gradients are their slopes") {
  const bool with_self = GENERATE(false, true);
  const double range = GENERATE(0.1, no_limit);
  ToolCell cell(cluttered);
  cell.write("cube.obj", cube_obj(0.3));
  Oracle oracle(cell.robot());
  oracle.set_scene(cell.scene());
  host::Pipeline pipeline = cell.pipeline();
  std::mt19937 random(1);
  Path states;
  for (int i = 0; i < 150; ++i) states.add(random_state(pipeline.space(), random));
  std::vector<double> least(states.size(), range);
  int apart = 0;
  for (const NearPair& pair : pipeline.nearest_pairs(states.states(), {range, 1, with_self})) {
    least[pair.state] = pair.distance;
    CHECK(norm(pair.points[0] - pair.points[1]) == Approx(pair.distance).margin(1e-9));
    if (pair.distance < 1e-3 || pair.distance > range - 1e-3) continue;
    ++apart;
    const auto distance_after = [&](double step) {
      State moved(states[pair.state].begin(), states[pair.state].end());
      moved[pair.state % 6] += step;
      return pairs_in(pipeline, moved, {range, 1, with_self}).at(0).distance;
    };
    CHECK(pair.gradient[pair.state % 6] ==
          Approx((distance_after(1e-5) - distance_after(-1e-5)) / 2e-5).margin(1e-3));
  }
  CHECK(apart > 10);
  for (std::size_t i = 0; i < states.size(); ++i) {
    // To FCL a mesh is hollow.
    if (least[i] > 0)
      CHECK(least[i] == Approx(oracle.distance(states[i], range, with_self)).margin(1e-6));
  }
}

TEST_CASE("each two bodies in range give one pair, the nearest first") {
  host::Pipeline pipeline = Gantry(table_and_cube + "[map.allow]\ncube = ['right']\n").pipeline();
  const std::vector<NearPair> pairs = pairs_in(pipeline, {0, 0, grasp_height}, {0.04});
  REQUIRE(pairs.size() == 3);
  CHECK(pairs[0].bodies == std::array<std::string, 2>{"left", "cube"});
  CHECK(pairs[0].distance == Approx(0.02));
  CHECK(pairs[0].points[0][1] == Approx(0.05));
  CHECK(pairs[0].gradient[1] == Approx(1));
  CHECK(!pairs[0].is_self);
  CHECK(pairs[1].bodies[1] == "table");
  CHECK(pairs[2].distance == Approx(0.03));
  CHECK(pairs_in(pipeline, {0, 0, grasp_height}, {0.04, 2}).size() == 2);
  CHECK(pairs_in(pipeline, {0, 0, 1}, {0.04}).empty());
  CHECK_THROWS_WITH(pairs_in(pipeline, {0, 0}), Mentions("dimension 2"));
  CHECK_THROWS_WITH(pairs_in(pipeline, {0, 0, 1}, {-1}), Mentions("above 0"));
}

TEST_CASE("a link inside a closed mesh has the distance 0") {
  const Gantry cell("[[map.object]]\nname = 'room'\nmesh = 'cube.obj'\nposition = [0, 0, 1]\n");
  cell.write("cube.obj", cube_obj(1));
  host::Pipeline pipeline = cell.pipeline();
  const NearPair pair = pairs_in(pipeline, {0, 0, 1}, {0.01}).at(0);
  CHECK(pair.distance == 0);
  CHECK(pair.gradient == State(3));
}

TEST_CASE("a cloud is as far as its nearest ball, also after it has moved") {
  host::Pipeline pipeline = Gantry().pipeline();
  std::mt19937 random(2);
  std::vector<float> points(3000);
  for (float& x : points) x = std::uniform_real_distribution<float>(0, 1)(random);
  pipeline.change_scene({host::SceneChange::add_cloud("name = 'cloud'\nradius = 0.01", points)},
                        State{0, 0, -1});
  for (const double lift : {0.0, 0.2}) {
    pipeline.change_scene({host::SceneChange::move("cloud", Vector3{0, 0, lift})}, State{0, 0, -1});
    const Vector3 palm{0.4, 0.6, -0.1};
    double least = no_limit;
    for (std::size_t i = 0; i < points.size(); i += 3) {
      const Vector3 offset =
          geometry::absolute(Vector3{points[i], points[i + 1], points[i + 2] + lift} - palm);
      least =
          std::min(least, norm(geometry::greatest(offset - Vector3{0.05, 0.05, 0.05}, {})) - 0.01);
    }
    for (const double range : {least + 0.001, no_limit})
      CHECK(pairs_in(pipeline, {palm.begin(), palm.end()}, {range}).at(0).distance ==
            Approx(least).margin(1e-6));
  }
}

TEST_CASE("a Jacobian gives the velocity of a point of a link") {
  const ToolCell cell =
      GENERATE(false, true) ? ToolCell("tool = 'left'", gantry_robot()) : ToolCell();
  host::Pipeline pipeline = cell.pipeline();
  const Assembly links = pipeline.links();
  const Arm arm(links, pipeline.space());
  const ReferenceArm reference = cell.reference();
  std::mt19937 random(3);
  const State state = random_state(pipeline.space(), random);
  const std::size_t link = links.bodies.size() - 1;
  const Vector3 point{0.1, -0.2, 0.3};
  const std::vector<Arm::Twist> columns = arm.jacobian(link, state, point);
  for (std::size_t j = 0; j < state.size(); ++j) {
    const auto pose_after = [&](double step) {
      State moved = state;
      moved[j] += step;
      const host::LinkPose pose = reference.pose(arm.name_of(link), moved);
      return with_translation(rotation_of(pose.quaternion), pose.position);
    };
    CHECK(norm(5e5 * (pose_after(1e-6) * point - pose_after(-1e-6) * point) - columns[j].linear) <
          1e-6);
    CHECK(norm(5e5 * rotation_vector(pose_after(1e-6) * pose_after(-1e-6).inverse()) -
               columns[j].angular) < 1e-4);
  }
}

}  // namespace
}  // namespace vernier::test
