// Multi-resolution Field D* (Ferguson and Stentz, 2006): a node's cost through cells of any size.
//
// Departures from the paper, beside those in common/field/field_dstar.hpp:
// - A node close to a long edge can come out hardly dearer than one of that edge's ends, which no
//   heuristic is consistent with. Its cost is raised to half the cell's cost times their distance
//   above each end. Between the corners of square cells that never applies.
// - Cells merge again when their costs become equal, and outside paper mode there are levels
//   between the coarsest and the finest. See refiner.hpp.
#pragma once

#include <vector>

#include "common/field/interpolation.hpp"
#include "common/field/patch.hpp"
#include "common/incremental/search.hpp"
#include "refiner.hpp"

namespace vernier::field {

/// The paper's two treatments of an edge that is only part of a cell's side.
enum class FineEdges { interpolate, endpoints };

/// See common/field/field_dstar.hpp for the members' contracts.
class MeshField {
 public:
  /// The mesh's costs by map cell.
  struct Cells {
    const Frame& frame;
    const Mesh& mesh;
    mutable Tile last{};

    float cost(Cell cell) const {
      if (contains(last.box, cell)) return last.cost;
      if (!frame.contains(cell)) return blocked;
      last = mesh.leaf_at(cell);
      return last.cost;
    }
  };

  MeshField(std::shared_ptr<const Grid> grid, Resolution resolution, FineEdges fine_edges,
            Context context);

  const Mesh& mesh() const { return refiner_.mesh(); }
  const Frame& frame() const { return frame_; }
  Cells cells() const { return {frame_, mesh()}; }
  std::size_t node_count() const { return mesh().node_count(); }
  GridPoint position(NodeId id) const { return mesh().node(id).position(); }
  double distance(GridPoint from, GridPoint to) const { return metric_.distance(from, to); }

  void catch_up(incremental::Search<MeshField>& search, GridPoint start, GridPoint goal,
                Context context);
  double heuristic_rate() const;
  void find_patches(GridPoint point, Patches& patches) const;
  void trace(const Labels& labels, Context context) const;

  /// The paper's ComputePathCost (Figure 3).
  double look_ahead(NodeId id, const Labels& labels) const;

  template <class Take>
  void offer(NodeId id, const Labels& labels, Take take) const {
    const double g = labels.g(id);
    for_each_cell(id, [&](double c, std::span<const Stop> rim) {
      const Stop& after = rim[1];
      const Stop& before = rim.back();
      const double g_after = labels.g(after.id);
      const double g_before = labels.g(before.id);
      for (std::size_t i = 1; i < rim.size(); ++i) {
        if (labels.rhs(rim[i].id) <= g || rim[i].node->is_pinch()) continue;
        double cost =
            to_node(rim[i], rim[i - 1], rim[i + 1 == rim.size() ? 0 : i + 1], rim[0], c) + g;
        if (g_after < unreached)
          cost = std::min(cost, to_edge(rim[i], rim[0], g, after, g_after, c));
        if (g_before < unreached) {
          cost = std::min(cost, to_edge(rim[i], before, g_before, rim[0], g, c));
        }
        take(rim[i].id, cost);
      }
    });
  }

 private:
  /// A node of a rim, and the direction of the rim's edge out of it.
  struct Stop {
    const MeshNode* node;
    NodeId id;
    Direction onward;

    GridPoint at() const { return node->position(); }
    float beyond() const { return node->cost[right_of(onward)]; }
  };

  /// Calls `visit(cost, rim)` for each free cell that a node lies on. The rim starts at that node.
  template <class Visit>
  void for_each_cell(NodeId id, Visit visit) const {
    const MeshNode& node = mesh().node(id);
    for (Direction direction = 0; direction < 4; ++direction) {
      if (node.next[direction] == none || node.cost[direction] == blocked) continue;
      Stop* end = rim_.data();
      mesh().walk_rim(id, direction, [&](NodeId stop, Direction onward) {
        *end++ = {&mesh().node(stop), stop, onward};
      });
      visit(node.cost[direction], std::span<const Stop>(rim_.data(), end));
    }
  }

  /// Across a cell of cost `c`: straight, or first along an edge with a cheaper cell beyond it.
  double to_node(const Stop& from, const Stop& before, const Stop& after, const Stop& to,
                 double c) const;
  /// Across a cell of cost `c` to a point inside an edge, and on to the goal.
  double to_edge(const Stop& from, const Stop& first, double g_first, const Stop& second,
                 double g_second, double c) const;
  bool interpolates(const MeshNode& first, Direction onward) const;

  Frame frame_;
  Metric metric_;
  Refiner refiner_;
  FineEdges fine_edges_;
  /// Room for the longest rim.
  mutable std::vector<Stop> rim_;
};

}  // namespace vernier::field
