#include <numbers>
#include <vernier/plugin.hpp>

#include "lib/tracking/goal_tracks.hpp"

namespace vernier::linear {

using tracking::GoalTracks;

class Linear final : public MotionGenerator {
 public:
  static void describe(Description& about) {
    about.name = "linear";
    about.summary = "Moves the tool in a straight line, and turns it evenly";
    tracking::GoalTracker::describe(about);
  }

  explicit Linear(const Setup& setup) : tracker_(setup, "the linear motion") {}

  std::optional<MotionResult> generate(const MotionRequest& request, Context context) override {
    std::vector<GoalTracks> choices;
    for (std::size_t i = 0; i < request.goals.size(); ++i) add_lines(i, request, choices);
    for (std::size_t i = 0, count = choices.size(); i < count; ++i) {
      if (auto other = other_way_round(choices[i])) choices.push_back(std::move(*other));
    }
    return tracker_.reach(request, choices, context);
  }

 private:
  // A part of the pose that the goal leaves free stays as it is at the start, if it can. The second
  // choice lets the link spin about a free axis. For an arm of fewer than six joints it frees the
  // other parts too.
  void add_lines(std::size_t index, const MotionRequest& request,
                 std::vector<GoalTracks>& choices) const {
    const Arm& arm = tracker_.arm();
    const MotionGoal& goal = request.goals[index];
    GoalTracks strict{index};
    GoalTracks loose{index};
    bool may_loosen = false;
    if (goal.poses.empty()) {
      strict.tracks.push_back(
          {{.link = request.tool, .tolerance = tracker_.tolerance()},
           {arm.pose(request.tool, request.start), arm.pose(request.tool, goal.state)}});
    }
    for (const PoseRegion& region : goal.poses) {
      const Transform from = arm.pose(region.link, request.start);
      const Transform to = region.nearest(from, region.tolerance.exact());
      PoseRegion shape{
          .link = region.link, .point = region.point, .tolerance = tracker_.tolerance()};
      strict.tracks.push_back({shape, {from, to}});
      if (arm.joints_moving(region.link).size() < 6) {
        if (!region.bounds_orientation()) shape.tolerance.angle = unbounded;
        if (!region.bounds_position()) shape.tolerance.distance = unbounded;
      }
      if (region.tolerance.spin == unbounded) shape.axis = region.axis;
      may_loosen |= !shape.bounds_position() || !shape.bounds_orientation() || shape.has_axis();
      loose.tracks.push_back({shape, {from, to}});
    }
    choices.push_back(std::move(strict));
    if (may_loosen) choices.push_back(std::move(loose));
  }

  /// Both ways round a half turn are equally short. Returns the one that `lines` does not take.
  std::optional<GoalTracks> other_way_round(GoalTracks lines) const {
    constexpr double almost_half_turn = std::numbers::pi - 0.01;
    bool has_half_turn = false;
    for (auto& [shape, poses] : lines.tracks) {
      const LinkConstraint line(tracker_.arm(), shape, poses[0], poses[1]);
      Transform middle = line.pose_at(0.5);
      if (line.angle() > almost_half_turn && !shape.has_axis()) {
        const Vector3 turn = rotation_vector(poses[1] * poses[0].inverse());
        const Transform turned = rotation_by(std::numbers::pi / norm(turn) * turn) * middle;
        middle = with_translation(turned, middle * shape.point - turned.rotate(shape.point));
        has_half_turn = true;
      }
      poses.insert(poses.begin() + 1, middle);
    }
    return has_half_turn ? std::optional(std::move(lines)) : std::nullopt;
  }

  tracking::GoalTracker tracker_;
};

}  // namespace vernier::linear

VERNIER_PLUGIN(vernier::linear::Linear)
