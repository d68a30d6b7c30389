#include <algorithm>
#include <cmath>
#include <numbers>
#include <vernier/plugin.hpp>

#include "lib/tracking/goal_tracks.hpp"

namespace vernier::circular {
namespace {

/// An arc is drawn as chords that stray at most this far from it, in metres.
constexpr double chord_error = 1e-5;

/// The circle through three points. Angles count from the first, towards the second.
struct Circle {
  Circle(const Vector3& first, const Vector3& second, const Vector3& third) {
    constexpr double least_distance = 1e-4;
    const Vector3 a = second - first;
    const Vector3 b = third - first;
    if (norm(b) < least_distance)
      throw InputError(
          "a circular motion must end elsewhere than it starts; give two half circles");
    const Vector3 normal = cross(a, b);
    if (norm(normal) < least_distance * norm(b))
      throw InputError("'via' is in line with the start and the goal, so there is no such circle");
    spoke =
        -0.5 / dot(normal, normal) * (dot(b, b) * cross(normal, a) + dot(a, a) * cross(b, normal));
    centre = first - spoke;
    axis = 1 / norm(normal) * normal;
  }

  double angle_of(const Vector3& point) const {
    const double angle =
        std::atan2(dot(axis, cross(spoke, point - centre)), dot(spoke, point - centre));
    return angle < 0 ? angle + 2 * std::numbers::pi : angle;
  }
  Vector3 point_at(double angle) const { return centre + rotation_by(angle * axis).rotate(spoke); }

  Vector3 centre{};
  /// The spoke leads from the centre to the first point.
  Vector3 spoke{};
  Vector3 axis{};
};

class Circular final : public MotionGenerator {
 public:
  static void describe(Description& about) {
    about.name = "circular";
    about.summary = "Moves the tool along the arc through a `via` point, and turns it evenly";
    tracking::GoalTracker::describe(about);
  }

  explicit Circular(const Setup& setup) : tracker_(setup, "the circular motion") {}

  std::optional<MotionResult> generate(const MotionRequest& request, Context context) override {
    if (!request.via || !request.via->bounds_position())
      throw InputError("a circular motion needs 'via', with a position on its arc");
    std::vector<tracking::GoalTracks> choices;
    choices.reserve(request.goals.size());
    for (std::size_t i = 0; i < request.goals.size(); ++i)
      choices.push_back({i, {arc_to(request.goals[i], *request.via, request.start)}});
    return tracker_.reach(request, choices, context);
  }

 private:
  Track arc_to(const MotionGoal& goal, const PoseRegion& via, const State& start) const {
    const Arm& arm = tracker_.arm();
    Track track{{.link = via.link, .tolerance = tracker_.tolerance()}, {arm.pose(via.link, start)}};
    track.shape.tolerance.distance -= chord_error;
    const Transform from = track.poses[0];
    Transform middle = via.nearest(from, via.tolerance.exact());
    Transform to;
    if (goal.poses.empty()) {
      to = arm.pose(via.link, goal.state);
    } else if (const PoseRegion& end = goal.poses[0];
               goal.poses.size() == 1 && end.link == via.link) {
      to = end.nearest(middle, end.tolerance.exact());
      if (!via.bounds_orientation() || via.axis == end.axis) track.shape.axis = end.axis;
      if (!end.bounds_orientation() && !via.bounds_orientation() &&
          arm.joints_moving(via.link).size() < 6)
        track.shape.tolerance.angle = unbounded;
    } else {
      throw InputError("a circular motion moves one link, which 'via' and the goal must both name");
    }

    const Circle circle(from.translation, middle.translation, to.translation);
    const std::array angles{0.0, circle.angle_of(middle.translation),
                            circle.angle_of(to.translation)};
    if (!via.bounds_orientation())
      middle = LinkConstraint(arm, track.shape, from, to).pose_at(angles[1] / angles[2]);
    const std::array turns{LinkConstraint(arm, track.shape, from, middle),
                           LinkConstraint(arm, track.shape, middle, to)};
    const double widest = std::sqrt(8 * chord_error / norm(circle.spoke));
    for (std::size_t half = 0; half < 2; ++half) {
      const int count = static_cast<int>(
          std::clamp(std::ceil((angles[half + 1] - angles[half]) / widest), 1.0, 1e5));
      for (int i = 1; i <= count; ++i) {
        const double share = 1.0 * i / count;
        track.poses.push_back(
            with_translation(turns[half].pose_at(share),
                             circle.point_at(std::lerp(angles[half], angles[half + 1], share))));
      }
    }
    return track;
  }

  tracking::GoalTracker tracker_;
};

}  // namespace
}  // namespace vernier::circular

VERNIER_PLUGIN(vernier::circular::Circular)
