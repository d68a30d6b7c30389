#include "lib/collision/proximity.hpp"

#include "lib/collision/descent.hpp"
#include "lib/collision/member_search.hpp"

namespace vernier::collision {
namespace {

bool has_member_inside(const Solid& inner, const Solid& outer, const Transform& inner_in_outer,
                       std::uint32_t index) {
  const PointTree& tree = *inner.points();
  const PointTree::Node& node = tree.nodes[index];
  if (separation(inner.hull(node), outer.hull(outer.node(0)), inner_in_outer, 0, contact_tolerance)
          .width > 0)
    return false;
  if (node.second_child != 0) {
    return has_member_inside(inner, outer, inner_in_outer, index + 1) ||
           has_member_inside(inner, outer, inner_in_outer, node.second_child);
  }
  for (std::uint32_t slot = 0; slot < node.count; ++slot) {
    if (outer.contains(inner_in_outer * tree.point(node, slot))) return true;
  }
  return false;
}

/// A connected component that does not cross the outer surface is inside if any one point of it is.
bool has_component_inside(const Solid& inner, const Solid& outer, const Transform& inner_in_outer,
                          std::uint32_t index = 0) {
  if (outer.type() != ShapeType::mesh || !outer.has_inside()) return false;
  if (inner.points() != nullptr) return has_member_inside(inner, outer, inner_in_outer, 0);
  if (inner.is_primitive()) return outer.contains(inner_in_outer.translation);
  const Solid::Node& node = inner.node(index);
  if (outer.box().distance(inner_in_outer * node.box.centre()) > norm(node.box.half()))
    return false;
  constexpr std::size_t few = 32;
  const std::span<const Vector3> representatives = inner.representatives(node);
  if (representatives.size() <= few || node.second_child == 0) {
    return std::ranges::any_of(representatives,
                               [&](auto& point) { return outer.contains(inner_in_outer * point); });
  }
  return has_component_inside(inner, outer, inner_in_outer, index + 1) ||
         has_component_inside(inner, outer, inner_in_outer, node.second_child);
}

}  // namespace

bool surfaces_within(const Placement& solids, double padding, const NarrowPhaseTest& narrow_phase) {
  return descend(solids, [&](const Element& a, const Element& b) {
    const double apart =
        separation(a.convex, b.convex, solids.a_in_b, padding, contact_tolerance).width;
    if (apart >= contact_tolerance) return Step::skip;
    if (!a.is_exact || !b.is_exact) return Step::split;
    return (narrow_phase ? narrow_phase(a.convex, b.convex) : apart <= 0) ? Step::stop : Step::skip;
  });
}

bool touches_members(const Placement& solids, double padding) {
  const Transform b_in_a = solids.a_in_b.inverse();
  const auto touches = [&](const Convex& member) {
    const Vector3 centre = b_in_a * member.box.centre();
    if (solids.b.type() == ShapeType::sphere)
      return solids.a.is_within(centre, member.inflation + padding);
    return solids.a.contains(centre) ||
           descend(solids, Element::of_node(solids.a, 0), {member},
                   [&](const Element& a, const Element& b) {
                     if (separation(a.convex, b.convex, solids.a_in_b, padding, contact_tolerance)
                             .width > 0)
                       return Step::skip;
                     return a.is_exact ? Step::stop : Step::split;
                   });
  };
  const auto margin = [&](const Vector3& /*normal*/) { return padding; };
  return MemberSearch(solids, margin, touches).run();
}

Separation least_separation(const Placement& solids, double padding, double enough) {
  Separation least{enough, {}};
  descend(solids, [&](const Element& a, const Element& b) {
    const Separation apart = separation(a.convex, b.convex, solids.a_in_b, padding, least.width);
    if (apart.width >= least.width) return Step::skip;
    if (!a.is_exact || !b.is_exact) return Step::split;
    least = apart;
    return least.width > 0 ? Step::skip : Step::stop;
  });
  return least;
}

bool is_inside(const Placement& solids) {
  return has_component_inside(solids.a, solids.b, solids.a_in_b);
}

bool either_contains(const Placement& solids) {
  return is_inside(solids) || is_inside({solids.b, solids.a, solids.a_in_b.inverse()});
}

double time_apart(const Placement& solids, const RigidMotion& a, const RigidMotion& b,
                  double padding, double tolerance, double enough) {
  const double safety_margin = tolerance / 4;
  const double max_speed = a.max_speed + b.max_speed;
  const double acceleration = a.max_acceleration + b.max_acceleration;
  const Transform& pose = solids.a_in_b;

  double bound = enough;
  // Bounding volumes that give a shorter time than this are split. Longer times are good enough.
  double acceptable = enough / 4;
  const auto decide = [&](const Element& first, const Element& second) {
    const Box& box_a = first.convex.box;
    const Box& box_b = second.convex.box;
    const Vector3 velocity = a.velocity + cross(a.angular_velocity, pose * box_a.centre()) -
                             b.velocity - cross(b.angular_velocity, box_b.centre());
    const double speed = norm(velocity) + norm(a.angular_velocity) * first.radius() +
                         norm(b.angular_velocity) * second.radius();
    const double needed =
        bound * std::min(max_speed, speed + acceleration * bound / 2) + 2 * safety_margin;
    const auto [width, normal] =
        separation(first.convex, second.convex, pose, padding + safety_margin, needed);
    if (width >= needed) return Step::skip;

    double time = 0;
    if (width > safety_margin) {
      // Only motion along the separating axis reduces the separation, so parts that slide past each
      // other get long steps.
      const Vector3 tilt_a = pose.rotate_back(cross(normal, a.angular_velocity));
      const Vector3 tilt_b = cross(normal, b.angular_velocity);
      const double closing = std::abs(dot(normal, velocity)) + dot(absolute(tilt_a), box_a.half()) +
                             dot(absolute(tilt_b), box_b.half());
      const double mean_speed =
          (closing + std::sqrt(closing * closing + 2 * acceleration * width)) / 2;
      time = width / std::min(max_speed, mean_speed);
    }
    if (first.is_exact && second.is_exact) {
      acceptable = std::min(acceptable, time / 2);
    } else if (time < acceptable) {
      return Step::split;
    }
    bound = std::min(bound, time);
    return bound > 0 ? Step::skip : Step::stop;
  };
  if (solids.b.points() == nullptr || solids.a.points() != nullptr || b.max_speed > 0) {
    descend(solids, decide);
    return bound;
  }

  // The same bound on the closing speed, for the whole of the first solid against points at rest.
  const Box& box = solids.a.box();
  const Vector3 velocity = a.velocity + cross(a.angular_velocity, pose * box.centre());
  const auto margin = [&](const Vector3& normal) {
    const double closing =
        std::abs(dot(normal, velocity)) +
        dot(absolute(pose.rotate_back(cross(normal, a.angular_velocity))), box.half());
    return padding + 2 * safety_margin +
           bound * std::min(max_speed, closing + acceleration * bound / 2);
  };
  const auto visit = [&](const Convex& member) {
    return descend(solids, Element::of_node(solids.a, 0), {member}, decide);
  };
  MemberSearch(solids, margin, visit).run();
  return bound;
}

}  // namespace vernier::collision
