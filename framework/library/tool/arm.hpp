// The host's own forward kinematics, by which it judges what solvers, planners and stages return.
#pragma once

#include <string>
#include <vector>
#include <vernier/robot_model.hpp>

#include "pose/rotation.hpp"

namespace vernier::host {

/// Links are numbered as in the assembly.
class Arm {
 public:
  /// Upper bounds for one link during a straight motion in joint space that takes unit time.
  struct MotionBounds {
    /// On its angular speed, in radians.
    double turn = 0;
    /// On the speed and the acceleration of one of its points, in metres.
    double speed = 0;
    double bend = 0;
  };

  /// Both must outlive it. `tool` is a link's name, or empty for the last link that moves.
  Arm(const Assembly& links, const Space& space, const std::string& tool);

  const Space& space() const { return space_; }
  std::size_t tool() const { return tool_; }
  const std::string& name_of(std::size_t link) const { return links_.bodies[link].name; }
  std::optional<std::size_t> find_link(const std::string& name) const;
  /// The tool for an empty name. Throws `invalid_query`.
  std::size_t link_named(const std::string& name) const;
  /// The values of a state that move a link, in ascending order.
  JointList joints_moving(std::size_t link) const;

  /// Whether no joint lies between two links.
  bool are_rigid(std::size_t a, std::size_t b) const { return mover_of(a) == mover_of(b); }

  Transform pose(std::size_t link, StateView state) const;
  LinkPose named_pose(std::size_t link, StateView state) const;
  /// `point` is in the link's frame.
  MotionBounds bounds(std::size_t link, const Vector3& point, StateView from, StateView to) const;

  /// The same pose of the whole robot, with each joint on the turn nearest to `near`.
  State on_nearest_turn(StateView state, StateView near) const;
  /// The same, but on the nearest turn that is within the limits, for each joint that has one.
  State on_nearest_allowed_turn(StateView state, StateView near) const;
  /// A state within the limits, and the others that differ from it by whole turns. If there are
  /// very many, only those nearest to `near`.
  std::vector<State> whole_turns_of(const State& state, StateView near) const;

 private:
  static constexpr std::size_t world = ~std::size_t{0};

  /// A link's frame, relative to the nearest link above it whose joint a state moves.
  struct Node {
    std::size_t carrier;
    /// For a link whose own joint moves, up to that joint.
    Transform offset;
    bool moves;
  };

  std::size_t mover_of(std::size_t link) const {
    return nodes_[link].moves ? link : nodes_[link].carrier;
  }

  const Assembly& links_;
  const Space& space_;
  std::vector<Node> nodes_;
  /// For each joint with limits, whether a whole turn leaves every link where it is.
  std::vector<bool> is_periodic_;
  std::size_t tool_ = 0;
};

}  // namespace vernier::host
