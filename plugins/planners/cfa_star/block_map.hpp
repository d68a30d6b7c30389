// BlockMap is the paper's coarse level: the block map (section II) and its corridor (section III).
#pragma once

#include <memory>
#include <vernier/cost_grid.hpp>
#include <vernier/searcher.hpp>

#include "planners/cfa_star/blocks.hpp"
#include "planners/cfa_star/coarse_level.hpp"

namespace vernier::cfa_star {

/// A block is occupied only when all of its cells are. The paper has no costs; here a free block
/// costs the mean of its free cells.
class BlockMap final : public CoarseLevel {
 public:
  BlockMap(std::shared_ptr<const Grid> grid, int block_size, std::shared_ptr<GridSearcher> searcher,
           Context context);

  std::optional<BlockPath> block_path(grid_route::Ends ends, Context context) override;
  /// Returns the path's blocks, and the two cross-diagonal blocks of each diagonal pair.
  std::vector<Box> augment(std::span<const Step> block_path) const override;

 private:
  float block_cost(Cell block) const;
  Cell free_cell_of(Cell block) const;
  void update();

  std::shared_ptr<const Grid> grid_;
  GridView view_;
  std::uint64_t revision_;
  Blocks blocks_;
  std::shared_ptr<CostGrid> map_;
  std::shared_ptr<GridSearcher> searcher_;
};

}  // namespace vernier::cfa_star
