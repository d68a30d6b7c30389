// The plots of a benchmark, for its page and for files of their own.
#pragma once

#include <span>

#include "bench/results.hpp"
#include "report/charts.hpp"

namespace vernier::host {

struct Plot {
  /// This becomes part of the name of the plot's file.
  std::string name;
  /// These two hold no markup.
  std::string title;
  std::string note;
  Chart chart;
};

std::vector<Plot> plots_of(const Results& results);
/// Writes an SVG file with some plots, one below another.
std::string to_svg_file(std::span<const Plot> plots);

}  // namespace vernier::host
