#include "checkers/fcl/sweep.hpp"

namespace vernier::collision {

Sweep::Sweep(const Model& model, StateView from, StateView to, double radius)
    : model_(model), rates_(model.frames.size()), bounds_(rates_.size() * rates_.size()) {
  const std::size_t count = model.frames.size();
  const State middle = interpolate(from, to, 0.5);
  std::vector<Transform> midway(count);
  for (std::size_t i = 1; i < count; ++i) {
    midway[i] = model.frames[i].in_parent(middle);
    rates_[i] = model.frames[i].value(to) - model.frames[i].value(from);
  }

  // Walk from each frame to the root. `sphere` encloses the volume that the frame's parts sweep
  // under the joints passed so far.
  for (std::size_t moved = 1; moved < count; ++moved) {
    BoundingSphere sphere = model.frames[moved].bounding_sphere;
    Bounds total;
    for (std::size_t i = moved; i != 0; i = model.frames[i].parent) {
      const Frame& joint = model.frames[i];
      const double rate = std::abs(rates_[i]);
      const double stray = radius * std::abs(joint.multiplier);
      if (joint.prismatic) {
        total.stray += stray;
        total.speed += rate;
        sphere.radius += rate / 2;
      } else {
        const double lever_arm = norm({sphere.centre[0], sphere.centre[1], 0});
        const double from_axis = i == moved ? joint.axis_distance : lever_arm + sphere.radius;
        const double speed = rate * from_axis;
        total.stray += stray * from_axis;
        // The centripetal and the Coriolis term.
        total.acceleration += rate * (speed + 2 * total.speed);
        total.speed += speed;
        // Past two radians, a sphere centred on the axis encloses the arc more tightly than one
        // centred on the middle of the arc.
        if (rate > 2) sphere.centre = {0, 0, sphere.centre[2]};
        sphere.radius += lever_arm * std::min(rate / 2, 1.0);
      }
      sphere.centre = midway[i] * sphere.centre;
      bounds_[moved * count + joint.parent] = total;
    }
  }
}

double Sweep::between(std::size_t one, std::size_t other, double Bounds::* bound) const {
  const std::size_t common = model_.common_frame(one, other);
  return bounds(one, common).*bound + bounds(other, common).*bound;
}

Margins Sweep::margins_of(double Bounds::* bound) const {
  Margins margins = model_.even_margins(0);
  for (std::size_t i = 1; i < model_.frames.size() && !model_.obstacles.empty(); ++i)
    margins.of_frames[i] = bounds(i, 0).*bound;
  for (std::size_t i = 0; i < model_.groups.size(); ++i) {
    const PairGroup& group = model_.groups[i];
    margins.of_groups[i] = bounds(group.frame, group.common_frame).*bound +
                           bounds(model_.parts[group.b].frame, group.common_frame).*bound;
  }
  return margins;
}

Margins Sweep::max_accelerations() const {
  Margins margins = margins_of(&Bounds::acceleration);
  for (std::size_t i = 0; i < model_.groups.size(); ++i) {
    const PairGroup& group = model_.groups[i];
    if (bounds(model_.parts[group.b].frame, group.common_frame).speed > 0)
      margins.of_groups[i] = infinity;
  }
  return margins;
}

std::array<RigidMotion, 2> Sweep::rigid_motions(const Pair& pair,
                                                const std::vector<Transform>& poses) const {
  const Part& second = model_.parts[pair.b];
  const std::size_t reference = model_.common_frame(model_.parts[pair.a].frame, second.frame);
  const Transform view = poses[second.frame] * second.pose;
  const auto motion_of = [&](std::size_t moved) {
    Vector3 velocity{};
    Vector3 angular_velocity{};
    for (std::size_t i = moved; i != reference; i = model_.frames[i].parent) {
      const Vector3 along = poses[i].rotate({0, 0, rates_[i]});
      if (model_.frames[i].prismatic) {
        velocity = velocity + along;
      } else {
        velocity = velocity + cross(along, view.translation - poses[i].translation);
        angular_velocity = angular_velocity + along;
      }
    }
    const Bounds& most = bounds(moved, reference);
    return RigidMotion{view.rotate_back(velocity), view.rotate_back(angular_velocity), most.speed,
                       most.acceleration};
  };
  return {motion_of(model_.parts[pair.a].frame), motion_of(second.frame)};
}

}  // namespace vernier::collision
