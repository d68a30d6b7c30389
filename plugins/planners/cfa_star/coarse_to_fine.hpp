// Coarse-to-Fine A*: J.-Y. Lee and W. Yu, "A Coarse-to-Fine Approach for Fast Path Finding for
// Mobile Robots", 2009. A search among blocks of cells gives a corridor, and a second search finds
// the path within it. The checker supplies the configuration map, with the robot's size
// compensated.
//
// BlockMap is the paper's coarse level. The default, ComponentLevel, departs from it in five ways:
//  - A node is one connected component of a block. The paper joins any two free blocks, though
//    their cells may not connect, so its fine search can fail. With components it cannot, at any
//    block size.
//  - A link costs as much as the path between its components, so clutter and terrain count.
//  - The corridor is a margin around the block path, not the cross-diagonal blocks alone.
//  - Landmarks guide the coarse search.
//  - If the path fails the check in cost_check.hpp, it is checked again with exact costs around its
//    ends. If it fails that too, the whole grid is searched while time allows.
#pragma once

#include <memory>
#include <vernier/searcher.hpp>

#include "planners/cfa_star/coarse_level.hpp"
#include "planners/cfa_star/corridor.hpp"

namespace vernier::cfa_star {

/// Returns the largest block size that hides no inflated wall: radius in cells + 1 (equation 2).
int safe_block_size(const Frame& frame, double radius);

class CoarseToFine {
 public:
  /// `fallback` searches the whole grid. Without one, the corridor's path is returned unchecked.
  CoarseToFine(std::shared_ptr<const Grid> grid, std::unique_ptr<CoarseLevel> coarse,
               std::shared_ptr<GridSearcher> fine, std::shared_ptr<GridSearcher> fallback,
               Context context);

  /// Returns cells from the start to the goal, or to a local goal at least `horizon` along the
  /// block path. Returns nullopt if there is no block path. Throws Error (`no_path`) if there is a
  /// block path, but its corridor holds no path.
  std::optional<std::vector<Cell>> search(grid_route::Ends ends, double horizon, Context context);

 private:
  /// Holds the part of a block path that is not yet refined. Its first step is the last local goal.
  struct Remainder {
    BlockPath block_path;
    Cell goal;
    std::uint64_t revision;
  };

  std::optional<BlockPath> find_block_path(grid_route::Ends ends, Context context);
  std::size_t blocks_within(std::span<const Step> block_path, double horizon) const;
  std::optional<std::vector<Cell>> refine(std::vector<Box> corridor, grid_route::Ends ends,
                                          Context context);
  void guard_cost(std::vector<Cell>& path, std::span<const Step> block_path, Context context);
  void keep_cheaper(std::vector<Cell>& path, std::optional<std::vector<Cell>> other) const;
  std::optional<std::vector<Cell>> search_whole_grid(grid_route::Ends ends, Context context);

  std::shared_ptr<const Grid> grid_;
  std::unique_ptr<CoarseLevel> coarse_;
  std::shared_ptr<GridSearcher> fine_;
  std::shared_ptr<GridSearcher> fallback_;
  bool fallback_attached_ = false;
  std::shared_ptr<Corridor> corridor_;
  std::optional<Remainder> remainder_;
};

}  // namespace vernier::cfa_star
