#include "costs.hpp"

#include <numbers>
#include <utility>
#include <vernier/grid.hpp>

namespace vernier::raster {
namespace {

/// Returns scaled values in the frame's order of rows. A cell with no data is `blocked`.
std::vector<float> read_values(RasterFile& file, Box box, bool top_down) {
  const Header& header = file.header;
  std::vector<float> values = file.read(box);
  for (float& value : values) {
    const bool missing = value == header.no_data || value == blocked || std::isnan(value);
    value = missing ? blocked : narrow(value * header.scale + header.offset);
  }
  const int height = box.y1 - box.y0;
  const auto row = [&](int y) { return values.begin() + std::ptrdiff_t{y} * (box.x1 - box.x0); };
  for (int y = 0; top_down && y < height / 2; ++y) {
    std::swap_ranges(row(y), row(y + 1), row(height - 1 - y));
  }
  return values;
}

/// Returns the rise per cell, by central differences where both neighbours have data.
double rise(double before, double here, double after) {
  if (std::isfinite(before)) return std::isfinite(after) ? (after - before) / 2 : here - before;
  return std::isfinite(after) ? after - here : 0;
}

/// Holds the heights in three rows, each with a missing cell added at either end.
struct ThreeRows {
  std::vector<float> below;
  std::vector<float> here;
  std::vector<float> above;

  explicit ThreeRows(std::size_t width) : below(width + 2, blocked), here(below), above(below) {}

  /// `next` is null past the last row.
  void move_up(const float* next) {
    below.swap(here);
    here.swap(above);
    if (next != nullptr) {
      std::copy_n(next, above.size() - 2, above.begin() + 1);
    } else {
      std::ranges::fill(above, blocked);
    }
  }

  /// Returns the greatest step to any of the eight neighbours, minus the rounding error of floats.
  double greatest_step(std::size_t x) const {
    double greatest = 0;
    for (const std::vector<float>* row : {&below, &here, &above}) {
      for (const double other : std::span(*row).subspan(x - 1, 3)) {
        if (std::isfinite(other)) greatest = std::max(greatest, std::abs(other - here[x]));
      }
    }
    return greatest - (std::abs(here[x]) + greatest) * std::numeric_limits<float>::epsilon();
  }
};

/// A path pays nothing for the corner between two cells, so a diagonal line of them would be free.
void join_barriers(const Frame& frame, float barrier, std::vector<float>& costs) {
  std::vector<std::pair<std::size_t, float>> raised;
  // The first two cells are diagonal neighbours, and so are the last two.
  const auto join = [&](std::size_t a, std::size_t b, std::size_t c, std::size_t d) {
    const float price = std::min(costs[a], costs[b]);
    if (price >= barrier && price < blocked && std::max(costs[c], costs[d]) < barrier)
      raised.emplace_back(costs[c] > costs[d] ? c : d, price);
  };
  for (int y = 0; y + 1 < frame.height; ++y) {
    for (int x = 0; x + 1 < frame.width; ++x) {
      const std::size_t low = frame.index({x, y});
      const std::size_t high = frame.index({x, y + 1});
      join(low, high + 1, low + 1, high);
      join(low + 1, high, low, high + 1);
    }
  }
  for (const auto& [index, price] : raised) costs[index] = std::max(costs[index], price);
}

}  // namespace

Ground costs_from_values(RasterFile& file, Box box, const ValueCosts& rules, const Source& source) {
  const auto [frame, top_down] = georeference(file.header, box, source);
  std::vector<float> costs = read_values(file, box, top_down);
  for (float& cost : costs) cost = cost >= 0 ? std::max(cost, narrow(rules.min_cost)) : cost;
  const auto bad = std::find_if(costs.begin(), costs.end(), [](float cost) { return !(cost > 0); });
  if (bad == costs.end()) {
    std::vector<BlockCause> causes(std::ranges::count(costs, blocked) > 0 ? costs.size() : 0,
                                   BlockCause::no_data);
    if (rules.barrier_cost) join_barriers(frame, narrow(*rules.barrier_cost), costs);
    return {{frame, std::move(costs), std::move(causes)}};
  }

  const auto index = bad - costs.begin();
  const Cell cell{static_cast<int>(index % frame.width), static_cast<int>(index / frame.width)};
  const Point at = frame.to_world(cell);
  source.refuse(fmt::format(
      "the cell in row {}, column {}, at ({:.10g}, {:.10g}), costs {}. A cost must be a number "
      "above zero; {}to block such cells, make that the no-data value with map.no_data",
      top_down ? box.y1 - cell.y : box.y0 + cell.y + 1, box.x0 + cell.x + 1, at.x, at.y, *bad,
      *bad == 0 ? "if 0 is the cheapest ground, give it a small cost with map.min_cost; " : ""));
}

Ground costs_from_slopes(RasterFile& file, Box box, const SlopeCosts& slopes,
                         const Source& source) {
  const auto [frame, top_down] = georeference(file.header, box, source);
  const double per_x = slopes.height_factor / frame.cell_width();
  const double per_y = slopes.height_factor / frame.cell_height();
  const double steepest = std::tan(slopes.max_slope * std::numbers::pi / 180);
  const double cost_of_gradient = (slopes.steep_cost - 1) / steepest;

  // The cells around a window give those at its edge the slopes that they have in the whole file.
  const Box read{std::max(box.x0 - 1, 0), std::max(box.y0 - 1, 0),
                 box.x1 + (box.x1 < file.header.width ? 1 : 0),
                 box.y1 + (box.y1 < file.header.height ? 1 : 0)};
  std::vector<float> cells = read_values(file, read, top_down);
  const auto stride = static_cast<std::size_t>(read.x1 - read.x0);
  const int first_row = top_down ? read.y1 - box.y1 : box.y0 - read.y0;
  const auto heights_of = [&](int y) {
    y += first_row;
    return y >= 0 && y < read.y1 - read.y0 ? &cells[y * stride] : nullptr;
  };

  // Costs overwrite heights that are in `rows` already.
  std::vector<BlockCause> causes;
  std::vector<float> heights(frame.cell_count());
  bool has_marker = false;
  ThreeRows rows(stride);
  rows.move_up(heights_of(-1));
  rows.move_up(heights_of(0));
  for (int y = 0; y < frame.height; ++y) {
    rows.move_up(heights_of(y + 1));
    for (int column = 0; column < frame.width; ++column) {
      const std::size_t x = static_cast<std::size_t>(column) + (box.x0 - read.x0) + 1;
      const float here = rows.here[x];
      const double by_x = rise(rows.here[x - 1], here, rows.here[x + 1]) * per_x;
      const double by_y = rise(rows.below[x], here, rows.above[x]) * per_y;
      const double gradient = std::sqrt(by_x * by_x + by_y * by_y);
      const bool passable =
          std::isfinite(here) &&
          (gradient <= steepest * (1 + 1e-9) || !slopes.blocks_steep_cells) &&
          !(slopes.max_step && rows.greatest_step(x) * slopes.height_factor > *slopes.max_step);
      const std::size_t index = frame.index({column, y});
      has_marker = has_marker || here == -9999 || here == -32768;
      heights[index] = narrow(here * slopes.height_factor);
      cells[index] = passable ? narrow(1 + cost_of_gradient * gradient) : blocked;
      if (passable) continue;
      causes.resize(frame.cell_count());
      causes[index] = std::isfinite(here) ? BlockCause::too_steep : BlockCause::no_data;
    }
  }
  cells.resize(frame.cell_count());
  if (has_marker)
    source.warn("it has heights of -9999 or -32768, which often mean no data; set map.no_data");
  return {{frame, std::move(cells), std::move(causes)}, {frame, std::move(heights)}};
}

}  // namespace vernier::raster
