#include "lib/steering/curve.hpp"

#include <numbers>
#include <vernier/vehicle.hpp>

namespace vernier::steering {

Point Segment::offset() const {
  if (slides) return length * heading(drift);
  if (turn == 0) return {length, 0};
  const Point half = heading(turn / 2);
  return 2 * length / turn * half.y * half;
}

Path path_from(const Pose& start) { return {3, {start.position.x, start.position.y, start.yaw}}; }

void append_segment(Path& path, const Segment& segment) {
  // In radians. The heading is then within 1.5 degrees of the chord all along it.
  constexpr double chord_turn = 0.05;
  const bool is_arc = segment.length != 0 && !segment.slides;
  const int chords = is_arc ? 1 + static_cast<int>(std::abs(segment.turn) / chord_turn) : 1;
  const Segment chord = segment.part(1.0 / chords);
  const Pose start = to_pose(path.back());
  const Point bend = chords > 1 ? heading(chord.turn) : Point{1, 0};
  Point step = rotated(chord.offset(), heading(start.yaw));
  Point moved{};
  for (int i = 1; i <= chords; ++i) {
    moved = moved + step;
    step = rotated(step, bend);
    const Point position = start.position + moved;
    for (const double value : {position.x, position.y, start.yaw + i * chord.turn})
      path.values.push_back(value);
  }
}

void append_segments(Path& path, std::span<const Segment> segments, const Pose& goal) {
  constexpr double whole_turn = 2 * std::numbers::pi;
  if (segments.empty()) return;
  for (const Segment& segment : segments) append_segment(path, segment);
  const double turns = std::round((path.values.back() - goal.yaw) / whole_turn);
  const std::array exact{goal.position.x, goal.position.y, goal.yaw + turns * whole_turn};
  std::ranges::copy(exact, path.values.end() - 3);
}

Segment segment_of(StateView from, StateView to) {
  const double turn = to[2] - from[2];
  const double chord = norm(to_point(to) - to_point(from));
  const double arc = std::abs(turn) > 1e-9 ? chord * turn / (2 * std::sin(turn / 2)) : chord;
  return {Chassis::direction(from, to) * arc, turn};
}

Path subdivided(const Path& path, double longest) {
  Path finer = path_from(to_pose(path.front()));
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (std::ranges::equal(path[i - 1], path[i])) continue;
    const double parts = std::ceil(norm(to_point(path[i]) - to_point(path[i - 1])) / longest);
    for (int k = 1; k < parts; ++k) finer.add(along_arc(path[i - 1], path[i], k / parts));
    finer.add(path[i]);
  }
  return finer;
}

std::vector<Segment> segments_of(const Path& path, std::size_t first, std::size_t last) {
  std::vector<Segment> segments;
  for (std::size_t i = first; i < last; ++i) segments.push_back(segment_of(path[i], path[i + 1]));
  return segments;
}

Path spliced(const Path& path, std::size_t first, std::size_t last, const Path& curve) {
  Path result{3, {path.values.data(), path[first].data()}};
  result.values.insert(result.values.end(), curve.values.begin(), curve.values.end());
  const double turns = curve.back()[2] - path[last][2];
  for (std::size_t i = last + 1; i < path.size(); ++i)
    result.add(std::array{path[i][0], path[i][1], path[i][2] + turns});
  return result;
}

Path without_inner_states(const Path& path) {
  Path fewer = path_from(to_pose(path.front()));
  for (std::size_t i = 1; i < path.size(); ++i) {
    const bool is_inner =
        i + 1 < path.size() &&
        std::abs(fewer.back()[2] - path[i][2]) + std::abs(path[i][2] - path[i + 1][2]) < 1e-12 &&
        Chassis::direction(fewer.back(), path[i]) == Chassis::direction(path[i], path[i + 1]);
    if (!is_inner) fewer.add(path[i]);
  }
  return fewer;
}

State along_arc(StateView from, StateView to, double share) {
  const double turn = to[2] - from[2];
  const Point chord = to_point(to) - to_point(from);
  if (std::abs(turn) < 1e-9 || norm(chord) < 1e-8) return interpolate(from, to, share);
  // The chord to there is shorter, and lies along the mean of its own two headings.
  const Point position = to_point(from) + std::sin(share * turn / 2) / std::sin(turn / 2) *
                                              rotated(chord, heading((share - 1) * turn / 2));
  return {position.x, position.y, from[2] + share * turn};
}

}  // namespace vernier::steering
