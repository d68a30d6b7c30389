// BlockAStar runs Block A* (Yap, Burch, Holte and Schaeffer, 2011) on a weighted grid.
//
// The open list holds blocks of cells. Expanding one brings all its cells up to date, and opens
// each neighbour whose shared border has become cheaper. The paper looks up a block's inner
// distances in a table, which needs equal costs. Here vector instructions work them out afresh, so
// nothing is kept about the grid, and a change to it costs nothing.
#pragma once

#include "lib/search/grid_astar.hpp"
#include "searchers/block_astar/block.hpp"

namespace vernier::block_astar {

class BlockAStar : public GridSearcher {
 public:
  void attach(std::shared_ptr<const Grid> grid, Context context) override;
  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context) override;

 private:
  struct Block {
    /// The key is `blocked` unless the block is open.
    float key = blocked;
    bool is_touched = false;
  };
  struct Free {
    void operator()(std::int32_t* memory) const { std::free(memory); }
  };

  std::int32_t& inverted_cost(Cell cell) const {
    return inverted_cost_.get()[cell.y * stride_ + cell.x];
  }
  std::int32_t cost_to(Cell cell) const { return unreached - inverted_cost(cell); }
  void forget_last_search();
  void open(Cell block, float key);
  void reach(const GridView& view, const Pricing& pricing, Cell start, Cell goal, Context context);
  NeighbourKeys expand(const GridView& view, const Pricing& pricing, Cell block, Cell goal) const;
  std::vector<Cell> turns_between(const GridView& view, const Pricing& pricing, Cell start,
                                  Cell goal) const;

  std::shared_ptr<const Grid> grid_;
  /// Each cell of this frame is a block.
  Frame block_frame_;
  std::vector<Block> blocks_;
  std::vector<Cell> touched_;
  search::Heap<Cell> open_;
  /// Holds BlockCells::inverted_cost for the grid's cells, padded to whole blocks.
  std::unique_ptr<std::int32_t, Free> inverted_cost_;
  std::ptrdiff_t stride_ = 0;
  /// Plain A* takes over for routes that are too expensive to price in whole numbers.
  search::GridAStar cell_by_cell_;
};

}  // namespace vernier::block_astar
