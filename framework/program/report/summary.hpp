// A benchmark's rows, boiled down to one line for each planner.
#pragma once

#include <string>
#include <vector>

#include "bench/results.hpp"

namespace vernier::host {

/// Text cells under their titles. The first column names the planner.
struct SummaryTable {
  /// Empty for the table over all problems.
  std::string group;
  std::vector<std::string> titles;
  std::vector<std::vector<std::string>> lines;
};

/// The table over all problems, and then one for each group when there are several.
std::vector<SummaryTable> summarise(const Results& results);
/// What the tables' columns mean.
std::string summary_note(const Heading& heading);

/// The value that this share of the sorted values does not exceed; NaN when there are none.
double quantile(const std::vector<double>& sorted, double share);

std::string to_text(const Results& results);
/// One row for each run.
std::string to_csv(const Results& results);
/// For `ompl_benchmark_statistics` and Planner Arena.
std::string to_ompl_log(const Results& results);
/// One page that needs no other file.
std::string to_html(const Results& results);

}  // namespace vernier::host
