// A Frontier holds what is left to explore on a trip, and the nodes that lead there.
#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "roadmap.hpp"
#include "walls.hpp"

namespace vernier::sensor_roadmap {

/// The frontier is made of the sites in this trip's cells that lie beside an open site in none of
/// them. It is cut into stretches, each within one cell, and each stretch has one unvisited node,
/// linked to that cell's. A visit covers or closes the sites beside the node. So the frontier runs
/// out only when the cells cover every site that the robot can reach.
///
/// This is the default mode's form of the rules. A-1 puts a node where the estimate leads out of
/// the cell. The nodes of move from the ends of arcs and dead angles to their middles,
/// away from the walls. A-4 also retires the nodes that a later cell covers.
class Frontier {
 public:
  using Estimate = std::function<double(GridPoint)>;

  Frontier(Roadmap& roadmap, Trip trip) : roadmap_(&roadmap), trip_(trip) {}

  bool empty() const { return stretches_.empty(); }
  /// Returns true if no site has been covered.
  bool is_blank() const { return covered_.empty(); }
  /// Forgets what has been covered, and removes the unvisited nodes.
  void clear();
  /// Covers the cell of the robot's present node, which it may have visited before.
  void cover(Node node, const Cell& cell, const Walls& walls, const Estimate& estimate);

 private:
  struct Stretch {
    Node parent;
    std::vector<GridPoint> points;
  };

  void trim(Node node, const Cell& cell, const std::function<bool(Site)>& is_explored);
  void open(Stretch stretch, GridPoint position);
  void retire(Node node);

  Roadmap* roadmap_;
  Trip trip_;
  Layer covered_;
  /// Each stretch's key is the node that leads to it.
  std::unordered_map<Node, Stretch> stretches_;
  /// No point of a stretch is farther than this from its node.
  double widest_ = 0;
};

}  // namespace vernier::sensor_roadmap
