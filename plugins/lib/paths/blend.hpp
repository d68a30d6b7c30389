// A parabola that rounds one corner of a path.
#pragma once

#include "lib/paths/motions.hpp"

namespace vernier::paths {

/// Returns `pieces` + 1 points, evenly spaced in the curve's parameter. The curve runs from `entry`
/// to `exit`, and there it is tangent to the lines through the corner.
inline Waypoints parabola(const State& entry, const State& corner, const State& exit, int pieces) {
  Waypoints curve;
  for (int i = 0; i <= pieces; ++i) {
    const double t = static_cast<double>(i) / pieces;
    curve.push_back(interpolate(interpolate(entry, corner, t), interpolate(corner, exit, t), t));
  }
  return curve;
}

/// Returns the parabola that leaves the way in and joins the way out at the distance `reach` from
/// the corner.
inline Waypoints blend(const State& before, const State& corner, const State& after, double reach,
                       int pieces, const Space& space) {
  return parabola(interpolate(corner, before, reach / space.distance(before, corner)), corner,
                  interpolate(corner, after, reach / space.distance(corner, after)), pieces);
}

/// Returns the change of the unit direction at a corner, joint by joint.
inline State turn_at(const State& before, const State& corner, const State& after,
                     const Space& space) {
  const double in = space.distance(before, corner);
  const double out = space.distance(corner, after);
  State turn(corner.size());
  for (std::size_t j = 0; j < turn.size(); ++j) {
    turn[j] = (after[j] - corner[j]) / out - (corner[j] - before[j]) / in;
  }
  return turn;
}

inline double norm(const State& vector, const Space& space) {
  return space.distance(State(vector.size()), vector);
}

/// Returns the waypoints at which the path really turns, and its ends.
inline Waypoints corners_of(const Path& path, const Space& space) {
  const Waypoints all = waypoints_of(path);
  Waypoints corners;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const bool is_end = i == 0 || i + 1 == all.size();
    if (is_end || norm(turn_at(corners.back(), all[i], all[i + 1], space), space) > 1e-10) {
      corners.push_back(all[i]);
    }
  }
  return corners;
}

}  // namespace vernier::paths
