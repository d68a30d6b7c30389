// Traverses a part's sphere tree against another part, for a state in each SIMD lane.
//
// Highway includes this once for each instruction set, so it has that library's kind of guard.
#if defined(VERNIER_SPHERE_DESCENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VERNIER_SPHERE_DESCENT_INL
#undef VERNIER_SPHERE_DESCENT_INL
#else
#define VERNIER_SPHERE_DESCENT_INL
#endif

#include "checkers/fcl/overlap-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {

/// A pair adds these to the radius of each node, and to its depth, in metres.
struct NodeMargins {
  float outer;
  float inner;
};

/// Returns the type of test that `overlap` must make against a solid's nodes. A sphere's tree is
/// its root, which is exact.
inline ShapeType test_for(const Solid& solid) {
  return solid.is_primitive() && solid.type() != ShapeType::sphere ? solid.type() : ShapeType::mesh;
}

/// Returns the lanes in which one of the first few nodes of a tree shows a certain collision with
/// the root of another. That finds most deep collisions, at a fraction of the cost of GJK.
template <ShapeType type>
HWY_INLINE LaneSet deep_hits(const SphereTree& moving, const Poses& pose, const SphereNode& root,
                             float margin) {
  constexpr std::size_t most_nodes = 7;
  LaneSet hits = 0;
  for (const SphereNode& node : std::span(moving).first(std::min(moving.size(), most_nodes)))
    hits |=
        overlap<type>(move_point(pose, broadcast(node.centre)), 0, node.depth + margin, root).hit;
  return hits;
}

/// Traverses a tree against a point set's field. Returns the lanes in which a leaf may be within
/// the margin of a member.
inline LaneSet descend(const SphereTree& moving, Poses pose, const DistanceField& field,
                       float margin, LaneSet lanes) {
  const auto scale = static_cast<float>(1 / field.cell);
  for (std::size_t axis = 0; axis < 3; ++axis)
    pose[9 + axis] -= broadcast(static_cast<float>(field.region.low[axis]));
  for (Floats& element : pose) element *= broadcast(scale);
  margin += static_cast<float>(field.member_radius);
  struct Task {
    std::uint32_t index;
    LaneSet near;
  };
  std::array<Task, 128> stack;
  std::size_t size = 0;
  stack[size++] = {0, lanes};
  LaneSet candidates = 0;
  while (size > 0 && candidates != lanes) {
    auto [index, near] = stack[--size];
    near &= ~candidates;
    if (near == 0) continue;
    const SphereNode& node = moving[index];
    near &= near_members(field, move_point(pose, broadcast(node.centre)),
                         (node.radius + margin) * scale);
    if (near == 0) continue;
    if (node.children == 0 || size + 2 > stack.size()) {
      candidates |= near;
      continue;
    }
    stack[size++] = {node.children, near};
    stack[size++] = {node.children + 1, near};
  }
  return candidates;
}

/// Traverses two trees. The result is near in the lanes in which two leaves may overlap. The lanes
/// from the first hit on are left unfinished. If `seeks_hits` is true, a lane that is known to be
/// near is still searched for a hit.
template <ShapeType type>
Overlap descend(const SphereTree& moving, const Poses& pose, const SphereTree& target,
                NodeMargins margins, bool seeks_hits, LaneSet lanes) {
  struct Task {
    std::uint32_t a, b;
    LaneSet lanes;
  };
  // Enough for trees of the usual depth. If it fills up, the pair is reported as near.
  std::array<Task, 128> stack;
  std::size_t size = 0;
  stack[size++] = {0, 0, lanes};
  Overlap found{0, 0};
  while (size > 0) {
    Task task = stack[--size];
    task.lanes &= before_first(found.hit) & (seeks_hits ? lanes : ~found.near);
    if (task.lanes == 0) continue;
    const SphereNode& a = moving[task.a];
    const SphereNode& b = target[task.b];
    const Points centre = move_point(pose, broadcast(a.centre));
    const auto [near, hit] =
        overlap<type>(centre, a.radius + margins.outer, a.depth + margins.inner, b);
    found.hit |= hit & lanes;
    task.lanes &= near;
    if (task.lanes != 0) task.lanes &= boxes_near(a, centre, pose, b, margins.outer);
    if (task.lanes == 0) continue;
    const bool split_b =
        type == ShapeType::mesh && b.children != 0 && (a.children == 0 || b.radius > a.radius);
    if ((!split_b && a.children == 0) || size + 2 > stack.size()) {
      found.near |= task.lanes;
      continue;
    }
    std::uint32_t& child = split_b ? task.b : task.a;
    child = (split_b ? b : a).children;
    stack[size++] = task;
    ++child;
    stack[size++] = task;
  }
  return found;
}

/// Chooses the traversal that suits two shapes. Tests against a primitive are cheap, so only they
/// heed `seeks_hits`.
inline Overlap descend(const PreparedShape& a, const Poses& a_in_b, const PreparedShape& b,
                       NodeMargins margins, bool seeks_hits, LaneSet lanes) {
  if (b.field) return {descend(a.spheres, a_in_b, *b.field, margins.outer, lanes), 0};
  // The target's exact shape is used if it is a primitive, so make the primitive the target.
  // That matters most for a thin one, such as a sheet.
  if (a.solid.is_primitive() && !b.solid.is_primitive())
    return descend(b, inverse(a_in_b), a, margins, seeks_hits, lanes);
  switch (test_for(b.solid)) {
    case ShapeType::box:
      return descend<ShapeType::box>(a.spheres, a_in_b, b.spheres, margins, seeks_hits, lanes);
    case ShapeType::cylinder:
      return descend<ShapeType::cylinder>(a.spheres, a_in_b, b.spheres, margins, seeks_hits, lanes);
    default:
      return descend<ShapeType::mesh>(a.spheres, a_in_b, b.spheres, margins, false, lanes);
  }
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
