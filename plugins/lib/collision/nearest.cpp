#include "lib/collision/nearest.hpp"

#include "lib/collision/descent.hpp"
#include "lib/collision/member_search.hpp"

namespace vernier::collision {
namespace {

/// A branch and bound. The bound on two elements is the distance between their convex hulls.
class NearestSearch {
 public:
  NearestSearch(const Placement& solids, double range) : solids_(solids), range_(range) {}

  std::optional<NearestPoints> run() {
    const Element root = Element::of_node(solids_.a, 0);
    if (solids_.b.points() == nullptr || solids_.a.points() != nullptr) {
      search(root, Element::of_node(solids_.b, 0));
      return best_;
    }
    const auto margin = [&](const Vector3& /*normal*/) { return range_; };
    const auto visit = [&](const Convex& member) { return search(root, {member}); };
    MemberSearch(solids_, margin, visit).run();
    return best_;
  }

 private:
  /// These two return true once the solids are found to touch.
  bool search(const Element& a, const Element& b, const Vector3& guess = {}) {
    const auto hulls = nearest_points(a.convex, b.convex, solids_.a_in_b, range_, guess);
    return hulls && split(a, b, *hulls);
  }

  bool split(const Element& a, const Element& b, const NearestPoints& hulls) {
    if (a.is_exact && b.is_exact) {
      best_ = hulls;
      range_ = hulls.distance - tie;
      return hulls.distance == 0;
    }
    // The nearest points of the hulls show which child to try first. Once a child has come as near
    // as the hulls are, no other can do better.
    bool touches = false;
    const auto is_settled = [&](const Element& first, const Element& second) {
      const NearestPoints& lead = best_ ? *best_ : hulls;
      touches = search(first, second, lead.on_a - lead.on_b);
      return touches || range_ <= hulls.distance;
    };
    if (a.size() > b.size()) {
      const Transform& pose = solids_.a_in_b;
      a.any_child(solids_.a, pose.rotate_back(hulls.on_a - pose.translation),
                  [&](const Element& child) { return is_settled(child, b); });
    } else {
      b.any_child(solids_.b, hulls.on_b,
                  [&](const Element& child) { return is_settled(a, child); });
    }
    return touches;
  }

  /// Many triangles share the nearest vertex. One must be nearer by this many metres to be of use.
  static constexpr double tie = 1e-9;

  const Placement& solids_;
  double range_;
  std::optional<NearestPoints> best_;
};

}  // namespace

double hull_distance(const Placement& solids, double range) {
  const std::optional<NearestPoints> hulls =
      nearest_points(Element::of_node(solids.a, 0).convex, Element::of_node(solids.b, 0).convex,
                     solids.a_in_b, range);
  return hulls ? hulls->distance : range;
}

std::optional<NearestPoints> nearest_points(const Placement& solids, double range,
                                            bool may_contain) {
  if (!may_contain || !either_contains(solids)) return NearestSearch(solids, range).run();
  const Vector3 inside =
      is_inside(solids) ? solids.a_in_b * solids.a.any_point() : solids.b.any_point();
  return NearestPoints{0, inside, inside};
}

}  // namespace vernier::collision
