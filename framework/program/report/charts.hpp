// Draws charts in SVG.
#pragma once

#include <string>
#include <vector>
#include <vernier/host/query.hpp>

namespace vernier::host {

inline constexpr double chart_width = 960;

/// One planner's values, sorted.
struct Series {
  std::string label;
  std::string colour;
  std::vector<double> values;
  /// The number of the planner's runs, including those that have no value.
  std::size_t runs = 0;
};

/// One planner's runs, each as the costs that it had from certain times on. A run may have none.
struct History {
  std::string label;
  std::string colour;
  std::vector<std::vector<ReportedCost>> runs;
};

/// A Chart is the content of an `svg` element whose class is "chart".
struct Chart {
  double height = 0;
  std::string content;
};

enum class Measure { time, number };

/// Draws, for each time, the share of the runs that were solved within it.
Chart success_chart(const std::vector<Series>& times);
/// Draws each series' quartiles, its 5th and 95th percentiles, and its extremes.
Chart box_chart(const std::vector<Series>& all, Measure measure);
/// Draws, for each time, the median and the quartiles of the runs' costs. A run that has no path
/// yet counts as the costliest.
Chart history_chart(const std::vector<History>& all);

}  // namespace vernier::host
