// Finds the joint motions that carry an arm's hand in a straight line.
//
// A hand in a shelf or a bin gets out by moving straight, without turning. Hardly any random motion
// of the joints does that.
#pragma once

#include <vernier/kinematics.hpp>

namespace vernier::lazy_grid {

/// A hand is the last link of a chain of joints. A robot without links has none.
class Hands {
 public:
  /// The arm must outlive this object.
  explicit Hands(const Arm& arm);

  std::size_t size() const { return hands_.size(); }

  /// Changes `rates`, the joints' velocities, as little as it takes for a hand to move with
  /// `velocity` and hardly turn. The hand also moves towards the axis on which its arm turns, at
  /// the speed `retraction`.
  void carry(std::size_t hand, StateView state, Vector3 velocity, double retraction,
             State& rates) const;

 private:
  struct Hand {
    std::size_t link;
    JointList joints;
    /// This joint is the first of the chain that turns.
    std::size_t waist;
  };

  const Arm& arm_;
  std::vector<Hand> hands_;
};

}  // namespace vernier::lazy_grid
