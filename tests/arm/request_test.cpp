// MoveIt's motion plan requests.
#include "arm/slider.hpp"

namespace vernier::test {
namespace {

const std::string from_0 = "start_state: {joint_state: {name: [rail], position: [0]}}\n";
const std::string to_2 =
    "goal_constraints: [{joint_constraints: [{joint_name: rail, position: 2}]}]\n";

/// A flag on a mast that rises from the cart, and that a high wall stops once it is up 2 m.
const std::string mast = urdf_link("flag", "sphere radius='0.05'", "0 0 0.3") +
                         urdf_joint("mast", "prismatic", "cart", "flag");
const std::string cart_group = "<group name='cart'><joint name='rail'/></group>";
const std::string high_wall = world_with(wall("1, 0, 2"));

std::string with_mast_at(double height) {
  return fmt::format(
             "group_name: cart\nstart_state: {{joint_state: {{name: [rail, mast], position: [0, "
             "{}]}}}}\n",
             height) +
         to_2;
}

TEST_CASE("a request chooses the group and sets the other joints, for that query alone") {
  SliderCell cell(high_wall, cart_group, mast);
  if (GENERATE(false, true)) cell.more = "group = 'cart'\n" + cell.more;
  host::Pipeline pipeline(cell.config());
  const std::size_t configured = cell.space().dimension();
  for (const double height : {2.0, 0.5, 2.0, 2.0, 0.0}) {
    const host::Result result = pipeline.plan(cell.request(with_mast_at(height)));
    CHECK(result.status == (height == 2 ? Status::no_path : Status::ok));
    CHECK(result.joints == std::vector<std::string>{"rail"});
    const host::Result plain = pipeline.plan({State(configured, 0), State(configured, 0.1)});
    CHECK((plain.solved() && plain.joints.size() == configured));
  }
}

TEST_CASE("without a group, the joints that a request's goal omits stay still") {
  const SliderCell cell(high_wall, "", mast);
  CHECK(cell.answer(with_mast_at(2)).status == Status::no_path);
  CHECK(cell.answer(with_mast_at(0)).solved());
}

TEST_CASE("a start by name sets a held joint, and a goal cannot") {
  SliderCell cell(high_wall, "", mast);
  cell.more = "hold.mast = 0\n" + cell.more;
  using Values = host::JointValues;
  CHECK(cell.plan(Values{{"rail", 0}, {"mast", 2}}, State{2}).status == Status::no_path);
  CHECK(cell.plan(Values{{"rail", 0}, {"mast", 1}}, Values{{"rail", 2}, {"mast", 1}}).solved());
  CHECK_THAT(cell.plan(State{0}, Values{{"rail", 2}, {"mast", 1}}).message,
             Mentions("not planned for"));
}

TEST_CASE("what a request's start omits comes from the scene") {
  const std::string scene =
      "robot_state: {joint_state: {name: [rail, mast], position: [0.5, 2]}}\n";
  const std::string diff =
      "group_name: cart\nstart_state: {joint_state: {name: [], position: []}, is_diff: true}\n";
  CHECK(SliderCell(scene, cart_group, mast).answer(diff + to_2).path.values.at(0) == 0.5);
  CHECK(SliderCell(scene + high_wall, cart_group, mast).answer(diff + to_2).status ==
        Status::no_path);
  CHECK_THAT(SliderCell("", cart_group, mast).answer(diff + to_2).message,
             Mentions("'rail'") && Mentions("is_diff"));
}

TEST_CASE("a request's attached objects are carried for that query alone") {
  const auto carrying = [](const std::string& object) {
    return "start_state:\n  joint_state: {name: [rail], position: [0]}\n"
           "  attached_collision_objects: [{link_name: cart, object: " +
           object + "}]\n" + to_2;
  };
  const SliderCell cell(high_wall);
  host::Pipeline pipeline(cell.config());
  const std::string sheet =
      "{id: sheet, meshes: [{vertices: [[0, 0, 0], [0, 1, 0], [0, 0, 2]], triangles: [[0, 1, "
      "2]]}]}";
  for (const std::string& object :
       {wall("0, 0, 2", "cart", "load"), sheet, wall("0, 0, 2", "world", "load")}) {
    CHECK(pipeline.plan(cell.request(carrying(object))).status == Status::no_path);
    CHECK(pipeline.plan(cell.request(from_0 + to_2)).solved());
  }
  const host::Result faulty = cell.answer(carrying("{id: load, primitives: [{type: 4}]}"));
  CHECK(faulty.status == Status::invalid_query);
  CHECK_THAT(faulty.message, Mentions("request.yaml:3") && Mentions("cone"));
}

TEST_CASE("an object that the scene attaches stays unless the request says what is carried") {
  const SliderCell cell(high_wall +
                        "robot_state: {attached_collision_objects: [{link_name: cart, object: " +
                        wall("0, 0, 2", "cart", "load") + "}]}");
  CHECK(cell.answer(from_0 + to_2).status == Status::no_path);
  CHECK(cell.answer("start_state: {joint_state: {name: [rail], position: [0]}, is_diff: true, "
                    "attached_collision_objects: [{object: {id: load, operation: 1}}]}\n" +
                    to_2)
            .solved());
}

TEST_CASE("a request puts the base where it says, whatever the scene has") {
  const auto base_at = [](int y) {
    return fmt::format(
        "multi_dof_joint_state: {{joint_names: [float], transforms: [{{translation: [0, {}, "
        "0]}}]}}",
        y);
  };
  const SliderCell cell(
      "robot_state: {" + base_at(5) + "}\n" + world_with(wall()),
      "<virtual_joint name='float' type='floating' parent_frame='world' child_link='base'/>");
  const auto from = [&](int y) {
    return cell.answer("start_state: {joint_state: {name: [rail], position: [0]}, " + base_at(y) +
                       "}\n" + to_2);
  };
  CHECK(from(0).status == Status::no_path);
  CHECK(from(5).solved());
  CHECK(cell.answer(from_0 + to_2).solved());
}

TEST_CASE("a request picks an obstacle up only by naming it without shapes") {
  const auto carrying = [](const std::string& object) {
    return "start_state: {joint_state: {name: [rail], position: [0]}, attached_collision_objects: "
           "[{link_name: cart, object: " +
           object + "}]}\n" + to_2;
  };
  const SliderCell cell(world_with(wall()));
  CHECK(cell.answer(carrying("{id: wall}")).solved());
  CHECK(cell.answer(carrying(wall("0, 0, 2", "cart"))).status == Status::no_path);
}

TEST_CASE("a joint that stays still cannot be put far outside its limits") {
  const host::Result result = SliderCell("", cart_group, mast).answer(with_mast_at(900));
  CHECK(result.status == Status::invalid_query);
  CHECK_THAT(result.message, Mentions("'mast' at 900"));
}

TEST_CASE("limits for each joint follow their joints into a request's group") {
  SliderCell cell("",
                  "<group name='cart'><joint name='rail'/></group><group name='flag'><joint "
                  "name='mast'/></group>",
                  mast);
  cell.more += "[[stage]]\nplugin = 'retime'\nmax_velocity = [0.25, 0.125]\n";
  const std::string raise =
      "group_name: flag\nstart_state: {joint_state: {name: [rail, mast], position: [0, 0]}}\n"
      "goal_constraints: [{joint_constraints: [{joint_name: mast, position: 1}]}]\n";
  const auto peak = [&](const std::string& request) {
    const host::Result result = cell.answer(request);
    REQUIRE(result.solved());
    return std::ranges::max(result.path.velocities);
  };
  CHECK_THAT(peak(with_mast_at(0)), Catch::Matchers::WithinAbs(0.25, 1e-9));
  CHECK_THAT(peak(raise), Catch::Matchers::WithinAbs(0.125, 1e-9));
}

TEST_CASE("a benchmark finds the scene beside a request, or says that it is not used") {
  SliderCell cell;
  const std::string scene = GENERATE("scene.yaml", "scene1.yml");
  cell.write(scene, "is_diff: true\n" + world_with(wall()));
  cell.write("request1.yaml", from_0 + to_2);
  cell.more = "[[bench.problem]]\nqueries = 'request1.yaml'\n";
  CHECK_THAT(cell.run("bench", "-o '" + cell.file("runs.jsonl") + "'").err, Mentions("is_diff"));
  CHECK_THAT(read_file(cell.file("runs.jsonl")), Mentions("no_path"));

  cell.more += "[[map.object]]\nsphere = 0.1\nposition = [0, 0, 5]\n";
  CHECK_THAT(cell.run("bench", "-o '" + cell.file("own.jsonl") + "'").err,
             Mentions(scene + " is not loaded"));
}

TEST_CASE("a goal for a joint that the robot lacks is refused") {
  const host::Result result =
      SliderCell().answer(from_0 +
                          "goal_constraints: [{joint_constraints: [{joint_name: rail, position: "
                          "2}, {joint_name: lift, position: 1}]}]");
  CHECK(result.status == Status::invalid_query);
  CHECK_THAT(result.message, Mentions("'lift'"));
}

TEST_CASE("a request's scaling slows the trajectory, for that query alone") {
  SliderCell cell;
  const std::string limits = cell.write(
      "limits.yaml",
      "default_velocity_scaling_factor: 0.25\njoint_limits: {rail: {max_acceleration: 10}}");
  cell.more = "[[stage]]\nplugin = 'retime'\njoint_limits = '" + limits + "'\n";
  const auto peaks = [&](host::Pipeline& pipeline, const std::string& scaling) {
    const Path path = pipeline.plan(cell.request(from_0 + to_2 + scaling)).path;
    return State{std::ranges::max(path.velocities), std::ranges::max(path.accelerations)};
  };
  host::Pipeline pipeline(cell.config());
  const std::string tenth =
      "max_velocity_scaling_factor: 0.1\nmax_acceleration_scaling_factor: 0.1";
  CHECK_THAT(peaks(pipeline, tenth), Catch::Matchers::Approx(State{0.2, 1}));
  CHECK_THAT(peaks(pipeline, "max_velocity_scaling_factor: 0"),
             Catch::Matchers::Approx(State{0.5, 10}));
  CHECK_THAT(peaks(pipeline, "max_velocity_scaling_factor: 0.5"),
             Catch::Matchers::Approx(State{1, 10}));
  host::Pipeline capped(cell.config().with("stage.0.velocity_scale=0.2"));
  CHECK_THAT(peaks(capped, "max_velocity_scaling_factor: 0.5"),
             Catch::Matchers::Approx(State{0.4, 10}));
}

TEST_CASE("a request within an action's goal is read, but not a scene diff beside it") {
  const std::string goal = "goal:\n  request:\n    " + from_0 + "    " + to_2;
  CHECK(SliderCell().answer(goal + "  planning_options: {plan_only: True}").solved());
  CHECK_THROWS_WITH(SliderCell().answer(
                        goal + "  planning_options:\n    planning_scene_diff:\n      " + high_wall),
                    Mentions("planning_scene_diff"));
}

TEST_CASE("a request gives the same answer in a worker, and is drawn with its own group") {
  const SliderCell cell(high_wall, cart_group, mast);
  cell.write("request.yaml", with_mast_at(2));
  const Outcome outcome =
      cell.run("plan", "--queries request.yaml --isolate --json -o a.html -o a.svg");
  CHECK(outcome.exit_code == 1);
  CHECK_THAT(outcome.out, Mentions("no_path") && Mentions(R"("joints": ["rail"])"));
  CHECK_THAT(read_file(cell.file("a.svg")), Mentions("<svg"));
}

}  // namespace
}  // namespace vernier::test
