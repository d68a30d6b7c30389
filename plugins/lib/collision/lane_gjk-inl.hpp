// The Gilbert-Johnson-Keerthi algorithm (GJK) on one pair of convex sets in each SIMD lane.
//
// It works on their Minkowski difference, whose distance from the origin is the distance between
// the sets. As in convex.hpp, two sets are only ever called apart by their separation along one
// axis, so rounding in the search for that axis costs time but gives no wrong answer.
//
// Highway includes this once for each instruction set, so it has that library's kind of guard.
#if defined(VERNIER_LANE_GJK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VERNIER_LANE_GJK_INL
#undef VERNIER_LANE_GJK_INL
#else
#define VERNIER_LANE_GJK_INL
#endif

#include <span>

#include "lib/collision/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {

/// Returns the vertex that lies farthest along a direction, which is the support function of their
/// convex hull.
HWY_INLINE Points hull_support(std::span<const std::array<float, 3>> vertices,
                               const Points& direction) {
  Points best = broadcast(vertices[0]);
  Floats farthest = dot(best, direction);
  for (const std::array<float, 3>& vertex : vertices.subspan(1)) {
    const Points point = broadcast(vertex);
    const Floats along = dot(point, direction);
    best = choose(Gt(along, farthest), point, best);
    farthest = Max(farthest, along);
  }
  return best;
}

HWY_INLINE Points box_support(const Points& low, const Points& high, const Points& direction) {
  const Floats zero = Zero(Tag());
  return {IfThenElse(Gt(direction.x, zero), high.x, low.x),
          IfThenElse(Gt(direction.y, zero), high.y, low.y),
          IfThenElse(Gt(direction.z, zero), high.z, low.z)};
}

/// A simplex holds three points of a Minkowski difference, the newest first. They may coincide.
class Simplex {
 public:
  explicit HWY_INLINE Simplex(const Points& point) : corners_{point, point, point} {}

  /// Returns the point nearest to the origin of the tetrahedron that `apex` makes with the three,
  /// and keeps the face that holds it. With no branches, every edge and face at the apex is tried,
  /// and the inside. A flat one gives NaN or an infinity, and so loses each comparison.
  HWY_INLINE Points add(const Points& apex) {
    const Floats zero = Zero(Tag());
    const Floats one = broadcast(1.0F);
    const std::array<Points, 3> edges{minus(corners_[0], apex), minus(corners_[1], apex),
                                      minus(corners_[2], apex)};
    const Points inward = negated(apex);
    const std::array along{dot(inward, edges[0]), dot(inward, edges[1]), dot(inward, edges[2])};
    const std::array squares{dot(edges[0], edges[0]), dot(edges[1], edges[1]),
                             dot(edges[2], edges[2])};

    // The nearest point is the apex plus these multiples of the edges.
    std::array weights{zero, zero, zero};
    // By how much it lowers the apex's squared distance.
    Floats best_gain = zero;
    const auto offer = [&](Mask is_valid, Floats gain, std::size_t i, Floats first, Floats second,
                           Floats third) HWY_ATTR {
      const Mask wins = And(is_valid, Gt(gain, best_gain));
      best_gain = IfThenElse(wins, gain, best_gain);
      weights[i] = IfThenElse(wins, first, weights[i]);
      weights[(i + 1) % 3] = IfThenElse(wins, second, weights[(i + 1) % 3]);
      weights[(i + 2) % 3] = IfThenElse(wins, third, weights[(i + 2) % 3]);
    };
    HWY_UNROLL(3)
    for (std::size_t i = 0; i < 3; ++i) {
      const Floats t = Min(along[i], squares[i]) / squares[i];
      offer(Gt(t, zero), t * NegMulAdd(t, squares[i], along[i] + along[i]), i, t, zero, zero);

      const std::size_t k = (i + 1) % 3;
      const Floats shared = dot(edges[i], edges[k]);
      const Floats product = squares[i] * squares[k];
      const Floats determinant = NegMulAdd(shared, shared, product);
      const Floats scale = one / determinant;
      const Floats u = scale * MulSub(along[i], squares[k], along[k] * shared);
      const Floats v = scale * MulSub(along[k], squares[i], along[i] * shared);
      const Mask has_area = Gt(determinant, broadcast(1e-6F) * product);
      offer(And(has_area, And(Gt(Min(u, v), zero), Le(u + v, one))),
            MulAdd(u, along[i], v * along[k]), i, u, v, zero);
    }
    const Points across = cross(edges[1], edges[2]);
    const Points turned = cross(edges[0], inward);
    const Floats volume = dot(edges[0], across);
    const Floats scale = one / volume;
    const Floats u = scale * dot(inward, across);
    const Floats v = scale * dot(turned, edges[2]);
    const Floats w = Neg(scale) * dot(turned, edges[1]);
    const Mask has_volume =
        Gt(volume * volume, broadcast(1e-8F) * squares[0] * squares[1] * squares[2]);
    offer(And(has_volume, And(Gt(Min(u, Min(v, w)), zero), Le(u + v + w, one))),
          best_gain + best_gain + one, 0, u, v, w);

    const Mask needs_third = Gt(weights[2], zero);
    const Mask drops_first = And(needs_third, Gt(weights[1], zero));
    corners_ = {apex, choose(drops_first, corners_[1], corners_[0]),
                choose(needs_third, corners_[2], corners_[1])};
    return plus(plus(plus(apex, weights[0], edges[0]), weights[1], edges[1]), weights[2], edges[2]);
  }

 private:
  std::array<Points, 3> corners_;
};

/// These limits end the search in a lane before it has found the distance to one percent.
struct GjkLimits {
  /// Once the sets are proved farther apart than this, or no farther apart than that.
  float apart_beyond;
  float near_within;
  int most_steps;
};

struct LaneDistances {
  /// In these lanes, the sets are proved farther apart than the limit.
  LaneSet apart;
  /// This is a point of the Minkowski difference, whose length is thus no less than their distance.
  Points nearest;
  /// This is their widest separation along any axis that was tried, and at least 0.
  Floats separation;
};

/// Searches in some of the lanes. `support(axis)` gives the point of the Minkowski difference that
/// lies least far along an axis, and `axis` is the first to try. Whether a lane is called apart
/// does not depend on the others.
template <class Support>
HWY_INLINE LaneDistances run_gjk(const Support& support, Points axis, LaneSet lanes,
                                 const GjkLimits& limits) {
  LaneSet apart = 0;
  Floats separation = Zero(Tag());
  const auto test_axis = [&](const Points& point) HWY_ATTR {
    // The constant keeps an axis that is too short for single precision from proving anything.
    const Floats length = Sqrt(dot(axis, axis) + broadcast(1e-24F));
    apart |= lanes & below(broadcast(limits.apart_beyond) * length, dot(axis, point));
    lanes &= ~apart;
    separation = Max(separation, dot(axis, point) / length);
  };
  const Points first = support(axis);
  test_axis(first);
  Simplex simplex(first);
  axis = first;
  for (int step = 1; step < limits.most_steps && lanes != 0; ++step) {
    const Points point = support(axis);
    test_axis(point);
    const Floats before = dot(axis, axis);
    lanes &= below(dot(axis, point), broadcast(0.99F) * before);
    if (lanes == 0) break;
    const Points nearer = simplex.add(point);
    const Floats after = dot(nearer, nearer);
    axis = choose(Lt(after, before), nearer, axis);
    lanes &=
        below(broadcast(limits.near_within * limits.near_within), after) & below(after, before);
  }
  return {apart, axis, separation};
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
