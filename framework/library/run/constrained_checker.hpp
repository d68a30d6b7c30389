// A checker wrapped round the real one, which also refuses whatever breaks a query's constraints.
#pragma once

#include <vernier/path_constraint.hpp>

#include "run/link_bound.hpp"
#include "world/world.hpp"

namespace vernier::host {

class ConstrainedChecker final : public Checker,
                                 public Screen,
                                 public TubeChecker,
                                 public PathConstraint {
 public:
  /// The world must have an arm, and outlive this checker. There must be a track or a kept region.
  ConstrainedChecker(const World& world, std::span<const Track> tracks,
                     std::span<const PoseRegion> kept, CallContext& call);

  /// Returns the world's dependencies, with this as the checker.
  const Dependencies& dependencies() const { return dependencies_; }
  /// Says which constraint a state breaks, in words to follow "the start". It may break none.
  std::string why_outside(StateView state) const;
  /// Finds where a path first breaks a constraint, whatever it collides with.
  std::optional<Contact> find_exit(States path) const;

  /// Tells whether a path passes the corners of each track in their order. A path could otherwise
  /// stay on a track that crosses itself, and leave a part of it out.
  bool passes_corners(const Path& path) const;

  std::size_t first_blocked(States states, Context context) const override;
  std::optional<Contact> check_path(States path, Context context) const override;
  std::string why_blocked(StateView state, Context context) const override;
  std::size_t find_suspect(States states, Find which, Context context) const override;
  std::size_t first_unproved(States path, std::span<const double> radii,
                             Context context) const override;

  bool is_line() const override { return constraints_[0].pieces()[0].is_line(); }
  bool project(std::span<double> state, Context context) const override;
  bool holds(States path) const override {
    return path.dimension == dimension_ && !find_exit(path);
  }

 private:
  bool allows(StateView state) const;
  /// Tells whether the tube around a motion is proved to meet a constraint.
  bool holds_in_tube(const LinkBound& constraint, StateView from, StateView to,
                     double radius) const;
  /// Returns the states up to the first that breaks a constraint.
  States allowed_part(States states) const;

  const Checker& inner_;
  /// The screen and the tubes are null if the real checker lacks them, and then so does this.
  std::shared_ptr<const Screen> inner_screen_;
  std::shared_ptr<const TubeChecker> inner_tubes_;
  std::size_t dimension_;
  const Arm& arm_;
  const CheckedSolver& solver_;
  std::vector<LinkBound> constraints_;
  Facade facade_;
  Dependencies dependencies_;
};

}  // namespace vernier::host
