#include "scene/render_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>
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

/// Unknown space that is blocked reaches for kilometres, and as cubes would hide all else.
bool fills_space(const std::vector<Shape>& shapes) {
  constexpr double widest_seen = 100;
  return std::ranges::any_of(shapes, [](const Shape& shape) {
    return shape.is_point_set() && shape.dimensions[0] > widest_seen;
  });
}

/// Balls are drawn as octahedra, and of a large cloud only an even share.
Surface draw_point_set(const Shape& set, bool as_dots) {
  constexpr std::size_t most_balls = 60000;
  constexpr double smallest_dot = 0.002;
  constexpr double dot_for_cube = 0.01;
  const bool is_cube = set.type == ShapeType::box && !as_dots;
  const double radius =
      set.type == ShapeType::box ? dot_for_cube : std::max(set.dimensions[0], smallest_dot);
  Surface surface{is_cube ? triangulate(set)
                          : revolve({{0, -radius}, {radius, 0}, {0, radius}}, 4, 0)};
  for (Vector3& corner : surface.corners) corner = set.pose.rotate(corner);
  const std::size_t count = set.vertices.size() / 3;
  for (std::size_t i = 0; i < count; i += is_cube ? 1 : 1 + count / most_balls) {
    surface.copies.push_back(
        set.pose * Vector3{set.vertices[3 * i], set.vertices[3 * i + 1], set.vertices[3 * i + 2]});
  }
  return surface;
}

std::vector<Surface> draw_shapes(const std::vector<Shape>& shapes) {
  std::vector<Surface> surfaces;
  Surface solids;
  const bool as_dots = fills_space(shapes);
  for (const Shape& shape : shapes) {
    if (!shape.is_point_set()) {
      for (const Vector3& corner : triangulate(shape))
        solids.corners.push_back(shape.pose * corner);
    } else if (!as_dots || shape.dimensions[0] < 1) {
      surfaces.push_back(draw_point_set(shape, as_dots));
    }
  }
  if (!solids.corners.empty()) surfaces.push_back(std::move(solids));
  return surfaces;
}

RenderModel::Role role_of(const Body& object) {
  return object.parent.empty() || object.stands ? RenderModel::Role::scenery
                                                : RenderModel::Role::carried;
}

/// Resolves a query, or a job as if it led from its start to the goal of its failed step. Throws as
/// `world.resolve` does.
MotionRequest resolve_shown(const Answer& answer, const ShownWorld& world) {
  const Query& query = answer.query;
  if (query.steps.empty()) return world.resolve(query);
  if (const auto failed = answer.result.failed_step; failed && *failed < query.steps.size()) {
    Query step = query.steps[*failed];
    step.start = query.start;
    try {
      return world.resolve(step);
    } catch (const Error&) {
      // The step has no goal, or its goal refers to an object that the failed job took back.
      return world.resolve({query.start, query.start});
    }
  }
  return world.resolve({query.start, query.start});
}

Marks marks_of(const Answer& answer, const ShownWorld& world, const RenderModel& model) {
  const State zero(world.space.dimension());
  Marks marks{{zero, zero}, model.tips()};
  if (answer.result.status == Status::invalid_query) return marks;
  const Path& path = answer.result.path;
  if (!path.empty()) marks.ends = {to_state(path.front()), to_state(path.back())};
  marks.rejected_path = rejected_path(answer.result, world, marks.blocked_at);
  MotionRequest step;
  try {
    step = resolve_shown(answer, world);
  } catch (const Error&) {
    // It was stopped before its fault was found.
    return marks;
  }
  auto& [start, goal] = marks.ends;
  if (path.empty()) {
    if (!step.start.empty()) start = step.start;
    goal = step.goals.front().state.empty() ? start : step.goals.front().state;
  }

  // The robot's links are the first parts, in their own order.
  const std::vector<Transform> poses = model.poses(goal);
  for (const MotionGoal& each : step.goals) {
    for (const PoseRegion& region : each.poses) {
      marks.goal_frames.push_back(region.nearest(poses[region.link], region.tolerance.exact()));
    }
  }
  const std::vector<PoseRegion>& reached =
      step.goals.at(answer.result.goal_index.value_or(0)).poses;
  if (!reached.empty()) marks.tracked.clear();
  if (step.through || step.via)
    marks.tool_axis =
        !reached.empty() && reached[0].has_axis() ? reached[0].axis : Vector3{0, 0, 1};
  for (const PoseRegion& region : reached) marks.tracked.push_back(region.link);
  return marks;
}

}  // namespace

RenderModel::RenderModel(const ShownWorld& world, const ChangingScene* objects,
                         const RenderModel* before)
    : tool_(world.tool) {
  if (const auto links = world.robot.find<Geometry>()) {
    for (const Body& link : links->assembly().bodies)
      add(link, Role::link, 0, before != nullptr ? before->parts_[parts_.size()] : nullptr);
  }
  if (objects != nullptr) {
    add_objects(*objects, before);
  } else if (const auto scene = world.map.find<Geometry>()) {
    for (const Body& object : scene->assembly().bodies) add(object, role_of(object));
  }
}

bool RenderModel::hangs_from(std::size_t part, std::size_t above) const {
  const int parent = parts_[part]->parent;
  return part == above || (parent >= 0 && hangs_from(static_cast<std::size_t>(parent), above));
}

void RenderModel::add_objects(const ChangingScene& objects, const RenderModel* before) {
  revision_ = objects.revision();
  // By the version of an object's shapes, its bodies in order.
  std::map<std::uint64_t, std::vector<std::shared_ptr<const Part>>> earlier;
  if (before != nullptr) {
    for (const auto& part : before->parts_) earlier[part->shapes_version].push_back(part);
  }
  for (const ObjectState& object : objects.changes(0).objects) {
    auto& same = earlier[object.shapes_version];
    same.resize(object.content.bodies.size());
    for (std::size_t i = 0; i < same.size(); ++i)
      add(object.content.bodies[i], role_of(object.content.bodies[i]), object.shapes_version,
          same[i]);
  }
}

void RenderModel::add(Body body, Role role, std::uint64_t shapes_version,
                      std::shared_ptr<const Part> earlier) {
  if (earlier && earlier->body.parent == body.parent &&
      earlier->body.origin.rotation == body.origin.rotation &&
      earlier->body.origin.translation == body.origin.translation) {
    parts_.push_back(std::move(earlier));
    return;
  }
  const std::vector<Shape> shapes = std::exchange(body.shapes, {});
  Part part{
      std::move(body), -1, role,
      earlier ? earlier->surfaces : std::make_shared<std::vector<Surface>>(draw_shapes(shapes)),
      shapes_version};
  for (std::size_t i = 0; i < parts_.size() && parts_[i]->role == Role::link; ++i) {
    if (parts_[i]->body.name == part.body.parent) part.parent = static_cast<int>(i);
  }
  parts_.push_back(std::make_shared<Part>(std::move(part)));
}

std::vector<Transform> RenderModel::poses(StateView state) const {
  std::vector<Transform> all;
  all.reserve(parts_.size());
  for (const auto& part : parts_) {
    const Transform relative = part->body.relative_pose(state);
    all.push_back(part->parent < 0 ? relative
                                   : all[static_cast<std::size_t>(part->parent)] * relative);
  }
  return all;
}

Transform RenderModel::pose(std::size_t part, StateView state) const {
  const Part& own = *parts_[part];
  const Transform relative = own.body.relative_pose(state);
  return own.parent < 0 ? relative : pose(static_cast<std::size_t>(own.parent), state) * relative;
}

bool RenderModel::moves(std::size_t part) const {
  const Part& own = *parts_[part];
  return own.body.variable >= 0 || (own.parent >= 0 && moves(static_cast<std::size_t>(own.parent)));
}

std::vector<std::size_t> RenderModel::tips() const {
  std::vector<bool> leads_on(parts_.size());
  std::vector<std::size_t> found;
  for (std::size_t i = parts_.size(); i-- > 0;) {
    const bool is_driven = parts_[i]->body.variable >= 0;
    if (is_driven && !leads_on[i]) found.push_back(i);
    if (parts_[i]->parent >= 0 && (is_driven || leads_on[i])) {
      leads_on[static_cast<std::size_t>(parts_[i]->parent)] = true;
    }
  }
  if (!tool_ || !moves(*tool_)) return found;
  std::erase_if(
      found, [&](std::size_t tip) { return hangs_from(tip, *tool_) || hangs_from(*tool_, tip); });
  found.push_back(*tool_);
  return found;
}

std::shared_ptr<const Snapshot> SnapshotTaker::take(const Answer& answer, const ShownWorld& world) {
  std::erase_if(latest_, [](const auto& each) { return each.second.expired(); });
  const auto objects = world.map.find<ChangingScene>();
  std::shared_ptr<const RenderModel> model = latest_[world.number].lock();
  if (!model || (objects && model->revision() != objects->revision()))
    latest_[world.number] = model =
        std::make_shared<RenderModel>(world, objects.get(), model.get());
  return std::make_shared<Snapshot>(Snapshot{model, world.space, marks_of(answer, world, *model)});
}

std::vector<TracedTool> trace_of_tool(const Subject& subject) {
  constexpr std::size_t most_shapes = 30000;
  if (subject.answers.empty()) return {};
  const Snapshot& shown = *subject.answers.back().snapshot;
  if (shown.marks.tracked.empty()) return {};
  const std::size_t dimension = shown.space.dimension();
  std::vector<TracedTool> layers;
  for (const auto& [name, shape, numbers, ends] : subject.trace.layers) {
    if (shape != TraceShape::states && shape != TraceShape::motions) continue;
    TracedTool layer{name, palette::traces[layers.size() % palette::traces.size()],
                     shape == TraceShape::motions};
    const std::size_t width = layer.is_lines ? 2 * dimension : dimension;
    const std::size_t count = numbers.size() / width;
    // The tool does not move in a straight line.
    const int pieces = count < most_shapes / 8 ? 8 : 2;
    for (std::size_t i = 0; i < count; i += 1 + count / most_shapes) {
      const StateView both(&numbers[i * width], width);
      if (!std::ranges::all_of(both, [](double value) { return std::abs(value) < 1e15; })) continue;
      const auto add = [&](double share) {
        const State state = interpolate(both.first(dimension), both.last(dimension), share);
        layer.points.push_back(shown.model->pose(shown.marks.tracked.back(), state).translation);
      };
      if (!layer.is_lines) add(0);
      for (int k = 0; k < pieces && layer.is_lines; ++k) {
        add(1.0 * k / pieces);
        add((k + 1.0) / pieces);
      }
    }
    layers.push_back(std::move(layer));
  }
  return layers;
}

std::vector<State> spaced_states(const Path& path, const Space& space, int count) {
  if (path.size() == 1) return {static_cast<std::size_t>(count), path.values};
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
