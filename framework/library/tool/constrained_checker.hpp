// A checker wrapped round the real one, which also refuses whatever breaks a query's constraints.
#pragma once

#include <vernier/path_constraint.hpp>

#include "loader/facade.hpp"
#include "tool/checked_solver.hpp"
#include "tool/link_constraint.hpp"
#include "world/world.hpp"

namespace vernier::host {

class ConstrainedChecker final : public Checker,
                                 public Screen,
                                 public TubeChecker,
                                 public PathConstraint {
 public:
  /// The world and the solver must outlive it. Lines come before cones.
  ConstrainedChecker(const World& world, const CheckedSolver& solver,
                     std::vector<LinkConstraint> constraints);

  /// The world's, with this as the checker.
  const Dependencies& dependencies() const { return dependencies_; }
  /// Where a path first breaks a constraint, whatever it collides with.
  std::optional<Contact> find_exit(States path) const;

  std::size_t first_blocked(States states, Context context) const override;
  std::optional<Contact> check_path(States path, Context context) const override;
  std::string why_blocked(StateView state, Context context) const override;
  std::size_t find_suspect(States states, Find which, Context context) const override;
  std::size_t first_unproved(States path, std::span<const double> radii,
                             Context context) const override;

  bool is_line() const override { return constraints_.front().is_line(); }
  bool project(std::span<double> state, Context context) const override;
  bool holds(States path) const override {
    return path.dimension == dimension_ && !find_exit(path);
  }

 private:
  bool allows(StateView state) const;
  /// Whether the tube around a motion is proved to meet a constraint.
  bool holds_in_tube(const LinkConstraint& constraint, StateView from, StateView to,
                     double radius) const;
  /// The states up to the first that breaks a constraint.
  States allowed_part(States states) const;

  const Checker& inner_;
  /// The screen and the tubes are null if the real checker lacks them, and then so does this.
  std::shared_ptr<const Screen> inner_screen_;
  std::shared_ptr<const TubeChecker> inner_tubes_;
  std::size_t dimension_;
  const CheckedSolver& solver_;
  std::vector<LinkConstraint> constraints_;
  Facade facade_;
  Dependencies dependencies_;
};

}  // namespace vernier::host
