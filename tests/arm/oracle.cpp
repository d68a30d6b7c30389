#include "arm/oracle.hpp"

#include <cassert>
// FCL's headers use the one above without including it.
#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

#include <set>

#include "arm/reference_arm.hpp"

namespace vernier::test {
namespace {

fcl::Transform3d as_eigen(const Transform& transform) {
  fcl::Transform3d result = fcl::Transform3d::Identity();
  for (int i = 0; i < 9; ++i) result(i / 3, i % 3) = transform.rotation[i];
  for (int i = 0; i < 3; ++i) result(i, 3) = transform.translation[i];
  return result;
}

std::shared_ptr<fcl::CollisionGeometryd> geometry_of(const Shape& shape) {
  const auto [a, b, c] = shape.dimensions;
  if (shape.type == ShapeType::box) return std::make_shared<fcl::Boxd>(a, b, c);
  if (shape.type == ShapeType::sphere) return std::make_shared<fcl::Sphered>(a);
  if (shape.type == ShapeType::cylinder) return std::make_shared<fcl::Cylinderd>(a, b);
  const auto corner = [&](std::size_t i) {
    return fcl::Vector3d(&shape.vertices[3 * std::size_t{shape.triangles[i]}]);
  };
  auto mesh = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
  mesh->beginModel();
  for (std::size_t i = 0; i < shape.triangles.size(); i += 3) {
    mesh->addTriangle(corner(i), corner(i + 1), corner(i + 2));
  }
  mesh->endModel();
  return mesh;
}

}  // namespace

struct Oracle::Parts {
  struct Item {
    std::string name;
    /// An index into the robot's bodies; their count for the world.
    std::size_t link;
    Transform pose;
    fcl::CollisionObjectd object;
    fcl::AABBd box{};
  };

  std::size_t link_named(const std::string& name) const {
    return std::ranges::find(robot.bodies, name, &Body::name) - robot.bodies.begin();
  }

  /// The nearest link at or above this one that a joint moves.
  std::size_t mover(std::size_t link) const {
    const bool found = link == robot.bodies.size() || robot.bodies[link].variable >= 0;
    return found ? link : mover(link_named(robot.bodies[link].parent));
  }

  void add(const Body& body, std::size_t link, const Transform& pose) {
    for (const Shape& shape : body.shapes) {
      items.push_back(
          {body.name, link, pose * shape.pose, fcl::CollisionObjectd(geometry_of(shape))});
    }
  }

  void place(StateView state) {
    std::vector<Transform> poses = robot.poses(state);
    poses.emplace_back();
    for (Item& item : items) {
      item.object.setTransform(as_eigen(poses[item.link] * item.pose));
      const fcl::AABBd& local = item.object.collisionGeometry()->aabb_local;
      const fcl::Vector3d centre = item.object.getTransform() * local.center();
      const fcl::Vector3d half =
          item.object.getRotation().cwiseAbs() * (local.max_ - local.center());
      item.box = {centre - half, centre + half};
    }
  }

  bool touches_cloud(Item& item) const {
    // FCL's own box around a turned object is far too wide, so the search is made with a box.
    fcl::CollisionObjectd around(std::make_shared<fcl::Boxd>(item.box.max_ - item.box.min_),
                                 fcl::Matrix3d::Identity(), item.box.center());
    struct Search {
      const fcl::CollisionObjectd* around;
      const fcl::CollisionObjectd* object;
      bool is_hit = false;
    } search{&around, &item.object};
    cloud.collide(
        &around, &search, [](fcl::CollisionObjectd* a, fcl::CollisionObjectd* b, void* data) {
          auto& [box, object, is_hit] = *static_cast<Search*>(data);
          fcl::CollisionResultd result;
          is_hit = is_hit ||
                   fcl::collide(object, a == box ? b : a, fcl::CollisionRequestd(), result) > 0;
          return is_hit;
        });
    return search.is_hit;
  }

  std::vector<fcl::CollisionObjectd> balls;
  fcl::DynamicAABBTreeCollisionManagerd cloud;
  Assembly robot;
  std::vector<Item> items;
  std::size_t robot_items = 0;
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
};

Oracle::Oracle(const Assembly& robot) : parts_(std::make_unique<Parts>()) {
  parts_->robot = robot;
  for (std::size_t i = 0; i < robot.bodies.size(); ++i) parts_->add(robot.bodies[i], i, {});
  parts_->robot_items = parts_->items.size();
  set_scene({});
}

Oracle::~Oracle() = default;

void Oracle::set_scene(const Assembly& scene) {
  auto& [balls, cloud, robot, items, robot_items, pairs] = *parts_;
  while (items.size() > robot_items) items.pop_back();
  for (const Body& body : scene.bodies) {
    parts_->add(body, parts_->link_named(body.parent), body.origin);
  }
  std::set allowed(robot.allowed.begin(), robot.allowed.end());
  allowed.insert(scene.allowed.begin(), scene.allowed.end());
  pairs.clear();
  for (std::size_t a = 0; a < items.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (parts_->mover(items[a].link) != parts_->mover(items[b].link) &&
          !allowed.contains({items[a].name, items[b].name}) &&
          !allowed.contains({items[b].name, items[a].name})) {
        pairs.emplace_back(a, b);
      }
    }
  }
}

void Oracle::set_cloud(std::span<const float> points, double radius) {
  parts_->cloud.clear();
  parts_->balls.clear();
  const auto ball = std::make_shared<fcl::Sphered>(radius);
  for (std::size_t i = 0; i < points.size(); i += 3) {
    parts_->balls.emplace_back(ball, fcl::Matrix3d::Identity(),
                               fcl::Vector3d(points[i], points[i + 1], points[i + 2]));
  }
  std::vector<fcl::CollisionObjectd*> objects;
  objects.reserve(parts_->balls.size());
  for (fcl::CollisionObjectd& each : parts_->balls) objects.push_back(&each);
  parts_->cloud.registerObjects(objects);
  parts_->cloud.setup();
}

bool Oracle::collides(StateView state) const {
  parts_->place(state);
  for (Parts::Item& item : parts_->items) {
    if (!parts_->balls.empty() && item.link < parts_->robot.bodies.size() &&
        parts_->touches_cloud(item))
      return true;
  }
  return std::ranges::any_of(parts_->pairs, [&](const auto& pair) {
    const Parts::Item& a = parts_->items[pair.first];
    const Parts::Item& b = parts_->items[pair.second];
    if (!a.box.overlap(b.box)) return false;
    fcl::CollisionResultd result;
    return fcl::collide(&a.object, &b.object, fcl::CollisionRequestd(), result) > 0;
  });
}

// The pairs are taken in the order of their boxes' distances, as a broad phase would.
double Oracle::distance(StateView state, double range, bool with_self) const {
  parts_->place(state);
  std::vector<std::tuple<double, const Parts::Item*, const Parts::Item*>> nearest_first;
  for (const auto& [first, second] : parts_->pairs) {
    const Parts::Item& a = parts_->items[first];
    const Parts::Item& b = parts_->items[second];
    if (with_self || std::max(a.link, b.link) == parts_->robot.bodies.size())
      nearest_first.emplace_back(a.box.distance(b.box), &a, &b);
  }
  std::ranges::sort(nearest_first);
  for (const auto& [rough, a, b] : nearest_first) {
    if (rough >= range || range == 0) break;
    // FCL skips whatever cannot beat the distance that the result already holds.
    fcl::DistanceResultd result(range);
    fcl::distance(&a->object, &b->object, fcl::DistanceRequestd(true, false, 0, 0, 1e-10), result);
    range = std::clamp(result.min_distance, 0.0, range);
  }
  return range;
}

bool Oracle::collides(const Path& path, double step) const {
  return std::ranges::any_of(dense_states(path, step),
                             [&](const State& state) { return collides(state); });
}

}  // namespace vernier::test
