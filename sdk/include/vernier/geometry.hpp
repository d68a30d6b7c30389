// Geometry gives a robot's links, or a scene's objects. The contracts are in abi/geometry.h.
#pragma once

#include <vernier/abi/geometry.h>

#include <bit>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>
#include <vernier/detail/bridge.hpp>
#include <vernier/path.hpp>
#include <vernier/transform.hpp>

namespace vernier {

enum class ShapeType : std::int32_t {
  box = VERNIER_SHAPE_BOX,
  sphere = VERNIER_SHAPE_SPHERE,
  cylinder = VERNIER_SHAPE_CYLINDER,
  mesh = VERNIER_SHAPE_MESH,
};

struct Shape {
  ShapeType type = ShapeType::box;
  Transform pose{};
  /// Holds a box's three lengths, a sphere's radius, or a cylinder's radius and length, in metres.
  Vector3 dimensions{};
  /// A mesh has x, y and z for each vertex, and three vertex indices for each triangle.
  std::span<const double> vertices{};
  std::span<const std::uint32_t> triangles{};
  /// Keeps `vertices` and `triangles` alive in the plugin that made them.
  std::shared_ptr<const void> storage{};
  /// If true, a mesh is only its surface, even if the surface is closed.
  bool hollow = false;

  /// A sphere or box with `vertices` is a point set: a copy of the shape lies at each vertex, as in
  /// a point cloud. A ChangingScene gives point sets, while Geometry gives each copy separately.
  bool is_point_set() const {
    return (type == ShapeType::sphere || type == ShapeType::box) && !vertices.empty() &&
           triangles.empty();
  }
};

enum class Motion : std::int32_t {
  fixed = VERNIER_MOTION_FIXED,
  revolute = VERNIER_MOTION_REVOLUTE,
  prismatic = VERNIER_MOTION_PRISMATIC,
};

/// The members are documented at `vernier_inertia`, in abi/geometry.h.
struct Inertia {
  double mass = 0;
  Vector3 centre{};
  std::array<double, 9> tensor{};

  bool operator==(const Inertia&) const = default;
};

struct Body {
  std::string name;
  std::string parent{};
  std::vector<Shape> shapes{};
  Transform origin{};
  std::string joint{};
  Motion motion = Motion::fixed;
  Vector3 axis{0, 0, 1};
  int variable = -1;
  double multiplier = 1;
  double offset = 0;
  /// If true in a scene, `parent` does not carry this body, and only gives the frame of `origin`.
  bool stands = false;
  std::optional<Inertia> inertia{};
  /// This is the greatest torque or force of the joint, in N m or N, or 0 if that is not known.
  double effort = 0;

  /// Returns this body's pose in its parent's frame.
  Transform relative_pose(StateView state) const {
    if (motion == Motion::fixed) return origin;
    const double value =
        offset + (variable < 0 ? 0 : multiplier * state[static_cast<std::size_t>(variable)]);
    if (motion == Motion::revolute) return origin * Transform::turn(axis, value);
    return origin * Transform::shift({axis[0] * value, axis[1] * value, axis[2] * value});
  }
};

struct Assembly {
  std::vector<Body> bodies;
  /// Lists the pairs of bodies that may touch. An empty second name stands for every body.
  std::vector<std::pair<std::string, std::string>> allowed{};
  /// In a scene, lists links of the robot with the metres that each must keep from obstacles.
  std::vector<std::pair<std::string, double>> link_padding{};

  /// Returns the world pose of each of a robot's links, in the order of `bodies`.
  std::vector<Transform> poses(StateView state) const {
    std::vector<Transform> result;
    result.reserve(bodies.size());
    for (const Body& body : bodies) {
      std::size_t after = result.size();
      while (after > 0 && bodies[after - 1].name != body.parent) --after;
      result.push_back((after > 0 ? result[after - 1] : Transform{}) * body.relative_pose(state));
    }
    return result;
  }
};

class Geometry {
 public:
  virtual ~Geometry() = default;
  virtual const Assembly& assembly() const = 0;
};

namespace detail {

inline void put_shape(const vernier_geometry_sink* sink, const Shape& s) {
  if (s.is_point_set() && !(VERNIER_HAS(sink, vernier_geometry_sink, takes_point_sets) &&
                            sink->takes_point_sets != 0)) {
    for (std::size_t i = 0; i + 2 < s.vertices.size(); i += 3) {
      const Vector3 centre{s.vertices[i], s.vertices[i + 1], s.vertices[i + 2]};
      put_shape(sink, {s.type, s.pose * Transform::shift(centre), s.dimensions});
    }
    return;
  }
  const vernier_shape shape{sizeof shape,
                            static_cast<std::int32_t>(s.type),
                            std::bit_cast<vernier_transform>(s.pose),
                            {s.dimensions[0], s.dimensions[1], s.dimensions[2]},
                            s.vertices.data(),
                            s.vertices.size() / 3,
                            s.triangles.data(),
                            s.triangles.size() / 3,
                            s.hollow};
  sink->shape(sink->self, &shape);
}

inline void put_assembly(const vernier_geometry_sink* sink, const Assembly& assembly) {
  for (const Body& b : assembly.bodies) {
    const auto inertia = std::bit_cast<vernier_inertia>(b.inertia.value_or(Inertia()));
    const vernier_body body{sizeof body,
                            static_cast<std::int32_t>(b.motion),
                            b.name.c_str(),
                            b.parent.c_str(),
                            b.joint.c_str(),
                            std::bit_cast<vernier_transform>(b.origin),
                            {b.axis[0], b.axis[1], b.axis[2]},
                            b.variable,
                            b.multiplier,
                            b.offset,
                            b.stands,
                            b.inertia ? &inertia : nullptr,
                            b.effort};
    sink->body(sink->self, &body);
    for (const Shape& shape : b.shapes) put_shape(sink, shape);
  }
  for (const auto& [first, second] : assembly.allowed) {
    sink->allow(sink->self, first.c_str(), second.c_str());
  }
  if (!VERNIER_HAS(sink, vernier_geometry_sink, pad)) return;
  for (const auto& [link, distance] : assembly.link_padding) {
    sink->pad(sink->self, link.c_str(), distance);
  }
}

inline vernier_geometry_sink assembly_sink(Assembly& assembly, bool takes_point_sets = false) {
  return {
      sizeof(vernier_geometry_sink),
      &assembly,
      [](void* self, const vernier_body* b) noexcept {
        as<Assembly>(self).bodies.push_back({b->name,
                                             b->parent,
                                             {},
                                             std::bit_cast<Transform>(b->origin),
                                             b->joint,
                                             static_cast<Motion>(b->motion),
                                             std::to_array(b->axis),
                                             b->variable,
                                             b->multiplier,
                                             b->offset,
                                             b->stands != 0});
        if (!VERNIER_HAS(b, vernier_body, effort)) return;
        Body& body = as<Assembly>(self).bodies.back();
        if (b->inertia != nullptr) body.inertia = std::bit_cast<Inertia>(*b->inertia);
        body.effort = b->effort;
      },
      [](void* self, const vernier_shape* s) noexcept {
        as<Assembly>(self).bodies.back().shapes.push_back({static_cast<ShapeType>(s->type),
                                                           std::bit_cast<Transform>(s->pose),
                                                           std::to_array(s->dimensions),
                                                           {s->vertices, 3 * s->vertex_count},
                                                           {s->triangles, 3 * s->triangle_count},
                                                           nullptr,
                                                           s->hollow != 0});
      },
      [](void* self, const char* first, const char* second) noexcept {
        as<Assembly>(self).allowed.emplace_back(first, second);
      },
      takes_point_sets ? 1U : 0U,
      [](void* self, const char* link, double distance) noexcept {
        as<Assembly>(self).link_padding.emplace_back(link, distance);
      }};
}

template <class Lazy>
struct Bridge<Geometry, Lazy> {
  static constexpr const char* id = VERNIER_GEOMETRY_ID;
  static constexpr const char* kind = "map";
  static constexpr vernier_geometry table{
      sizeof(vernier_geometry), [](void* self, const vernier_geometry_sink* sink) noexcept {
        put_assembly(sink, as<Geometry>(self).assembly());
      }};

  class Proxy final : public Geometry, Remote<vernier_geometry> {
   public:
    explicit Proxy(vernier_interface raw) : Remote(raw) {
      const vernier_geometry_sink sink = assembly_sink(assembly_);
      table_->describe(self_, &sink);
    }
    const Assembly& assembly() const override { return assembly_; }

   private:
    Assembly assembly_;
  };
};

}  // namespace detail
}  // namespace vernier
