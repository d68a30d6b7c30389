// Jump point search (Harabor and Grastien, 2011), with two improvements from their paper of 2014:
// straight jumps scan bits a word at a time, and a diagonal hands over the jump points that it sees
// without becoming a node itself. No move cuts a corner.
//
// Where their JPS+ precomputes every jump, this remembers those that it has made. Queries on a
// still map speed up as they go, and a change costs only the tiles of bits that it touches.
#pragma once

#include <vernier/searcher.hpp>

#include "lib/search/octile.hpp"
#include "lib/search/queues.hpp"
#include "lib/search/records.hpp"
#include "searchers/jps/jump_graph.hpp"

namespace vernier::jps {

/// Takes every free cell to cost the same.
class JumpSearch {
 public:
  explicit JumpSearch(const std::shared_ptr<const Grid>& grid)
      : octile_(grid->frame()), graph_(grid) {}

  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context);

 private:
  struct Visit {
    JumpGraph::Id id;
    Arrival arrival;
  };

  std::vector<Cell> turns() const;

  search::Octile octile_;
  JumpGraph graph_;
  search::Records records_;
  search::BucketQueue<Visit> open_;
};

}  // namespace vernier::jps
