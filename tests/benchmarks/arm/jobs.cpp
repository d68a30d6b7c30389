// Pick-and-place jobs, against their steps as single queries and against an exhaustive search.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "exhaustive_job.hpp"
#include "experiments.hpp"

namespace vernier::test {
namespace {

/// A JobRun is one contender's answer to one job.
struct JobRun {
  /// The planning time is by the wall clock.
  double seconds = 0;
  double cycle_time = no_limit;
  double legs_planned = 0;
  bool is_faulty = false;

  bool solved() const { return cycle_time < no_limit; }
};

/// The runs of all contenders are in the order of their seeds.
using JobRuns = std::vector<JobRun>;

/// Plans on a new pipeline, since a checker remembers its proofs. Prints any failure or fault.
template <class Plan>
JobRun judged_run(const std::string& title, const PickAndPlace& problem, const Plan& plan) {
  host::Pipeline pipeline(problem.cell.config, ignore_warning);
  const double begin = wall_seconds();
  const host::Result result = std::invoke(plan, pipeline, problem.job);
  JobRun run{wall_seconds() - begin};
  if (!result.solved()) {
    fmt::print("  {}: {}: {}\n", title, host::to_string(result.status), result.message);
    return run;
  }
  run.cycle_time = cycle_time(result);
  if (result.stats.contains("legs_planned")) run.legs_planned = result.stats.at("legs_planned");
  for (const std::string& fault : job_faults(problem.cell, problem.job, result)) {
    fmt::print("  {}: FAULT: {}\n", title, fault);
    run.is_faulty = true;
  }
  return run;
}

void print_row(const char* name, const JobRuns& runs, bool is_judged = true) {
  std::vector<double> times;
  std::vector<double> cycles;
  for (const JobRun& run : runs) {
    times.push_back(1e3 * run.seconds);
    if (run.solved()) cycles.push_back(run.cycle_time);
  }
  fmt::print("{:24}{:7}{:>8}{:11.1f}{:9.0f}{:14.2f}\n", name, cycles.size(),
             is_judged ? std::to_string(std::ranges::count(runs, true, &JobRun::is_faulty)) : "-",
             median(times), std::ranges::max(times), mean(cycles));
}

/// A Comparison is of the jobs that two contenders both solve. Ratios are of `ours` to `theirs`.
struct Comparison {
  Comparison(const JobRuns& ours, const JobRuns& theirs, int first_seed) {
    double our_sum = 0;
    double their_sum = 0;
    for (std::size_t i = 0; i < ours.size(); ++i) {
      const int seed = first_seed + static_cast<int>(i);
      if (!theirs[i].solved()) continue;
      if (!ours[i].solved()) {
        missed.push_back(seed);
        continue;
      }
      our_sum += ours[i].cycle_time;
      their_sum += theirs[i].cycle_time;
      worst = std::max(worst, {ours[i].cycle_time / theirs[i].cycle_time, seed});
      planning_ratios.push_back(ours[i].seconds / theirs[i].seconds);
    }
    cycle_ratio = our_sum / their_sum;
  }

  void print(const char* title) const {
    fmt::print("{}: cycle time {:.3f} in sum, {:.3f} at worst (seed {}); ", title, cycle_ratio,
               worst.first, worst.second);
    fmt::print("median planning time {:.2f}; {} missed [{}]\n", median(planning_ratios),
               missed.size(), fmt::join(missed, " "));
  }

  double cycle_ratio = 0;
  /// This is the greatest ratio of cycle times, and its seed.
  std::pair<double, int> worst;
  std::vector<double> planning_ratios;
  /// Only `theirs` solves the jobs with these seeds.
  std::vector<int> missed;
};

void compare_for(const std::string& name, const Scope& scope) {
  const JobRobot robot(name);
  JobRuns singles;
  JobRuns jobs;
  JobRuns blended;
  JobRuns exhaustive;
  std::vector<int> cut_short;
  std::vector<double> legs;
  fmt::print("\n");
  for (int seed = scope.first_seed; seed <= scope.last_seed; ++seed) {
    const auto title = [&](const char* kind) { return fmt::format("{} {}, {}", name, seed, kind); };
    PickAndPlace problem = pick_and_place(robot, seed);
    singles.push_back(judged_run(title("singles"), problem, plan_singly));
    jobs.push_back(judged_run(title("job"), problem, &host::Pipeline::plan));
    if (jobs.back().solved()) legs.push_back(jobs.back().legs_planned);

    const double begin = wall_seconds();
    const ExhaustiveResult best = search_exhaustively(robot, problem);
    exhaustive.push_back({wall_seconds() - begin, best.cycle_time});
    if (best.is_cut_short) cut_short.push_back(seed);

    for (host::Query& step : problem.job.steps) step.blend = 0.1;
    blended.push_back(judged_run(title("blended"), problem, &host::Pipeline::plan));
    std::fflush(stdout);
  }
  fmt::print("{:24}{:>7}{:>8}{:>11}{:>9}{:>14}\n", fmt::format("{}, {} jobs", name, jobs.size()),
             "solved", "faulty", "median ms", "most ms", "mean cycle s");
  print_row("single queries", singles);
  print_row("job", jobs);
  print_row("job, blend = 0.1", blended);
  print_row("exhaustive", exhaustive, /*is_judged=*/false);
  Comparison(singles, exhaustive, scope.first_seed).print("singles / exhaustive");
  Comparison(jobs, exhaustive, scope.first_seed).print("job / exhaustive");
  Comparison(jobs, singles, scope.first_seed).print("job / singles");
  const Comparison blends(blended, jobs, scope.first_seed);
  blends.print("blended / job");
  fmt::print("blends save {:.1f}% of the cycle time; a job plans {:.1f} legs on average\n",
             100 * (1 - blends.cycle_ratio), mean(legs));
  fmt::print("exhaustive searches cut short: {} [{}]\n", cut_short.size(),
             fmt::join(cut_short, " "));
}

}  // namespace

void compare_jobs(const Scope& scope) {
  for (const std::string& name : scope.job_robots) compare_for(name, scope);
}

}  // namespace vernier::test
