#include "checkers/fcl/sweep.hpp"

namespace vernier::collision {

Sweep::Sweep(const Model& model, StateView from, StateView to)
    : model_(model), rates_(model.frames.size()), bounds_(rates_.size() * rates_.size()) {
  const std::size_t count = model.frames.size();
  const State middle = interpolate(from, to, 0.5);
  std::vector<Transform> midway(count);
  for (std::size_t i = 1; i < count; ++i) {
    midway[i] = model.frames[i].in_parent(middle);
    rates_[i] = model.frames[i].value(to) - model.frames[i].value(from);
  }

  // Going up from each frame, `ball` holds all the places that the joints so far take its parts to.
  for (std::size_t moved = 1; moved < count; ++moved) {
    Ball ball = model.frames[moved].bounds;
    Bounds total;
    for (std::size_t i = moved; i != 0; i = model.frames[i].parent) {
      const Frame& joint = model.frames[i];
      const double rate = std::abs(rates_[i]);
      if (joint.slides) {
        total.speed += rate;
        ball.radius += rate / 2;
      } else {
        const double arm = norm({ball.centre[0], ball.centre[1], 0});
        const double speed = rate * (i == moved ? joint.swing : arm + ball.radius);
        // The centripetal and the Coriolis term.
        total.acceleration += rate * (speed + 2 * total.speed);
        total.speed += speed;
        // Past two radians, a ball on the axis holds the arc more tightly than one at its middle.
        if (rate > 2) ball.centre = {0, 0, ball.centre[2]};
        ball.radius += arm * std::min(rate / 2, 1.0);
      }
      ball.centre = midway[i] * ball.centre;
      bounds_[moved * count + joint.parent] = total;
    }
  }
}

std::vector<double> Sweep::top_speeds() const {
  std::vector<double> speeds;
  speeds.reserve(model_.bundles.size());
  for (const Bundle& bundle : model_.bundles) {
    speeds.push_back(bounds(bundle.frame, bundle.common_frame).speed +
                     bounds(model_.parts[bundle.b].frame, bundle.common_frame).speed);
  }
  return speeds;
}

std::array<Movement, 2> Sweep::movements(const Pair& pair,
                                         const std::vector<Transform>& poses) const {
  const std::size_t watcher = model_.bundles[pair.bundle].common_frame;
  const Part& second = model_.parts[pair.b];
  const Transform view = poses[second.frame] * second.pose;
  const auto movement_of = [&](std::size_t moved) {
    Vector3 velocity{};
    Vector3 spin{};
    for (std::size_t i = moved; i != watcher; i = model_.frames[i].parent) {
      const Vector3 along = poses[i].rotate({0, 0, rates_[i]});
      if (model_.frames[i].slides) {
        velocity = velocity + along;
      } else {
        velocity = velocity + cross(along, view.translation - poses[i].translation);
        spin = spin + along;
      }
    }
    const auto [speed, acceleration] = bounds(moved, watcher);
    return Movement{view.rotate_back(velocity), view.rotate_back(spin), speed, acceleration};
  };
  return {movement_of(model_.parts[pair.a].frame), movement_of(second.frame)};
}

}  // namespace vernier::collision
