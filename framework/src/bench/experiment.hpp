// A [bench] table, spelt out into the runs that it asks for.
#pragma once

#include <string>
#include <vector>

#include "bench/results.hpp"
#include "drive/driving.hpp"

namespace vernier::host {

/// One planner with one choice from each of its sweeps.
struct Variant {
  std::string label;
  Setting planner;
  /// Laid over the rest of the config.
  Setting overrides;
};

struct Problem {
  std::string label;
  Query query;
};

/// The problems on one map.
struct Site {
  std::string group;
  /// The whole config, with this map and no planner.
  Setting config;
  std::vector<Problem> problems;
};

struct PlannedRun {
  std::size_t site;
  std::size_t problem;
  std::size_t variant;
  std::uint64_t seed;
  /// The problem's place among those of all sites.
  std::size_t problem_number;
};

class Experiment {
 public:
  /// Reads the queries and draws the random ones. Throws InputError.
  Experiment(const Settings& settings, const std::string& config_file);

  Mode mode() const { return mode_; }
  const Heading& heading() const { return heading_; }
  /// Planners take turns in short rounds, so that a slow spell of the machine hits them all.
  const std::vector<PlannedRun>& runs() const { return runs_; }

  Settings settings_for(std::size_t site, std::size_t variant) const;
  const Query& query_of(const PlannedRun& run) const {
    return sites_[run.site].problems[run.problem].query;
  }
  Row row_for(std::size_t index, const Result& result) const;

 private:
  void schedule(std::uint64_t first_seed, std::uint64_t seeds);
  std::string fingerprint() const;

  Mode mode_ = Mode::plan;
  Heading heading_;
  std::vector<Variant> variants_;
  std::vector<Site> sites_;
  std::vector<PlannedRun> runs_;
};

/// The declarations of the keys of [bench], apart from its planners and problems.
const Declarations& bench_keys();

/// The sites of the [[bench.problem]] tables, or else of the config's own map and queries.
std::vector<Site> gather_sites(const Settings& settings);

}  // namespace vernier::host
