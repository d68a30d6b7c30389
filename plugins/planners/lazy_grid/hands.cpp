#include "planners/lazy_grid/hands.hpp"

namespace vernier::lazy_grid {
namespace {

using Twist = std::array<double, 6>;

/// Solves `matrix` x = `right` by elimination, in place. The matrix is symmetric and positive
/// definite, and only its upper triangle is read.
void solve_positive(std::array<Twist, 6>& matrix, Twist& right) {
  for (std::size_t i = 0; i < 6; ++i) {
    const double inverse = 1 / matrix[i][i];
    for (std::size_t k = i + 1; k < 6; ++k) {
      const double factor = matrix[i][k] * inverse;
      for (std::size_t column = k; column < 6; ++column)
        matrix[k][column] -= factor * matrix[i][column];
      right[k] -= factor * right[i];
    }
  }
  for (std::size_t i = 6; i-- > 0;) {
    for (std::size_t k = i + 1; k < 6; ++k) right[i] -= matrix[i][k] * right[k];
    right[i] /= matrix[i][i];
  }
}

}  // namespace

Hands::Hands(const Arm& arm) : arm_(arm) {
  const std::vector<Body>& links = arm.links();
  for (std::size_t link = 0; link < links.size(); ++link) {
    if (links[link].variable < 0 || links[link].motion == Motion::fixed) continue;
    const JointList joints = arm.joints_moving(link);
    const auto waist = std::ranges::find_if(links, [&](const Body& each) {
      return each.motion == Motion::revolute && std::ranges::count(joints, each.variable) != 0;
    });
    // A chain of fewer joints cannot hold its hand's orientation, and is quick to search anyway.
    constexpr std::size_t fewest_joints = 4;
    if (joints.size() < fewest_joints || waist == links.end()) continue;
    std::erase_if(hands_,
                  [&](const Hand& each) { return std::ranges::includes(joints, each.joints); });
    hands_.push_back({link, joints, static_cast<std::size_t>(waist->variable)});
  }
}

// This is damped least squares: the change of the rates is J' (J J' + damping)^-1 (wanted - J
// rates).
void Hands::carry(std::size_t hand, StateView state, Vector3 velocity, double retraction,
                  State& rates) const {
  // A turn of one radian counts as much as a move of this many metres.
  constexpr double turn_weight = 0.17;
  constexpr double damping = 0.01;
  const auto& [link, joints, waist] = hands_[hand];
  const std::vector<Arm::Twist> jacobian = arm_.jacobian(link, state);
  const auto column = [&](std::size_t joint) {
    const auto& [v, w] = jacobian[joint];
    return Twist{v[0], v[1], v[2], turn_weight * w[0], turn_weight * w[1], turn_weight * w[2]};
  };
  const Vector3 inward = cross(jacobian[waist].angular, jacobian[waist].linear);
  if (norm(inward) > 0) velocity = velocity + retraction / norm(inward) * inward;

  std::array<Twist, 6> matrix{};
  Twist lacking{velocity[0], velocity[1], velocity[2]};
  for (const std::size_t joint : joints) {
    const Twist twist = column(joint);
    for (std::size_t i = 0; i < 6; ++i) {
      lacking[i] -= twist[i] * rates[joint];
      for (std::size_t k = 0; k < 6; ++k) matrix[i][k] += twist[i] * twist[k];
    }
  }
  for (std::size_t i = 0; i < 6; ++i) matrix[i][i] += damping;
  solve_positive(matrix, lacking);
  for (const std::size_t joint : joints) {
    const Twist twist = column(joint);
    for (std::size_t i = 0; i < 6; ++i) rates[joint] += twist[i] * lacking[i];
  }
}

}  // namespace vernier::lazy_grid
