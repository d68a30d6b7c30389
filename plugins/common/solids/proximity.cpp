#include "common/solids/proximity.hpp"

namespace vernier::collision {
namespace {

/// A node of a solid, or one triangle.
struct Piece {
  Convex convex;
  const Solid::Node* node = nullptr;
  std::uint32_t index = 0;

  static Piece of_node(const Solid& solid, std::uint32_t index) {
    return {solid.hull(solid.node(index)), &solid.node(index), index};
  }
  static Piece of_triangle(const Solid& solid, std::uint32_t index) {
    Piece piece{{Convex::Core::triangle, {}, 0, solid.triangle(index)}};
    for (const Vector3& corner : piece.convex.triangle) piece.convex.box.add(corner);
    return piece;
  }

  /// Whether its convex set is the very thing, not a stand-in.
  bool exact() const { return node == nullptr || node->first == node->last; }
  double radius() const { return norm(convex.box.half()); }
  double size() const { return exact() ? -1 : radius(); }

  /// Visits what it is made of, the nearer child first, until `visit` returns true.
  template <class Visit>
  bool any_part(const Solid& solid, const Vector3& toward, const Visit& visit) const {
    if (node->second_child == 0) {
      for (std::uint32_t i = node->first; i < node->last; ++i) {
        if (visit(of_triangle(solid, i))) return true;
      }
      return false;
    }
    std::uint32_t near = index + 1;
    std::uint32_t far = node->second_child;
    const auto away = [&](std::uint32_t i) { return norm(solid.node(i).box.centre() - toward); };
    if (away(far) < away(near)) std::swap(near, far);
    return visit(of_node(solid, near)) || visit(of_node(solid, far));
  }
};

/// Descends both trees. `settle(a, b)` returns what to do with two pieces.
enum class Step { skip, split, stop };

template <class Settle>
bool descend(const Placement& solids, const Piece& a, const Piece& b, const Settle& settle) {
  if (const Step step = settle(a, b); step != Step::split) return step == Step::stop;
  const Transform& pose = solids.a_in_b;
  if (a.size() > b.size()) {
    const Vector3 nearest = b.convex.box.nearest(pose * a.convex.box.centre());
    return a.any_part(solids.a, pose.rotate_back(nearest - pose.translation),
                      [&](const Piece& part) { return descend(solids, part, b, settle); });
  }
  return b.any_part(solids.b, pose * a.convex.box.centre(),
                    [&](const Piece& part) { return descend(solids, a, part, settle); });
}

template <class Settle>
bool descend(const Placement& solids, const Settle& settle) {
  return descend(solids, Piece::of_node(solids.a, 0), Piece::of_node(solids.b, 0), settle);
}

/// A connected piece that does not cross the outer surface is inside if any one point of it is.
bool has_piece_inside(const Solid& inner, const Solid& outer, const Transform& inner_in_outer,
                      std::uint32_t index = 0) {
  if (outer.type() != ShapeType::mesh || !outer.has_inside()) return false;
  if (inner.type() != ShapeType::mesh) return outer.contains(inner_in_outer.translation);
  const Solid::Node& node = inner.node(index);
  if (outer.box().distance(inner_in_outer * node.box.centre()) > norm(node.box.half()))
    return false;
  constexpr std::size_t few = 32;
  const std::span<const Vector3> seeds = inner.seeds(node);
  if (seeds.size() <= few || node.second_child == 0) {
    return std::ranges::any_of(seeds,
                               [&](auto& seed) { return outer.contains(inner_in_outer * seed); });
  }
  return has_piece_inside(inner, outer, inner_in_outer, index + 1) ||
         has_piece_inside(inner, outer, inner_in_outer, node.second_child);
}

}  // namespace

bool meet(const Placement& solids, double padding, const Referee& referee) {
  return descend(solids, [&](const Piece& a, const Piece& b) {
    const double apart = gap(a.convex, b.convex, solids.a_in_b, padding, contact_tolerance).width;
    if (apart >= contact_tolerance) return Step::skip;
    if (!a.exact() || !b.exact()) return Step::split;
    return (referee ? referee(a.convex, b.convex) : apart <= 0) ? Step::stop : Step::skip;
  });
}

double clearance(const Placement& solids, double padding, double enough) {
  double least = enough;
  descend(solids, [&](const Piece& a, const Piece& b) {
    const double apart = gap(a.convex, b.convex, solids.a_in_b, padding, least).width;
    if (apart >= least) return Step::skip;
    if (!a.exact() || !b.exact()) return Step::split;
    least = apart;
    return least > 0 ? Step::skip : Step::stop;
  });
  return least;
}

bool is_inside(const Placement& solids) {
  return has_piece_inside(solids.a, solids.b, solids.a_in_b);
}

bool nest(const Placement& solids) {
  return is_inside(solids) || is_inside({solids.b, solids.a, solids.a_in_b.inverse()});
}

double time_apart(const Placement& solids, const Movement& a, const Movement& b, double padding,
                  double tolerance, double enough) {
  const double spare = tolerance / 4;
  const double top_speed = a.top_speed + b.top_speed;
  const double acceleration = a.top_acceleration + b.top_acceleration;
  const Transform& pose = solids.a_in_b;

  double bound = enough;
  double acceptable = enough / 4;
  descend(solids, [&](const Piece& first, const Piece& second) {
    const Box& box_a = first.convex.box;
    const Box& box_b = second.convex.box;
    const Vector3 velocity = a.velocity + cross(a.spin, pose * box_a.centre()) - b.velocity -
                             cross(b.spin, box_b.centre());
    const double speed =
        norm(velocity) + norm(a.spin) * first.radius() + norm(b.spin) * second.radius();
    const double needed = bound * std::min(top_speed, speed + acceleration * bound / 2) + 2 * spare;
    const auto [width, normal] = gap(first.convex, second.convex, pose, padding + spare, needed);
    if (width >= needed) return Step::skip;

    double time = 0;
    if (width > spare) {
      // Only movement across the slab can close it, so parts that slide past each other get far.
      const Vector3 tilt_a = pose.rotate_back(cross(normal, a.spin));
      const Vector3 tilt_b = cross(normal, b.spin);
      const double closing = std::abs(dot(normal, velocity)) + dot(absolute(tilt_a), box_a.half()) +
                             dot(absolute(tilt_b), box_b.half());
      const double mean = (closing + std::sqrt(closing * closing + 2 * acceleration * width)) / 2;
      time = width / std::min(top_speed, mean);
    }
    if (first.exact() && second.exact()) {
      acceptable = std::min(acceptable, time / 2);
    } else if (time < acceptable) {
      return Step::split;
    }
    bound = std::min(bound, time);
    return bound > 0 ? Step::skip : Step::stop;
  });
  return bound;
}

}  // namespace vernier::collision
