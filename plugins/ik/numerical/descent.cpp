#include "ik/numerical/descent.hpp"

#include <Eigen/Cholesky>
#include <numbers>

namespace vernier::numerical {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

/// The turn that takes one unit vector to another, as its axis times its angle.
Vector3d turn_between(const Vector3d& from, const Vector3d& to) {
  const Vector3d normal = from.cross(to);
  const double sine = normal.norm();
  return std::atan2(sine, from.dot(to)) * (sine > 1e-12 ? normal / sine : from.unitOrthogonal());
}

Vector3d turn_between(const Matrix3d& from, const Matrix3d& to) {
  const Eigen::AngleAxisd turn(Matrix3d(to * from.transpose()));
  return turn.angle() * turn.axis();
}

/// `Rows` is 6 for one target, which makes the linear algebra much quicker, and otherwise Dynamic.
template <int Rows>
class Descent {
 public:
  /// Unless `may_wrap`, even a joint with a whole turn of range stops at its limits.
  Descent(const JointTree& tree, const IkRequest& request, bool may_wrap)
      : tree_(tree), request_(request), may_wrap_(may_wrap), frames_(tree.joints.size()) {
    const auto rows = static_cast<Eigen::Index>(6 * request.targets.size());
    for (Iterate* each : {&current_, &next_}) {
      each->state.assign(request.guess.begin(), request.guess.end());
      each->error.resize(rows);
      each->jacobian.resize(rows, static_cast<Eigen::Index>(request.guess.size()));
    }
    for (std::size_t i = 0; i < current_.state.size(); ++i) clamp(i, current_.state[i]);
  }

  std::optional<State> run() {
    iterate();
    // The exact pose may be out of reach when another within the tolerances is not.
    if (current_.miss > 1 && current_.cost < 2 * tolerated_cost()) {
      slack_ = 0.9;
      iterate();
    }
    if (current_.miss > 1 && !request_.approximate) return std::nullopt;
    if (request_.ignore_limits) return std::move(current_.state);
    // With a joint to spare, there may be a solution beside the guess that needs no jump.
    if (may_wrap_ && is_just_past_limit()) {
      if (auto inside = Descent(tree_, request_, false).run()) return inside;
    }
    turn_into_limits(current_.state);
    return std::move(current_.state);
  }

 private:
  using Error = Eigen::Matrix<double, Rows, 1>;

  struct Iterate {
    State state;
    /// For each target, the shift and then the turn that would take its link there.
    Error error;
    /// Lengths are in units of the tree's scale, here and in `error`.
    Eigen::Matrix<double, Rows, Eigen::Dynamic> jacobian;
    double cost = 0;
    /// The largest distance or angle from a target, as a multiple of its tolerance.
    double miss = 0;
  };

  void iterate() {
    constexpr double least_damping = 0.01;
    const int patience = request_.approximate ? 30 : 4;
    const double least_gain = request_.approximate ? 0.9999 : 0.8;
    double damping = least_damping;
    evaluate(current_);
    double cost_to_beat = least_gain * current_.cost;
    for (int stalls = 0; stalls < patience && !has_converged();) {
      take_step(damping * current_.cost + 1e-14);
      evaluate(next_);
      if (next_.cost < current_.cost) {
        std::swap(current_, next_);
        damping = std::max(damping / 2, least_damping);
      } else {
        damping *= 8;
      }
      ++stalls;
      if (current_.cost < cost_to_beat) {
        stalls = 0;
        cost_to_beat = least_gain * current_.cost;
      }
    }
  }

  /// The most that a state within the tolerances can cost.
  double tolerated_cost() const {
    double cost = 0;
    for (const IkTarget& target : request_.targets) {
      for (const double error :
           {target.position_tolerance / tree_.scale, target.orientation_tolerance}) {
        if (std::isfinite(error)) cost += error * error;
      }
    }
    return cost;
  }

  bool has_converged() const { return current_.miss <= 1 && (slack_ > 0 || current_.cost < 1e-14); }

  void evaluate(Iterate& at) {
    for (std::size_t j = 0; j < frames_.size(); ++j) {
      const JointTree::MovingJoint& joint = tree_.joints[j];
      frames_[j] = joint.place(frame_of(joint.mount.joint), at.state[joint.variable]);
    }
    at.jacobian.setZero();
    at.miss = 0;
    for (std::size_t t = 0; t < request_.targets.size(); ++t) {
      evaluate_target(request_.targets[t], static_cast<Eigen::Index>(6 * t), at);
    }
    at.cost = at.error.squaredNorm();
  }

  const Placement& frame_of(int joint) const { return joint < 0 ? world_ : frames_[joint]; }

  void evaluate_target(const IkTarget& target, Eigen::Index row, Iterate& at) const {
    const JointTree::Mount& mount = tree_.links[target.link];
    const Placement link = frame_of(mount.joint) * mount.placement;
    const Placement goal = Placement::from(target.pose);
    const Vector3d local_point(target.point.data());
    const Vector3d point = link.rotation * local_point + link.translation;
    const Vector3d local_axis(target.free_axis.data());
    const Vector3d free_axis = link.rotation * local_axis;

    Vector3d shift = goal.rotation * local_point + goal.translation - point;
    Vector3d turn = local_axis.isZero() ? turn_between(link.rotation, goal.rotation)
                                        : turn_between(free_axis, goal.rotation * local_axis);
    const bool any_orientation = target.orientation_tolerance >= std::numbers::pi;
    const bool shifts = trim(shift, target.position_tolerance, at);
    const bool turns = trim(turn, any_orientation ? INFINITY : target.orientation_tolerance, at);
    at.error.template segment<3>(row) = shift / tree_.scale;
    at.error.template segment<3>(row + 3) = turn;

    for (int j = mount.joint; j >= 0; j = tree_.joints[j].mount.joint) {
      const JointTree::MovingJoint& joint = tree_.joints[j];
      const Vector3d axis = joint.multiplier * frames_[j].rotation.col(2);
      auto column = at.jacobian.col(joint.variable);
      if (shifts) {
        const Vector3d velocity = joint.slides ? unit_of(joint.variable) * axis
                                               : axis.cross(point - frames_[j].translation);
        column.template segment<3>(row) += velocity / tree_.scale;
      }
      if (turns && !joint.slides) {
        column.template segment<3>(row + 3) += axis - axis.dot(free_axis) * free_axis;
      }
    }
  }

  /// Notes how far off an error is, and takes from it the share of its tolerance that may be used.
  /// Returns whether the next step has to heed it.
  bool trim(Vector3d& error, double tolerance, Iterate& at) const {
    const double size = error.norm();
    at.miss = std::max(at.miss, size / tolerance);
    if (std::isinf(tolerance) || size < slack_ * tolerance) {
      error.setZero();
      return false;
    }
    if (slack_ > 0) error *= 1 - slack_ * tolerance / size;
    return true;
  }

  double unit_of(std::size_t variable) const {
    return tree_.variables[variable].slides ? tree_.scale : 1;
  }

  /// Sets the next state. A joint that the step would take past a limit stops there, and the others
  /// make up for it.
  void take_step(double damping) {
    Error remaining = current_.error;
    // The next Jacobian is about to be overwritten, so it serves as scratch space.
    auto& jacobian = next_.jacobian = current_.jacobian;
    next_.state = current_.state;
    for (bool stopped = true; stopped;) {
      Eigen::Matrix<double, Rows, Rows> gram = jacobian.lazyProduct(jacobian.transpose());
      gram.diagonal().array() += damping;
      const Error force = gram.llt().solve(remaining);
      stopped = false;
      for (std::size_t i = 0; i < next_.state.size(); ++i) {
        auto column = jacobian.col(static_cast<Eigen::Index>(i));
        if (column.isZero(0)) continue;
        next_.state[i] = current_.state[i] + unit_of(i) * column.dot(force);
        if (!clamp(i, next_.state[i])) continue;
        remaining -= column * ((next_.state[i] - current_.state[i]) / unit_of(i));
        column.setZero();
        stopped = true;
      }
    }
  }

  /// Returns whether the value was outside limits that apply.
  bool clamp(std::size_t index, double& value) const {
    const JointTree::Variable& variable = tree_.variables[index];
    if (request_.ignore_limits || (may_wrap_ && variable.is_unbounded)) return false;
    if (value >= variable.lower && value <= variable.upper) return false;
    value = value < variable.lower ? variable.lower : variable.upper;
    return true;
  }

  bool is_just_past_limit() const {
    constexpr double near_guess = 0.3;
    bool is_past = false;
    for (std::size_t i = 0; i < current_.state.size(); ++i) {
      const double value = current_.state[i];
      if (std::abs(value - request_.guess[i]) > near_guess) return false;
      is_past |= value < tree_.variables[i].lower || value > tree_.variables[i].upper;
    }
    return is_past;
  }

  void turn_into_limits(State& state) const {
    constexpr double turn = 2 * std::numbers::pi;
    for (std::size_t i = 0; i < state.size(); ++i) {
      const JointTree::Variable& variable = tree_.variables[i];
      const double excess = state[i] - std::clamp(state[i], variable.lower, variable.upper);
      if (excess == 0) continue;
      state[i] -= std::copysign(turn * std::ceil(std::abs(excess) / turn), excess);
      state[i] = std::clamp(state[i], variable.lower, variable.upper);
    }
  }

  const JointTree& tree_;
  const IkRequest& request_;
  bool may_wrap_;
  const Placement world_;
  /// Of each joint, at the state last evaluated.
  std::vector<Placement> frames_;
  Iterate current_;
  Iterate next_;
  /// The share of each tolerance that counts as no error.
  double slack_ = 0;
};

}  // namespace

std::optional<State> descend(const JointTree& tree, const IkRequest& request) {
  if (request.targets.size() == 1) return Descent<6>(tree, request, true).run();
  return Descent<Eigen::Dynamic>(tree, request, true).run();
}

}  // namespace vernier::numerical
