#include "lib/tracking/ironing.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::tracking {
namespace {

class Iron {
 public:
  Iron(const Follower& follower, Trail& trail) : follower_(follower), trail_(trail) {
    for (const double place : trail.places) extents_.push_back(follower.course().extent(place));
  }

  void run() {
    constexpr int most_sweeps = 200;
    // A kink is spread over the states up to this far from it.
    constexpr std::size_t reach = 6;
    const std::size_t count = extents_.size();
    std::vector<bool> is_restless(count, true);
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      follower_.context().throw_if_stopped();
      std::vector<bool> is_due(count);
      for (std::size_t k = 1; k + 1 < count; ++k) {
        if (!is_restless[k] || !is_kink(k)) continue;
        for (std::size_t i = k - std::min(k - 1, reach); i <= k + reach && i + 1 < count; ++i)
          is_due[i] = true;
      }
      if (std::ranges::count(is_due, true) == 0) return;
      is_restless.assign(count, false);
      for (std::size_t i = 1; i + 1 < count; ++i) {
        if (is_due[i] && press(i)) is_restless[i - 1] = is_restless[i] = is_restless[i + 1] = true;
      }
    }
  }

 private:
  double width(std::size_t leg) const { return std::max(extents_[leg + 1] - extents_[leg], 1e-3); }
  double span(std::size_t k) const { return (width(k - 1) + width(k)) / 2; }

  /// Returns by how much a joint's rate along the course changes at state k.
  double bend(std::size_t k, std::size_t j) const {
    const Path& path = trail_.path;
    return (path[k + 1][j] - path[k][j]) / width(k) - (path[k][j] - path[k - 1][j]) / width(k - 1);
  }

  bool is_kink(std::size_t k) const {
    // At 50 mm/s, a joint with this curvature has an acceleration of 0.5 rad/s^2.
    constexpr double gentle = 0.02;
    for (std::size_t j = 0; j < trail_.path.dimension; ++j) {
      if (std::abs(bend(k, j)) > gentle * span(k)) return true;
    }
    return false;
  }

  /// Calls `visit(k, gain)` for each bend that state i has a part in. The gain is the derivative of
  /// that bend by the state.
  template <class Visit>
  void for_each_bend(std::size_t i, const Visit& visit) const {
    if (i > 1) visit(i - 1, 1 / width(i - 1));
    visit(i, -1 / width(i - 1) - 1 / width(i));
    if (i + 2 < extents_.size()) visit(i + 1, 1 / width(i));
  }

  /// Moves state i towards where it would bend the trail least. Returns whether it has moved.
  bool press(std::size_t i) {
    // Going further than that spreads a kink in fewer sweeps.
    constexpr double overshoot = 1.6;
    // In radians or metres.
    constexpr double least_move = 1e-4;
    const Path& path = trail_.path;
    const State here(path[i].begin(), path[i].end());
    State ideal = here;
    double stiffness = 0;
    for_each_bend(i, [&](std::size_t k, double gain) { stiffness += gain * gain / span(k); });
    for_each_bend(i, [&](std::size_t k, double gain) {
      for (std::size_t j = 0; j < ideal.size(); ++j)
        ideal[j] -= gain * bend(k, j) / (span(k) * stiffness);
    });
    const Space& space = follower_.arm().space();
    for (const double share : {overshoot, 0.5}) {
      const auto moved = follower_.solve_at(trail_.places[i], interpolate(here, ideal, share));
      // The bending grows with the square of the distance from the ideal state.
      if (!moved || space.distance(*moved, here) < least_move ||
          space.distance(*moved, ideal) >= space.distance(here, ideal))
        continue;
      if (!fits(i, *moved)) continue;
      std::ranges::copy(*moved, &trail_.path.values[i * path.dimension]);
      return true;
    }
    return false;
  }

  bool fits(std::size_t i, StateView state) const {
    Trail piece(trail_.path[i - 1], 0);
    piece.places[0] = trail_.places[i - 1];
    for (const auto& [next, place] : {std::pair(state, trail_.places[i]),
                                      std::pair(trail_.path[i + 1], trail_.places[i + 1])}) {
      if (!follower_.is_smooth_step(piece, next)) return false;
      piece.add(next, place);
    }
    return follower_.is_free(piece);
  }

  const Follower& follower_;
  Trail& trail_;
  std::vector<double> extents_;
};

}  // namespace

Trail ironed(const Follower& follower, Trail trail) {
  if (!follower.self_motions(trail.path[0]).empty()) Iron(follower, trail).run();
  return trail;
}

}  // namespace vernier::tracking
