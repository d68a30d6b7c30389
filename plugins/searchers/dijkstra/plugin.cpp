#include <vernier/vernier.hpp>

#include "searchers/dijkstra/dijkstra.hpp"

namespace vernier::dijkstra {
namespace {

class DijkstraPlugin final : public Dijkstra {
 public:
  static void describe(Description& about) {
    about.name = "dijkstra";
    about.summary = "Dijkstra's algorithm on Boost.Graph, for any graph or grid; uses no heuristic";
    about.optimal = true;
  }

  explicit DijkstraPlugin(const Setup& /*setup*/) {}
};

}  // namespace
}  // namespace vernier::dijkstra

VERNIER_PLUGIN(vernier::dijkstra::DijkstraPlugin)
