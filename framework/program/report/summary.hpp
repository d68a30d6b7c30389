// A benchmark's rows, boiled down to one line for each planner.
#pragma once

#include <string>
#include <vector>

#include "bench/results.hpp"

namespace vernier::host {

/// Text cells under their titles. The first column names the planner.
struct SummaryTable {
  /// The group of problems. It is empty for the table over all problems.
  std::string group;
  std::vector<std::string> titles;
  std::vector<std::vector<std::string>> lines;
};

/// Returns the table over all problems, and then one for each group if there are several.
std::vector<SummaryTable> summarise(const Results& results);
/// Returns a sentence that says what the tables' columns mean.
std::string summary_note(const Heading& heading);

/// Returns the value that this share of the sorted values does not exceed, or NaN for no values.
double quantile(const std::vector<double>& sorted, double share);

/// Returns the times at which a run's best cost fell, with those costs. Its result comes last, even
/// if that is no cheaper. An unsolved run has none.
std::vector<ReportedCost> costs_over_time(const Row& row);

std::string to_text(const Results& results);
/// Writes one row for each run.
std::string to_csv(const Results& results);
/// Writes the log that `ompl_benchmark_statistics` and Planner Arena read.
std::string to_ompl_log(const Results& results);
/// Writes one page that needs no other file.
std::string to_html(const Results& results);

}  // namespace vernier::host
