// Jump point search (Harabor and Grastien, 2011), with two improvements from their paper of 2014:
// straight jumps scan bits a word at a time, and a diagonal hands over the jump points that it sees
// without becoming a node itself. No move cuts a corner. Nothing is precomputed but the bits, so a
// change to the map costs only the tiles that it touches.
#pragma once

#include <vernier/searcher.hpp>

#include "common/search/octile.hpp"
#include "common/search/queues.hpp"
#include "common/search/records.hpp"
#include "searchers/jps/bit_grid.hpp"

namespace vernier::jps {

/// Takes every free cell to cost the same.
class JumpSearch {
 public:
  explicit JumpSearch(std::shared_ptr<const Grid> grid);

  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context);

 private:
  struct Arrival {
    Cell cell;
    /// The straight move that reached it.
    Cell step;
  };

  void expand_start(Cell cell);
  template <int Dx, int Dy>
  void expand(Cell cell);
  template <int Dx, int Dy>
  void go_straight(Cell from, double cost);
  template <int Dx, int Dy>
  void go_diagonally(Cell from, double cost);
  void offer(Arrival arrival, double cost);
  std::vector<Cell> turns_from(Cell start) const;

  std::shared_ptr<const Grid> grid_;
  Frame frame_;
  search::Octile octile_;
  BitGrid bits_;
  search::Records records_;
  search::BucketQueue<Arrival> open_;
  Cell goal_{};
  /// The index of the cell that is being expanded.
  std::uint32_t parent_ = 0;
};

}  // namespace vernier::jps
