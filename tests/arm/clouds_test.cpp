#include "arm/gantry.hpp"

namespace vernier::test {
namespace {

/// Patches of surface at all angles, a dense knot, and points scattered near and far.
std::vector<float> random_cloud(std::mt19937& random) {
  const auto any = [&](double most) { return most * (std::ldexp(random(), -31) - 1); };
  std::vector<float> points;
  for (const double spread : {0.2, 0.1, 0.01, 0.0}) {
    const Transform patch = Transform::shift({0.6 + any(0.2), any(0.8), 0.6 + any(0.4)}) *
                            Transform::roll_pitch_yaw({any(3), any(3), any(3)});
    for (int i = 0; i < 600; ++i)
      std::ranges::copy(patch * Vector3{any(spread), any(spread), any(spread / 50)},
                        std::back_inserter(points));
  }
  for (int i = 0; i < 60; ++i)
    std::ranges::copy(Vector3{-0.6 + any(0.4), any(i < 50 ? 1 : 40), 0.6 + any(0.6)},
                      std::back_inserter(points));
  return points;
}

TEST_CASE("states and motions among points get plain FCL's answers") {
  const unsigned seed = GENERATE(1, 2, 3, 4, 5);
  const double radius = seed <= 3 ? 0.005 : seed == 4 ? 0.03 : 0.1;
  std::mt19937 random(seed);
  // The tool carries a mesh, which is smaller than a ball and so holds none inside it.
  ToolCell cell(std::string(seed == 3 ? "[checker]\nprefilter = false\n" : "") +
                "[[map.object]]\nmesh = 'tip.obj'\nscale = [1, 1, 20]\nattach = 'tool'\n");
  cell.write("tip.obj", cube_obj(0.009));
  const std::vector<float> points = random_cloud(random);
  Plugins plugins(cell.config());
  Oracle oracle(plugins.robot().find<Geometry>()->assembly());
  oracle.set_scene(plugins.map().find<Geometry>()->assembly());
  oracle.set_cloud(points, radius);
  // It arrives out of reach, so that what was built for it there must be built again.
  plugins.change({host::SceneChange::add_cloud(
      fmt::format("name = 'scan'\nposition = [0, 30, 0]\nradius = {}", radius), points)});
  plugins.change({host::SceneChange::move("scan", Vector3{})});

  const auto checker = plugins.checker().find<Checker>();
  const Path states = probing_states(plugins, 1500, seed);
  const std::vector<bool> verdicts = free_states(*checker, states.states());
  const Probe probe;
  int disagreements = 0;
  int passed = 0;
  for (std::size_t i = 0; i < states.size(); ++i) {
    const bool collides = oracle.collides(states[i]);
    REQUIRE_FALSE((verdicts[i] && collides));
    disagreements += verdicts[i] == collides ? 1 : 0;
    if (i % 10 != 0 || !verdicts[i]) continue;
    Path motion;
    motion.add(states[i]);
    motion.add(interpolate(states[i], random_state(cell.space(), random), 0.1));
    if (checker->check_path(motion.states(), probe.context())) continue;
    ++passed;
    REQUIRE_FALSE(oracle.collides(motion));
  }
  // Only states within rounding of a contact may be called blocked.
  CHECK(disagreements < 10);
  CHECK(passed > 20);
}

TEST_CASE("a cloud blocks out to its radius, beyond the box of its points too") {
  const double radius = GENERATE(0.005, 0.02, 0.05, 0.1);
  const int half_width = GENERATE(0, 40);
  std::vector<float> floor;
  for (int i = -half_width; i <= half_width; ++i) {
    for (int j = -half_width; j <= half_width; ++j)
      floor.insert(floor.end(),
                   {0.005F * static_cast<float>(i), 0.005F * static_cast<float>(j), 1});
  }
  host::Pipeline pipeline = Gantry().pipeline();
  pipeline.change_scene(
      {host::SceneChange::add_cloud(fmt::format("name = 'scan'\nradius = {}", radius), floor)});
  // The top of the palm is 0.05 m above the state.
  for (const double depth : {-0.001, 0.001, 0.004, 0.012}) {
    INFO(radius << " " << half_width << " " << depth);
    const double z = 1 - radius - 0.05 + depth;
    CHECK(objection(pipeline, {0, 0, z}).empty() == (depth < 0));
    CHECK(pipeline.plan({.start = State{-1, 0, z}, .goal = State{1, 0, z}, .linear = true})
              .solved() == (depth < 0));
  }
}

TEST_CASE("one point stops a motion, whatever its radius, and counts inside a closed mesh") {
  const Gantry cell(
      "[[map.object]]\nmesh = 'crate.obj'\nattach = 'palm'\nposition = [0, 0, 0.5]\n");
  cell.write("crate.obj", cube_obj(0.4));
  host::Pipeline pipeline = cell.pipeline();
  pipeline.change_scene({host::SceneChange::add_cloud("name = 'dot'\nradius = 0",
                                                      {0, 0.1999F, 0.5, std::nanf(""), 0, 0})});
  CHECK_THAT(objection(pipeline, {0, 0.1, 0}), Mentions("'crate' is inside or around 'dot'"));
  const auto crosses_at = [&](double y) {
    return pipeline.plan({.start = State{-2, y, 0}, .goal = State{2, y, 0}, .linear = true})
        .solved();
  };
  CHECK_FALSE(crosses_at(0));
  CHECK(crosses_at(-0.0002));
  pipeline.change_scene({host::SceneChange::add_cloud("name = 'dot'", {})});
  CHECK(crosses_at(0));
}

TEST_CASE("a survey's coordinates keep their precision") {
  const Gantry cell("[[map.object]]\ncloud = 'site.xyz'\nposition = [-500000, -4000000, 0]\n");
  cell.write("site.xyz", "500001 4000001 1\n500000 4000000.123 0\n");
  CHECK(cell.objection({0, 0.0679, 0}).empty());
  CHECK_THAT(cell.objection({0, 0.0681, 0}), Mentions("'palm' touches 'site'"));
}

TEST_CASE("a filter drops the points on the robot and on known objects, and no others") {
  Gantry cell(table_and_cube);
  // On the palm at (1, 0, 1), on the cube, 2 cm off each of them, and in the open.
  cell.write("scan.xyz", "1.051 0 1\n0 0 0.062\n1.07 0 1\n0 0 0.08\n-1 0 1\n");
  const std::string keys = "cloud = 'scan.xyz'\nfilter = 0.01\n";
  const State seen{1, 0, 1};
  host::Pipeline pipeline = cell.pipeline();
  pipeline.change_scene({host::SceneChange::add("cloud = 'scan.xyz'", cell.path())});
  CHECK_THAT(objection(pipeline, seen), Mentions("an object whose `filter`"));
  pipeline.change_scene({host::SceneChange::add(keys, cell.path())}, seen);
  CHECK(objection(pipeline, seen).empty());
  CHECK_FALSE(objection(pipeline, {1.02, 0, 1}).empty());

  cell.more = "tool = 'palm'\nhold = { grip = 0.05 }\n[[map.object]]\n" + keys + table_and_cube;
  CHECK_THAT(cell.refusal(), Mentions("give robot_state"));
  const auto members =
      members_of(Gantry("[[map.object]]\nrobot_state = [1, 0, 1]\nfilter = 0.01\ncloud = '" +
                        cell.file("scan.xyz") + "'\n" + table_and_cube)
                     .config());
  CHECK(std::vector(members.begin() + 2, members.end()) ==
        std::vector<std::array<double, 4>>{
            {1.07, 0, 1, 0.005}, {0, 0, 0.08, 0.005}, {-1, 0, 1, 0.005}});
}

}  // namespace
}  // namespace vernier::test
