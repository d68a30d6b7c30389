// How a job's time and memory grow with its steps, in the cell of configs/palletise.toml.
#include <fmt/format.h>

#include "experiments.hpp"
#include "job_problems.hpp"

namespace vernier::test {
namespace {

using host::SceneChange;

std::string box_name(int box) { return fmt::format("box {}", box); }

SceneChange feed(int box) {
  return SceneChange::add(fmt::format(
      "name = '{}'\nbox = [0.09, 0.08, 0.04]\nposition = [0, -0.7, 0.32]", box_name(box)));
}

/// Stacks small boxes in layers of 6 by 5, with six steps for each box.
host::Query palletising(int step_count) {
  host::Query job{.start = State{0, 0, -0.3, 0}};
  const auto visit = [&](double x, double y, double z, std::vector<SceneChange> changes) {
    const auto step = [&](double height, bool linear) {
      const host::PoseGoals pose{{Vector3{x, y, height}, host::Quaternion{0, 0, 0, 1}}};
      return host::Query{.goals = {pose}, .linear = linear, .blend = 0.05};
    };
    job.steps.insert(job.steps.end(), {step(z + 0.15, false), step(z, true), step(z + 0.15, true)});
    job.steps.back().scene_changes = std::move(changes);
  };
  for (int box = 0; 6 * box < step_count; ++box) {
    const auto [layer, slot] = std::div(box, 30);
    const auto [row, column] = std::div(slot, 6);
    visit(0, -0.7, 0.341, {SceneChange::attach(box_name(box))});
    // The next box arrives while the arm is at rest anyway.
    visit(-0.25 + 0.1 * column, 0.88 - 0.09 * row, 0.141 + 0.04 * layer,
          {SceneChange::detach(box_name(box)), feed(box + 1)});
  }
  job.steps.front().scene_changes = {feed(0)};
  job.steps.resize(step_count);
  return job;
}

struct Cost {
  double seconds = 0;
  double kib = 0;
};

template <class Plan>
Cost measure(const char* title, int step_count, const Plan& plan) {
  const JobCell cell{host::Config::load(source_file("configs/palletise.toml")),
                     source_file("configs/assets/palletise/arm.urdf"),
                     "suction",
                     {State{2.5, 2, 2, 5}, State{6, 6, 6, 15}, State(4, no_limit)}};
  host::Pipeline pipeline(cell.config.with("planner.time_limit=600"), ignore_warning);
  const host::Query job = palletising(step_count);
  host::Result result;
  Cost cost;
  cost.kib = peak_growth_kib([&] {
    const double begin = wall_seconds();
    result = std::invoke(plan, pipeline, job);
    cost.seconds = wall_seconds() - begin;
  });
  fmt::print(
      "{:16}{:7}{:11.1f}{:10.0f}  {}: {}\n", title, step_count, 1e3 * cost.seconds, cost.kib,
      host::to_string(result.status),
      result.solved() ? fmt::format("a cycle of {:.1f} s", cycle_time(result)) : result.message);
  // The judge tests every pair of bodies, which is too slow for the longer job.
  if (result.solved() && step_count <= 144) {
    const std::vector<std::string> faults = job_faults(cell, job, result);
    fmt::print("  the judge finds {} faults\n", faults.size());
    for (const std::string& fault : faults) fmt::print("  FAULT: {}\n", fault);
  }
  std::fflush(stdout);
  return cost;
}

template <class Plan>
void compare_lengths(const char* title, const Plan& plan) {
  const Cost small = measure(title, 144, plan);
  const Cost large = measure(title, 1440, plan);
  fmt::print("  ten times the steps take {:.1f} times the time and {:.1f} times the memory\n",
             large.seconds / small.seconds, large.kib / small.kib);
}

}  // namespace

void grow_job(const Scope& /*scope*/) {
  fmt::print("{:16}{:>7}{:>11}{:>10}\n", "", "steps", "wall ms", "peak KiB");
  compare_lengths("single queries", plan_singly);
  compare_lengths("job", &host::Pipeline::plan);
  measure("too long a job", 10001, &host::Pipeline::plan);
}

}  // namespace vernier::test
