#include "grid_world/headings.hpp"

#include <fmt/format.h>

#include "text/coordinate_names.hpp"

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

Step resolve_with_headings(const Query& query, const World& world, Context context) {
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
  Step step = world.World::resolve(whole, context);
  for (std::size_t i = 0; i < step.goals.size(); ++i) {
    State& state = step.goals[i].state;
    step.goals[i].takes_any_heading = lacks_heading[i];
    if (lacks_heading[i] && !step.start.empty())
      state[2] = std::atan2(state[1] - step.start[1], state[0] - step.start[0]);
  }
  return step;
}

double planar_length(const Path& path) {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i)
    sum += std::hypot(path[i][0] - path[i - 1][0], path[i][1] - path[i - 1][1]);
  return sum;
}

std::vector<int> driving_directions(const Path& path) {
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
