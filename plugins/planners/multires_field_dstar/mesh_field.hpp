// MeshField gives node costs for Multi-resolution Field D* (Ferguson and Stentz, 2006).
//
// Departures from the paper, beside those in lib/search/field/field_dstar.hpp:
// - A node close to a long edge can come out barely costlier than one of that edge's ends, which no
//   heuristic is consistent with. Its cost is raised to the least rise over each end that a corner
//   of a map cell has, so the heuristic is that of the uniform grid.
// - Cells merge again when their costs become equal, and outside paper mode there are levels
//   between the coarsest and the finest. See refiner.hpp.
#pragma once

#include <bit>
#include <vector>

#include "four_squares.hpp"
#include "lib/search/field/interpolation.hpp"
#include "lib/search/field/patch.hpp"
#include "lib/search/field/rectangle.hpp"
#include "lib/search/incremental/search.hpp"
#include "refiner.hpp"

namespace vernier::field {

/// The paper has two treatments of an edge that is only part of a cell's side.
enum class FineEdges { interpolate, endpoints };

/// See lib/search/field/field_dstar.hpp for the members' contracts.
class MeshField {
 public:
  static constexpr bool merges_cells = true;

  /// Gives the mesh's cost at each map cell, until the mesh changes. It caches recent cells,
  /// because each lookup walks down a tree and callers repeat them.
  class Cells {
   public:
    Cells(const Frame& map_frame, const Mesh& mesh) : frame(map_frame), mesh_(mesh) {}

    float cost(Cell cell) const {
      if (contains(last_.box, cell)) return last_.cost;
      if (!frame.contains(cell)) return blocked;
      Known& known = known_[cell.y & (side - 1)][cell.x & (side - 1)];
      if (known.cost > 0 && known.cell == cell) return known.cost;
      last_ = mesh_.leaf_at(cell);
      known = {cell, last_.cost};
      return last_.cost;
    }

    const Frame& frame;

   private:
    static constexpr int side = 16;
    struct Known {
      Cell cell;
      float cost;
    };

    const Mesh& mesh_;
    mutable Tile last_{};
    mutable std::array<std::array<Known, side>, side> known_{};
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
  static bool grows(incremental::Search<MeshField>& /*search*/, Context /*context*/) {
    return false;
  }
  double min_cost() const { return refiner_.grid().state().min_cost; }
  double heuristic_rate() const;
  void find_patches(GridPoint point, Patches& patches) const;
  void trace(const Labels& labels, Context context) const;

  /// This is the paper's ComputePathCost (Figure 3).
  double look_ahead(NodeId id, const Labels& labels) const;

  template <class Take>
  void offer(NodeId id, const Labels& labels, Take take) const {
    EightNodes around;
    const int side = four_squares_at(mesh(), mesh().node(id), around);
    if (side == 0) return offer_cell_by_cell(id, labels, take);
    std::array<double, 8> costs;
    unsigned wanted = kernel_.offer(four_squares_[side - 1], mesh(), mesh().node(id), labels.g(id),
                                    around, labels, costs.data());
    for (; wanted != 0; wanted &= wanted - 1) {
      const int i = std::countr_zero(wanted);
      if (!mesh().node(around[i]).is_pinch()) take(around[i], costs[i]);
    }
  }

 private:
  template <class Take>
  void offer_cell_by_cell(NodeId id, const Labels& labels, Take take) const {
    const double g = labels.g(id);
    const auto wants = [&](const Stop& stop) {
      return labels.rhs(stop.id) > g && !stop.node->is_pinch();
    };
    const auto across_plain = [&](double c, const Plain& cell) {
      const Rectangle& shape = cell.shape;
      const double g_after = labels.g(cell.after.id);
      const double g_before = labels.g(cell.before.id);
      if (wants(cell.after)) take(cell.after.id, shape.through_edge(c, g, g_before));
      if (wants(cell.before)) take(cell.before.id, shape.turned().through_edge(c, g, g_after));
      if (!wants(cell.opposite)) return;
      take(cell.opposite.id,
           std::min({shape.to_diagonal(c, cell.opposite.beyond(), cell.after.beyond()) + g,
                     shape.through_edge(c, g_before, g),
                     shape.turned().through_edge(c, g_after, g)}));
    };
    const auto across_any = [&](double c, std::span<const Stop> rim) {
      const double g_after = labels.g(rim[1].id);
      const double g_before = labels.g(rim.back().id);
      for (std::size_t i = 1; i < rim.size(); ++i) {
        if (!wants(rim[i])) continue;
        const Stop& next = rim[i + 1 == rim.size() ? 0 : i + 1];
        double cost = to_node(rim[i], rim[i - 1], next, rim[0], c) + g;
        if (g_after < unreached)
          cost = std::min(cost, to_edge(rim[i], rim[0], g, rim[1], g_after, c));
        if (g_before < unreached) {
          cost = std::min(cost, to_edge(rim[i], rim.back(), g_before, rim[0], g, c));
        }
        take(rim[i].id, cost);
      }
    };
    for_each_cell(id, across_plain, across_any);
  }

  /// A Stop is a node on a cell's rim, with the direction of the rim's next edge.
  struct Stop {
    const MeshNode* node;
    NodeId id;
    Direction onward;

    GridPoint at() const { return node->position(); }
    float beyond() const { return node->cost[right_of(onward)]; }
  };

  /// A Plain is a square cell with nodes only at its corners, seen from the corner `own`.
  struct Plain {
    Stop own;
    Stop after;
    Stop opposite;
    Stop before;
    /// The shape's `along` direction points towards `after`.
    const Rectangle& shape;
  };

  /// For each free cell that a node lies on, calls `plain(cost, cell)` or else `any(cost, rim)`.
  /// The rim starts at that node.
  template <class VisitPlain, class VisitAny>
  void for_each_cell(NodeId id, VisitPlain plain, VisitAny any) const {
    const MeshNode& node = mesh().node(id);
    const auto stop = [&](NodeId at, Direction onward) {
      return Stop{&mesh().node(at), at, onward};
    };
#pragma GCC unroll 4
    for (Direction ahead = 0; ahead < 4; ++ahead) {
      if (node.next[ahead] == none || node.cost[ahead] == blocked) continue;
      const Direction left = left_of(ahead);
      const Stop after = stop(node.next[ahead], left);
      if (node.next[left] != none && after.node->next[left] != none) {
        const Stop before = stop(node.next[left], right_of(ahead));
        const Stop far = stop(after.node->next[left], opposite(ahead));
        const int side = std::abs(far.node->at.x - node.at.x);
        if (before.node->next[ahead] == far.id && side == std::abs(far.node->at.y - node.at.y)) {
          const Rectangle& shape = squares_[side - 1][ahead % 2];
          plain(node.cost[ahead], Plain{{&node, id, ahead}, after, far, before, shape});
          continue;
        }
      }
      Stop* end = rim_.data();
      mesh().walk_rim(id, ahead, [&](NodeId at, Direction onward) { *end++ = stop(at, onward); });
      any(node.cost[ahead], std::span<const Stop>(rim_.data(), end));
    }
  }

  /// Returns the cost across a cell of cost `c`: straight, or first along a cheaper cell's edge.
  double to_node(const Stop& from, const Stop& before, const Stop& after, const Stop& to,
                 double c) const;
  /// Returns the cost to the goal across a cell of cost `c`, through a point inside an edge.
  double to_edge(const Stop& from, const Stop& first, double g_first, const Stop& second,
                 double g_second, double c) const;
  bool interpolates(const MeshNode& first, Direction onward) const;

  Frame frame_;
  Metric metric_;
  Refiner refiner_;
  FineEdges fine_edges_;
  /// A node's cost must exceed an edge's ends by this fraction of the cell's cost, per length.
  double least_rise_;
  /// Holds the shape of a square of each size, seen along x and along y.
  std::vector<std::array<Rectangle, 2>> squares_;
  /// Holds the same for four such squares around a node.
  std::vector<FourSquares> four_squares_;
  FourSquaresKernel kernel_ = FourSquaresKernel::choose();
  /// These two members are kept only to reuse their memory. `rim_` fits the longest rim.
  Mesh::Edits edits_;
  mutable std::vector<Stop> rim_;
};

}  // namespace vernier::field
