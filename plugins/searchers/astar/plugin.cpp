#include <vernier/vernier.hpp>

#include "lib/search/grid_astar.hpp"
#include "searchers/astar/graph_astar.hpp"

namespace vernier::astar {
namespace {

class AStar final : public GraphAStar, public search::GridAStar {
 public:
  static void describe(Description& about) {
    about.name = "astar";
    about.summary = "A* on any graph, with a fast path for uniform and weighted grids";
    about.optimal = true;
    about
        .real("weight", 1,
              "Multiplies the heuristic. Above 1 it expands less, and a path costs at most this "
              "many times the least")
        .between(1, 1e6);
  }

  explicit AStar(const Setup& setup)
      : GraphAStar(setup["weight"].real()), GridAStar(setup["weight"].real()) {}
};

}  // namespace
}  // namespace vernier::astar

VERNIER_PLUGIN(vernier::astar::AStar)
