// `mode = "paper"` follows section IV-B, with the straight-line estimate of equation 11.
#pragma once

#include <unordered_set>

#include "rules.hpp"

namespace vernier::sensor_roadmap {

/// Rule A-1 puts a node where the line to the goal leaves the cell, unless an obstacle blocks it.
std::optional<GridPoint> towards_goal(const Cell& cell, GridPoint goal);
/// Rule A-2 puts nodes where the cell's free arcs meet obstacles.
std::vector<GridPoint> arc_ends(const Cell& cell);
/// Rule A-3 puts nodes at both ends of each dead angle, where the boundary runs along a ray.
std::vector<GridPoint> dead_angle_ends(const Cell& cell);
/// Returns the nodes whose cells hold a point, nearest first. Rule A-4 makes no node in such cells.
std::vector<Node> cells_holding(const Roadmap& roadmap, GridPoint point);

/// The roadmap is a forest. A start or goal that lies in an old cell is linked to that cell's node.
/// Any other start begins a new tree, which the cells of the other trees do not inhibit.
class PaperRules final : public Rules {
 public:
  explicit PaperRules(const Errand& errand) : errand_(errand), roadmap_(errand.survey.roadmap) {}

  Move decide(const View& view, Context context) override;

 private:
  Node locate(const View& view);
  Node join_roadmap(const View& view);
  void gather_tree(Node root);
  void attach_goal();
  std::optional<Node> holder_in_tree(GridPoint point, Node except) const;
  Node add_child(Node parent, GridPoint point, Trip confirmed);
  void create_nodes(Node current, const Cell& cell);
  Move finish(Node current);

  Errand errand_;
  Roadmap& roadmap_;
  Node target_ = no_node;
  Node goal_node_ = no_node;
  /// These are the nodes connected to the robot's node, and those of them visited on this trip.
  std::unordered_set<Node> tree_;
  std::unordered_set<Node> visited_;
};

}  // namespace vernier::sensor_roadmap
