// Charts as inline SVG.
#pragma once

#include <string>
#include <vector>

namespace vernier::host {

/// One planner's values, sorted.
struct Series {
  std::string label;
  std::string colour;
  std::vector<double> values;
  /// The number of the planner's runs, including those that have no value.
  std::size_t runs = 0;
};

enum class Measure { time, number };

/// Draws, for each time, the share of the runs that were solved within it.
std::string success_chart(const std::vector<Series>& times);
/// Draws each series' quartiles, its 5th and 95th percentiles, and its extremes.
std::string box_chart(const std::vector<Series>& all, Measure measure);

}  // namespace vernier::host
