// The last path of a vehicle that steers.
//
// The shortest curve back onto a path takes full lock for the least error, and a loop or a shunt
// where the path is at full lock itself. So the vehicle drives the path's own arcs from where it
// is, and these are bent just enough to meet the path again farther on.
#pragma once

#include "planners/keep_path/kept_path.hpp"

namespace vernier::keep_path {

class KeptRoute final : public KeptPath {
 public:
  explicit KeptRoute(const Setup& setup);

  std::optional<Path> rejoin(StateView start, const Path& goals, Context context) const override;
  /// Turning and each stop count too.
  double cost_of(const Path& path, Context context) const override;
  /// Widens the arcs that lead into the goal, where there is room. At full lock, the vehicle could
  /// correct an error to one side only.
  Path prepared(Path path, Context context) const override;

 private:
  /// A Choice keeps the gentlest of some ways back onto the path.
  struct Choice {
    std::optional<Path> path{};
    /// This is the greatest change of an arc's curvature, as a share of the tightest.
    double change = HUGE_VAL;
  };

  /// Lists what may be left of the last path, the likeliest first. Near a cusp there are two.
  std::vector<Path> remainders(StateView start, int gear) const;
  /// Bends a remainder's arcs up to its state `last`, from the start to a pose, and offers the
  /// result to a choice. Returns whether that is gentle enough to look no further.
  bool bend(StateView start, const Path& remainder, std::size_t last, StateView to, Choice& choice,
            Context context) const;
  /// Does the same with all of the arcs, for the first few goals, and for those near the arcs' end.
  bool bend_to_any(StateView start, const Path& remainder, const Path& goals, Choice& choice,
                   Context context) const;

  const Chassis& chassis_;
  double reach_;
  /// A correction takes about this far.
  double scale_;
};

}  // namespace vernier::keep_path
