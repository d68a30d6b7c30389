// A [bench] table, spelt out into the runs that it asks for.
#pragma once

#include <string>
#include <vector>

#include "api/modes.hpp"
#include "bench/results.hpp"

namespace vernier::host {

/// One planner with one choice from each of its sweeps.
struct Variant {
  std::string label;
  ConfigNode planner;
  /// These keys are laid over the rest of the config.
  ConfigNode overrides;
};

struct Problem {
  std::string label;
  Query query;
};

/// The problems on one map.
struct ProblemSet {
  std::string group;
  /// The whole config, with this map and no planner.
  ConfigNode config;
  std::vector<Problem> problems;
  /// The files that the map and the queries were read from.
  std::vector<std::string> files{};
};

struct PlannedRun {
  std::size_t problem_set;
  std::size_t problem;
  std::size_t variant;
  std::uint64_t seed;
  /// The problem's place among those of all problem sets.
  std::size_t problem_number;
};

class Experiment {
 public:
  /// Reads the queries and draws the random ones. Throws InputError.
  Experiment(const CheckedConfig& config, const std::string& config_file, const Log& log);

  Mode mode() const { return mode_; }
  const Heading& heading() const { return heading_; }
  /// Planners take turns in short rounds, so that a slow spell of the machine hits them all.
  const std::vector<PlannedRun>& runs() const { return runs_; }

  std::size_t problem_set_count() const { return problem_sets_.size(); }
  std::vector<std::string> input_files() const;
  CheckedConfig config_for(std::size_t problem_set, std::size_t variant) const;
  const Query& query_of(const PlannedRun& run) const {
    return problem_sets_[run.problem_set].problems[run.problem].query;
  }
  Row row_for(std::size_t index, const Result& result) const;

 private:
  void schedule(std::uint64_t first_seed, std::uint64_t seeds);
  std::string fingerprint() const;

  Mode mode_ = Mode::plan;
  Heading heading_;
  std::vector<Variant> variants_;
  std::vector<ProblemSet> problem_sets_;
  std::vector<PlannedRun> runs_;
};

/// Returns the declarations of the keys of [bench], apart from its planners and problems.
const Declarations& bench_keys();
/// Returns those of a [[bench.problem]], apart from `set`.
const Declarations& problem_keys();

/// Reads the problem sets of [[bench.problem]], or else of the config's own map and queries.
std::vector<ProblemSet> read_problem_sets(const CheckedConfig& config, const Log& log);

}  // namespace vernier::host
