// The members of GridWorld that change its map.
#include <fmt/format.h>

#include "cells/published_costmap.hpp"
#include "grid_world/cells.hpp"
#include "grid_world/grid_world.hpp"

namespace vernier::host {
namespace {

bool is_cost(double cost) { return cost == blocked || (cost >= 1e-30 && cost <= 1e30); }

/// `cell` may be empty.
[[noreturn]] void refuse_cost(double cost, const std::optional<Cell>& cell) {
  throw Error(Status::invalid_query,
              fmt::format("a change gives the cost {}{}; a cost must be above zero (from 1e-30 to "
                          "1e30), or \"blocked\"",
                          cost, cell ? fmt::format(" for cell ({}, {})", cell->x, cell->y) : ""));
}

/// Throws for a bad change.
std::vector<Box> cells_of(const Change& change, const Frame& frame) {
  if (!std::isfinite(change.from.x + change.from.y + change.to.x + change.to.y)) {
    throw Error(Status::invalid_query, "a change's box is not finite");
  }
  const auto is_sensible = [](Point corner) {
    return std::abs(corner.x) + std::abs(corner.y) < 1e30;
  };
  if (!change.polygon.empty() &&
      (change.polygon.size() < 3 || !std::ranges::all_of(change.polygon, is_sensible))) {
    throw Error(Status::invalid_query, "a change's polygon needs three or more finite corners");
  }
  std::vector<Box> boxes = change.polygon.empty() ? cells_within(frame, change.from, change.to)
                                                  : cells_within(frame, change.polygon);
  if (is_cost(change.cost)) return boxes;
  refuse_cost(change.cost,
              boxes.empty() ? std::nullopt : std::optional(Cell{boxes[0].x0, boxes[0].y0}));
}

std::string miss_warning(const Change& change, const Frame& frame) {
  const Point at = change.polygon.empty() ? change.from : change.polygon.front();
  const Point low = frame.to_world(GridPoint{});
  const Point high = frame.to_world(GridPoint{1.0 * frame.width, 1.0 * frame.height});
  return fmt::format(
      "the change at ({}, {}) holds the centre of no cell, and so does nothing; the map runs from "
      "({:.10g}, {:.10g}) to ({:.10g}, {:.10g}) in cells of {:.6g}",
      at.x, at.y, low.x, low.y, high.x, high.y, frame.step_x);
}

/// The cell of the map at which a window begins.
Cell corner_of(const Frame& window, const Frame& map) {
  // In cells. ROS keeps a map's resolution in single precision.
  constexpr double tolerance = 0.01;
  const GridPoint first = map.to_grid(window.origin);
  const Cell corner{static_cast<int>(std::lround(std::clamp(first.x, -1e9, 1e9))),
                    static_cast<int>(std::lround(std::clamp(first.y, -1e9, 1e9)))};
  for (const Cell cell : {Cell{0, 0}, {window.width, 0}, {0, window.height}}) {
    const GridPoint at = map.to_grid(window.to_world(GridPoint{1.0 * cell.x, 1.0 * cell.y}));
    if (std::hypot(at.x - corner.x - cell.x, at.y - corner.y - cell.y) <= tolerance) continue;
    throw Error(Status::invalid_query,
                "the window's cells do not line up with the map's; give it the map's steps and "
                "yaw, and an origin at a cell's corner");
  }
  return corner;
}

}  // namespace

void GridWorld::warn_if_published_costmap(const CostGrid& given, Context context) {
  // A sparse map must not be made whole just to be looked at.
  if (has_warned_of_costmap_ || given.state().sparse || !looks_like_published_costmap(given))
    return;
  has_warned_of_costmap_ = true;
  context.warn(
      "this occupancy grid looks like a costmap that Nav2 published, where 99 means that the robot "
      "touches an obstacle, but paths may cross its cells of 99; if it is a costmap, use "
      "grid_from_published_costmap, or Grid.from_published_costmap in Python");
}

std::shared_ptr<GridEditor> GridWorld::editor() const {
  if (auto found = parts_.loaded.map.find<GridEditor>()) return found;
  throw Error(Status::invalid_query, "this map takes no changes");
}

void GridWorld::change(const Query& query, CallContext& call) {
  if (!query.scene_changes.empty() || !query.hold.empty()) {
    throw Error(Status::invalid_query,
                "a map of cells has no objects to change and no joints to hold; its changes have "
                "'box' and 'cost'");
  }
  const std::vector<Change>& changes = query.changes;
  if (changes.empty()) return;
  const auto target = editor();
  std::vector<std::vector<Box>> cells;
  cells.reserve(changes.size());
  for (const Change& change : changes) cells.push_back(cells_of(change, map().frame()));
  call.invoke("the map", [&] {
    for (std::size_t i = 0; i < changes.size(); ++i) {
      for (const Box& box : cells[i])
        target->fill(box, static_cast<float>(changes[i].cost), call.context());
    }
  });
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (cells[i].empty()) call.context().warn(miss_warning(changes[i], map().frame()));
  }
  update_checker(call);
}

World::RollBack GridWorld::checkpoint(std::span<const Query> queries, CallContext& /*call*/) {
  std::vector<CostGrid> windows;
  const auto save = [&](Box box) {
    Frame frame = map().frame();
    frame.origin = frame.to_world(GridPoint{1.0 * box.x0, 1.0 * box.y0});
    frame.width = box.x1 - box.x0;
    frame.height = box.y1 - box.y0;
    std::vector<float> costs(frame.cell_count());
    std::vector<BlockCause> causes(causes_ ? costs.size() : 0);
    map().read(box, costs.data());
    if (causes_) causes_->read_causes(box, causes.data());
    windows.emplace_back(frame, std::move(costs), std::move(causes));
  };
  for (const Query& query : queries) {
    for (const Change& change : query.changes)
      std::ranges::for_each(cells_of(change, map().frame()), save);
  }
  return [this, saved = std::move(windows)](CallContext& call) {
    for (const CostGrid& window : saved) paste(window, call);
  };
}

void GridWorld::paste(const CostGrid& window, CallContext& call) {
  const auto target = editor();
  const Frame& frame = window.frame();
  const Cell corner = corner_of(frame, map().frame());
  for (const float bound : {window.state().min_cost, window.state().max_cost}) {
    if (!is_cost(bound)) refuse_cost(bound, std::nullopt);
  }
  const Box box =
      map().frame().clip({corner.x, corner.y, corner.x + frame.width, corner.y + frame.height});
  if (is_empty(box))
    return call.context().warn("the window lies outside the map, and so changes nothing");
  warn_if_published_costmap(window, call.context());
  // A plugin's map takes one cost or cause at a time.
  call.invoke("the map", [&] {
    if (parts_.own_map) return detail::Patcher::paste(*parts_.own_map, window, corner);
    const GridView held = map().view();
    const GridView given = window.view();
    for (int y = box.y0; y < box.y1; ++y) {
      for (int x = box.x0; x < box.x1; ++x) {
        const Cell in_window{x - corner.x, y - corner.y};
        const Box cell{x, y, x + 1, y + 1};
        const float cost = given.cost(in_window);
        if (cost != held.cost({x, y})) target->fill(cell, cost, call.context());
        if (cost < blocked || !causes_ || held.is_free({x, y})) continue;
        const BlockCause cause = window.cause_at(in_window);
        if (causes_->cause_at({x, y}) != cause) causes_->block_cells(cell, cause);
      }
    }
  });
  update_checker(call);
}

void GridWorld::replace_costs(std::span<const float> costs, CallContext& call) {
  const auto target = editor();
  const Frame& frame = map().frame();
  if (costs.size() != frame.cell_count()) {
    throw Error(Status::invalid_query,
                fmt::format("there are {} costs, for {}", costs.size(), summary()));
  }
  if (const auto bad = std::ranges::find_if_not(costs, is_cost); bad != costs.end()) {
    const auto [y, x] = std::div(static_cast<int>(bad - costs.begin()), frame.width);
    refuse_cost(*bad, Cell{x, y});
  }
  // A plugin's map takes one cost at a time. Our own takes a patch of any costs as one change.
  const std::vector<Box> boxes =
      differing_cells(map().view(), costs, /*one_cost_each=*/!parts_.own_map);
  call.invoke("the map", [&] {
    for (const Box& box : boxes) {
      if (parts_.own_map) {
        detail::Patcher::copy(*parts_.own_map, box, costs);
      } else {
        target->fill(box, costs[frame.index({box.x0, box.y0})], call.context());
      }
    }
  });
  if (!boxes.empty()) update_checker(call);
}

}  // namespace vernier::host
