#include "costs.hpp"

#include <fmt/core.h>

#include <numbers>
#include <utility>
#include <vernier/grid.hpp>

namespace vernier::raster {
namespace {

/// Scaled, in the frame's order of rows, and `blocked` where there is no data.
std::vector<float> take_values(Raster raster, bool top_down) {
  std::vector<float> values = std::move(raster.samples);
  const bool nan_is_missing = raster.no_data && std::isnan(*raster.no_data);
  for (float& value : values) {
    const bool missing =
        value == raster.no_data || value == blocked || (nan_is_missing && std::isnan(value));
    value = missing ? blocked : narrow(value * raster.scale + raster.offset);
  }
  const auto row = [&](int y) { return values.begin() + std::ptrdiff_t{y} * raster.width; };
  for (int y = 0; top_down && y < raster.height / 2; ++y) {
    std::swap_ranges(row(y), row(y + 1), row(raster.height - 1 - y));
  }
  return values;
}

/// The rise from one cell to the next.
double rise(double before, double here, double after) {
  if (std::isfinite(before)) return std::isfinite(after) ? (after - before) / 2 : here - before;
  return std::isfinite(after) ? after - here : 0;
}

}  // namespace

CostGrid costs_from_values(Raster raster, const Georeference& place, const Source& source) {
  std::vector<float> costs = take_values(std::move(raster), place.top_down);
  const auto bad = std::find_if(costs.begin(), costs.end(), [](float cost) { return !(cost > 0); });
  if (bad == costs.end()) {
    std::vector<BlockCause> causes(std::ranges::count(costs, blocked) > 0 ? costs.size() : 0,
                                   BlockCause::no_data);
    return {place.frame, std::move(costs), std::move(causes)};
  }

  const Frame& frame = place.frame;
  const auto index = bad - costs.begin();
  const Cell cell{static_cast<int>(index % frame.width), static_cast<int>(index / frame.width)};
  const Point at = frame.to_world(cell);
  source.refuse(fmt::format(
      "the cell in row {}, column {}, at ({:.10g}, {:.10g}), costs {}. A cost must be a number "
      "above zero; to block such cells, make that the no-data value{}",
      place.top_down ? frame.height - cell.y : cell.y + 1, cell.x + 1, at.x, at.y, *bad,
      std::isnan(*bad) ? " in the file" : " with map.no_data"));
}

CostGrid costs_from_slopes(Raster raster, const Georeference& place, SlopeCosts slopes) {
  const Frame& frame = place.frame;
  const double per_x = raster.vertical_unit / frame.cell_width();
  const double per_y = raster.vertical_unit / frame.cell_height();
  const double steepest = std::tan(slopes.max_slope * std::numbers::pi / 180);
  const double cost_of_gradient = (slopes.steep_cost - 1) / steepest;
  std::vector<float> cells = take_values(std::move(raster), place.top_down);

  std::vector<BlockCause> causes;

  // The elevations of three rows, each with a missing cell at either end.
  const auto width = static_cast<std::size_t>(frame.width);
  std::vector<float> below(width + 2, blocked);
  std::vector<float> here = below;
  std::vector<float> above = below;
  std::copy_n(cells.begin(), width, above.begin() + 1);
  for (int y = 0; y < frame.height; ++y) {
    below.swap(here);
    here.swap(above);
    float* const row = &cells[frame.index({0, y})];
    if (y + 1 < frame.height) {
      std::copy_n(row + width, width, above.begin() + 1);
    } else {
      std::fill(above.begin(), above.end(), blocked);
    }
    for (std::size_t x = 1; x <= width; ++x) {
      const double by_x = rise(here[x - 1], here[x], here[x + 1]) * per_x;
      const double by_y = rise(below[x], here[x], above[x]) * per_y;
      const double gradient = std::sqrt(by_x * by_x + by_y * by_y);
      const bool passable = std::isfinite(here[x]) && gradient <= steepest * (1 + 1e-9);
      row[x - 1] = passable ? static_cast<float>(1 + cost_of_gradient * gradient) : blocked;
      if (passable) continue;
      causes.resize(cells.size());
      causes[frame.index({0, y}) + x - 1] =
          std::isfinite(here[x]) ? BlockCause::too_steep : BlockCause::no_data;
    }
  }
  return {frame, std::move(cells), std::move(causes)};
}

}  // namespace vernier::raster
