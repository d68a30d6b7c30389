#include "lib/tracking/tracker.hpp"

#include <algorithm>

#include "lib/kinematics/travel.hpp"
#include "lib/tracking/ironing.hpp"
#include "lib/tracking/smoothing.hpp"

namespace vernier::tracking {
namespace {

struct Attempt {
  Effort effort;
  Level level;
};

/// The exact poses come before the leeway, and wide layers before narrow ones.
constexpr std::array<Attempt, 6> attempts{{
    {Effort::gentle, {.span = 5, .move = 0.22, .most_jump = 0.36, .patience = 150}},
    {Effort::coarse, {.span = 5, .move = 0.4, .most_jump = 0.9, .patience = 1500}},
    {Effort::medium, {.span = 2, .move = 0.3, .most_jump = 1, .patience = 2500}},
    {Effort::medium,
     {.span = 5, .move = 0.3, .most_jump = 0.9, .patience = 2500, .uses_leeway = true}},
    {Effort::fine, {.span = 0.5, .move = 0.2, .most_jump = 1.5, .patience = 4000}},
    {Effort::fine,
     {.span = 2, .move = 0.25, .most_jump = 1, .patience = 4000, .uses_leeway = true}},
}};

/// Returns the seconds at full speed that the motion into state i takes, for each unit of extent.
double pace_at(const Trail& trail, std::size_t i, const Follower& follower) {
  const Course& course = follower.course();
  return kinematics::travel_time(follower.arm().space(), trail.path[i - 1], trail.path[i]) /
         std::max(course.extent(trail.places[i]) - course.extent(trail.places[i - 1]), 1e-3);
}

/// Returns the start of a route, and the next few.
std::span<const State> promising(std::span<const State> starts, const Route& route) {
  constexpr std::size_t most = 4;
  const auto first = std::ranges::find_if(starts, [&](const State& start) {
    return std::equal(start.begin(), start.end(), route.nodes[0].begin());
  });
  const std::span rest(first, starts.end());
  return rest.first(std::min(rest.size(), most));
}

}  // namespace

Trail follow_directly(const Follower& follower, StateView start, StateView anchor, StateView end) {
  // The pull towards the anchor is at most this share of the motion that the course needs.
  constexpr double pull_share = 0.5;
  const Course& course = follower.course();
  const Space& space = follower.arm().space();
  const bool has_spare = !follower.self_motions(start).empty();
  const Guide guide = [&](const Trail& trail, double next) {
    const StateView here = trail.path.back();
    const double step = course.extent(next) - course.extent(trail.place());
    if (!end.empty()) {
      const double left =
          course.extent(static_cast<double>(course.last())) - course.extent(trail.place());
      return interpolate(here, end, step / left);
    }
    const std::size_t count = trail.path.size();
    const double distance = space.distance(here, anchor);
    if (!has_spare || count < 2 || distance == 0) return State(here.begin(), here.end());
    const double rate = space.distance(trail.path[count - 2], here) /
                        (course.extent(trail.place()) - course.extent(trail.places[count - 2]));
    return interpolate(here, anchor, std::min(1.0, pull_share * rate * step / distance));
  };
  Trail trail(start, 0);
  follower.advance(trail, course.last(), guide, end);
  follower.stop_at_contact(trail);
  return trail;
}

Trail follow_by_search(const Follower& follower, std::size_t station, std::span<const State> starts,
                       StateView end, Effort effort, DeadEnds* dead_ends) {
  const Course& course = follower.course();
  const bool has_leeway = course.leeway().distance > 0 || course.leeway().angle > 0;
  Trail best(starts.front(), station);
  for (std::size_t i = 0; i < attempts.size(); ++i) {
    const auto& [needed, level] = attempts[i];
    if (needed > effort || (level.uses_leeway && !has_leeway)) continue;
    std::span<const State> tried = starts;
    for (const bool proves_edges : {false, true}) {
      std::vector<Visited> own;
      std::vector<Visited>& visited =
          dead_ends != nullptr ? (*dead_ends)[2 * i + (proves_edges ? 1 : 0)] : own;
      const Route route =
          search_postures(follower, {station, tried, end, proves_edges}, level, visited);
      const auto reach = static_cast<double>(route.stations.back());
      const bool is_whole = route.stations.back() == course.last();
      if (is_whole) visited.clear();
      if (reach <= best.place() || (!is_whole && needed == Effort::gentle)) break;
      Trail trail = follow_smoothly(follower, route, !is_whole || !end.empty());
      if (trail.place() > best.place()) best = std::move(trail);
      if (has_arrived(best, course)) return ironed(follower, std::move(best));
      // Proving each edge is dear, so it is kept for a route that promised the whole course.
      if (best.place() == reach || (!is_whole && needed < effort)) break;
      if (needed != Effort::gentle && needed != Effort::fine) tried = promising(starts, route);
    }
  }
  if (effort == Effort::gentle) return best;
  // The search stops at a layer. The arm goes on to where it really cannot.
  const State last(best.path.back().begin(), best.path.back().end());
  Trail rest(last, static_cast<std::size_t>(best.place()));
  const Guide straight_on = [](const Trail& trail, double /*next*/) {
    return State(trail.path.back().begin(), trail.path.back().end());
  };
  follower.advance(rest, course.last(), straight_on, end);
  follower.stop_at_contact(rest);
  for (std::size_t i = 1; i < rest.places.size(); ++i) best.add(rest.path[i], rest.places[i]);
  best.contact = rest.contact;
  return best;
}

bool is_easy(const Trail& trail, const Follower& follower) {
  // At 50 mm/s, a joint at this pace uses a quarter of its top speed.
  constexpr double easy_pace = 0.05;
  constexpr double at_limit = 1e-3;
  const std::vector<Joint>& joints = follower.arm().space().joints;
  for (std::size_t i = 1; i < trail.path.size(); ++i) {
    if (pace_at(trail, i, follower) > easy_pace) return false;
    for (std::size_t j = 0; j < joints.size(); ++j) {
      const double value = trail.path[i][j];
      if (!joints[j].wraps && value != trail.path[i - 1][j] &&
          std::min(value - joints[j].lower, joints[j].upper - value) < at_limit)
        return false;
    }
  }
  return true;
}

double energy_of(const Trail& trail, const Follower& follower) {
  double sum = 0;
  for (std::size_t i = 1; i < trail.path.size(); ++i) {
    sum += pace_at(trail, i, follower) *
           kinematics::travel_time(follower.arm().space(), trail.path[i - 1], trail.path[i]);
  }
  return sum;
}

}  // namespace vernier::tracking
