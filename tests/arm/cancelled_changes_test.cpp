// Long changes to a scene: what a cancel does to them, and what the time limit does not.
#include <numeric>

#include "arm/slider.hpp"
#include "lib/collision/solid.hpp"
#include "lib/formats/clouds/filter.hpp"
#include "query/moveit_request.hpp"

namespace vernier::test {
namespace {

constexpr int many = 10000;

/// `count` lines, each of which `format` makes from a number that goes from 0 towards 1.
std::string many_lines(const std::string& format, int count = many) {
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(format), 1.0 * i / count);
  return text;
}

/// Points on a line across the rail, at x = 1.
std::vector<float> fence_points() {
  std::vector<float> points;
  for (int i = 0; i < many; ++i) points.insert(points.end(), {1, static_cast<float>(i) / many, 0});
  return points;
}

/// The binary nodes of a tree whose top `levels` are full.
std::string full_octree(int levels) {
  if (levels == 0) return "\xaa\xaa";
  std::string nodes = "\xff\xff";
  for (int child = 0; child < 8; ++child) nodes += full_octree(levels - 1);
  return nodes;
}

/// A change that takes long to read, of the kind that a file's name gives.
host::SceneChange long_change(const ArmCell& cell, const std::string& name) {
  const auto add = [&](const char* key, const std::string& content) {
    return host::SceneChange::add(fmt::format("{} = '{}'", key, cell.write(name, content)));
  };
  const std::string zeros(std::size_t{12} * many, '\0');
  if (name == "scan.xyz") return add("cloud", many_lines("1 {} 0\n"));
  if (name == "scan.pcd")
    return add("cloud", fmt::format("FIELDS x y z\nPOINTS {}\nDATA binary\n{}", many, zeros));
  if (name == "part.obj")
    return add("mesh", many_lines("v 1 {0} 0\nv 1 {0} 1\nv 2 0 0\nf -1 -2 -3\n"));
  if (name == "part.stl") {
    // The count of triangles is 10,000, with its low byte first.
    return add("mesh", std::string(80, ' ') + "\x10\x27" + std::string(2 + 50 * many, '\0'));
  }
  if (name == "room.bt") {
    return add("octomap", "# Octomap OcTree binary file\nid OcTree\nsize 37449\nres 0.1\ndata\n" +
                              full_octree(4));
  }
  if (name == "diff.yaml") {
    return host::SceneChange::diff(
        cell.write(name, world_with("{id: part, meshes: [{triangles: [[0, 1, 2]], vertices: [" +
                                    many_lines("[1, {}, 0], ") + "[1, 0, 1]]}]}")));
  }
  return host::SceneChange::add_cloud("name = 'scan'", fence_points());
}

/// A pipeline that cancels its own query at each warning, so that a test can choose the moment.
struct SelfCancelling {
  explicit SelfCancelling(const ArmCell& cell)
      : pipeline(cell.config(), [this](const std::string&) { pipeline.cancel(); }) {}

  host::Result drive(std::vector<host::SceneChange> changes = {}) {
    return pipeline.plan(
        {.start = State{0}, .goal = State{2}, .scene_changes = std::move(changes)});
  }

  host::Pipeline pipeline;
};

/// It blocks the rail, and gets a warning for an angle that looks like degrees.
host::SceneChange wall_with_warning() {
  return host::SceneChange::add("box = [0.2, 1, 1]\nposition = [1, 0, 0]\nrpy = [90, 0, 0]");
}

TEST_CASE("a cancel stops the reading of a large object, and leaves the scene as it was") {
  const std::string name =
      GENERATE("memory", "scan.xyz", "scan.pcd", "part.obj", "part.stl", "room.bt", "diff.yaml");
  CAPTURE(name);
  const SliderCell cell;
  SelfCancelling run(cell);
  const host::Result result = run.drive({wall_with_warning(), long_change(cell, name)});
  CHECK(result.status == Status::cancelled);
  CHECK_THAT(result.message, Mentions("its changes were not made"));
  CHECK(run.drive().solved());
}

TEST_CASE("changes are still made if they are short, or if the cancel came before their query") {
  const SliderCell cell;
  SelfCancelling run(cell);
  const bool is_early = GENERATE(false, true);
  if (is_early) run.pipeline.cancel();
  const host::Result result =
      run.drive({is_early ? long_change(cell, "memory") : wall_with_warning()});
  CHECK(result.status == Status::cancelled);
  CHECK_THAT(result.message, !Mentions("not made"));
  CHECK(run.drive().status == Status::no_path);
}

TEST_CASE("a cancel that waits for the next query does not stop change_scene") {
  const SliderCell cell;
  SelfCancelling run(cell);
  run.pipeline.cancel();
  run.pipeline.change_scene({long_change(cell, "memory")});
  CHECK(run.drive().status == Status::cancelled);
  CHECK(run.drive().status == Status::no_path);
}

TEST_CASE("a checker that is cancelled while it indexes a cloud catches up at the next query") {
  const SliderCell cell;
  SelfCancelling run(cell);
  // A request's warnings come after its changes are made, and before the checker follows them.
  host::Query query = cell.request(
      "start_state: {joint_state: {name: [rail], position: [0]}}\nstrange: 1\n"
      "goal_constraints: [{joint_constraints: [{joint_name: rail, position: 2}]}]");
  query.scene_changes = {long_change(cell, "memory")};
  const host::Result result = run.pipeline.plan(query);
  CHECK(result.status == Status::cancelled);
  CHECK_THAT(result.message, !Mentions("not made"));
  CHECK(run.drive().status == Status::no_path);
}

TEST_CASE("filtering and indexing stop for a cancel, and not for the time limit") {
  const std::vector<float> floats = fence_points();
  const Shape cloud = clouds::balls_at({floats.begin(), floats.end()}, 0.005).at(0);
  std::vector<std::uint32_t> triangles(cloud.vertices.size() / 9 * 3);
  std::iota(triangles.begin(), triangles.end(), 0);
  const Shape mesh{ShapeType::mesh, {}, {}, cloud.vertices, triangles};
  const std::vector<std::function<void(Context)>> jobs{
      [&](Context context) { clouds::filter_points({cloud}, {}, 0.02, 0, context); },
      [&](Context context) { const collision::Solid solid{cloud, base::CancelCheck(context)}; },
      [&](Context context) { const collision::Solid solid{mesh, base::CancelCheck(context)}; }};

  const Probe out_of_time(0);
  vernier_context cancelled = *out_of_time.context().raw();
  cancelled.stop_reason = [](void*) noexcept -> vernier_status { return VERNIER_CANCELLED; };
  for (const auto& job : jobs) {
    CHECK_NOTHROW(job(out_of_time.context()));
    CHECK_THROWS_AS(job(Context(&cancelled)), Error);
  }
}

TEST_CASE("a worker is not killed for the time that a change takes", "[slow]") {
  SliderCell cell;
  cell.planner += "\ntime_limit = 0.2";
  cell.write("steps.jsonl", R"({"start": [0], "goal": [2], "changes": [{"diff": "slow.yaml"}]})");
  cell.run("check");
  // The diff comes through a pipe, well after the time limit and its second of grace.
  const Outcome outcome = shell("cd '" + cell.path() + R"('
    mkfifo slow.yaml
    (sleep 2; timeout 20 sh -c 'echo "is_diff: true" > slow.yaml') > /dev/null 2>&1 &
    vernier plan plan.toml --isolate --json --queries steps.jsonl)");
  CHECK_THAT(outcome.out, Mentions("\"solved\""));
}

}  // namespace
}  // namespace vernier::test
