#include <vernier/resting_contacts.hpp>

#include "arm/gantry.hpp"

namespace vernier::test {
namespace {

/// The gantry holds the cube. Its lowest face is at the palm's height less `grasp_height`.
host::Pipeline holding_cube(const Gantry& cell) {
  host::Pipeline pipeline = cell.pipeline();
  pipeline.change_scene({grasp_cube()}, State{0, 0, grasp_height});
  return pipeline;
}

TEST_CASE(
    "a carried object leaves and meets a surface from up to 1 mm deep, and never goes deeper") {
  Gantry cell("[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'smooth'\n" + table_and_cube);
  cell.planner = GENERATE(from_range(projecting_planners()));
  cell.more += GENERATE("", "[checker]\nprefilter = false\n", "[checker]\npadding = 0.01\n");
  const double depth = GENERATE(0, 0.0004, 0.001);
  INFO(cell.planner << cell.more << depth);
  const host::Result result = solved(holding_cube(cell).plan(
      {State{0, 0, grasp_height - depth}, State{1, 0.5, grasp_height - depth}}));
  for (const State& state : dense_states(result.path, 0.001)) {
    const double sunk = grasp_height - state[2];
    REQUIRE(sunk < depth + 5e-5);
    // It is not dragged along.
    if (sunk > 0)
      REQUIRE(std::min(std::hypot(state[0], state[1]), std::hypot(state[0] - 1, state[1] - 0.5)) <
              0.051);
  }
}

TEST_CASE("nothing else is excused") {
  host::Pipeline pipeline = holding_cube(
      Gantry(table_and_cube +
             "[[map.object]]\nname = 'shelf'\nbox = [0.2, 0.2, 0.1]\nposition = [-1, 0, 1.1]\n"));
  const State above{0, 0, 0.5};
  CHECK_THAT(objection(pipeline, {0, 0, grasp_height - 0.0012}),
             Mentions("may rest up to 1 mm deep"));
  CHECK(pipeline.plan({above, State{0, 0, grasp_height - 0.0012}}).status == Status::invalid_goal);
  CHECK_THAT(objection(pipeline, {-1, 0, 1.0002}), Mentions("'palm' touches 'shelf'"));
  const host::Result dragged = pipeline.plan({.start = State{0, 0, grasp_height - 0.0005},
                                              .goal = State{0.3, 0, grasp_height - 0.0005},
                                              .linear = true});
  CHECK_THAT(dragged.message, Mentions("'cube' touches 'table'"));
  // Inside the padding, but not at rest.
  host::Pipeline padded = holding_cube(Gantry("[checker]\npadding = 0.01\n" + table_and_cube));
  CHECK_THAT(objection(padded, {0, 0, grasp_height + 0.005}), Mentions("within the padding"));
}

TEST_CASE("a resting object cannot be spun in the surface") {
  const ToolCell turntable(
      "[[map.object]]\nname = 'table'\nbox = [3, 3, 0.1]\nposition = [0, 0, -0.05]\n"
      "[[map.object]]\nname = 'bar'\nbox = [1, 0.1, 0.1]\nattach = 'plate'\nposition = [0, 0, "
      "0.0495]\n",
      urdf_link("base") + urdf_link("plate", "sphere radius='0.01'", "0 0 1") +
          urdf_joint("turn", "continuous", "base", "plate", "<axis xyz='0 0 1'/>"));
  host::Pipeline pipeline = turntable.pipeline();
  CHECK(pipeline.plan({State{0}, State{0.02}}).solved());
  CHECK_FALSE(pipeline.plan({State{0}, State{1}}).solved());
}

TEST_CASE("an excuse ends with its query, and of several goals only the one reached keeps it") {
  const Gantry cell(table_and_cube);
  Plugins plugins(cell.config());
  plugins.change({grasp_cube()}, {0, 0, grasp_height});
  const auto checker = plugins.checker().find<Checker>();
  const auto contacts = plugins.checker().find<RestingContacts>();
  const Probe probe;
  const State sunk{0, 0, grasp_height - 0.0005};
  CHECK_FALSE(checker->is_free(sunk, probe.context()));
  CHECK(contacts->excuse(sunk, true, probe.context()));
  CHECK(checker->is_free(sunk, State{0, 0, 1}, probe.context()));
  CHECK_FALSE(checker->is_free(State{0, 0, grasp_height - 0.0006}, probe.context()));
  contacts->forget();
  CHECK_FALSE(checker->is_free(sunk, probe.context()));

  const host::PoseGoals near{{.position = Vector3{0.2, 0, grasp_height - 0.0009}}};
  const host::Result result = solved(holding_cube(cell).plan(
      {.start = State{0, 0, 0.5}, .goals = {State{1.9, 1.9, grasp_height}, near}}));
  CHECK(result.goal_index == 1);
}

TEST_CASE("an object rests on a mesh, a slope and a cloud too") {
  Gantry cell(table_and_cube);
  std::vector<float> carpet;
  for (int i = 0; i < 41 * 41; ++i) {
    const auto [row, column] = std::div(i, 41);
    carpet.insert(carpet.end(), {0.8F + 0.01F * static_cast<float>(row),
                                 -0.2F + 0.01F * static_cast<float>(column), 0.495F});
  }
  cell.write("block.obj", cube_obj(0.4));
  // It falls by one in two along x, and so meets the cube's lower edge at x = 0.97.
  cell.write("slope.obj",
             "v 0.9 -0.2 0.535\nv 1.1 -0.2 0.435\nv 1.1 0.2 0.435\nv 0.9 0.2 0.535\nf 1 2 3 4\n");
  host::Pipeline pipeline = holding_cube(cell);
  const auto set_down = [&](double depth) {
    return pipeline
        .plan({.start = State{1, 0, 1},
               .goal = State{1, 0, grasp_height + 0.5 - depth},
               .linear = true})
        .status;
  };
  for (const host::SceneChange& surface :
       {host::SceneChange::add("name = 'top'\nmesh = 'block.obj'\nposition = [1, 0, 0.3]",
                               cell.path()),
        host::SceneChange::add_cloud("name = 'top'", carpet),
        host::SceneChange::add("name = 'top'\nmesh = 'slope.obj'", cell.path())}) {
    pipeline.change_scene({surface});
    CHECK(set_down(0.0009) == Status::ok);
    CHECK(set_down(0.0013) == Status::invalid_goal);
  }
  // Square to the slope, this is 0.98 mm.
  CHECK(set_down(0.0011) == Status::ok);
}

TEST_CASE("fingers may leave an object that they have just released, and no other") {
  host::Pipeline pipeline = Gantry(table_and_cube).pipeline();
  const State at{0, 0, grasp_height};
  const host::Query retreat{
      .start = at, .goal = State{0, 0, 0.5}, .linear = true, .hold = {{"grip", 0.0292}}};
  CHECK(pipeline.plan(retreat).status == Status::invalid_start);
  pipeline.change_scene({grasp_cube()}, at);
  pipeline.change_scene({host::SceneChange::detach("cube")}, at);
  solved(pipeline.plan(retreat));
  CHECK(pipeline.plan({.goal = at}).status == Status::invalid_goal);
  CHECK(pipeline.plan({.start = at, .goal = State{0, 0.2, grasp_height}, .linear = true}).status ==
        Status::no_path);
  CHECK_THAT(pipeline.plan({.start = at, .goal = at, .hold = {{"grip", 0.028}}}).message,
             Mentions("`hold` opens the fingers"));
  pipeline.change_scene({host::SceneChange::move("cube", Vector3{0.001, 0, 0.03})});
  CHECK(pipeline.plan(retreat).status == Status::invalid_start);
}

}  // namespace
}  // namespace vernier::test
