// The ways that a vehicle drives: straight lines, arcs and turns on the spot.
#pragma once

#include <array>
#include <vernier/path.hpp>

#include "lib/geometry/plane/polygon.hpp"

namespace vernier::steering {

using namespace plane;

struct Pose {
  Point position;
  double yaw = 0;
};

inline Pose to_pose(StateView state) { return {to_point(state), state[2]}; }

/// A move of constant curvature.
struct Segment {
  /// Negative in reverse, and zero on the spot.
  double length = 0;
  /// The change of yaw.
  double turn = 0;
  /// For a holonomic robot: it goes straight, at the angle `drift` to its first heading, while it
  /// turns.
  bool slides = false;
  double drift = 0;

  /// 1, -1, or 0 where forwards and backwards do not apply.
  int direction() const { return slides || length == 0 ? 0 : length > 0 ? 1 : -1; }
  /// The change of yaw for a unit of length, whose sign says which way the wheels point.
  double curvature() const { return length != 0 ? turn / length : 0; }
  Segment part(double share) const { return {share * length, share * turn, slides, drift}; }
  /// The same way, from its end to its start.
  Segment backwards() const { return {-length, -turn, slides, slides ? drift - turn : 0}; }
  /// Where it ends, in the coordinates of the pose where it starts.
  Point offset() const;
  Pose end(const Pose& start) const {
    return {start.position + rotated(offset(), heading(start.yaw)), start.yaw + turn};
  }
};

/// A few segments, one after another.
class Curve {
 public:
  /// Leaves out one that is only rounding error.
  void add(const Segment& segment) {
    if (std::abs(segment.length) + std::abs(segment.turn) > 1e-9) segments_[count_++] = segment;
  }
  operator std::span<const Segment>() const { return {segments_.data(), count_}; }
  const Segment* begin() const { return segments_.data(); }
  const Segment* end() const { return segments_.data() + count_; }

 private:
  std::array<Segment, 5> segments_;
  std::size_t count_ = 0;
};

/// Extends a path from its last state, with an arc as short chords.
void append_segment(Path& path, const Segment& segment);
/// The same for segments that lead to a goal. The path ends exactly there, up to whole turns.
void append_segments(Path& path, std::span<const Segment> segments, const Pose& goal);
Path path_from(const Pose& start);

/// Returns the arc, or the turn on the spot, that a motion stands for.
Segment segment_of(StateView from, StateView to);
/// Returns a drivable path with its arcs cut into parts of at most a length.
Path subdivided(const Path& path, double longest);
/// Returns the arcs of a path's motions, from its state `first` to its state `last`.
std::vector<Segment> segments_of(const Path& path, std::size_t first, std::size_t last);
/// Returns a path with a curve in place of its states from `first` to `last`. The states after
/// those keep their headings, but may move by whole turns.
Path spliced(const Path& path, std::size_t first, std::size_t last, const Path& curve);
/// Returns a path without the states that lie within its straight lines.
Path without_inner_states(const Path& path);

/// The state at a share of the way along the arc that a motion is the chord of.
State along_arc(StateView from, StateView to, double share);

}  // namespace vernier::steering
