// An Explorer builds a roadmap from its range scans while it drives to a goal.
//
// J. Xiang, Y. Tazaki, S. Inagaki and T. Suzuki, "Variable-resolution Map Building and Real-time
// Path Planning of Omni-directional Mobile Robots". A step follows its figure 3: scan (view.hpp),
// make the node's cell (cell.hpp), finish if that holds the goal, make nodes and links, and let a
// real-time searcher choose the next node (paper_rules.hpp, default_rules.hpp).
//
// Departures in both modes:
//  - Scans are shrunk by the robot's disc on a fine lattice, which the paper does not describe.
//  - Equation 4 takes 120 directions. R_max yields to the sensor's reach and to 100 sites.
//  - A robot with a limited field of view turns on the spot to look, and to face each move.
// And in the default mode:
//  - Nodes lie on the frontier, off the walls, and are retired when covered (frontier.hpp).
//  - The estimate goes round the walls seen so far (guide.hpp).
//  - A real robot remembers the free space beside it, and looks only where its way is in doubt.
//  - Links close loops, and are dropped when seen blocked.
//  - A trip ends without a path when nothing is left to explore that could lead to the goal.
#pragma once

#include <memory>
#include <optional>
#include <vernier/robot.hpp>
#include <vernier/sensor.hpp>

#include "graphml.hpp"
#include "rules.hpp"

namespace vernier::sensor_roadmap {

struct Settings {
  bool paper_mode = false;
  /// These are R_th, R_min and R_max. The defaults are the paper's, scaled up for coarse cells.
  std::optional<double> threshold{};
  std::optional<double> min_radius{};
  std::optional<double> max_radius{};
  /// A site is this many metres wide, if the scans come from a world that has no cells.
  double resolution = 0.025;
  /// The robot waits this many steps for a blocked way or goal.
  std::int64_t patience = 0;
};

/// Returns the limits for a lattice whose sites are `step` wide.
CellLimits cell_limits(const Settings& settings, double step);

class Explorer final : public Navigator {
 public:
  /// `stored` is a roadmap from an earlier run, for the same robot.
  Explorer(const Settings& settings, Space robot, std::shared_ptr<RealtimeSearcher> searcher,
           std::optional<StoredRoadmap> stored = {});

  void begin(Point goal, Context context) override;
  std::optional<Pose> step(const Scan& scan, Context context) override;
  /// Counts and draws the roadmap.
  void end(Context context) override;
  void correct_goal(Point goal, Context context) override;
  const char* stop_reason() const override { return stop_reason_; }

  /// Returns what to save. It is null until a scan has fixed the lattice, or shown that a stored
  /// roadmap fits.
  const Survey* survey() const {
    return has_met_world_ && !has_set_stored_aside_ ? survey_.get() : nullptr;
  }

 private:
  void start_survey(Roadmap roadmap, Layer obstacles, bool is_exact);
  void meet_world(const Scan& scan, Context context);
  void start_trip();
  Move choose(const Scan& scan, Context context);
  Move find_footing(Context context);
  /// Returns a look in place of a move that the last scan does not face.
  Move after_facing(const Move& move, bool was_intended, Context context);
  /// Throws Error if the goal is outside the lattice.
  GridPoint on_lattice(Point goal) const;
  std::optional<Pose> waypoint(const Move& move, Pose pose);

  Settings settings_;
  Space robot_;
  std::shared_ptr<RealtimeSearcher> searcher_;
  std::optional<std::string> stored_path_;
  bool has_met_world_ = false;
  bool has_set_stored_aside_ = false;
  std::unique_ptr<Survey> survey_;

  Trip trip_ = 0;
  Point goal_;
  GridPoint goal_on_lattice_;
  Patience patience_;
  std::unique_ptr<Rules> rules_;
  /// Holds what the robot has seen from its last spot.
  std::optional<View> view_;
  bool needs_new_view_ = false;
  int scans_since_movement_ = 0;
  /// The robot is turning to face this move.
  std::optional<Move> intended_;
  const char* stop_reason_ = "no_way";
  GridPoint view_spot_;
  std::uint64_t pauses_ = 0;
};

}  // namespace vernier::sensor_roadmap
