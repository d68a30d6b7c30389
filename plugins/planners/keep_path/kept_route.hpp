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

  std::optional<Path> rejoin(StateView start, const Goals& goals, Context context) const override;
  /// Turning and each stop count too.
  double cost_of(const Path& path, Context context) const override;

 private:
  /// Lists what may be left of the last path, the likeliest first. Near a cusp there are two.
  std::vector<Path> remainders(StateView start, int gear) const;
  /// Bends a remainder's arcs up to its state `last`, from the start to a pose.
  std::optional<Path> bend(StateView start, const Path& remainder, std::size_t last, StateView to,
                           Context context) const;
  /// Bends all of a remainder's arcs to one of the goals.
  std::optional<Path> bend_to_any(StateView start, const Path& remainder, const Path& goals,
                                  Context context) const;

  const Chassis& chassis_;
  double reach_;
  /// A correction takes about this far.
  double scale_;
};

}  // namespace vernier::keep_path
