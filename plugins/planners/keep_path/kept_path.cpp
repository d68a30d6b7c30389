#include "planners/keep_path/kept_path.hpp"

namespace vernier::keep_path {

bool KeptPath::is_sound(const Path& path, Context context) const {
  const Space& space = motions_.space();
  if (path.empty() || path.dimension != space.dimension() ||
      !std::ranges::all_of(path.values, [](double value) { return std::isfinite(value); }))
    return false;
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (space.joint_past_limit(path[i]) != nullptr ||
        (steering_ && steering_->violation(path[i - 1], path[i]) != nullptr))
      return false;
  }
  try {
    return motions_.is_free(path, context);
  } catch (const Error&) {
    return false;
  }
}

double KeptPath::cost_of(const Path& path, Context /*context*/) const {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double cost = motions_.cost(path[i - 1], path[i]);
    // A vehicle that escapes may cross the inflation.
    sum += std::isinf(cost)
               ? motions_.length(path[i - 1], path[i]) * motions_.grid()->state().max_cost
               : cost;
  }
  return sum;
}

std::optional<State> KeptPath::goal_near_end(const Path& goals) const {
  if (last_.size() < 2) return std::nullopt;
  std::size_t nearest = 0;
  for (std::size_t i = 1; i < goals.size(); ++i) {
    if (apart(last_.back(), goals[i]) < apart(last_.back(), goals[nearest])) nearest = i;
  }
  const Space& space = motions_.space();
  if (apart(last_.back(), goals[nearest]) > 0.2 * space.length(last_) + space.radius / 2)
    return std::nullopt;
  return space.unwrap(goals[nearest], last_.back());
}

bool KeptPath::extend(Path& path, StateView to) const {
  const State end = motions_.space().unwrap(to, path.back());
  if (std::ranges::equal(end, path.back())) return true;
  if (!steering_) {
    path.add(end);
    return true;
  }
  const Path curve = steering_->connect(path.back(), end);
  for (std::size_t i = 1; i < curve.size(); ++i) path.add(curve[i]);
  return !curve.empty();
}

std::optional<Path> KeptPath::rejoin(StateView start, const Path& goals, Context context) const {
  if (last_.size() < 2) return std::nullopt;
  const std::optional<State> goal = goal_near_end(goals);
  if (!goal) return std::nullopt;

  // The robot may join at any waypoint. One that steers may not cut its chords, and any other may
  // also join on the way to a waypoint.
  const Space& space = motions_.space();
  const double spacing = space.length(last_) / 64;
  Path places;
  std::vector<bool> is_waypoint;
  for (std::size_t i = 1; i < last_.size(); ++i) {
    const double parts =
        steering_ ? 1 : std::ceil(space.distance(last_[i - 1], last_[i]) / spacing);
    for (int k = 1; k < parts; ++k) places.add(interpolate(last_[i - 1], last_[i], k / parts));
    places.add(last_[i]);
    is_waypoint.resize(places.size());
    is_waypoint.back() = true;
  }
  std::vector<double> left(places.size());
  for (std::size_t i = places.size() - 1; i-- > 0;)
    left[i] = left[i + 1] + motions_.cost(places[i], places[i + 1]);

  std::size_t nearest = 0;
  for (std::size_t i = 1; i < places.size(); ++i) {
    if (apart(start, places[i]) < apart(start, places[nearest])) nearest = i;
  }
  // The places ahead are tried at ever wider spacings, and the cheapest come first.
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t i = nearest, next = nearest; i < places.size(); ++i) {
    if (i < next && i + 1 < places.size() && (!is_waypoint[i] || places.size() > 256)) continue;
    if (i >= next) next = i + 1 + (i - nearest) / 3;
    Path way{start.size(), {start.begin(), start.end()}};
    // Of places that are as good, the farthest leaves the fewest corners.
    if (extend(way, places[i]))
      ranked.emplace_back(motions_.cost(way.states()) + left[i] * (1 + 1e-6), i);
  }
  std::ranges::sort(ranked);
  for (const auto& [cost, first] : ranked) {
    Path path{start.size(), {start.begin(), start.end()}};
    extend(path, places[first]);
    context.throw_if_stopped();
    if (!is_sound(path, context)) continue;
    // The last path's wrapping joints may be whole turns from the start's.
    const State joined = space.unwrap(places[first], start);
    for (std::size_t i = first + 1; i < places.size(); ++i) {
      if (!is_waypoint[i]) continue;
      State state(places[i].begin(), places[i].end());
      for (std::size_t j = 0; j < state.size() && !steering_; ++j)
        state[j] += joined[j] - places[first][j];
      path.add(steering_ ? space.unwrap(state, path.back()) : state);
    }
    if (extend(path, *goal) && is_sound(path, context)) return path;
  }
  return std::nullopt;
}

}  // namespace vernier::keep_path
