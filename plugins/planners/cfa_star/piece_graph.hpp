// The coarse graph that keeps a grid's connectivity exactly.
#pragma once

#include <boost/container/small_vector.hpp>
#include <memory>

#include "planners/cfa_star/block_survey.hpp"
#include "planners/cfa_star/blocks.hpp"

namespace vernier::cfa_star {

using PieceId = std::uint32_t;

struct Link {
  PieceId to;
  /// Of the cheapest way from hub to hub that crosses between the two blocks once. If either
  /// block has high contrast, it is the hubs' distance at the least cost there instead.
  float cost;
};

/// One node for each connected piece of a block, linked wherever a fine move crosses between two.
class PieceGraph {
 public:
  PieceGraph(std::shared_ptr<const Grid> grid, int block_size, Context context);

  /// Surveys again the blocks that have changed, and says whether there were any. If the context
  /// stops it, the next call carries on.
  bool update(Context context);

  const Blocks& blocks() const { return blocks_; }
  /// The unit of the links' costs. Its lengths are short enough to add up exactly in a float.
  const search::Octile& octile() const { return octile_; }
  /// Ids are below this. Those that are not in use have no links.
  std::size_t size() const { return pieces_.size(); }
  Cell hub(PieceId piece) const { return hubs_[piece]; }
  std::span<const Link> links(PieceId piece) const {
    return {pieces_[piece].links.data(), pieces_[piece].links.size()};
  }
  /// Starts to fetch a piece's links from memory.
  void prefetch(PieceId piece) const {
    __builtin_prefetch(&pieces_[piece].links);
    __builtin_prefetch(&pieces_[piece].next_in_block);
  }
  bool has_high_contrast(PieceId piece) const { return pieces_[piece].high_contrast; }
  /// For a free cell.
  PieceId piece_at(Cell cell);

 private:
  static constexpr PieceId none = BlockSurvey::no_piece;

  struct Piece {
    boost::container::small_vector<Link, 8> links;
    PieceId next_in_block = none;
    bool high_contrast = false;
  };
  /// A block's survey, with the id of each of its pieces.
  struct Surveyed {
    BlockSurvey survey;
    std::vector<PieceId> ids;
    bool renewed = false;
    /// Set if the block, with the cells around it, has high contrast.
    std::optional<float> least_cost;
  };

  void rebuild(Box blocks);
  void remove_pieces(Cell block);
  void add_pieces(Cell block, const Surveyed& surveyed);
  void survey(Cell block, bool renew, Surveyed& result);
  void link_blocks(const Surveyed& one, const Surveyed& other);
  void link(PieceId one, PieceId other, double cost);

  std::shared_ptr<const Grid> grid_;
  GridView view_;
  std::uint64_t revision_;
  /// Whether all free cells cost the same, as of the last update.
  bool uniform_ = false;
  Blocks blocks_;
  search::Octile octile_;
  std::vector<Piece> pieces_;
  std::vector<Cell> hubs_;
  std::vector<PieceId> unused_;
  std::vector<PieceId> first_in_block_;
  std::vector<Box> stale_;
  std::vector<Surveyed> row_;
  std::vector<Surveyed> row_above_;
  Surveyed lookup_;
};

}  // namespace vernier::cfa_star
