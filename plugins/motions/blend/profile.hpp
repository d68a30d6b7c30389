// A motion that is given by its first state, and by an acceleration that changes evenly between
// knots.
#pragma once

#include <vernier/blend.hpp>

namespace vernier::blend {

class Profile {
 public:
  /// The start must outlive the profile.
  explicit Profile(const Instant& start) : start_(&start) { knots_.add(start.acceleration); }

  /// Adds a piece, in which the acceleration goes to a new value. In no time, that is a jump.
  void add(double duration, StateView acceleration) {
    durations_.push_back(duration);
    knots_.add(acceleration);
  }
  std::size_t size() const { return durations_.size(); }
  Instant end() const;

  /// Tells whether the pieces before `split` keep to one set of limits, and the rest to another.
  bool is_within(const MotionLimits& first, const MotionLimits& second, std::size_t split,
                 const Space& space) const;
  /// Returns the motion as a trajectory, with a state where piece `split` begins. Its states are
  /// `period` seconds apart, or if that is 0, at most `longest` seconds.
  Blend sample(double period, double longest, std::size_t split) const;

 private:
  const Instant* start_;
  /// Piece i leads from knot i to the next.
  Path knots_;
  std::vector<double> durations_;
};

}  // namespace vernier::blend
