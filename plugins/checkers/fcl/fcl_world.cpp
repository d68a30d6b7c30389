#include "checkers/fcl/fcl_world.hpp"

#include <cassert>
// FCL's headers use the one above without including it.
#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/narrowphase/collision.h>

#include <map>
#include <mutex>

#include "checkers/fcl/fcl_shapes.hpp"
#include "checkers/fcl/resting.hpp"

namespace vernier::collision {
namespace {

using FclGeometry = std::shared_ptr<fcl::CollisionGeometryd>;

FclGeometry geometry_of(const Solid& solid) {
  // Only its box is used, which TightObject takes from the solid.
  if (solid.points() != nullptr) return std::make_shared<fcl::Sphered>(0);
  if (solid.type() != ShapeType::mesh) {
    return with_primitive(solid, []<class Primitive>(const Primitive& primitive) -> FclGeometry {
      return std::make_shared<Primitive>(primitive);
    });
  }
  // FCL copies any other kind of tree for each query.
  auto mesh = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
  const std::uint32_t count = solid.node(0).last;
  mesh->beginModel(static_cast<int>(count), static_cast<int>(3 * count));
  for (std::uint32_t i = 0; i < count; ++i) {
    const auto [a, b, c] = solid.triangle(i);
    mesh->addTriangle(to_fcl(a), to_fcl(b), to_fcl(c));
  }
  mesh->endModel();
  return mesh;
}

/// A collision object with a tighter AABB. FCL bounds a rotated object by the box around its
/// bounding sphere, which makes a table a candidate against every link. This uses the box around
/// its rotated local box.
class TightObject final : public fcl::CollisionObjectd {
 public:
  TightObject(const FclGeometry& geometry, const Box& box) : CollisionObject(geometry), box_(box) {}

  void place(const Transform& pose, double padding) {
    t = to_fcl(pose);
    const Box box = box_.moved(pose).grown(padding);
    aabb = {to_fcl(box.low), to_fcl(box.high)};
  }

 private:
  Box box_;
};

class PlainWorld final : public FclWorld {
 public:
  /// `before` may be null, and else lends it the trees of its meshes.
  PlainWorld(const Model& model, const PlainWorld* before)
      : model_(model), object_of_(model.parts.size()) {
    obstacles_.reserve(model.parts.size());
    std::vector<fcl::CollisionObjectd*> registered;
    for (std::uint32_t i = 0; i < model.parts.size(); ++i) {
      const Part& part = model.parts[i];
      if (!part.shape) continue;
      const bool is_known = before != nullptr && before->geometries_.contains(part.shape);
      const FclGeometry& geometry = geometries_[part.shape] =
          is_known ? before->geometries_.at(part.shape) : geometry_of(part.solid());
      const bool is_obstacle = part.kind == Part::Kind::obstacle;
      std::vector<TightObject>& objects = is_obstacle ? obstacles_ : robot_;
      object_of_[i] = objects.size();
      objects.emplace_back(geometry, part.solid().box()).place(part.pose, 0);
      if (!is_obstacle) continue;
      registered.push_back(&objects.back());
      obstacle_parts_.push_back(i);
    }
    broad_phase_.registerObjects(registered);
    broad_phase_.setup();
  }

  std::size_t first_blocked(States states) override {
    Workspace workspace = borrow();
    std::size_t index = 0;
    while (index < states.count && !collides(states[index], workspace)) ++index;
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(workspace));
    return index;
  }

 private:
  /// One thread's objects for the robot's parts.
  struct Workspace {
    std::vector<TightObject> objects;
    std::vector<Transform> poses;
  };

  /// Copies the objects, because constructing one writes to the geometry that all of them share.
  Workspace borrow() {
    const std::scoped_lock lock(mutex_);
    if (idle_.empty()) return {robot_, {}};
    Workspace workspace = std::move(idle_.back());
    idle_.pop_back();
    return workspace;
  }

  bool collides(StateView state, Workspace& workspace) const {
    model_.forward_kinematics(state, workspace.poses);
    for (std::size_t frame = model_.frames.size(); frame-- > 1;) {
      for (const std::uint32_t index : model_.frames[frame].parts) {
        const Part& part = model_.parts[index];
        workspace.objects[object_of_[index]].place(workspace.poses[frame] * part.pose,
                                                   std::max(part.padding, model_.self_padding));
        if (hits_obstacle(index, workspace)) return true;
      }
    }
    for (const PairGroup& group : model_.groups) {
      const TightObject& other = workspace.objects[object_of_[group.b]];
      for (const std::uint32_t a : group.parts) {
        const bool is_near = workspace.objects[object_of_[a]].getAABB().overlap(other.getAABB());
        if (is_near && narrow_phase({a, group.b}, other, workspace)) return true;
      }
    }
    return false;
  }

  bool hits_obstacle(std::uint32_t part, Workspace& workspace) const {
    struct Query {
      const PlainWorld& self;
      const Workspace& workspace;
      std::uint32_t part;
      bool hit = false;
    } query{*this, workspace, part};
    broad_phase_.collide(
        &workspace.objects[object_of_[part]], &query,
        [](fcl::CollisionObjectd* a, fcl::CollisionObjectd* b, void* data) {
          auto& [self, space, moving, hit] = *static_cast<Query*>(data);
          const auto* obstacle =
              static_cast<TightObject*>(a == &space.objects[self.object_of_[moving]] ? b : a);
          const Pair pair{moving, self.obstacle_parts_[obstacle - self.obstacles_.data()]};
          hit = hit || (!self.model_.may_touch(pair) && self.narrow_phase(pair, *obstacle, space));
          return hit;
        });
    return query.hit;
  }

  /// `other` is the object of the pair's part `b`.
  bool narrow_phase(const Pair& pair, const TightObject& other, const Workspace& workspace) const {
    const auto is_point_set = [&](std::uint32_t i) {
      return model_.parts[i].solid().points() != nullptr;
    };
    if (model_.padding(pair) > 0 || is_point_set(pair.a) || is_point_set(pair.b) ||
        has_rest(model_, pair)) {
      return is_blocked(model_, pair, workspace.poses);
    }
    fcl::CollisionResultd result;
    // FCL tests only the surfaces of meshes, so containment needs its own test.
    return fcl::collide(&workspace.objects[object_of_[pair.a]], &other, request_, result) > 0 ||
           either_contains(model_.placement(pair, workspace.poses));
  }

  const Model& model_;
  const fcl::CollisionRequestd request_;
  std::map<std::shared_ptr<PreparedShape>, FclGeometry> geometries_;
  std::vector<TightObject> robot_;
  std::vector<TightObject> obstacles_;
  /// For each part of the model, its place in one of those two lists.
  std::vector<std::size_t> object_of_;
  /// For each of `obstacles_`, its part of the model.
  std::vector<std::uint32_t> obstacle_parts_;
  fcl::DynamicAABBTreeCollisionManagerd broad_phase_;
  std::mutex mutex_;
  std::vector<Workspace> idle_;
};

}  // namespace
}  // namespace vernier::collision

void vernier_renew_fcl_world(const vernier::collision::Model& model,
                             std::unique_ptr<vernier::collision::FclWorld>& world) {
  using vernier::collision::PlainWorld;
  world = std::make_unique<PlainWorld>(model, static_cast<const PlainWorld*>(world.get()));
}
