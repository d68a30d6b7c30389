// Forward kinematics and sphere trees, for several states at once.
//
// It works in single precision and allows for the error, so what it settles is certain. The rest it
// hands on as doubts.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checkers/fcl/model.hpp"
#include "checkers/fcl/sphere_tree.hpp"

namespace vernier::collision {

/// What is known of a batch of states.
struct Screening {
  static constexpr std::size_t most_states = 16;

  /// A pair that may collide, in the states whose bits are set.
  struct Doubt {
    std::uint32_t pair;
    std::uint32_t states;
  };

  /// The first state that surely collides, or their count. Nothing is known of those after it.
  std::size_t first_hit = 0;
  std::vector<Doubt> doubts;
};

class Prefilter {
 public:
  using Pose = std::array<float, 12>;

  struct Shell {
    SphereTree spheres;
    /// In the part's frame.
    Pose pose;
    /// How far single precision may misplace it, over what the arm's error is.
    float error;
  };

  /// The model must outlive it.
  explicit Prefilter(const Model& model);

  /// Screens up to `most_states`. With `margins`, one for each bundle, a pair is also in doubt when
  /// it may be that near.
  void screen(States states, std::span<const double> margins, Screening& result) const;

  const Model& model;
  /// One for each part.
  std::vector<Shell> shells;
  /// One for each frame.
  std::vector<Pose> origins;
  /// No moving part is farther from the world's origin, with the slides at zero.
  double extent = 0;
};

}  // namespace vernier::collision
