// What it costs to change a scene, beside a median plan, and what far objects cost a query.
#include <fmt/format.h>

#include "experiments.hpp"

namespace vernier::test {
namespace {

using host::SceneChange;

const State panda_ready{0, -0.785, 0, -2.356, 0, 1.571, 0.785};

/// Boxes of 0.1 m on a grid, from 3 m away on. The Panda reaches 1.2 m.
std::vector<SceneChange> far_boxes(int count) {
  std::vector<SceneChange> boxes;
  boxes.reserve(count);
  for (int i = 0; i < count; ++i) {
    boxes.push_back(SceneChange::add(
        fmt::format("name = 'far {}'\nbox = [0.1, 0.1, 0.1]\nposition = [{}, {}, 0]", i,
                    3 + i % 100 * 0.2, std::div(i, 100).quot * 0.2)));
  }
  return boxes;
}

/// One round of changes to 'item', which ends as it began.
std::array<SceneChange, 3> round_of_changes(int round) {
  return {SceneChange::move("item", Vector3{0.307, 0, 0.45 + round % 7 * 0.001}),
          SceneChange::attach("item", "panda_hand", {"panda_leftfinger", "panda_rightfinger"}),
          SceneChange::detach("item")};
}

void time_changes(const ArmProblem& problem, double plan) {
  const std::string mesh = data_file("robots/panda/meshes/collision/link7.obj");
  const std::string cylinder = "cylinder = { radius = 0.03, length = 0.1 }";
  fmt::print("{:34}{:>18}{:>18}{:>18}\n", "median us, and share of a plan", "move", "attach",
             "detach");
  for (const auto& [title, shape, far_count] :
       {std::tuple{"a cylinder", cylinder, 0},
        {"a mesh", "mesh = '" + mesh + "'", 0},
        {"a cylinder, with 10,000 far boxes", cylinder, 10000}}) {
    host::Pipeline pipeline(problem.config, ignore_warning);
    pipeline.change_scene(far_boxes(far_count));
    std::array<std::vector<double>, 3> times;
    for (int round = 0; round < 200; ++round) {
      // A new object each time, so that nothing is left from the last round.
      pipeline.change_scene({SceneChange::add("name = 'item'\n" + shape)});
      const auto changes = round_of_changes(round);
      for (std::size_t i = 0; i < changes.size(); ++i)
        times[i].push_back(seconds_of([&] { pipeline.change_scene({changes[i]}, panda_ready); }));
    }
    fmt::print("{:34}", title);
    for (const auto& each : times)
      fmt::print("{:10.1f}{:8.3f}", 1e6 * median(each), median(each) / plan);
    fmt::print("\n");
  }
}

void time_far_boxes(const std::vector<ArmProblem>& problems) {
  const std::vector<SceneChange> boxes = far_boxes(10000);
  // Without and with the boxes.
  std::array<std::vector<double>, 2> whole;
  std::array<std::vector<double>, 2> trivial;
  for (const ArmProblem& problem : problems) {
    host::Pipeline pipeline(problem.config, ignore_warning);
    const State start =
        state_of(problem.query.start, Plugins(problem.config).robot().find<Robot>()->space());
    State beside = start;
    beside[0] += 0.05;
    for (std::size_t i = 0; i < 2; ++i) {
      if (i == 1) pipeline.change_scene(boxes);
      for (int repeat = 0; repeat < 3; ++repeat) {
        whole[i].push_back(seconds_of([&] { pipeline.plan(problem.query); }));
        trivial[i].push_back(seconds_of([&] { pipeline.plan({start, beside}); }));
      }
    }
  }
  for (const auto& [title, times] :
       {std::pair{"the problems", whole}, {"a trivial query", trivial}}) {
    fmt::print("10,000 far boxes, {}: {:.0f} us against {:.0f} us, {:.2f} times\n", title,
               1e6 * median(times[1]), 1e6 * median(times[0]), median(times[1]) / median(times[0]));
  }
}

void measure_memory(const ArmProblem& problem) {
  host::Pipeline pipeline(problem.config, ignore_warning);
  int round = 0;
  const auto make_changes = [&](int count) {
    for (int made = 0; made < count; made += 6, ++round) {
      const std::string name = fmt::format("passing {}", round);
      pipeline.change_scene({SceneChange::add("name = 'item'\nbox = [0.03, 0.03, 0.1]"),
                             SceneChange::add("sphere = 0.1\nname = '" + name + "'")});
      for (const SceneChange& change : round_of_changes(round))
        pipeline.change_scene({change}, panda_ready);
      pipeline.change_scene({SceneChange::remove(name)});
    }
  };
  const auto heap_kib = [] {
    return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd) / 1024;
  };
  make_changes(5000);
  const double before = heap_kib();
  make_changes(100000);
  fmt::print("heap in use: {:.0f} KiB after 5,000 changes, and {:.0f} KiB after 100,000 more\n",
             before, heap_kib());
}

}  // namespace

double median_plan(const Scope& scope) {
  std::vector<double> times;
  for (const ArmProblem& problem : mbm_problems("panda", scope.first, scope.last)) {
    host::Pipeline pipeline(problem.config, ignore_warning);
    times.push_back(seconds_of([&] { pipeline.plan(problem.query); }));
  }
  fmt::print("a median plan of the Panda's {} problems, with no stages: {:.0f} us\n", times.size(),
             1e6 * median(times));
  return median(times);
}

void change_scene(const Scope& scope) {
  if (std::ranges::count(scope.robots, "panda") == 0) return;
  const std::vector<ArmProblem> problems = mbm_problems("panda", 46, 50);
  time_changes(problems.front(), median_plan(scope));
  time_far_boxes(problems);
  measure_memory(problems.front());
}

}  // namespace vernier::test
