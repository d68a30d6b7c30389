#include "scene_world/tool_path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vernier/query_reader.hpp>

#include "config/json.hpp"
#include "io/words.hpp"
#include "loader/registry.hpp"
#include "query/tool_path_table.hpp"

namespace vernier::host {
namespace {

[[noreturn]] void refuse_tool_path(const std::string& cause) {
  throw Error(Status::invalid_query, "'through': " + cause);
}

double metres_in(const std::string& unit) {
  const std::map<std::string, double> units{{"", 1},      {"m", 1},       {"cm", 0.01},
                                            {"mm", 1e-3}, {"in", 0.0254}, {"inch", 0.0254}};
  const auto found = units.find(lower_case(unit));
  if (found == units.end())
    refuse_tool_path(fmt::format("the unit must be m, cm, mm or in, not '{:.40}'", unit));
  return found->second;
}

/// Returns a distance from the world's origin, in metres, that no link can exceed.
double reach_of(const Arm& arm) {
  double sum = 0;
  for (const Body& link : arm.links()) {
    sum += norm(link.origin.translation);
    if (link.motion != Motion::prismatic || link.variable < 0) continue;
    const Joint& joint = arm.space().joints[link.variable];
    sum += std::abs(link.multiplier) * std::max(std::abs(joint.lower), std::abs(joint.upper));
  }
  return sum;
}

/// Returns the link, the axis and the tolerances. What the poses allow counts if all of them do.
PoseRegion shape_of(const ToolPath& path, const std::vector<PoseRegion>& poses, const ToolArm& arm,
                    Context context) {
  if (!(path.position_tolerance >= 1e-4 && path.position_tolerance <= 1))
    refuse_tool_path("'position_tolerance' must be from 0.0001 to 1 m");
  if (!(path.orientation_tolerance >= 1e-3 && path.orientation_tolerance <= 1.5))
    refuse_tool_path("'orientation_tolerance' must be from 0.001 to 1.5 rad");
  PoseRegion shape{poses[0].link};
  // This is the free axis that all poses with an orientation share, or zero if they differ.
  std::optional<Vector3> axis;
  for (const PoseRegion& pose : poses) {
    if (pose.link != shape.link) refuse_tool_path("all its poses must be for one link");
    shape.tolerance.distance = std::min(shape.tolerance.distance, pose.tolerance.distance);
    shape.tolerance.angle = std::min(shape.tolerance.angle, pose.tolerance.angle);
    if (pose.bounds_orientation())
      axis = axis.value_or(pose.axis) == pose.axis ? pose.axis : Vector3{};
  }
  shape.axis = axis.value_or(Vector3{});
  if (path.free_axis) {
    const PoseGoal spinning{.quaternion = Quaternion{0, 0, 0, 1},
                            .link = arm.name_of(shape.link),
                            .free_axis = path.free_axis};
    shape.axis = regions_of(PoseGoals{spinning}, arm, context)[0].axis;
  }
  // What no pose gives stays as it is at the start, if the arm has the joints for that.
  const bool may_turn = !axis && arm.joints_moving(shape.link).size() < 6;
  // A pose's tolerance defaults to less than the path's, so it can only widen that.
  const auto widest = [](double of_poses, double of_path, double most) {
    return of_poses == unbounded ? of_path : std::clamp(of_poses, of_path, most);
  };
  shape.tolerance = {
      widest(shape.tolerance.distance, path.position_tolerance, 1),
      may_turn ? unbounded : widest(shape.tolerance.angle, path.orientation_tolerance, 1.5)};
  return shape;
}

/// Returns the pose in a region that a link comes to from `last` with the least turn.
Transform pose_after(const Transform& last, const PoseRegion& region, const PoseRegion& shape) {
  Transform pose = last;
  if (region.bounds_orientation() && shape.has_axis()) {
    const Vector3 aim = region.orientation.rotate(region.has_axis() ? region.axis : shape.axis);
    pose =
        rotation_of(quaternion_of(rotation_by(turn_between(last.rotate(shape.axis), aim)) * last));
  } else if (region.bounds_orientation()) {
    pose = region.nearest(last, region.tolerance.exact());
  }
  return with_translation(pose,
                          region.bounds_position() ? region.centre.translation : last.translation);
}

}  // namespace

const ToolPath& ToolPathFiles::read(const std::string& path, const Dependencies& dependencies,
                                    Context context) {
  constexpr std::size_t most_kept = 8;
  std::error_code ignored;
  const auto written = std::filesystem::last_write_time(path, ignored);
  for (const Entry& entry : entries_) {
    if (entry.path == path && entry.written == written) return entry.content;
  }
  const Hooks hooks{.log = [&](const std::string& line) { context.warn(line); }};
  CallContext call(hooks);
  try {
    const Instance reader(
        *dependencies.registry->choose({.type = ConfigNode::Type::table, .where = path}, "query",
                                       "tool_path_csv"),
        dependencies, call);
    const std::vector<QueryEntry> queries = call.invoke(
        reader.title(), [&] { return reader.require<QueryReader>()->read(path, call.context()); });
    const ConfigNode query = parse_json(queries.empty() ? "{}" : queries[0].json, path, Limits());
    const ConfigNode* through = query.find("through");
    if (through == nullptr) throw InputError(path + ": " + reader.title() + " found no tool path");
    entries_.push_front({path, written, read_tool_path(*through)});
  } catch (const Error& error) {
    throw Error(error.status() == Status::bad_input ? Status::invalid_query : error.status(),
                call.cause(error));
  }
  if (entries_.size() > most_kept) entries_.pop_back();
  return entries_.front().content;
}

void resolve_tool_path(const ToolPath& path, const ToolPath& source, const ToolArm& arm,
                       const FrameLocator& locate, Context context, Step& step) {
  if (source.poses.empty()) refuse_tool_path("it has no poses");
  if (!path.unit.empty() && !source.unit.empty() && metres_in(path.unit) != metres_in(source.unit))
    refuse_tool_path(
        fmt::format("'unit' is {}, but the file's titles say {}", path.unit, source.unit));
  const std::string& unit = path.unit.empty() ? source.unit : path.unit;
  const double scale = metres_in(unit);
  const PoseRegion placed =
      regions_of(PoseGoals{{path.position.value_or(Vector3{}),
                            path.quaternion.value_or(Quaternion{0, 0, 0, 1}),
                            path.link.empty() ? source.poses[0].link : path.link}},
                 arm, context)[0];
  const Transform part =
      (path.frame.empty() ? Transform() : pose_of_frame(path.frame, arm, locate)) *
      with_translation(placed.orientation, placed.centre.translation);

  std::vector<PoseRegion> regions;
  regions.reserve(source.poses.size());
  double farthest = 0;
  for (PoseGoal pose : source.poses) {
    if (pose.link.empty()) pose.link = path.link;
    PoseRegion& region = regions.emplace_back(regions_of(PoseGoals{pose}, arm, context)[0]);
    farthest = std::max(farthest, scale * norm(region.centre.translation));
    region.centre.translation = part * (scale * region.centre.translation);
    region.orientation = with_translation(part * region.orientation, {});
  }
  const double reach = reach_of(arm);
  if (norm(placed.centre.translation) > 10 * reach && farthest < 2 * reach)
    refuse_tool_path(
        "'position' is far beyond the arm's reach; it is in metres, whatever the 'unit'");
  if (farthest > 2 * reach + norm(part.translation)) {
    refuse_tool_path(fmt::format(
        "a point is {:.4g} m from the origin, far beyond the arm's reach{}", farthest,
        unit.empty() ? R"(; if it is in millimetres, give through = { file = ..., unit = "mm" })"
                     : ""));
  }

  Through through{{shape_of(path, regions, arm, context), {}}, path.approach, path.breaks};
  auto& [shape, poses] = through.track;
  Transform pose = step.start.empty() ? Transform() : arm.pose(shape.link, step.start);
  if (!path.approach) poses.push_back(pose);
  for (const PoseRegion& region : regions) poses.push_back(pose = pose_after(pose, region, shape));
  if (poses.size() == 1) poses.push_back(pose);
  step.goals = {{.poses = {LinkConstraint(arm, shape, pose, pose).region_at(0)}}};
  step.through = std::move(through);
}

}  // namespace vernier::host
