// A SweptField finds the cost to a goal on the map's own cells, in some chosen blocks of them.
//
// It is ten times as fast as Field D*, but its costs are only nearly exact and cannot be repaired.
// So it serves to tell close rivals apart. A queue holds the tiles whose borders have got cheaper,
// and each is swept in its turn.
#pragma once

#include <utility>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/grid.hpp>

#include "lib/search/field/patch.hpp"
#include "lib/search/queues.hpp"
#include "tile_sweep.hpp"

namespace vernier::field {

class SweptField {
 public:
  /// A block of cells has this side. Its neighbours have copies of the nodes on its border.
  static constexpr int block_side = SweptTile::side - 1;

  /// No cell of the map costs less than `min_cost`. A block may be listed twice.
  SweptField(const GridView& map, double min_cost, std::span<const Cell> blocks);

  /// Spreads costs from the goal until they are settled at the start. Each end must be in a block.
  /// Returns the start's cost, or `unreached`.
  double settle(GridPoint start, GridPoint goal, Context context);
  /// Returns the cost from a corner of a cell to the goal, or `unreached`.
  double cost_at(Cell node) const;

 private:
  struct Tile {
    SweptTile::Nodes nodes;
    Cell block;
    /// This is the tile's key in the queue, or `far` if it is not there.
    float key = SweptTile::far;
  };

  /// Returns null for a block that was not chosen.
  const Tile* tile_at(Cell block) const;
  Tile* tile_at(Cell block) { return const_cast<Tile*>(std::as_const(*this).tile_at(block)); }
  /// Calls `visit(block, index of the node)` for each block that a node is in or on.
  template <class Visit>
  void for_each_copy(Cell node, Visit visit) const;
  void enqueue(Tile& tile, float key);
  void read_cells(Cell block, SweptTile::Cells& cells) const;
  void pass_on_borders(const Tile& tile);

  GridView map_;
  double min_cost_;
  /// Costs are held in this unit, which is the least cost of crossing a cell.
  double unit_;
  Frame blocks_;
  /// Holds each block's index in `tiles_` plus one, or 0.
  std::vector<std::uint32_t> numbers_;
  std::vector<Tile> tiles_;
  search::Heap<Tile*> open_;
};

}  // namespace vernier::field
