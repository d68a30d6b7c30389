// ComponentGraph is a coarse graph with exactly the grid's connectivity.
#pragma once

#include <boost/container/small_vector.hpp>
#include <memory>

#include "planners/cfa_star/block_components.hpp"
#include "planners/cfa_star/blocks.hpp"

namespace vernier::cfa_star {

using ComponentId = std::uint32_t;

struct Link {
  ComponentId to;
  /// This is the least cost between the two representative cells, crossing the blocks' border once.
  /// If either block has high contrast, it is their distance times the least cell cost.
  float cost;
};

/// The graph has a node for each connected component of each block. Two nodes are linked if a move
/// on the grid joins their cells.
class ComponentGraph {
 public:
  ComponentGraph(std::shared_ptr<const Grid> grid, int block_size, Context context);

  /// Rebuilds the blocks that have changed. Returns the new nodes, or nullopt if the grid has not
  /// changed. Throws Error if the context stops, and the next call then continues the work.
  std::optional<std::vector<ComponentId>> update(Context context);

  const Blocks& blocks() const { return blocks_; }
  /// Returns the move lengths for link costs, which are rounded so that float sums are exact.
  const search::Octile& octile() const { return octile_; }
  /// Every id is below this size. An unused id has no links.
  std::size_t size() const { return components_.size(); }
  Cell representative(ComponentId component) const { return representatives_[component]; }
  std::span<const Link> links(ComponentId component) const {
    return {components_[component].links.data(), components_[component].links.size()};
  }
  /// Starts to fetch a component's links from memory.
  void prefetch(ComponentId component) const {
    __builtin_prefetch(&components_[component].links);
    __builtin_prefetch(&components_[component].next_in_block);
  }
  bool has_high_contrast(ComponentId component) const {
    return components_[component].high_contrast;
  }
  /// Tells whether `is_smooth` holds for every block that overlaps a box of cells. Blocks are
  /// tested when first asked about. Large blocks never count as smooth.
  bool is_smooth_in(Box cells);
  /// Returns the component that holds a cell, which must be free.
  ComponentId component_at(Cell cell);

 private:
  static constexpr ComponentId none = BlockComponents::no_component;

  enum class Smoothness : std::uint8_t { unknown, smooth, rough };
  struct Component {
    boost::container::small_vector<Link, 8> links;
    ComponentId next_in_block = none;
    bool high_contrast = false;
  };
  /// Holds a block's components, with the node id of each.
  struct LabelledBlock {
    BlockComponents components;
    std::vector<ComponentId> ids;
    bool rebuilt = false;
    /// This is set if the block, with the cells around it, has high contrast.
    std::optional<float> least_cost;
  };

  void rebuild(Box blocks);
  void forget_smoothness_around(Box blocks);
  void remove_components(Cell block);
  void add_components(Cell block, const LabelledBlock& labelled);
  void label_block(Cell block, bool is_stale, LabelledBlock& result);
  void link_blocks(const LabelledBlock& one, const LabelledBlock& other);
  void link(ComponentId one, ComponentId other, double cost);

  std::shared_ptr<const Grid> grid_;
  GridView view_;
  std::uint64_t revision_;
  /// This is true if all free cells cost the same at the last update.
  bool grid_is_uniform_ = false;
  Blocks blocks_;
  search::Octile octile_;
  std::vector<Component> components_;
  std::vector<Cell> representatives_;
  std::vector<ComponentId> unused_;
  std::vector<ComponentId> added_;
  std::vector<ComponentId> first_in_block_;
  std::vector<Smoothness> smoothness_;
  std::vector<Box> stale_;
  std::vector<LabelledBlock> row_;
  std::vector<LabelledBlock> row_above_;
  LabelledBlock lookup_;
};

}  // namespace vernier::cfa_star
