#include "lib/tracking/course.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace vernier::tracking {
namespace {

/// These give the longest step, in metres and in radians.
constexpr double longest_shift = 0.01;
constexpr double longest_turn = 0.05;
/// These are the shares of the precision that the solver, the motions between its states, and the
/// merging of lines may use.
constexpr double solver_share = 0.1;
constexpr double motion_share = 0.3;
constexpr double merging_share = 0.15;

double steps_in(const std::vector<LinkConstraint>& lines) {
  double most = 0;
  for (const LinkConstraint& line : lines)
    most = std::max({most, line.length() / longest_shift, line.angle() / longest_turn});
  return most;
}

std::vector<Transform> poses_at(const std::vector<Track>& tracks, std::size_t index) {
  std::vector<Transform> poses(tracks.size());
  for (std::size_t k = 0; k < tracks.size(); ++k) poses[k] = tracks[k].poses[index];
  return poses;
}

double at_most_if_bounded(double value, double most) {
  return value == unbounded ? value : std::min(value, most);
}

}  // namespace

Course::Course(const Arm& arm, const std::vector<Track>& tracks, const MotionGoal& goal)
    : arm_(arm), goal_poses_(goal.poses) {
  for (const Track& track : tracks) {
    const Deviation& whole = track.shape.tolerance;
    const Deviation& precision = precisions_.emplace_back(
        Deviation{at_most_if_bounded(whole.distance, standard_tolerance.distance),
                  at_most_if_bounded(whole.angle, standard_tolerance.angle)});
    shapes_.push_back(track.shape);
    shapes_.back().tolerance = precision.scaled(motion_share);
  }
  if (!goal.poses.empty()) {
    const auto spare = [](double of_track, double of_goal, double precision) {
      return of_track == unbounded ? 0 : std::max(0.0, std::min(of_track, of_goal) - precision);
    };
    const Deviation& whole = tracks[0].shape.tolerance;
    leeway_.distance =
        spare(whole.distance, goal.poses[0].tolerance.distance, precisions_[0].distance);
    leeway_.angle = spare(whole.angle, goal.poses[0].tolerance.angle, precisions_[0].angle);
    // A fifth of the leeway goes to merging, which evens out the noise in a scanned path.
    noise_ = leeway_.scaled(0.2);
    leeway_ = leeway_.minus(noise_);
    shapes_[0].tolerance.distance += leeway_.distance;
    shapes_[0].tolerance.angle += leeway_.angle;
  }

  stations_.push_back({poses_at(tracks, 0)});
  const std::size_t end = tracks[0].poses.size() - 1;
  for (std::size_t from = 0, to = 1; from < end; from = to++) {
    for (std::size_t stride = 1; stride > 0;) {
      const bool fits = to + stride <= end && can_merge(tracks, from, to + stride);
      to += fits ? stride : 0;
      stride = fits ? 2 * stride : stride / 2;
    }
    const auto lines = lines_between(poses_at(tracks, from), poses_at(tracks, to));
    const int count = static_cast<int>(std::ceil(steps_in(lines) - 1e-9));
    for (int i = 1; i < count; ++i) {
      std::vector<Transform> poses;
      poses.reserve(lines.size());
      for (const LinkConstraint& line : lines) poses.push_back(line.pose_at(1.0 * i / count));
      add_station(std::move(poses), static_cast<double>(from) + 1.0 * i / count, false);
    }
    add_station(poses_at(tracks, to), static_cast<double>(to), to == end);
  }
}

std::vector<LinkConstraint> Course::lines_between(const std::vector<Transform>& from,
                                                  const std::vector<Transform>& to) const {
  std::vector<LinkConstraint> lines;
  lines.reserve(shapes_.size());
  for (std::size_t k = 0; k < shapes_.size(); ++k)
    lines.emplace_back(arm_, shapes_[k], from[k], to[k]);
  return lines;
}

bool Course::can_merge(const std::vector<Track>& tracks, std::size_t first,
                       std::size_t last) const {
  const auto chords = lines_between(poses_at(tracks, first), poses_at(tracks, last));
  if (steps_in(chords) > 1) return false;
  for (std::size_t k = 0; k < tracks.size(); ++k) {
    Deviation most = precisions_[k].scaled(merging_share);
    if (k == 0) most = {most.distance + noise_.distance, most.angle + noise_.angle};
    // A track that runs to and fro along the chord must not be merged either.
    double farthest = 0;
    for (const Transform& pose : std::span(tracks[k].poses).subspan(first, last - first + 1)) {
      const PoseRegion near = chords[k].region_near(pose);
      const double along = norm(near.centre.translation - tracks[k].poses[first] * near.point);
      if (!near.deviation(pose).is_within(most) || along < farthest - most.distance) return false;
      farthest = std::max(farthest, along);
    }
  }
  return true;
}

void Course::add_station(std::vector<Transform> poses, double progress, bool is_last) {
  std::vector<LinkConstraint> lines = lines_between(stations_.back().poses, poses);
  // A step that goes almost nowhere has no direction to speak of, so the arm would stop at it.
  const bool is_repeat = std::ranges::equal(lines, precisions_, [](const auto& line, auto fine) {
    return Deviation{line.length(), line.angle(), 0}.is_within(fine.scaled(solver_share));
  });
  if (is_repeat && !is_last) return;
  if (is_repeat && stations_.size() > 1) {
    stations_.pop_back();
    lines = lines_between(stations_.back().poses, poses);
  }
  Station& before = stations_.back();
  const LinkConstraint& longest = *std::ranges::max_element(lines, {}, &LinkConstraint::length);
  Station next{std::move(poses), progress, before.extent + std::max(steps_in(lines), 1e-9),
               before.length + longest.length(), before.angle + longest.angle()};
  before.lines = std::move(lines);
  stations_.push_back(std::move(next));
}

std::vector<PoseRegion> Course::regions_at(double place) const {
  const std::size_t station = std::min(static_cast<std::size_t>(place), last() - 1);
  std::vector<PoseRegion> regions;
  for (const LinkConstraint& line : lines(station)) {
    const std::size_t k = regions.size();
    Deviation& slack =
        regions.emplace_back(line.region_at(place - static_cast<double>(station))).tolerance;
    slack = precisions_[k].scaled(solver_share);
    if (place < static_cast<double>(last()) || goal_poses_.empty()) continue;
    slack.distance = std::min(slack.distance, goal_poses_[k].tolerance.distance);
    slack.angle = std::min(slack.angle, goal_poses_[k].tolerance.angle);
  }
  return regions;
}

double Course::measure(double place, double Station::* member) const {
  const std::size_t station = std::min(static_cast<std::size_t>(place), last() - 1);
  return std::lerp(stations_[station].*member, stations_[station + 1].*member,
                   place - static_cast<double>(station));
}

double Course::share(double place) const { return extent(place) / stations_.back().extent; }

std::string Course::how_far(double place) const {
  // If the tool almost only turns, the message gives radians instead of metres.
  const bool only_turns = stations_.back().length / longest_shift < 0.01 * stations_.back().extent;
  const auto member = only_turns ? &Station::angle : &Station::length;
  const double whole = stations_.back().*member;
  const double done = measure(place, member);
  return fmt::format("stops after {:.3g} of {:.3g} {} ({}%)", done, whole, only_turns ? "rad" : "m",
                     whole > 0 ? std::floor(100 * done / whole) : 0);
}

}  // namespace vernier::tracking
