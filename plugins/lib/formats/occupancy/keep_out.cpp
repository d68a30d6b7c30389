#include "lib/formats/occupancy/keep_out.hpp"

#include <filesystem>

#include "cells/polygon_cells.hpp"
#include "lib/formats/occupancy/map_file.hpp"
#include "lib/formats/occupancy/zone_coordinates.hpp"
#include "text/text.hpp"

namespace vernier::occupancy {
namespace {

/// Calls `visit(box)` for the cells that a segment passes, each grown by `margin` cells.
template <class Visit>
void for_cells_along(const Frame& frame, GridPoint a, GridPoint b, double margin,
                     const Visit& visit) {
  if (a.y > b.y) std::swap(a, b);
  const int past = clamped_cell(std::ceil(b.y + margin), frame.height);
  for (int y = clamped_cell(std::floor(a.y - margin), frame.height); y < past; ++y) {
    const auto x_at = [&](double height, double if_level) {
      return a.y == b.y ? if_level
                        : std::lerp(a.x, b.x, std::clamp((height - a.y) / (b.y - a.y), 0.0, 1.0));
    };
    const auto [left, right] = std::minmax({x_at(y - margin, a.x), x_at(y + 1 + margin, b.x)});
    const Box run{clamped_cell(std::floor(left - margin), frame.width), y,
                  clamped_cell(std::ceil(right + margin), frame.width), y + 1};
    if (!is_empty(run)) visit(run);
  }
}

/// A polygon covers the cells that it overlaps, and not those that it only touches. A line or a
/// point has no inside, and covers those too.
template <class Visit>
void for_cells_under(const Frame& frame, const Figure& figure, const Visit& visit) {
  constexpr double tolerance = 1e-6;
  std::vector<Ring> rings;
  for (const std::vector<Point>& part : figure.parts) {
    Ring& ring = rings.emplace_back();
    for (const Point& point : part) ring.push_back(frame.to_grid(point));
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const std::size_t next = i + 1 < ring.size() ? i + 1 : figure.is_polygon ? 0 : i;
      for_cells_along(frame, ring[i], ring[next], figure.is_polygon ? -tolerance : tolerance,
                      visit);
    }
  }
  if (figure.is_polygon) for_centres_inside(frame, rings, visit);
}

}  // namespace

void ZonedGrid::declare(Parameters& parameters) {
  parameters.path("keepout", "Zones that the robot must not enter: ROS masks (.yaml), or GeoJSON")
      .list();
}

ZonedGrid::ZonedGrid(CostGrid map, const Setup& setup, const Geography* geography)
    : CostGrid(std::move(map)) {
  if (!setup.has("keepout")) return;
  zones_.resize(frame().cell_count());
  for (const Value& file : setup["keepout"].items()) {
    const std::string extension = text::extension_of(file.text());
    const bool is_mask = extension == ".yaml" || extension == ".yml";
    if (!is_mask && !extension.ends_with("json"))
      setup["keepout"].refuse("give a ROS mask's .yaml file or a .geojson file, not " +
                              file.text());
    if (is_mask ? add_mask(file.text(), setup) : add_geojson(file.text(), setup, geography))
      continue;
    setup.context().warn(
        file.text() + ": it has no zone that lies on the map; its coordinates must be the map's" +
        (is_mask                ? ", and pixels between its thresholds count only with mode: scale"
         : geography != nullptr ? ", or longitude and latitude"
                                : ""));
  }
}

// As in Nav2's keepout filter, a mask's unknown cells mean nothing, and an occupancy below 100 is a
// cost.
bool ZonedGrid::add_mask(const std::string& path, const Setup& setup) {
  // The cost at an occupancy of 100, over that of open floor. It is the inflation's default.
  constexpr float weight = 4;
  const OccupancyGrid mask = read_map_file(path, Content::mask, setup.files(), setup.context());
  bool touches_map = false;
  for (int y = 0; y < mask.frame.height; ++y) {
    const std::int8_t* const row = &mask.values[mask.frame.index({0, y})];
    for (int x = 0, past = 0; x < mask.frame.width; x = past) {
      while (past < mask.frame.width && row[past] == row[x]) ++past;
      if (row[x] <= 0) continue;
      const auto corner = [&](int column, int line) {
        return mask.frame.to_world(GridPoint{1.0 * column, 1.0 * line});
      };
      const float cost = 1 + weight * static_cast<float>(row[x]) / 100;
      for_cells_under(
          frame(), {{{corner(x, y), corner(past, y), corner(past, y + 1), corner(x, y + 1)}}, true},
          [&](Box run) {
            touches_map = true;
            if (row[x] == 100) return keep_out_of(run);
            for (int at = run.x0; at < run.x1; ++at) {
              if (costs()[frame().index({at, run.y0})] < cost)
                set({at, run.y0, at + 1, run.y1}, cost);
            }
          });
    }
  }
  return touches_map;
}

bool ZonedGrid::add_geojson(const std::string& path, const Setup& setup,
                            const Geography* geography) {
  const GeoJson file = read_geojson(path, setup.files(), setup.context());
  if (geography == nullptr) return add_figures(file.figures);
  // A reading that misses the map changes nothing.
  return std::ranges::any_of(readings_of(file, path, *geography, frame()),
                             [&](const auto& figures) { return add_figures(figures); });
}

bool ZonedGrid::add_figures(const std::vector<Figure>& figures) {
  bool touches_map = false;
  for (const Figure& figure : figures) {
    for_cells_under(frame(), figure, [&](Box run) {
      touches_map = true;
      keep_out_of(run);
    });
  }
  return touches_map;
}

void ZonedGrid::keep_out_of(Box box) {
  for (int x = box.x0; x < box.x1; ++x) {
    const std::size_t index = frame().index({x, box.y0});
    if (zones_[index] != Zone::none) continue;
    const bool is_obstacle =
        costs()[index] == blocked && cause_at({x, box.y0}) == BlockCause::obstacle;
    zones_[index] = is_obstacle ? Zone::over_obstacle : Zone::over_other;
  }
  set(box, blocked);
}

template <class Edit>
void ZonedGrid::edit_outside_zones(Box box, Edit edit) {
  if (zones_.empty()) return edit(box);
  for (int y = box.y0; y < box.y1; ++y) {
    const Zone* const row = &zones_[frame().index({0, y})];
    for (int x = box.x0, past = x; x < box.x1; x = past) {
      while (past < box.x1 && row[past] == row[x]) ++past;
      if (row[x] == Zone::none) edit(Box{x, y, past, y + 1});
    }
  }
}

void ZonedGrid::fill(Box box, float cost, Context /*context*/) {
  edit_outside_zones(box, [&](Box part) { set(part, cost); });
}

bool ZonedGrid::block_cells(Box box, BlockCause cause) {
  edit_outside_zones(box, [&](Box part) { CostGrid::block_cells(part, cause); });
  return true;
}

void ZonedGrid::read_causes(Box box, BlockCause* out) const {
  CostGrid::read_causes(box, out);
  for (int y = box.y0; y < box.y1 && !zones_.empty(); ++y) {
    for (int x = box.x0; x < box.x1; ++x, ++out) {
      if (zones_[frame().index({x, y})] == Zone::over_other) *out = BlockCause::keep_out;
    }
  }
}

}  // namespace vernier::occupancy
