// The complete coarse level: a search of the piece graph, and a corridor with a margin.
#pragma once

#include <vernier/searcher.hpp>

#include "planners/cfa_star/coarse_level.hpp"
#include "planners/cfa_star/landmarks.hpp"
#include "planners/cfa_star/piece_graph.hpp"

namespace vernier::cfa_star {

class PieceLevel final : public CoarseLevel {
 public:
  /// `margin` is in cells, and at least 1. Without one, it follows the ground.
  PieceLevel(std::shared_ptr<const Grid> grid, int block_size, std::optional<int> margin,
             std::shared_ptr<GraphSearcher> searcher, Context context);

  std::optional<BlockPath> block_path(grid_route::Ends ends, Context context) override;
  /// The cells within the margin of the path's blocks.
  std::vector<Box> augment(std::span<const Step> block_path) const override;

 private:
  void consider_landmarks(Context context);
  int margin_between(PieceId from, PieceId to, double cost, const GridState& state) const;

  std::shared_ptr<const Grid> grid_;
  PieceGraph graph_;
  std::optional<int> margin_;
  std::shared_ptr<GraphSearcher> searcher_;
  std::optional<Landmarks> landmarks_;
  /// Since the graph last changed.
  std::size_t unguided_expansions_ = 0;
};

}  // namespace vernier::cfa_star
