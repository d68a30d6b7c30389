#include <vernier/vernier.hpp>

#include "searchers/block_astar/block_astar.hpp"

namespace vernier::block_astar {
namespace {

class Searcher final : public BlockAStar {
 public:
  static void describe(Description& about) {
    about.name = "block_astar";
    about.summary =
        "A* that expands 8 x 8 cells at a time, for weighted grids. A path is within 0.05% of the "
        "cheapest";
  }

  explicit Searcher(const Setup& /*setup*/) {}
};

}  // namespace
}  // namespace vernier::block_astar

VERNIER_PLUGIN(vernier::block_astar::Searcher)
