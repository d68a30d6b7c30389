#include "grid_world/grid_world.hpp"

#include <fmt/format.h>

#include <vernier/segment.hpp>

#include "grid_world/diagnosis.hpp"
#include "grid_world/headings.hpp"
#include "grid_world/lon_lat.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

std::unique_ptr<World> make_grid_world(const WorldParts& parts, CallContext& call) {
  return std::make_unique<GridWorld>(parts, call);
}

}  // namespace

const WorldKind grid_world_kind{VERNIER_GRID_ID, nullptr, {"disc", "vehicle"},
                                "grid",          nullptr, make_grid_world};

std::unique_ptr<World> world_on_grid(const World& world, Object grid, CallContext& call) {
  const WorldParts& parts = world.parts();
  Dependencies loaded = parts.loaded;
  loaded.map = grid;
  loaded.robot = world.dependencies().robot;
  return make_grid_world({loaded, parts.robot_choice, parts.checker_choice}, call);
}

GridWorld::GridWorld(const WorldParts& parts, CallContext& call)
    : World(parts, parts.loaded.robot.find<Robot>()->space()),
      form_(form_of(parts.loaded.robot, space())),
      causes_(parts.loaded.map.find<BlockCauses>()),
      geography_(parts.loaded.map.find<Geography>()),
      elevation_(parts.loaded.map.find<Elevation>()) {
  if (elevation_ && (elevation_->flags() & VERNIER_ELEVATION_KNOWN) == 0) elevation_.reset();
  if (grid() == nullptr)
    throw Error(Status::plugin_error,
                parts.map_plugin->title() + " does not offer " VERNIER_GRID_ID);
  if (const auto escape = robot_option("escape")) {
    may_escape_ = escape->boolean();
    if (may_escape_ && form_ != StateForm::position && !is_vehicle())
      escape->refuse("it is for a round robot or a vehicle");
  }
  load_checker(call);
  if (form_ != StateForm::other) set_path_costs(*this);
  if (parts.own_map) warn_if_published_costmap(*parts.own_map, call.context());
  if (form_ == StateForm::position) warn_of_length_unit(call.context());
}

GridWorld::StateForm GridWorld::form_of(Object robot, const Space& space) {
  if (offers(robot, VERNIER_GEOMETRY_ID)) return StateForm::other;
  if (space.dimension() == 2) return StateForm::position;
  const bool has_heading =
      space.dimension() == 3 && (offers(robot, VERNIER_VEHICLE_ID) ||
                                 (space.joints[2].wraps && space.joints[2].name == "yaw"));
  return has_heading ? StateForm::position_and_heading : StateForm::other;
}

void GridWorld::warn_of_length_unit(Context context) const {
  const double unit = geography_ ? geography_->length_unit() : 1;
  const double radius = space().radius;
  if (unit == 1 || radius <= 0) return;
  context.warn(fmt::format(
      "the map's lengths are in {0}, and so is the robot's radius: {1} is {2:.4g} m; for {1} m, "
      "write {3:.4g}",
      std::abs(unit - 0.3048) < 1e-4 ? "feet" : fmt::format("units of {:.6g} m", unit), radius,
      radius * unit, radius / unit));
}

Step GridWorld::resolve_on_map(const Query& query, Context context) const {
  if (query.tolerance != 0 && form_ != StateForm::position && !is_vehicle())
    throw Error(
        Status::invalid_query,
        "'tolerance' is for a round robot or a vehicle; any other may have several 'goals'");
  return form_ == StateForm::position_and_heading ? resolve_with_headings(query, *this, context)
                                                  : World::resolve(query, context);
}

void GridWorld::check_query(const Query& query, Context context) const {
  resolve_on_map(query, context);
}

Step GridWorld::resolve(const Query& query, Context context) const {
  if (!geography_) return resolve_on_map(query, context);
  return resolve_on_map(in_map_coordinates(query, *geography_, map().frame()), context);
}

void GridWorld::require_valid(const State& state, End end, CallContext& call) const {
  if (geography_) refuse_if_misread(place_of(state), end, *geography_, map().frame());
  // A checker with a grid speaks first, since it knows the nearest free point.
  if (!has_inflated_grid()) require_within_limits(state, end);
  require_free(state, end, /*show_state=*/true, call);
  require_within_limits(state, end);
}

std::string GridWorld::caution() const {
  const double overlap = form_ == StateForm::position && has_inflated_grid() && space().radius > 0
                             ? greatest_overlap(*this)
                             : 0;
  if (overlap <= 1e-9 * space().radius) return "";
  return fmt::format(R"(the robot's body may overlap blocked cells by up to {}{})",
                     spell_number(overlap),
                     parts_.checker_choice->value().has("measure")
                         ? R"(; checker.measure = "edges" keeps it off them)"
                         : "");
}

std::string GridWorld::hint_for(const Endpoints& ends, CallContext& /*call*/) const {
  // A hint takes a few copies of the map.
  constexpr std::size_t most_cells = 50'000'000;
  if (!causes_ || form_ == StateForm::other || map().frame().cell_count() > most_cells) return "";
  if (std::exchange(known_revision_, map().state().revision) != map().state().revision) {
    regions_.label(planning_grid()->view());
    hints_.clear();
  }
  const auto start = regions_.region_at(to_point(ends.start));
  const auto goal = regions_.region_at(to_point(ends.goal));
  if (!start || !goal || start == goal) return "";
  const auto [hint, is_new] = hints_.try_emplace({*start, *goal});
  // Loading the checker has given its warnings already.
  CallContext call(quiet_hooks());
  if (is_new) hint->second = what_is_in_the_way(*this, ends, call);
  return hint->second;
}

double GridWorld::length(const Path& path) const {
  return form_ == StateForm::position_and_heading ? planar_length(path) : space().length(path);
}

std::vector<int> GridWorld::directions(const Path& path) const {
  return form_ == StateForm::position_and_heading ? driving_directions(path) : std::vector<int>();
}

std::vector<double> GridWorld::heights(const Path& path) const {
  if (!elevation_ || form_ == StateForm::other) return {};
  const Frame& frame = map().frame();
  std::vector<GridPoint> points(path.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const GridPoint at = frame.to_grid(to_point(path[i]));
    points[i] = {std::clamp<double>(at.x, 0, frame.width),
                 std::clamp<double>(at.y, 0, frame.height)};
  }
  std::vector<double> heights(points.size());
  elevation_->heights(points, heights.data());
  return heights;
}

std::vector<std::string> GridWorld::joint_names() const {
  if (form_ == StateForm::position_and_heading) return {"x", "y", "yaw"};
  return form_ == StateForm::other ? World::joint_names() : std::vector<std::string>();
}

double GridWorld::cost(const Path& path, double length) const {
  if (form_ == StateForm::other) return length;
  double sum = direction_limits() != nullptr ? direction_limits()->extra_cost(path) : 0;
  // Only a checker that planned on this very grid is trusted to have kept off its blocked cells.
  if (const GridState state = planning_grid()->state(); state.uniform() && has_inflated_grid()) {
    return sum + length * state.min_cost;
  }
  const GridView view = planning_grid()->view();
  GridPoint from = view.frame.to_grid(to_point(path.front()));
  const bool escapes = may_escape_ && (is_vehicle() || !free_cell_at(view, from));
  for (std::size_t i = 1, count = path.size(); i < count; ++i) {
    const GridPoint to = view.frame.to_grid(to_point(path[i]));
    const double cost = segment_cost(view, from, to).cost;
    // On the way out of the inflation, its cells count as much as the most that any other can.
    sum += escapes && cost == blocked
               ? view.frame.length(from, to) * planning_grid()->state().max_cost
               : cost;
    from = to;
  }
  return sum;
}

std::string GridWorld::summary() const {
  return fmt::format("a map of {} x {} cells", map().frame().width, map().frame().height);
}

}  // namespace vernier::host
