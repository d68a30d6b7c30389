#include "motions/blend/profile.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::blend {
namespace {

/// A piece that is shorter than this many seconds is a jump.
constexpr double no_time = 1e-9;

/// Moves a state on through a share of a piece that has `time` seconds to go.
void advance(Instant& now, StateView end, double time, double share) {
  const double step = share * time;
  for (std::size_t j = 0; j < end.size(); ++j) {
    const double change = share * (end[j] - now.acceleration[j]);
    now.position[j] += step * (now.velocity[j] + step * (now.acceleration[j] / 2 + change / 6));
    now.velocity[j] += step * (now.acceleration[j] + change / 2);
    now.acceleration[j] += change;
  }
}

}  // namespace

Instant Profile::end() const {
  Instant now = *start_;
  for (std::size_t i = 0; i < size(); ++i) advance(now, knots_[i + 1], durations_[i], 1);
  return now;
}

bool Profile::is_within(const MotionLimits& first, const MotionLimits& second, std::size_t split,
                        const Space& space) const {
  State velocity = start_->velocity;
  State rate(velocity.size());
  for (std::size_t i = 0; i < size(); ++i) {
    const double time = durations_[i];
    if (time < no_time) continue;
    const auto keeps = [&](int order, StateView rates) {
      // The ends may be right at a limit.
      return (i < split ? first : second).share_of(order, rates, space) <= 1 + 5e-5;
    };
    const StateView begin = knots_[i];
    const StateView end = knots_[i + 1];
    for (std::size_t j = 0; j < rate.size(); ++j) rate[j] = (end[j] - begin[j]) / time;
    if (!keeps(1, velocity) || !keeps(2, begin) || !keeps(2, end) || !keeps(3, rate)) return false;
    // The velocity is a parabola. It stays between its ends and this control point, and each
    // joint's is greatest at an end or where its acceleration is 0.
    for (std::size_t j = 0; j < rate.size(); ++j) {
      const bool is_planar = first.is_planar && j < 2;
      const double share = is_planar               ? 1
                           : begin[j] * end[j] < 0 ? begin[j] / (begin[j] - end[j])
                                                   : 0;
      rate[j] = velocity[j] + share * time * begin[j] / 2;
      velocity[j] += time * (begin[j] + end[j]) / 2;
    }
    if (!keeps(1, rate) || !keeps(1, velocity)) return false;
  }
  return true;
}

Blend Profile::sample(double period, double longest, std::size_t split) const {
  // The curve may stray this far from the chords between its states, in radians or metres.
  constexpr double chord_error = 1e-4;
  Blend blend;
  Path& curve = blend.curve;
  Instant now = *start_;
  const auto add_state = [&](double time) {
    curve.times.push_back(time);
    curve.add(now.position);
    std::ranges::copy(now.velocity, std::back_inserter(curve.velocities));
    std::ranges::copy(now.acceleration, std::back_inserter(curve.accelerations));
  };
  double elapsed = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    if (i == split) blend.split = curve.size();
    const double time = durations_[i];
    const StateView end = knots_[i + 1];
    if (time < no_time) {
      now.acceleration.assign(end.begin(), end.end());
      continue;
    }
    double bend = 0;
    for (std::size_t j = 0; j < end.size(); ++j)
      bend = std::max({bend, std::abs(now.acceleration[j]), std::abs(end[j])});
    const double spacing = std::min({longest, time, std::sqrt(8 * chord_error / bend)});
    const auto count =
        static_cast<int>(period > 0 ? std::round(time / period) : std::ceil(time / spacing));
    const double step = time / count;
    for (int k = 0; k < count; ++k) {
      add_state(elapsed + k * step);
      advance(now, end, (count - k) * step, 1.0 / (count - k));
    }
    elapsed += time;
  }
  add_state(elapsed);
  return blend;
}

}  // namespace vernier::blend
