// ComponentLevel is the default coarse level. It searches the component graph, and adds a margin.
#pragma once

#include <map>
#include <vernier/searcher.hpp>

#include "planners/cfa_star/coarse_level.hpp"
#include "planners/cfa_star/component_graph.hpp"
#include "planners/cfa_star/landmarks.hpp"

namespace vernier::cfa_star {

class ComponentLevel final : public CoarseLevel {
 public:
  /// `margin` is in cells, and at least 1. Without one, each step's margin depends on the clutter
  /// and the costs there.
  ComponentLevel(std::shared_ptr<const Grid> grid, int block_size, std::optional<int> margin,
                 std::shared_ptr<GraphSearcher> searcher, Context context);

  std::optional<BlockPath> block_path(grid_route::Ends ends, Context context) override;
  std::optional<Crossing> crossing(const search::Window& from, const search::Window& to, Cell goal,
                                   Context context) override;
  bool is_smooth_in(Box cells) override { return graph_.is_smooth_in(cells); }
  /// Returns the cells within the margin of the path's blocks.
  std::vector<Box> augment(std::span<const Step> block_path) const override;

 private:
  void consider_landmarks(Context context);
  std::map<Node, double> exit_costs(const search::Window& window);
  BlockPath to_block_path(std::span<const Node> components) const;
  int margin_between(ComponentId from, ComponentId to, double cost, const GridState& state) const;

  std::shared_ptr<const Grid> grid_;
  ComponentGraph graph_;
  std::optional<int> margin_;
  std::shared_ptr<GraphSearcher> searcher_;
  std::optional<Landmarks> landmarks_;

  std::size_t expansions_since_change_ = 0;
};

}  // namespace vernier::cfa_star
