// The default mode's rules do what the paper leaves as future work.
#pragma once

#include <optional>
#include <unordered_set>
#include <vector>

#include "frontier.hpp"
#include "guide.hpp"
#include "rules.hpp"

namespace vernier::sensor_roadmap {

/// Nodes come from the frontier and estimates from the guide. Each node that the robot visits is
/// linked to the nodes in sight, which closes loops, and loses the links that are seen blocked.
class DefaultRules final : public Rules {
 public:
  /// Removes the unvisited nodes of earlier trips.
  explicit DefaultRules(const Errand& errand);

  bool is_busy() override;
  bool directs_gaze() const override { return !is_exact(); }
  void learn(const Sighting& sighting, bool has_anything_moved) override;
  Move decide(const View& view, Context context) override;
  /// Removes this trip's nodes that add nothing to older ones, so that the roadmap stops growing.
  void end() override;

 private:
  bool is_exact() const { return errand_.survey.lattice.is_exact; }
  Walls& walls() { return fresh_walls_ ? *fresh_walls_ : errand_.survey.walls; }

  /// Forgets the obstacles that close the goal, unless this scan shows them surely. From afar,
  /// noise may put a wall into the robot's margin, so only those under its body count.
  void doubt_occupied_goal(const Sighting& sighting);
  Guide::Progress consult_guide();
  /// Returns a look if the way on is in doubt only because the robot has not looked there.
  std::optional<Move> look_ahead(const View& view);
  /// Tells whether to wait because the way has just got much longer, as a person may have made it.
  bool should_wait_out_detour();
  std::optional<Move> look_round(const View& view);
  Move look(double turn);
  Move drive(Node node);
  void restart_guide();
  void restart_frontier();
  /// The searcher can circle in a loop when it has learned that the ways out are dead ends, and the
  /// frontier has changed since. Starting afresh frees it, and a growing limit lets it finish.
  void break_stall();
  Node locate(const View& view);
  void note_first_visit(Node node, const Cell& cell);
  std::optional<Move> approach_goal(Node current, const Cell& cell);
  std::optional<Move> resolve_neighbours(const Cell& cell);
  void review_links(Node current, const View& view);
  void close_loops(Node current, const View& view);
  std::optional<Node> search(Node current, Context context);
  Move run_out(const View& view, Context context);

  Errand errand_;
  Roadmap& roadmap_;
  Frontier frontier_;
  Guide guide_;

  /// These are the nodes first visited on this trip, and those of them near an older node.
  std::unordered_set<Node> new_nodes_;
  std::vector<Node> duplicates_;

  GridPoint robot_;
  /// This is the node that the robot is at, or was last sent to.
  Node target_ = no_node;
  /// This is true if the last move was too short to count as headway.
  bool is_creeping_ = false;
  /// The robot has stalled once it has made `stall_limit_` moves in a row to visited nodes.
  std::uint64_t stalled_moves_ = 0;
  std::uint64_t stall_limit_ = 32;
  /// The guide may expand this many more pieces in this step.
  int budget_ = 0;
  bool guide_is_started_ = false;
  bool guide_is_busy_ = false;
  /// If true, the guide was restarted at the robot's present spot, so it knows every wall seen.
  bool guide_is_current_ = false;
  /// A link holds for the rest of the trip only in a simulated world, for a robot that has always
  /// stopped exactly at its nodes. Otherwise each move needs a scan that shows it clear.
  bool trusts_links_;

  /// Walls from an earlier trip may have gone, and those from noisy scans may be false. Before it
  /// gives up, the robot then explores again with only the walls that it is sure of. It does
  /// so a few more times in noise, and where things move.
  bool doubts_walls_;
  std::optional<Walls> fresh_walls_;
  bool has_given_up_sites_ = false;
  bool has_noise_ = false;
  int fresh_starts_ = 0;

  /// Each of these is set when something is seen to have moved, and cleared when that is acted on.
  bool may_have_shorter_way_ = false;
  bool may_have_stale_walls_ = false;
  /// This was the estimate before the last move.
  double expected_distance_ = std::numeric_limits<double>::infinity();
  /// The robot faced this way when it found its way blocked, and keeps watch there.
  std::optional<double> blocked_bearing_;
};

}  // namespace vernier::sensor_roadmap
