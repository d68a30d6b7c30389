// The pose that a simulated robot believes that it has.
#pragma once

#include <complex>
#include <numbers>
#include <random>
#include <vernier/sensor.hpp>

#include "world/world.hpp"

namespace vernier::host {

/// Each move adds an error of `drift` times its length, in a direction that changes only slowly, so
/// the errors pile up. Each turn is overstated by the same share.
class Odometry {
 public:
  Odometry(double drift, std::uint64_t seed) : drift_(drift), random_(seed) {
    bias_ = 2 * std::numbers::pi * random_unit(random_);
  }

  bool drifts() const { return drift_ > 0; }

  /// These convert between true and believed poses. Without drift, they change no bit.
  Pose believed(Pose pose) const {
    const Planar place = Planar(pose.x, pose.y) * std::polar(1.0, turn_) + shift_;
    return {place.real(), place.imag(), pose.heading + turn_};
  }
  Pose in_truth(Pose pose) const {
    const Planar place = (Planar(pose.x, pose.y) - shift_) * std::polar(1.0, -turn_);
    return {place.real(), place.imag(), pose.heading - turn_};
  }

  /// Returns where a robot that aims at a true pose comes to rest, believing that it is there.
  Pose drive(Pose from, Pose aim) {
    if (!drifts()) return aim;
    const Pose wanted = believed(aim);
    const double length = std::hypot(aim.x - from.x, aim.y - from.y);
    bias_ += 0.3 * std::sqrt(length) * (2 * random_unit(random_) - 1);
    const Planar reached = Planar(aim.x, aim.y) - std::polar(drift_ * length, bias_);
    turn_ += drift_ * std::remainder(aim.heading - from.heading, 2 * std::numbers::pi);
    shift_ = Planar(wanted.x, wanted.y) - reached * std::polar(1.0, turn_);
    return {reached.real(), reached.imag(), wanted.heading - turn_};
  }

 private:
  using Planar = std::complex<double>;

  double drift_;
  std::mt19937_64 random_;
  double bias_;
  double turn_ = 0;
  Planar shift_;
};

}  // namespace vernier::host
