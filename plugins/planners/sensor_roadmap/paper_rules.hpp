// The rules of `mode = "paper"`: section IV-B, and the straight-line estimate of equation 11.
#pragma once

#include <unordered_set>

#include "rules.hpp"

namespace vernier::sensor_roadmap {

/// Rule A-1: where the line to the goal leaves the cell, unless an obstacle is in the way.
std::optional<GridPoint> towards_goal(const Cell& cell, GridPoint goal);
/// Rule A-2: where the cell's free arcs meet obstacles.
std::vector<GridPoint> arc_ends(const Cell& cell);
/// Rule A-3: both ends of each dead angle, where the boundary runs along a ray.
std::vector<GridPoint> dead_angle_ends(const Cell& cell);
/// The nearest node other than `except` whose cell holds a point. Rule A-4 makes no node there.
std::optional<Node> cell_holding(const Roadmap& roadmap, GridPoint point, Node except);

/// The roadmap is a tree. A new start or goal that lies in an old cell is linked to that cell's
/// node.
class PaperRules final : public Rules {
 public:
  explicit PaperRules(const Errand& errand);

  Move decide(const View& view, Context context) override;

 private:
  Node locate(const View& view);
  void create_nodes(Node current, const Cell& cell);
  Move finish(Node current);

  Errand errand_;
  Roadmap& roadmap_;
  Node target_ = no_node;
  Node goal_node_ = no_node;
  std::unordered_set<Node> visited_;
};

}  // namespace vernier::sensor_roadmap
