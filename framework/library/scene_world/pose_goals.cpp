#include "scene_world/pose_goals.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>

#include "query/moveit_request.hpp"

namespace vernier::host {
namespace {

/// In metres or radians. Less than these is lost in a solver's or a proof's rounding.
constexpr double least_goal_tolerance = 1e-6;
constexpr double least_path_tolerance = 1e-4;

template <class... Argument>
[[noreturn]] void refuse_query(fmt::format_string<Argument...> cause, Argument&&... arguments) {
  throw Error(Status::invalid_query, fmt::format(cause, std::forward<Argument>(arguments)...));
}

/// Returns its length, which may be zero.
double checked_length(std::span<const double> numbers, const char* key) {
  // No world is this large, and squares stay far from overflowing.
  constexpr double largest = 1e12;
  double sum = 0;
  for (const double number : numbers) {
    if (!(std::abs(number) < largest))
      refuse_query("'{}' holds {}, which is out of range", key, number);
    sum += number * number;
  }
  return std::sqrt(sum);
}

Vector3 direction_of(const Vector3& vector, const char* key) {
  const double length = checked_length(vector, key);
  if (length < 1e-12) refuse_query("'{}' is zero, and so has no direction", key);
  return 1 / length * vector;
}

/// Half a turn or more is no bound at all.
double checked_angle(double angle, double least, const char* key) {
  constexpr double half_turn_rounded_up = 3.2;
  if (!(angle >= least)) refuse_query("'{}' must be at least {} rad, not {}", key, least, angle);
  if (angle > half_turn_rounded_up) {
    refuse_query("'{}' is {}, which looks like degrees; it must be radians, up to pi", key, angle);
  }
  return angle >= std::numbers::pi ? unbounded : angle;
}

Transform checked_rotation(const Quaternion& quaternion, Context context) {
  const double length = checked_length(quaternion, "quaternion");
  if (length < 1e-12) refuse_query("the quaternion is zero; no turn is [0, 0, 0, 1], as x y z w");
  if (std::abs(length - 1) > 0.01) {
    context.warn(fmt::format("the quaternion [{}] is not of unit length, and is scaled to it",
                             fmt::join(quaternion, ", ")));
  }
  return rotation_of(quaternion);
}

std::size_t moving_link(const std::string& name, const ToolArm& arm) {
  const std::size_t link = arm.link_named(name);
  if (arm.joints_moving(link).empty()) {
    refuse_query("no joint that is planned for moves the link '{}'", arm.name_of(link));
  }
  return link;
}

PoseRegion region_of(const PoseGoal& goal, const ToolArm& arm, Context context) {
  PoseRegion region{moving_link(goal.link, arm)};
  if (!goal.position && !goal.quaternion)
    refuse_query("a pose needs 'position', or 'quaternion' or 'rpy'");
  if (goal.free_axis && !goal.quaternion) {
    refuse_query("'free_axis' needs 'quaternion' or 'rpy', to say where the axis points");
  }
  if (goal.position) {
    checked_length(*goal.position, "position");
    if (!(goal.position_tolerance >= least_goal_tolerance)) {
      refuse_query("'position_tolerance' must be at least {} m, not {}", least_goal_tolerance,
                   goal.position_tolerance);
    }
    region.centre.translation = *goal.position;
    region.tolerance.distance = goal.position_tolerance;
  }
  if (goal.quaternion) {
    region.orientation = checked_rotation(*goal.quaternion, context);
    region.tolerance.angle =
        checked_angle(goal.orientation_tolerance, least_goal_tolerance, "orientation_tolerance");
  }
  if (goal.free_axis) region.axis = direction_of(*goal.free_axis, "free_axis");
  return region;
}

/// The links that a cone or a speed is for when it names none: the tool, but on a robot with
/// several arms, the link of each arm that a goal sends to a pose.
std::vector<std::size_t> links_meant(const std::string& name, const Step& step,
                                     const ToolArm& arm) {
  if (!name.empty()) return {moving_link(name, arm)};
  const JointList tool_joints = arm.joints_moving(arm.tool());
  std::vector<std::size_t> links;
  for (const MotionGoal& goal : step.goals) {
    for (const PoseRegion& pose : goal.poses) {
      const JointList joints = arm.joints_moving(pose.link);
      const bool is_tool_arm =
          std::ranges::includes(joints, tool_joints) || std::ranges::includes(tool_joints, joints);
      const std::size_t link = is_tool_arm ? arm.tool() : pose.link;
      if (std::ranges::count(links, link) == 0) links.push_back(link);
    }
  }
  return links.empty() ? std::vector{moving_link("", arm)} : links;
}

PoseRegion region_of(const AxisCone& cone, std::size_t link) {
  PoseRegion region{link};
  region.axis = direction_of(cone.axis, "axis");
  region.orientation = rotation_by(turn_between(region.axis, direction_of(cone.along, "along")));
  region.tolerance.angle = checked_angle(cone.within, least_path_tolerance, "within");
  return region;
}

/// A position constraint and an orientation constraint of one link make one region.
std::vector<PoseRegion> regions_of(const std::vector<NamedRegion>& constraints, const ToolArm& arm,
                                   const FrameLocator& locate) {
  std::vector<PoseRegion> regions;
  for (const NamedRegion& named : constraints) {
    PoseRegion region = named.region;
    region.link = moving_link(named.link, arm);
    const Transform frame = pose_of_frame(named.frame, arm, locate);
    region.centre = frame * region.centre;
    region.orientation = with_translation(frame, {}) * region.orientation;
    const auto same = std::ranges::find(regions, region.link, &PoseRegion::link);
    if (same == regions.end()) {
      regions.push_back(region);
    } else if (!same->absorb(region)) {
      refuse_query("the link '{}' has two constraints of one kind", arm.name_of(region.link));
    }
  }
  return regions;
}

void resolve_request(const Query& query, const ToolArm& arm, const FrameLocator& locate,
                     Step& step) {
  const MoveItRequest& request = *query.request;
  step.speeds = {request.velocity_scale, request.acceleration_scale};
  for (std::size_t i = 0; i < std::min(request.goal_regions.size(), query.goals.size()); ++i) {
    // A program may have put a goal of its own in the request's place.
    const auto* joints = std::get_if<JointValues>(&query.goals[i]);
    if (joints != nullptr && joints->empty() && !request.goal_regions[i].empty())
      step.goals[i] = {{}, regions_of(request.goal_regions[i], arm, locate)};
  }
  for (const PoseRegion& region : regions_of(request.path_regions, arm, locate)) {
    const auto [distance, tilt, spin] = region.tolerance;
    if (std::min({distance, tilt, spin}) < least_path_tolerance) {
      refuse_query(
          "the path constraint on '{}' leaves no room to move; each tolerance must be at least {}",
          arm.name_of(region.link), least_path_tolerance);
    }
    step.kept.push_back(region);
  }
}

}  // namespace

Transform pose_of_frame(const std::string& frame, const ToolArm& arm, const FrameLocator& locate) {
  const std::optional<std::size_t> link = arm.find_link(frame);
  if (!link) return locate(frame);
  if (!arm.joints_moving(*link).empty()) {
    refuse_query(
        "the frame '{}' moves with the robot; give the constraint in a frame that stands still",
        frame);
  }
  return arm.pose(*link, {});
}

std::vector<PoseRegion> regions_of(const PoseGoals& poses, const ToolArm& arm, Context context) {
  if (poses.empty()) refuse_query("a goal holds no pose");
  std::vector<PoseRegion> regions;
  for (const PoseGoal& pose : poses) {
    const PoseRegion region = region_of(pose, arm, context);
    if (std::ranges::count(regions, region.link, &PoseRegion::link) > 0) {
      refuse_query(
          "one goal has two poses for '{}'; name another `link` for one of them, or list "
          "alternatives in 'goals'",
          arm.name_of(region.link));
    }
    regions.push_back(region);
  }
  return regions;
}

void resolve_poses(const Query& query, const ToolArm& arm, const FrameLocator& locate,
                   Context context, Step& step) {
  for (std::size_t i = 0; i < query.goals.size(); ++i) {
    if (const auto* poses = std::get_if<PoseGoals>(&query.goals[i]))
      step.goals[i].poses = regions_of(*poses, arm, context);
  }
  step.tool = arm.tool();
  if (query.via) step.via = region_of(*query.via, arm, context);
  if (query.request) resolve_request(query, arm, locate, step);
  for (const AxisCone& cone : query.keep) {
    for (const std::size_t link : links_meant(cone.link, step, arm))
      step.kept.push_back(region_of(cone, link));
  }
  std::ranges::stable_sort(step.kept, {},
                           [](const PoseRegion& region) { return region.tolerance.angle; });
  if (!query.tool_speed) return;
  // In m/s. A trajectory any slower would have more states than is of use.
  constexpr double slowest = 1e-4;
  if (!(*query.tool_speed >= slowest))
    refuse_query("'tool_speed' must be at least {} m/s, not {}", slowest, *query.tool_speed);
  for (const std::size_t link :
       links_meant(query.request ? query.request->speed_link : "", step, arm)) {
    step.speeds.links.push_back({link, *query.tool_speed});
  }
}

}  // namespace vernier::host
