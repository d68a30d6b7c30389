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
  /// Its runs, those without a value included.
  std::size_t runs = 0;
};

enum class Measure { time, number };

/// For each time, the share of the runs solved within it.
std::string success_chart(const std::vector<Series>& times);
/// For each series: the quartiles, the 5th and 95th percentiles, and the extremes.
std::string box_chart(const std::vector<Series>& all, Measure measure);

}  // namespace vernier::host
