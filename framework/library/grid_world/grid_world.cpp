#include "grid_world/grid_world.hpp"

#include <fmt/core.h>

#include <numbers>
#include <vernier/segment.hpp>

#include "grid_world/cells.hpp"
#include "grid_world/diagnosis.hpp"
#include "grid_world/escape.hpp"
#include "grid_world/lon_lat.hpp"
#include "grid_world/map_view.hpp"
#include "io/escape.hpp"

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

void check_yaw(double yaw, Context context) {
  if (std::abs(yaw) > 1e5)
    throw Error(Status::invalid_query, "the goal has a yaw that is absurdly large");
  if (std::abs(yaw) > 7 && yaw == std::round(yaw))
    context.warn(
        fmt::format("the goal's yaw of {} looks like degrees, and is taken as radians", yaw));
}

std::unique_ptr<World> make_grid_world(const WorldParts& parts, CallContext& call) {
  const Object robot = parts.loaded.robot;
  if (robot.find<Robot>()->space().dimension() != (robot.find<Vehicle>() ? 3 : 2) ||
      robot.find<Geometry>()) {
    throw InputError(
        fmt::format("{}: {} does not move in the plane of a map of cells; an arm needs a 3-D scene",
                    parts.robot_choice->where, parts.robot_choice->plugin->title()));
  }
  return std::make_unique<GridWorld>(parts, call);
}

}  // namespace

const WorldKind grid_world_kind{VERNIER_GRID_ID, nullptr, {"disc", "vehicle"},
                                "grid",          nullptr, make_grid_world};

GridWorld::GridWorld(const WorldParts& parts, CallContext& call)
    : World(parts, parts.loaded.robot.find<Robot>()->space()),
      map_grid_(parts.loaded.map.find<Grid>()),
      causes_(parts.loaded.map.find<BlockCauses>()),
      geography_(parts.loaded.map.find<Geography>()),
      may_escape_(parts.robot_choice->value()["escape"].boolean()) {
  if (!map_grid_)
    throw Error(Status::plugin_error, parts.map_title + " does not offer " VERNIER_GRID_ID);
  if (may_escape_ && chassis() != nullptr)
    parts.robot_choice->value()["escape"].refuse("it is for a round robot");
  load_checker(call);
  inflated_ = dependencies().checker.find<Grid>();
  set_path_costs(*this);
  if (const double unit = geography_ ? geography_->length_unit() : 1;
      unit != 1 && space().radius > 0 && chassis() == nullptr) {
    call.context().warn(fmt::format(
        "the map's lengths are in {0}, and so is the robot's radius: {1} is {2:.4g} m; for {1} m, "
        "write {3:.4g}",
        std::abs(unit - 0.3048) < 1e-4 ? "feet" : fmt::format("units of {:.6g} m", unit),
        space().radius, space().radius * unit, space().radius / unit));
  }
}

std::unique_ptr<GridWorld> GridWorld::on_other_map(Object map, CallContext& call) const {
  return std::make_unique<GridWorld>(WorldParts{{parts_.loaded.files, map, dependencies().robot},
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
  // A plugin's map takes one cost or cause at a time.
  call.invoke("the map", [&] {
    if (parts_.own_map) return parts_.own_map->paste(window, corner);
    const GridView held = map().view();
    const GridView given = window.view();
    for (int y = box.y0; y < box.y1; ++y) {
      for (int x = box.x0; x < box.x1; ++x) {
        const Cell in_window{x - corner.x, y - corner.y};
        const Box cell{x, y, x + 1, y + 1};
        const float cost = given.cost(in_window);
        if (cost == blocked && causes_) {
          const BlockCause cause = window.cause_at(in_window);
          const bool is_known = !held.is_free({x, y}) && causes_->cause_at({x, y}) == cause;
          if (is_known || causes_->block(cell, cause)) continue;
        } else if (cost == held.cost({x, y})) {
          continue;
        }
        target->fill(cell, cost, call.context());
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
        parts_.own_map->copy(box, costs);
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

Task GridWorld::resolve_on_map(const Query& query, Context context) const {
  if (chassis() == nullptr) return World::resolve(query, context);
  if (query.tolerance != 0)
    throw Error(Status::invalid_query,
                "'tolerance' is for a round robot; a vehicle may have several 'goals'");
  // A goal with no heading is given one, so that it resolves as any other does.
  Query whole = query;
  std::vector<bool> lacks_heading;
  const auto complete = [&](auto& goal) {
    auto* const values = std::get_if<State>(&goal);
    auto* const named = std::get_if<JointValues>(&goal);
    // Any third name is taken for an attempt at a heading, and is refused if it is none.
    lacks_heading.push_back(values != nullptr ? values->size() == 2
                                              : named != nullptr && named->size() == 2 &&
                                                    !find_value(*named, "yaw"));
    if (values != nullptr && values->size() == 3) check_yaw(values->back(), context);
    if (lacks_heading.back() && values != nullptr) values->push_back(0);
    if (lacks_heading.back() && named != nullptr) named->emplace("yaw", 0);
  };
  if (whole.goals.empty()) complete(whole.goal);
  std::ranges::for_each(whole.goals, complete);
  Task task = World::resolve(whole, context);
  for (std::size_t i = 0; i < task.goals.size(); ++i) {
    State& state = task.goals[i].state;
    task.goals[i].takes_any_heading = lacks_heading[i];
    if (lacks_heading[i] && !task.start.empty())
      state[2] = std::atan2(state[1] - task.start[1], state[0] - task.start[0]);
  }
  return task;
}

void GridWorld::require_valid(const State& state, End end, CallContext& call) const {
  if (geography_) refuse_if_misread(to_point(state), end, *geography_, map().frame());
  // A checker with a grid speaks first, since it knows the nearest free point.
  if (!inflated_) require_within_limits(state, end);
  try {
    require_free(state, end, /*show_state=*/true, call);
  } catch (const Error& error) {
    if (error.status() != Status::invalid_start) throw;
    throw Error(error.status(), error.what() + advice_on_escape(to_point(state)));
  }
  require_within_limits(state, end);
}

std::string GridWorld::advice_on_escape(Point start) const {
  if (map().state().sparse || chassis() != nullptr) return "";
  const Escape escape(map().view(), causes(), planning_grid().view(), start, space().radius);
  if (!escape.is_needed()) return "";
  if (escape.find_end())
    return may_escape_ ? "; robot.escape is for `plan`, not a drive"
                       : "; robot.escape = true lets `plan` drive out of it";
  return may_escape_
             ? "; robot.escape finds no short, straight way out that leads away from obstacles"
             : "";
}

const Regions& GridWorld::regions() const {
  if (!regions_ || known_revision_ != map().state().revision) {
    known_revision_ = map().state().revision;
    regions_.emplace(planning_grid().view());
    hints_.clear();
  }
  return *regions_;
}

std::optional<State> GridWorld::way_out(const Endpoints& ends) const {
  if (!may_escape_) return std::nullopt;
  const Escape escape(map().view(), causes(), planning_grid().view(), to_point(ends.start),
                      space().radius);
  if (!escape.is_needed()) return std::nullopt;
  // The nearest free cell may be in a pocket that leads nowhere.
  auto end =
      escape.find_end([&](Point point) { return regions().connects(point, to_point(ends.goal)); });
  if (!end) end = escape.find_end();
  return end ? std::optional(State{end->x, end->y}) : std::nullopt;
}

std::optional<State> GridWorld::nearest_reachable(const Endpoints& ends, double tolerance) const {
  const auto end = regions().nearest(to_point(ends.start), to_point(ends.goal), tolerance);
  return end ? std::optional(State{end->x, end->y}) : std::nullopt;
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

std::string GridWorld::caution() const {
  const double overlap =
      inflated_ && space().radius > 0 && chassis() == nullptr ? greatest_overlap(*this) : 0;
  if (overlap <= 1e-9 * space().radius) return "";
  return fmt::format(R"(the robot's body may overlap blocked cells by up to {}{})",
                     spell_number(overlap),
                     parts_.checker_choice->value().has("measure")
                         ? R"(; checker.measure = "edges" keeps it off them)"
                         : "");
}

std::function<State(std::mt19937_64&)> GridWorld::sampler() const {
  std::vector<Cell> region = largest_region(planning_grid().view());
  if (region.empty()) throw Error(Status::invalid_query, "the robot is free nowhere");
  return [this, cells = std::move(region)](std::mt19937_64& random) {
    const Point point = map().frame().to_world(cells[random() % cells.size()]);
    State state{point.x, point.y};
    if (chassis() != nullptr) state.push_back(std::numbers::pi * (2 * random_unit(random) - 1));
    return state;
  };
}

double GridWorld::length(const Path& path) const {
  if (chassis() == nullptr) return World::length(path);
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i)
    sum += std::hypot(path[i][0] - path[i - 1][0], path[i][1] - path[i - 1][1]);
  return sum;
}

std::vector<std::string> GridWorld::joint_names() const {
  if (chassis() == nullptr) return {};
  return {"x", "y", "yaw"};
}

double GridWorld::cost(const Path& path, double length) const {
  // Only a checker that planned on this very grid is trusted to have kept off its blocked cells.
  if (const GridState state = planning_grid().state(); state.uniform() && inflated_) {
    return length * state.min_cost;
  }
  const GridView view = planning_grid().view();
  double sum = 0;
  GridPoint from = view.frame.to_grid(to_point(path.front()));
  const bool escapes = may_escape_ && !free_cell_at(view, from);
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
