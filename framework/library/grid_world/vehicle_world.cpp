#include "grid_world/vehicle_world.hpp"

#include <fmt/core.h>

#include <numbers>

#include "query/coordinate_names.hpp"

namespace vernier::host {
namespace {

/// The yaw of an end as it was written, if that was in radians.
template <class AnyEnd>
std::optional<double> written_yaw(const AnyEnd& end) {
  if (const auto* values = std::get_if<State>(&end); values != nullptr && values->size() == 3)
    return values->back();
  if (const auto* named = std::get_if<JointValues>(&end)) return find_any(*named, yaw_names);
  return std::nullopt;
}

void check_yaw(std::optional<double> yaw, End end, Context context) {
  if (!yaw) return;
  // Whole turns are taken off a goal's yaw, which would hide this from the checker.
  if (end == End::goal && std::abs(*yaw) > 1e5)
    throw Error(Status::invalid_query, "the goal has a yaw that is absurdly large");
  if (std::abs(*yaw) > 7 && *yaw == std::round(*yaw)) {
    context.warn(fmt::format("the {}'s yaw of {} looks like degrees, and is taken as radians",
                             name_of(end), *yaw));
  }
}

/// Gives a yaw of 0 to a goal that has only x and y, and returns whether it did. Any third name is
/// taken for an attempt at a heading, and is later refused if it is none.
template <class AnyEnd>
bool add_missing_yaw(AnyEnd& goal) {
  if (auto* const values = std::get_if<State>(&goal); values != nullptr && values->size() == 2) {
    values->push_back(0);
    return true;
  }
  auto* const named = std::get_if<JointValues>(&goal);
  if (named == nullptr || named->size() != 2 || find_value(*named, "yaw")) return false;
  named->emplace("yaw", 0);
  return true;
}

}  // namespace

VehicleWorld::VehicleWorld(const WorldParts& parts, CallContext& call)
    : GridWorld(parts, call), vehicle_(parts.loaded.robot.find<Vehicle>()) {
  if (may_escape()) parts.robot_choice->value()["escape"].refuse("it is for a round robot");
}

Task VehicleWorld::resolve_on_map(const Query& query, Context context) const {
  if (query.tolerance != 0)
    throw Error(Status::invalid_query,
                "'tolerance' is for a round robot; a vehicle may have several 'goals'");
  check_yaw(written_yaw(query.start), End::start, context);
  // A goal with no heading is given one, so that it resolves as any other does.
  Query whole = query;
  std::vector<bool> lacks_heading;
  const auto complete = [&](auto& goal) {
    check_yaw(written_yaw(goal), End::goal, context);
    lacks_heading.push_back(add_missing_yaw(goal));
  };
  if (whole.goals.empty()) complete(whole.goal);
  std::ranges::for_each(whole.goals, complete);
  Task task = GridWorld::resolve_on_map(whole, context);
  for (std::size_t i = 0; i < task.goals.size(); ++i) {
    State& state = task.goals[i].state;
    task.goals[i].takes_any_heading = lacks_heading[i];
    if (lacks_heading[i] && !task.start.empty())
      state[2] = std::atan2(state[1] - task.start[1], state[0] - task.start[0]);
  }
  return task;
}

std::function<State(std::mt19937_64&)> VehicleWorld::sampler() const {
  return [draw_place = GridWorld::sampler()](std::mt19937_64& random) {
    State state = draw_place(random);
    state.push_back(std::numbers::pi * (2 * random_unit(random) - 1));
    return state;
  };
}

// A cubic cannot follow an arc exactly, nor a change of curvature. So it may slide as much as the
// longest chord of an arc does, and turn twice as tightly as the motions between states may.
const char* VehicleWorld::objection_to_curve(const Bezier& cubic) const {
  if (chassis().holonomic) return nullptr;
  constexpr int intervals = 8;
  // In units of length, for rounding.
  constexpr double slack = 1e-5;
  const Bezier velocities = cubic.derivative();
  const double top_speed =
      velocities.greatest([](StateView velocity) { return std::hypot(velocity[0], velocity[1]); },
                          slack / cubic.duration);
  const double allowed = VERNIER_MOST_CHORD_TURN / 2 * top_speed + slack / cubic.duration;
  for (int k = 0; k <= intervals; ++k) {
    const double yaw = cubic.at(1.0 * k / intervals)[2];
    const State velocity = velocities.at(1.0 * k / intervals);
    if (std::abs(std::cos(yaw) * velocity[1] - std::sin(yaw) * velocity[0]) > allowed)
      return "slides sideways";
    if (!chassis().reverses && std::cos(yaw) * velocity[0] + std::sin(yaw) * velocity[1] < -allowed)
      return "reverses";
    if (chassis().turning_radius * std::abs(velocity[2]) > 2 * top_speed)
      return "turns too tightly";
  }
  return nullptr;
}

double VehicleWorld::length(const Path& path) const {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i)
    sum += std::hypot(path[i][0] - path[i - 1][0], path[i][1] - path[i - 1][1]);
  return sum;
}

std::vector<int> VehicleWorld::directions(const Path& path) const {
  std::vector<int> signs(path.size());
  std::size_t first_open = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const int direction = Chassis::direction(path[i - 1], path[i]);
    // A motion that is too short to tell, as a trajectory has next to a stop, goes with the next.
    const auto is_near = [](double a, double b) { return std::abs(a - b) < 1e-7; };
    if (direction == 0 && std::ranges::equal(path[i - 1], path[i], is_near)) continue;
    for (; first_open < i; ++first_open) signs[first_open] = direction;
  }
  for (std::size_t i = std::max<std::size_t>(first_open, 1); i < path.size(); ++i)
    signs[i] = signs[i - 1];
  return signs;
}

}  // namespace vernier::host
