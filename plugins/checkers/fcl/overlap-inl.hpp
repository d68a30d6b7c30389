// The broad phase's tests of one bounding volume against another, for a state in each SIMD lane.
//
// Highway includes this once for each instruction set, so it has that library's kind of guard.
#if defined(VERNIER_OVERLAP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VERNIER_OVERLAP_INL
#undef VERNIER_OVERLAP_INL
#else
#define VERNIER_OVERLAP_INL
#endif

#include <numbers>

#include "checkers/fcl/model.hpp"
#include "lib/collision/lane_gjk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {

/// An Overlap names the lanes in which a sphere may overlap a node, and those in which it certainly
/// collides.
struct Overlap {
  LaneSet near;
  LaneSet hit;
};

/// Tests a sphere centred at `p` against a node. It is near if the node is within `outer_radius` of
/// `p`, and a hit if the solid is within `depth`, which may be negative as in SphereNode.
template <ShapeType type>
HWY_INLINE Overlap overlap(const Points& p, float outer_radius, float depth,
                           const SphereNode& node) {
  const Floats zero = Zero(Tag());
  if constexpr (type == ShapeType::mesh) {
    const Floats x = Abs(p.x - broadcast(node.centre[0]));
    const Floats y = Abs(p.y - broadcast(node.centre[1]));
    const Floats z = Abs(p.z - broadcast(node.centre[2]));
    const Floats to_centre = MulAdd(x, x, MulAdd(y, y, z * z));
    const Floats bx = Max(x - broadcast(node.half[0]), zero);
    const Floats by = Max(y - broadcast(node.half[1]), zero);
    const Floats bz = Max(z - broadcast(node.half[2]), zero);
    const float outer = outer_radius + node.radius;
    const float inner = depth + node.depth;
    return {below(MulAdd(bx, bx, MulAdd(by, by, bz * bz)), broadcast(outer_radius * outer_radius)) &
                below(to_centre, broadcast(outer * outer)),
            below(to_centre, broadcast(inner * std::abs(inner)))};
  } else {
    const bool round = type == ShapeType::cylinder;
    const Floats x =
        (round ? Sqrt(MulAdd(p.x, p.x, p.y * p.y)) : Abs(p.x)) - broadcast(node.half[0]);
    const Floats z = Abs(p.z) - broadcast(node.half[2]);
    const Floats y = round ? z : Abs(p.y) - broadcast(node.half[1]);
    const Floats bx = Max(x, zero);
    const Floats by = round ? zero : Max(y, zero);
    const Floats bz = Max(z, zero);
    const Floats outside = MulAdd(bx, bx, MulAdd(by, by, bz * bz));
    return {below(outside, broadcast(outer_radius * outer_radius)),
            depth > 0 ? below(outside, broadcast(depth * depth))
                      : below(Max(x, Max(y, z)), broadcast(depth))};
  }
}

/// Returns the lanes in which a point set may be within `radius` of a point. Both are in the
/// field's cells, from the low corner of its region.
HWY_INLINE LaneSet near_members(const DistanceField& field, const Points& p, float radius) {
  const hn::RebindToSigned<Tag> whole;
  Floats spare = broadcast(radius * radius);
  const auto offset = [&](Floats along, std::size_t axis) HWY_ATTR {
    // The cell is that of the nearest point of the cores' box, or the gap would count twice.
    const Floats inside =
        Min(Max(along, broadcast(field.cores_low[axis])), broadcast(field.cores_high[axis]));
    const Floats gap = along - inside;
    spare = NegMulAdd(gap, gap, spare);
    return Mul(ConvertTo(whole, Min(Max(inside, Zero(Tag())),
                                    broadcast(static_cast<float>(field.last[axis])))),
               Set(whole, field.stride[axis]));
  };
  alignas(64) std::array<std::int32_t, most_lanes> offsets;
  alignas(64) std::array<std::int32_t, most_lanes> limits;
  Store(Add(offset(p.x, 0), Add(offset(p.y, 1), offset(p.z, 2))), whole, offsets.data());
  Store(ConvertTo(whole, Min(Max(spare, Zero(Tag())), broadcast(255.0F))), whole, limits.data());
  const std::uint8_t* const squares = &field.squares[field.first];
  LaneSet near = 0;
  HWY_UNROLL(16)
  for (std::size_t lane = 0; lane < Lanes(Tag()); ++lane)
    near |= LaneSet{squares[offsets[lane]] <= limits[lane]} << lane;
  return near & below(Zero(Tag()), spare);
}

/// Returns a table's entry for the angles of its two joints.
HWY_INLINE Floats look_up(const ClearanceTable& table, Floats inner, Floats outer) {
  const hn::RebindToSigned<Tag> whole;
  constexpr int cells = ClearanceTable::cells;
  const auto cell_of = [&](Floats angle) HWY_ATTR {
    const Floats cell = Floor(angle * broadcast(cells / (2 * std::numbers::pi_v<float>)));
    return And(ConvertTo(whole, cell), Set(whole, cells - 1));
  };
  return GatherIndex(Tag(), table.entries.data(),
                     Add(Mul(cell_of(inner), Set(whole, cells)), cell_of(outer)));
}

/// Runs a separating axis test on the six face normals of two nodes' boxes. Returns the lanes in
/// which no axis separates them by `margin`. It culls flat and long parts, which spheres fit badly.
/// Node `a` is centred at `p` and rotated by `m`.
HWY_INLINE LaneSet boxes_near(const SphereNode& a, const Points& p, const Poses& m,
                              const SphereNode& b, float margin) {
  const std::array<Floats, 3> apart{p.x - broadcast(b.centre[0]), p.y - broadcast(b.centre[1]),
                                    p.z - broadcast(b.centre[2])};
  const Points in_a = rotate_back(m, {apart[0], apart[1], apart[2]});
  const auto beyond = [&](Floats distance, float own, const std::array<float, 3>& other,
                          std::size_t first, std::size_t step) HWY_ATTR {
    return Abs(distance) -
           MulAdd(Abs(m[first]), broadcast(other[0]),
                  MulAdd(Abs(m[first + step]), broadcast(other[1]),
                         MulAdd(Abs(m[first + 2 * step]), broadcast(other[2]), broadcast(own))));
  };
  const Floats by_b = Max(
      beyond(apart[0], b.half[0], a.half, 0, 1),
      Max(beyond(apart[1], b.half[1], a.half, 3, 1), beyond(apart[2], b.half[2], a.half, 6, 1)));
  const Floats by_a =
      Max(beyond(in_a.x, a.half[0], b.half, 0, 3),
          Max(beyond(in_a.y, a.half[1], b.half, 1, 3), beyond(in_a.z, a.half[2], b.half, 2, 3)));
  return below(Max(by_a, by_b), broadcast(margin));
}

/// A core is a convex piece without its inflation, in each lane.
class ConvexCore {
 public:
  explicit HWY_INLINE ConvexCore(const ConvexPiece& piece)
      : piece_(piece),
        high_(broadcast(piece.type == ShapeType::sphere ? std::array<float, 3>{}
                                                        : piece.bounds.half)),
        low_(negated(high_)) {}

  /// Cuts a primitive down to a box around what is within `range` of `centre`. The far corners of
  /// a table would cost GJK its precision.
  HWY_INLINE void crop(const Points& centre, float range) {
    const Points half = broadcast(std::array{range, range, range});
    const Points low = nearest_in_box(minus(centre, half));
    high_ = nearest_in_box(minus(centre, negated(half)));
    low_ = low;
  }

  /// Returns a first guess at the axis that separates it from something around `centre`.
  HWY_INLINE Points axis_towards(const Points& centre) const {
    if (piece_.type == ShapeType::mesh) return minus(centre, broadcast(piece_.bounds.centre));
    // The second term gives a direction to a centre that is inside.
    return plus(minus(centre, nearest_in_box(centre)), broadcast(1e-6F), centre);
  }

  HWY_INLINE Points support(const Points& direction) const {
    if (piece_.type == ShapeType::mesh) return hull_support(piece_.vertices, direction);
    const Points corner = box_support(low_, high_, direction);
    if (piece_.type != ShapeType::cylinder) return corner;
    const Floats across = MulAdd(direction.x, direction.x, direction.y * direction.y);
    const Floats scale = broadcast(piece_.bounds.half[0]) / Sqrt(Max(across, broadcast(1e-36F)));
    return {scale * direction.x, scale * direction.y, corner.z};
  }

 private:
  HWY_INLINE Points nearest_in_box(const Points& point) const {
    return least(greatest(point, low_), high_);
  }

  const ConvexPiece& piece_;
  /// These are the corners of a primitive's box.
  Points high_;
  Points low_;
};

/// Throughout a slice of a motion, a part stays within `margin` of the convex hull of its places
/// at the two ends. The margin includes the pair's padding.
struct SliceEnds {
  std::array<Poses, 2> poses;
  float margin;
};

/// Returns the point of a core that lies farthest along a direction, in any of some poses.
template <std::size_t count>
HWY_INLINE Points support_over(const ConvexCore& core, const std::array<Poses, count>& poses,
                               const Points& direction) {
  Points best = move_point(poses[0], core.support(rotate_back(poses[0], direction)));
  for (std::size_t i = 1; i < count; ++i) {
    const Points point = move_point(poses[i], core.support(rotate_back(poses[i], direction)));
    best = choose(Gt(dot(point, direction), dot(best, direction)), point, best);
  }
  return best;
}

/// Returns those of the given lanes in which the solids that two convex pieces cover may be within
/// `margin`. With `ends`, the margin must cover the first piece's motion through a slice, and a
/// lane is returned only if the hull of that motion may be near.
inline LaneSet convex_near(const ConvexPiece& a, const Poses& a_in_b, const SliceEnds* ends,
                           const ConvexPiece& b, float margin, LaneSet lanes) {
  constexpr int most_steps = 12;
  const Points centre = move_point(a_in_b, broadcast(a.bounds.centre));
  const ConvexCore core_a(a);
  ConvexCore core_b(b);
  core_b.crop(centre, a.bounds.radius + margin + a.inflation + b.inflation);
  const auto support = [&](const Points& axis) HWY_ATTR {
    const Points away = negated(axis);
    return minus(ends != nullptr ? support_over(core_a, ends->poses, away)
                                 : move_point(a_in_b, core_a.support(rotate_back(a_in_b, away))),
                 core_b.support(axis));
  };
  const float gap = (ends != nullptr ? ends->margin : margin) + a.inflation + b.inflation;
  return lanes &
         ~run_gjk(support, core_b.axis_towards(centre), lanes, {gap, gap, most_steps}).apart;
}

/// Does the same for two shapes with hulls, by their pieces where they have any.
HWY_INLINE LaneSet pieces_near(const PreparedShape& a, const Poses& a_in_b, const SliceEnds* ends,
                               const PreparedShape& b, float margin, LaneSet lanes) {
  if (a.pieces.empty() && b.pieces.empty())
    return convex_near(*a.hull, a_in_b, ends, *b.hull, margin, lanes);
  LaneSet near = 0;
  for (const ConvexPiece& own : a.finest_pieces()) {
    const Points centre = move_point(a_in_b, broadcast(own.bounds.centre));
    for (const ConvexPiece& other : b.finest_pieces()) {
      LaneSet open =
          lanes & ~near &
          overlap<ShapeType::mesh>(centre, own.bounds.radius + margin, 0, other.bounds).near;
      if (open != 0) open &= boxes_near(own.bounds, centre, a_in_b, other.bounds, margin);
      if (open != 0) near |= convex_near(own, a_in_b, ends, other, margin, open);
    }
  }
  return near;
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
