// Jump point search (Harabor and Grastien, 2011), with two improvements from their paper of 2014:
// straight jumps scan bits a word at a time, and a diagonal hands over the jump points that it sees
// without becoming a node itself. No move cuts a corner. Nothing is precomputed but the bits, so a
// change to the map costs only the tiles that it touches.
#pragma once

#include <vernier/searcher.hpp>

#include "common/search/octile.hpp"
#include "common/search/queues.hpp"
#include "searchers/jps/bit_grid.hpp"
#include "searchers/jps/jump_points.hpp"

namespace vernier::jps {

/// Takes every free cell to cost the same.
class JumpSearch {
 public:
  explicit JumpSearch(std::shared_ptr<const Grid> grid);

  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context);

 private:
  void expand_start(Cell cell);
  template <int Dx, int Dy>
  void expand(Cell cell, double cost);
  template <int Dx, int Dy>
  void go_straight(Cell from, double cost);
  template <int Dx, int Dy>
  void go_diagonally(Cell from, double cost);
  void offer(const JumpPoint& point);
  std::vector<Cell> turns_to(std::uint32_t last) const;

  std::shared_ptr<const Grid> grid_;
  search::Octile octile_;
  BitGrid bits_;
  JumpPoints points_;
  search::BucketQueue<std::uint32_t> open_;
  Cell goal_{};
  /// The jump point that is being expanded.
  std::uint32_t parent_ = 0;
};

}  // namespace vernier::jps
