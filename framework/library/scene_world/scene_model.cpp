#include "scene_world/scene_model.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace vernier::host {
namespace {

/// Sweeps a profile of (radius, z) about the z axis.
std::vector<Vector3> revolve(const std::vector<Point>& profile, int sides, double phase) {
  const auto at = [&](std::size_t ring, int side) {
    const double angle = phase + 2 * std::numbers::pi * side / sides;
    return Vector3{profile[ring].x * std::cos(angle), profile[ring].x * std::sin(angle),
                   profile[ring].y};
  };
  std::vector<Vector3> corners;
  for (std::size_t ring = 1; ring < profile.size(); ++ring) {
    for (int side = 0; side < sides; ++side) {
      corners.insert(corners.end(), {at(ring - 1, side), at(ring - 1, side + 1), at(ring, side + 1),
                                     at(ring - 1, side), at(ring, side + 1), at(ring, side)});
    }
  }
  return corners;
}

std::vector<Vector3> triangulate(const Shape& shape) {
  constexpr int sides = 24;
  const auto drum = [](double radius, double half) {
    return std::vector<Point>{{0, -half}, {radius, -half}, {radius, half}, {0, half}};
  };
  const Vector3& size = shape.dimensions;
  std::vector<Vector3> corners;
  switch (shape.type) {
    case ShapeType::box:
      corners = revolve(drum(std::sqrt(0.5), 0.5), 4, std::numbers::pi / 4);
      for (Vector3& c : corners) c = {c[0] * size[0], c[1] * size[1], c[2] * size[2]};
      return corners;
    case ShapeType::cylinder:
      return revolve(drum(size[0], size[1] / 2), sides, 0);
    case ShapeType::sphere: {
      std::vector<Point> arc;
      for (int i = 0; i <= sides / 2; ++i) {
        const double angle = 2 * std::numbers::pi * i / sides;
        arc.push_back({size[0] * std::sin(angle), -size[0] * std::cos(angle)});
      }
      return revolve(arc, sides, 0);
    }
    case ShapeType::mesh:
      break;
  }
  corners.reserve(shape.triangles.size());
  for (const std::size_t index : shape.triangles) {
    corners.push_back(
        {shape.vertices[3 * index], shape.vertices[3 * index + 1], shape.vertices[3 * index + 2]});
  }
  return corners;
}

}  // namespace

SceneModel::SceneModel(const World& world) {
  if (const auto links = world.dependencies().robot.find<Geometry>()) {
    for (const Body& link : links->assembly().bodies) add(link, Role::link);
  }
  if (const auto scene = world.dependencies().map.find<Geometry>()) {
    for (const Body& object : scene->assembly().bodies) {
      add(object, object.parent.empty() || object.stands ? Role::scenery : Role::carried);
    }
  }
  const auto tool = world.tool_pose(State(world.space().dimension()));
  for (std::size_t i = 0; tool && i < parts_.size(); ++i) {
    if (parts_[i].role == Role::link && parts_[i].body.name == tool->link) tool_ = i;
  }
}

bool SceneModel::hangs_from(std::size_t part, std::size_t above) const {
  const int parent = parts_[part].parent;
  return part == above || (parent >= 0 && hangs_from(static_cast<std::size_t>(parent), above));
}

void SceneModel::add(const Body& body, Role role) {
  Part part{body, -1, role};
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    if (parts_[i].role == Role::link && parts_[i].body.name == body.parent)
      part.parent = static_cast<int>(i);
  }
  for (const Shape& shape : body.shapes) {
    for (const Vector3& corner : triangulate(shape)) part.corners.push_back(shape.pose * corner);
  }
  parts_.push_back(std::move(part));
}

std::vector<Transform> SceneModel::poses(StateView state) const {
  std::vector<Transform> all;
  all.reserve(parts_.size());
  for (const Part& part : parts_) {
    const Transform relative = part.body.relative_pose(state);
    all.push_back(part.parent < 0 ? relative
                                  : all[static_cast<std::size_t>(part.parent)] * relative);
  }
  return all;
}

bool SceneModel::moves(std::size_t part) const {
  const Part& own = parts_[part];
  return own.body.variable >= 0 || (own.parent >= 0 && moves(static_cast<std::size_t>(own.parent)));
}

std::vector<std::size_t> SceneModel::tips() const {
  std::vector<bool> leads_on(parts_.size());
  std::vector<std::size_t> found;
  for (std::size_t i = parts_.size(); i-- > 0;) {
    const bool is_driven = parts_[i].body.variable >= 0;
    if (is_driven && !leads_on[i]) found.push_back(i);
    if (parts_[i].parent >= 0 && (is_driven || leads_on[i])) {
      leads_on[static_cast<std::size_t>(parts_[i].parent)] = true;
    }
  }
  if (!tool_ || !moves(*tool_)) return found;
  std::erase_if(
      found, [&](std::size_t tip) { return hangs_from(tip, *tool_) || hangs_from(*tool_, tip); });
  found.push_back(*tool_);
  return found;
}

Marks marks_of(const Answer* answer, const World& world, const SceneModel& model) {
  const State zero(world.space().dimension());
  Marks marks{{zero, zero}, model.tips()};
  if (answer == nullptr || answer->result.status == Status::invalid_query) return marks;
  const Task task = world.resolve_again(answer->query);
  auto& [start, goal] = marks.ends;
  if (const Path& path = answer->result.path; !path.empty()) {
    start.assign(path.front().begin(), path.front().end());
    goal.assign(path.back().begin(), path.back().end());
  } else {
    if (!task.start.empty()) start = task.start;
    goal = task.goals.front().state.empty() ? start : task.goals.front().state;
  }

  // The robot's links are the first parts, in their own order.
  const std::vector<Transform> poses = model.poses(goal);
  for (const TaskGoal& each : task.goals) {
    for (const PoseRegion& region : each.poses) {
      marks.goal_frames.push_back(region.nearest(poses[region.link], region.tolerance.exact()));
    }
  }
  const std::vector<PoseRegion>& reached =
      task.goals.at(answer->result.goal_index.value_or(0)).poses;
  if (!reached.empty()) marks.tracked.clear();
  for (const PoseRegion& region : reached) marks.tracked.push_back(region.link);
  return marks;
}

std::vector<State> spaced_states(const Path& path, const Space& space, int count) {
  const double length = space.length(path);
  std::vector<State> states;
  std::size_t segment = 1;
  double before = 0;
  for (int i = 0; i < count; ++i) {
    const double wanted = length * i / (count - 1);
    double step = space.distance(path[segment - 1], path[segment]);
    while (before + step < wanted && segment + 1 < path.size()) {
      before += step;
      ++segment;
      step = space.distance(path[segment - 1], path[segment]);
    }
    states.push_back(
        interpolate(path[segment - 1], path[segment], step > 0 ? (wanted - before) / step : 0));
  }
  return states;
}

}  // namespace vernier::host
