#include "checkers/fcl/fcl_world.hpp"

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/narrowphase/collision.h>

#include <mutex>

namespace vernier::collision {
namespace {

fcl::Vector3d to_fcl(const Vector3& v) { return {v[0], v[1], v[2]}; }

fcl::Transform3d to_fcl(const Transform& transform) {
  fcl::Transform3d result = fcl::Transform3d::Identity();
  result.linear() = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>(transform.rotation.data());
  result.translation() = to_fcl(transform.translation);
  return result;
}

/// Calls `use` with a primitive as FCL's type for it.
template <class Use>
auto with_primitive(const Solid& solid, const Use& use) {
  const auto [x, y, z] = solid.box().high;
  if (solid.type() == ShapeType::sphere) return use(fcl::Sphered(x));
  if (solid.type() == ShapeType::cylinder) return use(fcl::Cylinderd(x, 2 * z));
  return use(fcl::Boxd(2 * x, 2 * y, 2 * z));
}

using FclGeometry = std::shared_ptr<fcl::CollisionGeometryd>;

FclGeometry to_fcl(const Solid& solid) {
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

bool fcl_collides(const fcl::CollisionGeometryd& a, const fcl::Transform3d& a_pose,
                  const fcl::CollisionGeometryd& b, const fcl::Transform3d& b_pose) {
  fcl::CollisionResultd result;
  return fcl::collide(&a, a_pose, &b, b_pose, fcl::CollisionRequestd(), result) > 0;
}

bool hits_triangle(const Solid& primitive, const Transform& pose, const Triangle& triangle) {
  return with_primitive(primitive, [&](const auto& shape) {
    return fcl::detail::GJKSolver_libccd<double>().shapeTriangleIntersect(
        shape, to_fcl(pose), to_fcl(triangle[0]), to_fcl(triangle[1]), to_fcl(triangle[2]));
  });
}

/// The tests that FCL itself makes at the leaves of its trees.
bool leaves_collide(const Placement& solids, const Triangle& a, const Triangle& b) {
  const Transform& pose = solids.a_in_b;
  const bool a_is_mesh = solids.a.type() == ShapeType::mesh;
  const bool b_is_mesh = solids.b.type() == ShapeType::mesh;
  if (a_is_mesh && b_is_mesh) {
    return fcl::detail::Intersect<double>::intersect_Triangle(
        to_fcl(pose * a[0]), to_fcl(pose * a[1]), to_fcl(pose * a[2]), to_fcl(b[0]), to_fcl(b[1]),
        to_fcl(b[2]));
  }
  if (a_is_mesh) return hits_triangle(solids.b, pose.inverse(), a);
  if (b_is_mesh) return hits_triangle(solids.a, pose, b);
  return fcl_collides(*to_fcl(solids.a), to_fcl(pose), *to_fcl(solids.b), to_fcl(Transform{}));
}

}  // namespace

/// A collision object with a tighter AABB. FCL bounds a rotated object by the box around its
/// bounding sphere, which makes a table a candidate against every link. This uses the box around
/// its rotated local box.
class TightObject final : public fcl::CollisionObjectd {
 public:
  using CollisionObject::CollisionObject;

  void place(const Transform& pose) {
    t = to_fcl(pose);
    const fcl::AABBd& local = cgeom->aabb_local;
    const fcl::Vector3d centre = t * local.center();
    const fcl::Vector3d half = t.linear().cwiseAbs() * (local.max_ - local.center());
    aabb = {centre - half, centre + half};
  }
};

bool collide(const Placement& solids, double padding) {
  const NarrowPhaseTest narrow_phase = [&](const Convex& a, const Convex& b) {
    return leaves_collide(solids, a.triangle, b.triangle);
  };
  return surfaces_within(solids, padding, padding > 0 ? NarrowPhaseTest() : narrow_phase) ||
         either_contains(solids);
}

class FclWorld::Parts {
 public:
  explicit Parts(const Model& model) : model_(model), obstacles_of_(model.parts.size()) {
    objects_.reserve(model.parts.size());
    std::vector<fcl::CollisionObjectd*> obstacles;
    for (const Part& part : model.parts) {
      objects_.emplace_back(to_fcl(part.solid)).place(part.pose);
      if (part.kind == Part::Kind::obstacle) obstacles.push_back(&objects_.back());
    }
    broad_phase_.registerObjects(obstacles);
    broad_phase_.setup();
    for (const Pair& pair : model.pairs) {
      if (model.parts[pair.b].kind != Part::Kind::obstacle || model.padding(pair) > 0) {
        explicit_pairs_.push_back(&pair);
      } else {
        obstacles_of_[pair.a].resize(model.parts.size());
        obstacles_of_[pair.a][pair.b] = &pair;
      }
    }
  }

  std::size_t first_blocked(States states) {
    Workspace workspace = borrow();
    std::size_t index = 0;
    while (index < states.count && !is_blocked(states[index], workspace)) ++index;
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(workspace));
    return index;
  }

 private:
  /// One thread's objects for the moving parts.
  struct Workspace {
    std::vector<TightObject> objects;
    std::vector<Transform> poses;
  };

  /// Copies the objects, because constructing one writes to the geometry that all of them share.
  Workspace borrow() {
    const std::scoped_lock lock(mutex_);
    if (idle_.empty()) return {objects_, {}};
    Workspace workspace = std::move(idle_.back());
    idle_.pop_back();
    return workspace;
  }

  bool is_blocked(StateView state, Workspace& workspace) const {
    model_.forward_kinematics(state, workspace.poses);
    for (std::size_t i = model_.parts.size(); i-- > 0;) {
      const Part& part = model_.parts[i];
      if (part.frame == 0) continue;
      workspace.objects[i].place(workspace.poses[part.frame] * part.pose);
      if (!obstacles_of_[i].empty() && hits_obstacle(i, workspace)) return true;
    }
    return std::ranges::any_of(explicit_pairs_, [&](const Pair* pair) {
      const fcl::AABBd& a = workspace.objects[pair->a].getAABB();
      const fcl::AABBd& b = workspace.objects[pair->b].getAABB();
      const double padding = model_.padding(*pair);
      if (padding == 0) return a.overlap(b) && narrow_phase(*pair, workspace);
      return a.distance(b) <= padding && collide(model_.placement(*pair, workspace.poses), padding);
    });
  }

  bool hits_obstacle(std::size_t part, Workspace& workspace) const {
    struct Query {
      const Parts& self;
      const Workspace& workspace;
      std::size_t part;
      bool hit = false;
    } query{*this, workspace, part};
    broad_phase_.collide(
        &workspace.objects[part], &query,
        [](fcl::CollisionObjectd* a, fcl::CollisionObjectd* b, void* data) {
          auto& [self, space, moving, hit] = *static_cast<Query*>(data);
          const auto* obstacle = static_cast<TightObject*>(a == &space.objects[moving] ? b : a);
          const Pair* pair = self.obstacles_of_[moving][obstacle - self.objects_.data()];
          hit = hit || (pair != nullptr && self.narrow_phase(*pair, space));
          return hit;
        });
    return query.hit;
  }

  bool narrow_phase(const Pair& pair, const Workspace& workspace) const {
    fcl::CollisionResultd result;
    // FCL tests only the surfaces of meshes, so containment needs its own test.
    return fcl::collide(&workspace.objects[pair.a], &workspace.objects[pair.b], request_, result) >
               0 ||
           either_contains(model_.placement(pair, workspace.poses));
  }

  const Model& model_;
  const fcl::CollisionRequestd request_;
  std::vector<TightObject> objects_;
  fcl::DynamicAABBTreeCollisionManagerd broad_phase_;
  /// For each part, its pair with each obstacle in the broad phase, or null if they may touch.
  std::vector<std::vector<const Pair*>> obstacles_of_;
  /// The pairs that bypass FCL's broad phase: self-collision pairs and padded pairs.
  std::vector<const Pair*> explicit_pairs_;
  std::mutex mutex_;
  std::vector<Workspace> idle_;
};

FclWorld::FclWorld(const Model& model) : parts_(std::make_unique<Parts>(model)) {}
FclWorld::~FclWorld() = default;

std::size_t FclWorld::first_blocked(States states) const { return parts_->first_blocked(states); }

}  // namespace vernier::collision
