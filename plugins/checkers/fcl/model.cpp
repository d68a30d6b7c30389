#include "checkers/fcl/model.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

namespace vernier::collision {
namespace {

/// The frame that carries a body, and the body's pose in it.
struct Mount {
  std::size_t frame = 0;
  Transform pose{};
};

/// A rotation that takes the z axis to `axis`.
Transform aim_z(const Vector3& axis) {
  const Vector3 side = cross(std::abs(axis[1]) < 0.9 ? Vector3{0, 1, 0} : Vector3{1, 0, 0}, axis);
  const Vector3 x = 1 / norm(side) * side;
  const Vector3 y = cross(axis, x);
  return {{x[0], y[0], axis[0], x[1], y[1], axis[1], x[2], y[2], axis[2]}};
}

bool is_well_formed(const Shape& shape) {
  const auto finite = [](double x) { return std::isfinite(x); };
  if (shape.type != ShapeType::mesh) {
    return shape.type >= ShapeType::box && shape.type < ShapeType::mesh &&
           std::ranges::all_of(shape.dimensions, [&](double x) { return finite(x) && x >= 0; });
  }
  return !shape.triangles.empty() && std::ranges::all_of(shape.vertices, finite) &&
         std::ranges::max(shape.triangles) < shape.vertices.size() / 3;
}

class Assembler {
 public:
  Assembler(Model& model, std::size_t dimension, const Padding& padding, const std::string& where)
      : model_(model), dimension_(dimension), padding_(padding), where_(where) {}

  void add_link(const Body& link) {
    Mount mount = parent_of(link);
    if (link.motion == Motion::fixed || link.variable < 0) {
      mount.pose = mount.pose * link.relative_pose({});
    } else {
      const auto variable = static_cast<std::size_t>(link.variable);
      if (variable >= dimension_) refuse(link, "is moved by a joint that the robot lacks");
      const Transform aim = aim_z(link.axis);
      model_.frames.push_back({mount.frame, mount.pose * link.origin * aim,
                               link.motion == Motion::prismatic, variable, link.multiplier,
                               link.offset});
      mount = {model_.frames.size() - 1, aim.inverse()};
    }
    links_[link.name] = mount;
    add_parts(link, mount, Part::Kind::link, padding_.of_link(link.name));
  }

  void add_object(const Body& object) {
    if (object.variable >= 0) refuse(object, "is in the scene, so no joint can move it");
    Mount mount = parent_of(object);
    if (object.stands && mount.frame != 0) {
      refuse(object,
             fmt::format("is placed in the frame of '{}', which moves; give its pose in the "
                         "world, or attach it",
                         object.parent));
    }
    mount.pose = mount.pose * object.relative_pose({});
    const bool is_carried = !object.parent.empty() && !object.stands;
    add_parts(object, mount, is_carried ? Part::Kind::carried : Part::Kind::obstacle,
              padding_.of_link(object.parent));
  }

 private:
  [[noreturn]] void refuse(const Body& body, const std::string& cause) const {
    throw InputError(fmt::format("{}: '{}' {}", where_, body.name, cause));
  }

  Mount parent_of(const Body& body) const {
    if (body.parent.empty()) return {};
    const auto link = links_.find(body.parent);
    if (link == links_.end()) {
      refuse(body, fmt::format("is {} '{}', which is not a link of the robot",
                               body.stands ? "placed in the frame" : "attached to", body.parent));
    }
    return link->second;
  }

  void add_parts(const Body& body, const Mount& mount, Part::Kind kind, double padding) {
    for (const Shape& shape : body.shapes) {
      if (!is_well_formed(shape))
        refuse(body, "has a shape that is empty, malformed or of unknown type");
      model_.parts.push_back(
          {body.name, mount.frame, mount.pose * shape.pose, Solid(shape), kind, padding});
    }
  }

  Model& model_;
  std::size_t dimension_;
  const Padding& padding_;
  const std::string& where_;
  std::map<std::string, Mount> links_;
};

/// Calls `visit` with points, in the part's frame, whose convex hull holds the part.
template <class Visit>
void for_each_corner(const Part& part, const Visit& visit) {
  if (part.solid.type() != ShapeType::mesh) {
    for (unsigned i = 0; i < 8; ++i) visit(part.pose * part.solid.box().corner(i));
  }
  for (std::uint32_t i = 0; i < part.solid.node(0).last; ++i) {
    for (const Vector3& corner : part.solid.triangle(i)) visit(part.pose * corner);
  }
}

void measure_frames(Model& model) {
  std::vector<double> chain(model.frames.size());
  for (std::size_t index = 1; index < model.frames.size(); ++index) {
    Frame& frame = model.frames[index];
    const auto for_each_point = [&](const auto& visit) {
      for (const Part& part : model.parts) {
        if (part.frame == index) for_each_corner(part, visit);
      }
    };
    Box box;
    for_each_point([&](const Vector3& point) { box.add(point); });
    if (!box.empty()) frame.bounding_sphere.centre = box.centre();
    for_each_point([&](const Vector3& point) {
      frame.bounding_sphere.radius =
          std::max(frame.bounding_sphere.radius, norm(point - frame.bounding_sphere.centre));
      frame.axis_distance = std::max(frame.axis_distance, norm({point[0], point[1], 0}));
    });
    if (frame.parent != 0) chain[index] = chain[frame.parent] + norm(frame.origin.translation);
    model.reach = std::max(model.reach, chain[index] + norm(frame.bounding_sphere.centre) +
                                            frame.bounding_sphere.radius);
  }
}

std::size_t common_frame(const std::vector<Frame>& frames, std::size_t a, std::size_t b) {
  while (a != b) {
    std::size_t& later = a > b ? a : b;
    later = frames[later].parent;
  }
  return a;
}

/// Encloses a frame's parts in every state, in world coordinates. Its radius is infinite if a
/// prismatic joint moves the frame, because joint limits are not known here.
BoundingSphere workspace_of(const std::vector<Frame>& frames, std::size_t frame) {
  BoundingSphere sphere = frames[frame].bounding_sphere;
  for (; frame != 0; frame = frames[frame].parent) {
    sphere.radius +=
        frames[frame].prismatic ? infinity : norm({sphere.centre[0], sphere.centre[1], 0});
    sphere.centre = frames[frame].origin * Vector3{0, 0, sphere.centre[2]};
  }
  return sphere;
}

/// The allowed collision matrix: the pairs that the robot or the scene lets touch.
class AllowedPairs {
 public:
  AllowedPairs(const Assembly& robot, const Assembly& scene) {
    for (const Body& link : robot.bodies) links_.insert(link.name);
    for (const auto& [a, b] : robot.allowed) by_robot_.insert(std::minmax<std::string_view>(a, b));
    for (const auto& [a, b] : scene.allowed) by_scene_.insert(std::minmax<std::string_view>(a, b));
  }

  bool contain(const Part& a, const Part& b) const {
    // In the robot's entries, a name that a link and an object share means the link.
    const auto robot_knows = [&](const Part& part) {
      return part.kind == Part::Kind::link || !links_.contains(part.body);
    };
    for (const Part* part : {&a, &b}) {
      const Names with_all{"", part->body};
      if (by_scene_.contains(with_all) || (robot_knows(*part) && by_robot_.contains(with_all))) {
        return true;
      }
    }
    const Names both = std::minmax<std::string_view>(a.body, b.body);
    return by_scene_.contains(both) ||
           (robot_knows(a) && robot_knows(b) && by_robot_.contains(both));
  }

 private:
  using Names = std::pair<std::string_view, std::string_view>;

  std::set<std::string_view> links_;
  std::set<Names> by_robot_;
  std::set<Names> by_scene_;
};

/// Adds the pairs of some parts on one moving frame with the part `b`.
void add_pairs(Model& model, const std::vector<std::uint32_t>& moving, std::uint32_t b,
               const BoundingSphere& workspace, const AllowedPairs& allowed,
               const Padding& padding) {
  const Part& other = model.parts[b];
  const bool is_scenery = other.kind == Part::Kind::obstacle ||
                          (other.kind == Part::Kind::link && padding.scenery.contains(other.body));
  const double out_of_reach =
      other.solid.box().distance(other.pose.inverse() * workspace.centre) - workspace.radius;
  const std::size_t groups_before = model.groups.size();
  for (const std::uint32_t a : moving) {
    const Part& part = model.parts[a];
    const double distance = is_scenery ? part.padding : padding.self;
    if (other.frame == 0 && out_of_reach > distance + contact_tolerance) continue;
    if (allowed.contain(part, other)) continue;
    const auto index = static_cast<std::uint32_t>(model.pairs.size());
    if (model.groups.size() == groups_before || model.groups.back().padding != distance) {
      model.groups.push_back({part.frame, b, index, index,
                              common_frame(model.frames, part.frame, other.frame), distance});
    }
    model.pairs.push_back({a, b, static_cast<std::uint32_t>(model.groups.size() - 1)});
    ++model.groups.back().last_pair;
  }
}

void list_pairs(Model& model, const AllowedPairs& allowed, const Padding& padding) {
  std::vector<std::vector<std::uint32_t>> robot_parts(model.frames.size());
  for (std::uint32_t i = 0; i < model.parts.size(); ++i) {
    if (model.parts[i].kind != Part::Kind::obstacle) robot_parts[model.parts[i].frame].push_back(i);
  }
  const auto count = static_cast<std::uint32_t>(model.parts.size());
  // The tool and the obstacles come first, because they collide most.
  for (std::size_t frame = model.frames.size(); frame-- > 1;) {
    const BoundingSphere workspace = workspace_of(model.frames, frame);
    for (std::uint32_t b = count; b-- > 0;) {
      if (model.parts[b].frame >= frame) continue;
      add_pairs(model, robot_parts[frame], b, workspace, allowed, padding);
    }
  }
  for (std::uint32_t b = count; b-- > 0;) {
    if (model.parts[b].kind != Part::Kind::obstacle) continue;
    for (const std::uint32_t a : robot_parts[0]) {
      if (!allowed.contain(model.parts[a], model.parts[b])) model.fixed_pairs.push_back({a, b});
    }
  }
}

}  // namespace

Transform Frame::in_parent(StateView state) const {
  const double amount = value(state);
  if (prismatic) return {origin.rotation, origin * Vector3{0, 0, amount}};
  const double c = std::cos(amount);
  const double s = std::sin(amount);
  const auto& r = origin.rotation;
  return {{c * r[0] + s * r[1], c * r[1] - s * r[0], r[2],  //
           c * r[3] + s * r[4], c * r[4] - s * r[3], r[5],  //
           c * r[6] + s * r[7], c * r[7] - s * r[6], r[8]},
          origin.translation};
}

Model::Model(const Assembly& robot, const Assembly& scene, std::size_t dimension,
             const Padding& padding, const std::string& where)
    : frames(1) {
  Assembler assembler(*this, dimension, padding, where);
  for (const Body& link : robot.bodies) assembler.add_link(link);
  for (const Body& object : scene.bodies) assembler.add_object(object);
  measure_frames(*this);
  list_pairs(*this, AllowedPairs(robot, scene), padding);
}

void Model::forward_kinematics(StateView state, std::vector<Transform>& poses) const {
  poses.resize(frames.size());
  for (std::size_t i = 1; i < frames.size(); ++i) {
    poses[i] = poses[frames[i].parent] * frames[i].in_parent(state);
  }
}

Placement Model::placement(const Pair& pair, const std::vector<Transform>& poses) const {
  const Part& a = parts[pair.a];
  const Part& b = parts[pair.b];
  return {a.solid, b.solid, (poses[b.frame] * b.pose).inverse() * (poses[a.frame] * a.pose)};
}

}  // namespace vernier::collision
