#include "motions/blend/transition.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::blend {

Transition::Transition(const Instant& from, const Instant& to, std::array<PhaseTimes, 2> phases)
    : from_(from),
      to_(to),
      accelerations_{from.acceleration, from.acceleration, to.acceleration, to.acceleration} {
  using Weights = std::array<double, 4>;
  const auto [first, second] = phases;
  constexpr Weights one{0, 1, 0, 0};
  constexpr Weights two{0, 0, 1, 0};
  constexpr Weights between{0, 0.5, 0.5, 0};
  pieces_ = {{{first.ramp, {1, 0, 0, 0}, one},
              {first.duration - 2 * first.ramp, one, one},
              {first.ramp, one, between},
              {second.ramp, between, two},
              {second.duration - 2 * second.ramp, two, two},
              {second.ramp, two, {0, 0, 0, 1}}}};

  // These say how much each of the four accelerations adds to the velocity and to the position.
  Weights to_velocity{};
  Weights to_position{};
  for (const auto& [time, begin, end] : pieces_) {
    for (std::size_t k = 0; k < begin.size(); ++k) {
      to_position[k] += time * (to_velocity[k] + time * (begin[k] / 3 + end[k] / 6));
      to_velocity[k] += time * (begin[k] + end[k]) / 2;
    }
  }
  const double determinant = to_velocity[1] * to_position[2] - to_velocity[2] * to_position[1];
  for (std::size_t j = 0; j < from.position.size(); ++j) {
    const auto of_ends = [&](const Weights& gain) {
      return gain[0] * from.acceleration[j] + gain[3] * to.acceleration[j];
    };
    const double velocity = to.velocity[j] - from.velocity[j] - of_ends(to_velocity);
    const double position = to.position[j] - from.position[j] - of_ends(to_position) -
                            from.velocity[j] * (first.duration + second.duration);
    accelerations_[1][j] = (velocity * to_position[2] - to_velocity[2] * position) / determinant;
    accelerations_[2][j] = (to_velocity[1] * position - velocity * to_position[1]) / determinant;
  }
}

void Transition::mix(const std::array<double, 4>& weights, State& acceleration) const {
  acceleration.assign(from_.position.size(), 0);
  for (std::size_t k = 0; k < weights.size(); ++k) {
    for (std::size_t j = 0; j < acceleration.size(); ++j)
      acceleration[j] += weights[k] * accelerations_[k][j];
  }
}

bool Transition::is_within(const MotionLimits& first, const MotionLimits& second,
                           const Space& space) const {
  State velocity = from_.velocity;
  State begin;
  State end;
  State rate(velocity.size());
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const double time = pieces_[i].duration;
    if (time < 1e-9) continue;
    const auto keeps = [&](int order, const State& rates) {
      // The ends may be right at a limit.
      return (i < 3 ? first : second).share_of(order, rates, space) <= 1 + 1e-5;
    };
    mix(pieces_[i].begin, begin);
    mix(pieces_[i].end, end);
    for (std::size_t j = 0; j < rate.size(); ++j) rate[j] = (end[j] - begin[j]) / time;
    if (!keeps(1, velocity) || !keeps(2, begin) || !keeps(2, end) || !keeps(3, rate)) return false;
    // The velocity is a parabola, which stays between its ends and this control point.
    for (std::size_t j = 0; j < rate.size(); ++j) {
      rate[j] = velocity[j] + time * begin[j] / 2;
      velocity[j] = rate[j] + time * end[j] / 2;
    }
    if (!keeps(1, rate) || !keeps(1, velocity)) return false;
  }
  return true;
}

Blend Transition::sample(double period, double longest) const {
  // The curve may stray this far from the chords between its states, in radians or metres.
  constexpr double chord_error = 1e-4;
  Blend blend;
  Path& curve = blend.curve;
  const auto add = [&](double time, const Instant& instant) {
    curve.times.push_back(time);
    curve.add(instant.position);
    std::ranges::copy(instant.velocity, std::back_inserter(curve.velocities));
    std::ranges::copy(instant.acceleration, std::back_inserter(curve.accelerations));
  };
  Instant now = from_;
  State end;
  double elapsed = 0;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    if (i == 3) blend.split = curve.size();
    const double time = pieces_[i].duration;
    if (time < 1e-9) continue;
    mix(pieces_[i].begin, now.acceleration);
    mix(pieces_[i].end, end);
    double bend = 0;
    for (std::size_t j = 0; j < end.size(); ++j)
      bend = std::max({bend, std::abs(now.acceleration[j]), std::abs(end[j])});
    const double spacing = std::min(longest, std::sqrt(8 * chord_error / bend));
    const auto count =
        static_cast<int>(period > 0 ? std::round(time / period) : std::ceil(time / spacing));
    const double step = time / count;
    for (int k = 0; k < count; ++k) {
      add(elapsed + k * step, now);
      for (std::size_t j = 0; j < end.size(); ++j) {
        const double change = (end[j] - now.acceleration[j]) / (count - k);
        now.position[j] += step * (now.velocity[j] + step * (now.acceleration[j] / 2 + change / 6));
        now.velocity[j] += step * (now.acceleration[j] + change / 2);
        now.acceleration[j] += change;
      }
    }
    elapsed += time;
  }
  add(elapsed, to_);
  return blend;
}

}  // namespace vernier::blend
