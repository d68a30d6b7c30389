// A benchmark's results, and the file that they are saved to as they come.
//
// The file is JSON Lines: a heading with "format": "vernier-bench" and a "version", and then one
// row for each finished run. Every later release must read each version that was ever written.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "loader/call_context.hpp"

namespace vernier::host {

inline constexpr int results_version = 1;

struct Heading {
  std::string name;
  /// This is a hash of the runs, so that only results of the same runs are resumed or merged.
  std::string fingerprint;
  std::size_t runs = 0;
  std::vector<std::string> planners;
  /// Each planner's table, as TOML.
  std::vector<std::string> settings;
  std::string baseline;
  std::vector<std::string> columns;
  double time_limit = 0;
  std::string host;
  /// The time at which the benchmark began, in UTC.
  std::string started;
  /// These name Vernier and each plugin, with its version. Older files have none.
  std::vector<std::string> versions;
};

struct Row {
  /// The run's place among all runs, from 0.
  std::size_t run = 0;
  std::string planner;
  std::string group;
  std::string problem;
  std::uint64_t seed = 0;
  std::string status;
  std::string message;
  double time_s = 0;
  double setup_s = 0;
  double length = 0;
  double cost = 0;
  /// The most memory that the worker had used by the end of this run.
  double memory_mb = 0;
  Stats stats;
  std::vector<ReportedCost> reports{};

  bool solved() const { return status == "solved"; }
};

struct Results {
  Heading heading;
  /// The rows are in the order of their runs, and no run has two.
  std::vector<Row> rows;

  /// Sorts the rows, and keeps the first of any that stands twice.
  void tidy();
};

/// A last line that a crash cut short is left out. Any other damage throws InputError.
Results read_results(const std::string& path);
/// Throws InputError for files of different benchmarks.
Results merge_results(const std::vector<std::string>& paths, const Log& log);
/// Warns if the saved runs of a file were made with other versions than `now`.
void warn_of_other_versions(const Heading& saved, const Heading& now, const std::string& path,
                            const Log& log);
/// Gives each run a 0 for each counter that other runs of its planner have, and that it lacks.
void fill_absent_counters(Results& results);
std::string to_json_lines(const Results& results);

/// A results file, locked and open for adding to.
class Journal {
 public:
  /// Creates the file, or takes up the rows that it holds. Throws InputError, and leaves the file
  /// alone, when it belongs to another benchmark or is in use.
  Journal(const std::string& path, const Heading& heading);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  Results& results() { return results_; }
  /// Drops every row.
  void restart(const Heading& heading);
  void add(Row row);

 private:
  void open(const Heading& heading);
  void cut_to(std::size_t size);
  void append(const std::string& line);

  std::string path_;
  int descriptor_;
  Results results_;
};

}  // namespace vernier::host
