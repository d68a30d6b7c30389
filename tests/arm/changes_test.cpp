#include <vernier/plugin.hpp>

#include "arm/gantry.hpp"
#include "arm/slider.hpp"

namespace vernier::test {
namespace {

using host::SceneChange;

const std::string wall_keys = "name = 'wall'\nbox = [0.2, 1, 1]\nposition = [1, 0, 0]";

Status drive_through(host::Pipeline& pipeline, std::vector<SceneChange> changes = {}) {
  return pipeline.plan({.start = State{0}, .goal = State{2}, .scene_changes = std::move(changes)})
      .status;
}

host::Pipeline quiet_pipeline(const host::Config& config) {
  return host::Pipeline(config, [](const std::string&) {});
}

TEST_CASE("objects are added, replaced, moved and removed, and that lasts") {
  const SliderCell cell;
  host::Pipeline pipeline = quiet_pipeline(cell.config());
  CHECK(drive_through(pipeline, {SceneChange::add(wall_keys)}) == Status::no_path);
  CHECK(drive_through(pipeline) == Status::no_path);
  CHECK(drive_through(pipeline, {SceneChange::move("wall", Vector3{1, 0.65, 0})}) == Status::ok);
  CHECK(drive_through(pipeline, {SceneChange::move("wall", {}, host::Quaternion{1, 0, 0, 2.4})}) ==
        Status::no_path);
  CHECK(drive_through(pipeline,
                      {SceneChange::add("name = 'wall'\nsphere = 0.1\nposition = [1, 1, 0]")}) ==
        Status::ok);
  pipeline.change_scene({SceneChange::add(wall_keys)});
  CHECK(drive_through(pipeline) == Status::no_path);
  CHECK(drive_through(pipeline, {SceneChange::remove("wall")}) == Status::ok);
}

TEST_CASE("a query's changes and its hold are made all or none") {
  const Gantry cell(table_and_cube);
  const std::string diff =
      cell.write("diff.yaml", "is_diff: true\n" + world_with("{id: table, operation: 1}"));
  using Row = std::pair<SceneChange, std::string>;
  const auto [bad, cause] = GENERATE(
      values<Row>({{SceneChange::remove("cup"), "there is no object of that name; there are"},
                   {SceneChange::detach("lid"), "nothing carries it"},
                   {SceneChange::move("cube", Vector3{}), "detach it first"},
                   {SceneChange::move("lid", {}, host::Quaternion{}), "not all zeros"},
                   {SceneChange::move("lid", Vector3{std::nan("")}), "sensible size"},
                   {SceneChange::attach("lid", "plam"), "'plam', which is not a link"},
                   {SceneChange::attach("lid", "palm", {"lft"}), "`touch` names 'lft'"},
                   {SceneChange::add("name = 'a'\nsphre = 1"), "did you mean 'sphere'"},
                   {SceneChange::add("cloud = 'absent.pcd'"), "cannot be read"}}));
  host::Pipeline pipeline = cell.pipeline();
  const State at{0, 0, grasp_height};
  const host::Result refused =
      pipeline.plan({.start = at,
                     .goal = at,
                     .scene_changes = {SceneChange::add("name = 'lid'\nsphere = 1"), grasp_cube(),
                                       SceneChange::diff(diff), bad},
                     .hold = {{"grip", 0.01}}});
  CHECK(refused.status == Status::invalid_query);
  CHECK_THAT(refused.message, Mentions(cause));
  // A change that is made shows what the scene itself now holds.
  pipeline.change_scene({SceneChange::diff(cell.write("none.yaml", "is_diff: true"))});
  CHECK(objection(pipeline, at).empty());
  CHECK_THAT(objection(pipeline, {0, 0, 0.1}), Mentions("'cube'"));
  CHECK_THAT(objection(pipeline, {1, 0, 0.1}), Mentions("'table'"));
}

TEST_CASE("an object is carried from where it is, and left where the next query starts") {
  host::Pipeline pipeline = Gantry(table_and_cube).pipeline();
  solved(pipeline.plan({.start = State{0, 0, grasp_height},
                        .goal = State{1, 0, 0.5},
                        .scene_changes = {SceneChange::attach("cube")}}));
  CHECK_THAT(pipeline.plan({.goal = State{1, 0, 0.17}}).message,
             Mentions("'cube' touches 'table'"));
  solved(pipeline.plan({.goal = State{1, 0, 1}, .scene_changes = {SceneChange::detach("cube")}}));
  CHECK(objection(pipeline, {0, 0, 0.16}).empty());
  // The cube now floats with its top at 0.38, and the palm reaches 0.05 below its centre.
  CHECK(objection(pipeline, {1, 0, 0.431}).empty());
  CHECK_THAT(objection(pipeline, {1, 0, 0.428}), Mentions("'palm' touches 'cube'"));
}

TEST_CASE("a query's hold sets the gripper from then on") {
  host::Pipeline pipeline = Gantry(table_and_cube).pipeline();
  const State at{0, 0, grasp_height};
  solved(pipeline.plan({host::JointValues{{"x", 0}, {"y", 0}, {"z", 1}, {"grip", 0.06}}, at}));
  CHECK(pipeline.plan({.goal = at, .hold = {{"grip", 0.02}}}).status == Status::invalid_start);
  CHECK(pipeline.plan({.goal = at}).status == Status::invalid_start);
  CHECK(pipeline.plan({.goal = at, .hold = {{"GRIP", 0.04}}}).solved());
  for (const auto& [hold, cause] :
       std::map<host::JointValues, std::string>{{{{"x", 0}}, "planned for"},
                                                {{{"other", 0}}, "mimics 'grip'"},
                                                {{{"grp", 0}}, "'grip'"},
                                                {{{"grip", 40}}, "limits are 0 to 0.1"}}) {
    CHECK_THAT(pipeline.plan({.goal = at, .hold = hold}).message, Mentions(cause));
  }
  CHECK(objection(pipeline, at).empty());
}

host::JointValues at_cube_with(double grip) {
  return {{"x", 0}, {"y", 0}, {"z", grasp_height}, {"grip", grip}};
}

TEST_CASE("a hold overrides its query's start by name, and a refused one changes nothing") {
  host::Pipeline pipeline = Gantry(table_and_cube).pipeline();
  const State at{0, 0, grasp_height};
  const State above{0, 0, 1};
  CHECK(pipeline.plan({.start = at_cube_with(0.06), .goal = at, .hold = {{"grip", 0.02}}}).status ==
        Status::invalid_start);
  solved(pipeline.plan({.start = at_cube_with(0.02), .goal = above, .hold = {{"grip", 0.06}}}));
  solved(pipeline.plan({.goal = at}));
  solved(pipeline.plan({host::JointValues{{"x", 0}, {"y", 0}, {"z", 1}, {"grip", 0.02}}, above}));
  CHECK(pipeline.plan({.goal = at, .hold = {{"grip", 9}}}).status == Status::invalid_query);
  CHECK(pipeline.plan({.goal = at}).status == Status::invalid_goal);
}

TEST_CASE("an invalid query says so when its changes were made") {
  host::Pipeline pipeline = Gantry(table_and_cube).pipeline();
  const host::Query query{
      .start = State{0, 0, 1}, .goal = "nowhere", .scene_changes = {SceneChange::remove("cube")}};
  CHECK_THAT(pipeline.plan(query).message, Mentions("its changes were made"));
  CHECK_THAT(pipeline.plan(query).message, !Mentions("its changes were made"));
}

TEST_CASE("an object on a finger is let go before the fingers open") {
  host::Pipeline pipeline = Gantry(table_and_cube).pipeline();
  const State at{0, 0, grasp_height};
  const bool by_name = GENERATE(false, true);
  solved(
      pipeline.plan({.start = by_name ? host::Endpoint(at_cube_with(0.03)) : at,
                     .goal = at,
                     .scene_changes = {SceneChange::attach("cube", "left", {"right"})},
                     .hold = by_name ? host::JointValues() : host::JointValues{{"grip", 0.03}}}));
  solved(pipeline.plan(
      {.goal = at, .scene_changes = {SceneChange::detach("cube")}, .hold = {{"grip", 0.09}}}));
  for (const double y : {-0.059, 0.059}) CHECK(objection(pipeline, {0, y, grasp_height}).empty());
}

TEST_CASE("map.allow holds for an object that is added, carried or moved later") {
  host::Pipeline pipeline =
      Gantry(table_and_cube + "[map.allow]\ncurtain = ['palm', 'left', 'right']\ncube = ['bin']\n")
          .pipeline();
  pipeline.change_scene(
      {SceneChange::add("name = 'curtain'\nbox = [0.1, 1, 1]\nposition = [1, 0, 1]"),
       SceneChange::add("name = 'bin'\nsphere = 0.01\nposition = [-1, 0, 0.83]")});
  CHECK(objection(pipeline, {1, 0, 1}).empty());
  pipeline.change_scene({grasp_cube()}, State{0, 0, grasp_height});
  CHECK_THAT(objection(pipeline, {1, 0, 1}), Mentions("'cube' touches 'curtain'"));
  CHECK(objection(pipeline, {-1, 0, 1}).empty());
  pipeline.change_scene({SceneChange::move("bin", Vector3{-1.5, 0, 0.83})});
  CHECK(objection(pipeline, {-1.5, 0, 1}).empty());
}

TEST_CASE("a checker that has missed more changes than the log holds still catches up") {
  host::Pipeline pipeline = Gantry(table_and_cube).pipeline();
  const State at{0, 0, grasp_height};
  CHECK(pipeline
            .plan({.start = at,
                   .goal = at,
                   .scene_changes = {SceneChange::remove("table")},
                   .hold = {{"grip", 0.07}}})
            .solved());
  for (int i = 0; i <= 1100; ++i)
    pipeline.change_scene({SceneChange::move("cube", Vector3{i / 1100.0, 0, 1})});
  CHECK(pipeline.plan({.start = State{0, 0, 0}, .goal = at, .hold = {{"grip", 0.05}}}).solved());
  CHECK_THAT(objection(pipeline, {1, 0, 1}), Mentions("'cube'"));
}

TEST_CASE("MoveIt's diffs apply as changes") {
  const SliderCell cell(world_with(wall()));
  host::Pipeline pipeline = quiet_pipeline(cell.config());
  const auto after = [&](const std::string& yaml) {
    return drive_through(pipeline, {SceneChange::diff(cell.write("diff.yaml", yaml))});
  };
  const auto attached = [](const char* operation) {
    return fmt::format(
        "robot_state: {{is_diff: true, attached_collision_objects: [{{link_name: cart, object: "
        "{{id: wall, operation: {}}}}}]}}\n",
        operation);
  };
  CHECK(after("is_diff: true\n" +
              world_with("{id: wall, operation: 3, pose: {position: [1, 0.65, 0]}}")) ==
        Status::ok);
  CHECK(after("is_diff: true\nlink_padding: [{link_name: cart, padding: 0.1}]") == Status::no_path);
  CHECK(after("is_diff: true\nlink_padding: [{link_name: cart, padding: 0}]") == Status::ok);
  CHECK(after(world_with(wall("3.1, 0.65, 0", "world", "post"))) == Status::ok);
  CHECK(after("is_diff: true\n" + attached("add")) == Status::invalid_goal);
  CHECK(after("is_diff: true\n" + attached("remove")) == Status::ok);
  CHECK(after(world_with(wall())) == Status::no_path);
  CHECK(after("is_diff: true\nallowed_collision_matrix: {entry_names: [cart, wall], entry_values: "
              "[[false, true], [true, false]]}") == Status::ok);
  CHECK(after("is_diff: false\n" + world_with(wall("1, 0, 0", "world", "other"))) ==
        Status::no_path);
  CHECK(after("is_diff: false") == Status::ok);
}

/// As one written for 1.0: it reads the scene once, and blocks the cart within 0.2 m of a shape's
/// centre.
struct OnceChecker final : Checker {
  static void describe(Description& about) { about.name = about.summary = "once"; }
  explicit OnceChecker(const Setup& setup) {
    for (const auto scene = setup.map().find<Geometry>();
         const Body& body : scene->assembly().bodies) {
      for (const Shape& shape : body.shapes)
        places.push_back((body.origin * shape.pose).translation[0]);
    }
  }
  bool blocks(double a, double b) const {
    return std::ranges::any_of(
        places, [&](double x) { return x > std::min(a, b) - 0.2 && x < std::max(a, b) + 0.2; });
  }
  std::size_t first_blocked(States states, Context /*context*/) const override {
    std::size_t i = 0;
    while (i < states.count && !blocks(states[i][0], states[i][0])) ++i;
    return i;
  }
  std::optional<Contact> check_path(States path, Context /*context*/) const override {
    for (std::size_t i = 0; i + 1 < path.count; ++i) {
      if (blocks(path[i][0], path[i + 1][0])) return Contact{i, 0.5};
    }
    return std::nullopt;
  }
  std::vector<double> places;
};

/// It remembers the checker's first answer for good.
struct OncePlanner final : Planner {
  static void describe(Description& about) { about.name = about.summary = "once"; }
  explicit OncePlanner(const Setup& setup) : checker(setup.checker()) {}
  std::optional<Path> plan(const Query& query, Context context) override {
    if (!is_free) is_free = checker->is_free(query.start, query.goal, context);
    return *is_free ? std::optional(Path{1, {query.start[0], query.goal[0]}}) : std::nullopt;
  }
  std::shared_ptr<const Checker> checker;
  std::optional<bool> is_free;
};

TEST_CASE("plugins that know nothing of changes or clouds are made again") {
  const SliderCell cell;
  host::Config config = cell.config().with_plugins(library_of<OnceChecker, OncePlanner>());
  config = config.with(GENERATE("checker=once", "planner=once",
                                "planner={plugin = 'fallback', planners = ['once']}"));
  host::Pipeline pipeline = quiet_pipeline(config);
  CHECK(drive_through(pipeline) == Status::ok);
  CHECK(drive_through(pipeline, {SceneChange::add(wall_keys)}) == Status::no_path);
  CHECK(drive_through(pipeline, {SceneChange::remove("wall")}) == Status::ok);
  CHECK(drive_through(pipeline, {SceneChange::add_cloud("name = 'scan'", {-2, 0, 0, 1, 0, 0})}) ==
        Status::no_path);
  CHECK(drive_through(pipeline, {SceneChange::move("scan", Vector3{1.5, 0, 0})}) == Status::ok);
}

TEST_CASE("a stream's changes name files beside it, and a bad one costs only its line") {
  const SliderCell cell;
  cell.write("job/scan.xyz", "1 0 0\n");
  cell.write("job/steps.jsonl",
             R"({"start": [0], "goal": [2], "changes": [{"add": {"cloud": "scan.xyz"}}]}
{"start": [0], "goal": [2], "changes": [{"mve": "scan"}]}
{"start": [0], "goal": [2], "changes": [{"box": [0, 0, 1, 1], "cost": 2}]}
{"start": [0], "goal": [2], "changes": [{"move": "scan", "rpy": [0, 0, 1.57]}]}
{"goal": [0], "changes": {"add": {"name": "dot", "points": [[1, 0, 0]]}}}
)");
  const std::string out =
      cell.run("plan", fmt::format("--queries job/steps.jsonl {}", GENERATE("", "--isolate"))).out;
  for (const char* line : {"1  no_path", "did you mean 'move'", "they are for maps of cells",
                           "4  solved", "5  no_path"})
    CHECK_THAT(out, Mentions(line));
}

TEST_CASE("a new worker gets the scene's changes, or says which object it cannot bring back") {
  const SliderCell cell;
  cell.run("check");
  const Outcome outcome = shell("cd '" + cell.path() + R"('
    coproc { exec vernier plan plan.toml --isolate --json --queries -; }
    ask() { echo "{\"start\": [0], \"goal\": [2], \"changes\": [$1]}" >&"${COPROC[1]}"; read -r answer <&"${COPROC[0]}"; }
    show() { ask "$1"; echo "$answer" | cut -d '"' -f 4; }
    crash() { kill -KILL $(cat /proc/$COPROC_PID/task/*/children); ask ''; }
    add='{"add": {"cloud": "scan.xyz"}}'
    echo 1 1 0 > scan.xyz; show "$add"
    show '{"move": "scan", "position": [0, -1, 0]}'
    show '{"remove": "scan"}, {"remove": "nothing"}'
    crash; show
    echo 1 0.25 0 > scan.xyz; crash; show; echo "$answer" | grep -o "cannot bring back 'scan'"
    show "$add"
    crash; show)");
  CHECK(outcome.out ==
        "solved\nno_path\ninvalid_query\nno_path\ninvalid_query\ncannot bring back "
        "'scan'\nsolved\nsolved\n");
}

TEST_CASE("`check` follows a job's changes without planning it") {
  const Outcome job = shell("vernier check '" + source_file("configs/pick_and_place.toml") + "'");
  CHECK_THAT(job.out, Mentions("1 query"));
  CHECK(job.err.empty());
  const Outcome outcome =
      shell("vernier check '" + source_file("tests/arm/six_queries.toml") + "'");
  CHECK_THAT(outcome.out, Mentions("6 queries"));
  CHECK(outcome.err.empty());
  const SliderCell cell;
  cell.write("late.toml",
             "include = 'plan.toml'\n[query]\nstart = [0]\ngoal = [1]\nchanges = [{ add = { bx = "
             "[1, 1, 1] } }]");
  cell.run("check");
  CHECK_THAT(shell("vernier plan " + cell.file("late.toml")).err,
             Mentions("late.toml:5: an added object has no key 'bx'"));
}

}  // namespace
}  // namespace vernier::test
