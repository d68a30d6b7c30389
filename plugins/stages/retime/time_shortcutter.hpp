// Shortens a trajectory in time, by putting faster motions in place of random stretches of it.
//
// A plain shortcut can only cut inside a bend, where a taut path has an obstacle. So most tries
// lead through a state near the middle of the stretch, which lets the robot swing wide and keep its
// speed. The time is set by the slowest joint, and the others are mostly free to make that detour.
#pragma once

#include <optional>
#include <random>

#include "lib/paths/motions.hpp"
#include "stages/retime/limits.hpp"
#include "stages/retime/trajectory.hpp"

namespace vernier::retime {

/// Changes are only sampled, so the result must be proved, and what fails undone.
class TimeShortcutter {
 public:
  /// `window` is the one that the trajectory will be averaged over. `spare_cost` is by how much its
  /// cost may rise.
  TimeShortcutter(Trajectory trajectory, const paths::Motions& motions,
                  std::optional<paths::Screening> screening, const Limits& limits, double window,
                  double spare_cost, Context context);

  const Trajectory& trajectory() const { return trajectory_; }
  bool has_changes() const { return !changes_.empty(); }

  void try_shortcut();
  /// Goes back to before the latest change that shaped the way between two times, or else to the
  /// beginning.
  void undo_between(double from, double to);

 private:
  struct Change {
    std::size_t first;
    std::size_t added;
    std::vector<Phase> removed;
    double cost_saved;
  };

  double snapped(double time) const;
  Instant random_via(const Instant& from, const Instant& to, double begin, double end);
  bool connect(const Instant& from, const Instant& to);
  bool is_within_limits(const Phase& phase) const;
  Path samples_of_detour(double duration) const;
  Path polyline(double from, double to) const;
  void try_replacing(double begin, double end, double duration);
  void undo();

  Trajectory trajectory_;
  const paths::Motions& motions_;
  std::optional<paths::Screening> screening_;
  const Limits& limits_;
  double window_;
  double spare_cost_;
  Context context_;
  std::mt19937_64 random_;
  /// A phase's tag is the number of the change that made it, from 1.
  std::vector<Change> changes_;
  /// These are the phases of the present try.
  std::vector<Phase> detour_;
};

}  // namespace vernier::retime
