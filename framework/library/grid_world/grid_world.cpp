#include "grid_world/grid_world.hpp"

#include <fmt/core.h>

#include <vernier/ros_grids.hpp>
#include <vernier/segment.hpp>

#include "grid_world/cells.hpp"
#include "grid_world/diagnosis.hpp"
#include "grid_world/disc_world.hpp"
#include "grid_world/lon_lat.hpp"
#include "grid_world/map_view.hpp"
#include "grid_world/vehicle_world.hpp"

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

std::unique_ptr<GridWorld> world_for_robot(const WorldParts& parts, CallContext& call) {
  const Object robot = parts.loaded.robot;
  const bool is_vehicle = robot.find<Vehicle>() != nullptr;
  if (robot.find<Robot>()->space().dimension() != (is_vehicle ? 3 : 2) || robot.find<Geometry>()) {
    throw InputError(
        fmt::format("{}: {} does not move in the plane of a map of cells; an arm needs a 3-D scene",
                    parts.robot_choice->where, parts.robot_choice->plugin->title()));
  }
  if (is_vehicle) return std::make_unique<VehicleWorld>(parts, call);
  return std::make_unique<DiscWorld>(parts, call);
}

std::unique_ptr<World> make_grid_world(const WorldParts& parts, CallContext& call) {
  return world_for_robot(parts, call);
}

}  // namespace

const WorldKind grid_world_kind{VERNIER_GRID_ID, nullptr, {"disc", "vehicle"},
                                "grid",          nullptr, make_grid_world};

GridWorld::GridWorld(const WorldParts& parts, CallContext& call)
    : World(parts, parts.loaded.robot.find<Robot>()->space()),
      map_grid_(parts.loaded.map.find<Grid>()),
      causes_(parts.loaded.map.find<BlockCauses>()),
      geography_(parts.loaded.map.find<Geography>()) {
  if (const auto escape = robot_option("escape")) may_escape_ = escape->boolean();
  if (!map_grid_)
    throw Error(Status::plugin_error, parts.map_title + " does not offer " VERNIER_GRID_ID);
  load_checker(call);
  inflated_ = dependencies().checker.find<Grid>();
  set_path_costs(*this);
  if (parts.own_map) warn_if_published_costmap(*parts.own_map, call.context());
}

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

std::unique_ptr<GridWorld> GridWorld::on_other_map(Object map, CallContext& call) const {
  return world_for_robot({{parts_.loaded.files, map, dependencies().robot},
                          parts_.robot_choice,
                          parts_.checker_choice},
                         call);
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

void GridWorld::check_query(const Query& query, Context context) const {
  resolve_on_map(query, context);
}

Task GridWorld::resolve(const Query& query, Context context) const {
  if (!geography_) return resolve_on_map(query, context);
  return resolve_on_map(in_map_coordinates(query, *geography_, map().frame()), context);
}

void GridWorld::require_valid(const State& state, End end, CallContext& call) const {
  if (geography_) refuse_if_misread(to_point(state), end, *geography_, map().frame());
  // A checker with a grid speaks first, since it knows the nearest free point.
  if (!inflated_) require_within_limits(state, end);
  require_free(state, end, /*show_state=*/true, call);
  require_within_limits(state, end);
}

const Regions& GridWorld::regions() const {
  if (!regions_ || known_revision_ != map().state().revision) {
    known_revision_ = map().state().revision;
    regions_.emplace(planning_grid().view());
    hints_.clear();
  }
  return *regions_;
}

std::string GridWorld::hint_for(const Endpoints& ends, CallContext& /*call*/) const {
  // A hint takes a few copies of the map.
  constexpr std::size_t most_cells = 50'000'000;
  if (!causes_ || map().frame().cell_count() > most_cells) return "";
  const Endpoints from_free{way_out(ends).value_or(ends.start), ends.goal};
  const auto start = regions().region_at(to_point(from_free.start));
  const auto goal = regions().region_at(to_point(ends.goal));
  if (!start || !goal || start == goal) return "";
  const auto [hint, is_new] = hints_.try_emplace({*start, *goal});
  // Loading the checker has given its warnings already.
  const Hooks quiet{[](const std::string&) {}};
  CallContext call(quiet);
  if (is_new) hint->second = what_is_in_the_way(*this, from_free, call);
  return hint->second;
}

std::function<State(std::mt19937_64&)> GridWorld::sampler() const {
  std::vector<Cell> region = largest_region(planning_grid().view());
  if (region.empty()) throw Error(Status::invalid_query, "the robot is free nowhere");
  return [this, cells = std::move(region)](std::mt19937_64& random) {
    const Point point = map().frame().to_world(cells[random() % cells.size()]);
    return State{point.x, point.y};
  };
}

double GridWorld::cost(const Path& path, double length) const {
  // Only a checker that planned on this very grid is trusted to have kept off its blocked cells.
  if (const GridState state = planning_grid().state(); state.uniform() && inflated_) {
    return length * state.min_cost;
  }
  const GridView view = planning_grid().view();
  double sum = 0;
  GridPoint from = view.frame.to_grid(to_point(path.front()));
  const bool escapes = may_escape() && !free_cell_at(view, from);
  for (std::size_t i = 1, count = path.size(); i < count; ++i) {
    const GridPoint to = view.frame.to_grid(to_point(path[i]));
    const double cost = segment_cost(view, from, to).cost;
    // On the way out of the inflation, its cells count as much as the most that any other can.
    sum += escapes && cost == blocked
               ? view.frame.length(from, to) * planning_grid().state().max_cost
               : cost;
    from = to;
  }
  return sum;
}

std::string GridWorld::summary() const {
  return fmt::format("a map of {} x {} cells", map().frame().width, map().frame().height);
}

View GridWorld::draw(const Subject& subject) const { return draw_map(*this, subject); }
std::string GridWorld::to_viewer(const Subject& subject) const {
  return map_viewer(*this, subject);
}

}  // namespace vernier::host
