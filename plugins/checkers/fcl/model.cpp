#include "checkers/fcl/model.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

namespace vernier::collision {
namespace {

/// Where a body sits.
struct Mount {
  std::size_t frame = 0;
  Transform pose{};
};

/// A turn that takes the z axis to `axis`.
Transform aim_z(const Vector3& axis) {
  const Vector3 side = cross(std::abs(axis[1]) < 0.9 ? Vector3{0, 1, 0} : Vector3{1, 0, 0}, axis);
  const Vector3 x = 1 / norm(side) * side;
  const Vector3 y = cross(axis, x);
  return {{x[0], y[0], axis[0], x[1], y[1], axis[1], x[2], y[2], axis[2]}};
}

bool is_sound(const Shape& shape) {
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
  Assembler(Model& model, std::size_t dimension, const std::string& where)
      : model_(model), dimension_(dimension), where_(where) {}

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
    add_parts(link, mount, false);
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
    add_parts(object, mount, object.parent.empty() || object.stands);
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

  void add_parts(const Body& body, const Mount& mount, bool obstacle) {
    for (const Shape& shape : body.shapes) {
      if (!is_sound(shape)) refuse(body, "has a shape that is empty, malformed or of unknown type");
      model_.parts.push_back(
          {body.name, mount.frame, mount.pose * shape.pose, Solid(shape), obstacle});
    }
  }

  Model& model_;
  std::size_t dimension_;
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
    if (!box.empty()) frame.bounds.centre = box.centre();
    for_each_point([&](const Vector3& point) {
      frame.bounds.radius = std::max(frame.bounds.radius, norm(point - frame.bounds.centre));
      frame.swing = std::max(frame.swing, norm({point[0], point[1], 0}));
    });
    if (frame.parent != 0) chain[index] = chain[frame.parent] + norm(frame.origin.translation);
    model.reach =
        std::max(model.reach, chain[index] + norm(frame.bounds.centre) + frame.bounds.radius);
  }
}

std::size_t common_frame(const std::vector<Frame>& frames, std::size_t a, std::size_t b) {
  while (a != b) {
    std::size_t& later = a > b ? a : b;
    later = frames[later].parent;
  }
  return a;
}

/// Holds a frame's parts in every state. It is infinite below a slide, whose limits are not known.
Ball workspace_of(const std::vector<Frame>& frames, std::size_t frame) {
  Ball ball = frames[frame].bounds;
  for (; frame != 0; frame = frames[frame].parent) {
    ball.radius += frames[frame].slides ? infinity : norm({ball.centre[0], ball.centre[1], 0});
    ball.centre = frames[frame].origin * Vector3{0, 0, ball.centre[2]};
  }
  return ball;
}

using Names = std::pair<std::string_view, std::string_view>;

void list_pairs(Model& model, const std::set<Names>& allowed, double padding) {
  const auto may_touch = [&](const Part& a, const Part& b) {
    return allowed.contains(std::minmax<std::string_view>(a.body, b.body)) ||
           allowed.contains({"", a.body}) || allowed.contains({"", b.body});
  };
  std::vector<std::vector<std::uint32_t>> robot_parts(model.frames.size());
  for (std::uint32_t i = 0; i < model.parts.size(); ++i) {
    if (!model.parts[i].obstacle) robot_parts[model.parts[i].frame].push_back(i);
  }
  // The tool and the obstacles come first, because they collide most.
  for (std::size_t frame = model.frames.size(); frame-- > 0;) {
    const Ball workspace = workspace_of(model.frames, frame);
    for (auto b = static_cast<std::uint32_t>(model.parts.size()); b-- > 0;) {
      const Part& other = model.parts[b];
      if (other.frame >= frame && !other.obstacle) continue;
      const double away = other.solid.box().distance(other.pose.inverse() * workspace.centre);
      if (frame != 0 && other.frame == 0 && away > workspace.radius + padding + contact_tolerance)
        continue;
      std::vector<Pair>& pairs = frame == 0 ? model.fixed_pairs : model.pairs;
      const auto first = static_cast<std::uint32_t>(pairs.size());
      for (const std::uint32_t a : robot_parts[frame]) {
        if (may_touch(model.parts[a], other)) continue;
        pairs.push_back({a, b, static_cast<std::uint32_t>(model.bundles.size())});
      }
      if (frame == 0 || pairs.size() == first) continue;
      model.bundles.push_back({frame, b, first, static_cast<std::uint32_t>(pairs.size()),
                               common_frame(model.frames, frame, other.frame),
                               other.obstacle ? padding : 0});
    }
  }
}

}  // namespace

Transform Frame::in_parent(StateView state) const {
  const double amount = value(state);
  if (slides) return {origin.rotation, origin * Vector3{0, 0, amount}};
  const double c = std::cos(amount);
  const double s = std::sin(amount);
  const auto& r = origin.rotation;
  return {{c * r[0] + s * r[1], c * r[1] - s * r[0], r[2],  //
           c * r[3] + s * r[4], c * r[4] - s * r[3], r[5],  //
           c * r[6] + s * r[7], c * r[7] - s * r[6], r[8]},
          origin.translation};
}

Model::Model(const Assembly& robot, const Assembly& scene, std::size_t dimension, double padding,
             const std::string& where)
    : frames(1) {
  Assembler assembler(*this, dimension, where);
  for (const Body& link : robot.bodies) assembler.add_link(link);
  for (const Body& object : scene.bodies) assembler.add_object(object);
  measure_frames(*this);

  std::set<Names> allowed;
  for (const Assembly* assembly : {&robot, &scene}) {
    for (const auto& [a, b] : assembly->allowed) {
      allowed.insert(std::minmax<std::string_view>(a, b));
    }
  }
  list_pairs(*this, allowed, padding);
}

void Model::place(StateView state, std::vector<Transform>& poses) const {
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
