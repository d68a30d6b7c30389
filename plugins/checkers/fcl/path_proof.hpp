// Proves whole paths free, one motion at a time, and remembers what it has proved.
#pragma once

#include <optional>
#include <span>
#include <vernier/checker.hpp>

#include "checkers/fcl/proved_motions.hpp"
#include "checkers/fcl/state_check.hpp"

namespace vernier::collision {

class PathProof {
 public:
  /// The arguments must outlive this object.
  PathProof(const Model& model, const StateCheck& states, ProvedMotions& proved)
      : model_(model), states_(states), proved_(proved) {}

  /// Proves the tubes around a path's motions, or with no radii the motions alone. Returns nullopt
  /// if all are free, or else where the proof fails.
  std::optional<Contact> prove(States path, std::span<const double> radii, Context context) const;

  /// A trajectory's steps are short, and a proof has a cost however short its motion is. So this
  /// tries one tube around each few steps, and `prove` then skips the steps that passed.
  void prove_in_runs(States path, std::span<const double> radii, Context context) const;

 private:
  const Model& model_;
  const StateCheck& states_;
  ProvedMotions& proved_;
};

}  // namespace vernier::collision
