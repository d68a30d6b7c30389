// Inverse kinematics by the Levenberg-Marquardt method, from one guess.
//
// Each step is the damped least-squares one, J'(JJ' + damping)^-1 e, for the error e and the
// Jacobian J. The damping is in proportion to the squared error, which keeps steps short far from a
// solution and at singular poses, and leaves Newton's fast convergence near one. A descent that
// stalls is given up at once, since a new guess is likelier to succeed than more steps are.
#pragma once

#include <optional>
#include <vernier/ik.hpp>

#include "ik/numerical/joint_tree.hpp"

namespace vernier::numerical {

/// It aims at the exact poses, and makes use of the tolerances only when it cannot reach those.
std::optional<State> descend(const JointTree& tree, const IkRequest& request);

}  // namespace vernier::numerical
