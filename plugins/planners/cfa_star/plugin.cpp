#include <vernier/vernier.hpp>

#include "lib/search/grid_route/reach_guard.hpp"
#include "planners/cfa_star/block_map.hpp"
#include "planners/cfa_star/coarse_to_fine.hpp"
#include "planners/cfa_star/component_level.hpp"

namespace vernier::cfa_star {
namespace {

std::unique_ptr<CoarseLevel> make_coarse_level(const Setup& setup) {
  const auto grid = setup.grid();
  const auto given = [&](const char* name) {
    return setup.has(name) ? std::optional(static_cast<int>(setup[name].integer())) : std::nullopt;
  };
  const int safe_size = safe_block_size(grid->frame(), setup.space().radius);
  if (setup["mode"].text() == "paper") {
    if (setup.has("margin")) setup["margin"].refuse("the paper's corridor has no margin");
    return std::make_unique<BlockMap>(grid, given("block_size").value_or(safe_size),
                                      setup.create<GridSearcher>(setup["coarse"]), setup.context());
  }
  auto searcher = setup.create(setup["coarse"]).find<GraphSearcher>();
  if (!searcher) {
    setup["coarse"].refuse("'" + setup["coarse"].text() +
                           "' does not search graphs, and the coarse level is one; use astar or "
                           "dijkstra, or mode = \"paper\", whose coarse level is a grid");
  }
  const int size = given("block_size").value_or(std::max(safe_size, 4));
  return std::make_unique<ComponentLevel>(grid, size, given("margin"), std::move(searcher),
                                          setup.context());
}

std::shared_ptr<GridSearcher> make_fallback(const Setup& setup) {
  return setup["mode"].text() == "paper" ? nullptr : setup.create<GridSearcher>(setup["fine"]);
}

class CfaStar final : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "cfa_star";
    about.summary = "Coarse-to-Fine A*: searches blocks of cells, then the corridor that they give";
    about.needs_grid = true;
    about.choice(
        "mode", "default|paper",
        "The default finds a path whenever there is one; paper is the method as published, "
        "whose fine search can fail");
    about
        .integer("block_size",
                 "The side of a block. By default the robot's radius in cells plus 1, and at least "
                 "4 unless in paper mode")
        .between(1, 65536)
        .unit("cells");
    about
        .integer("margin",
                 "How far the corridor reaches beyond the block path; wider is slower and nearer "
                 "the optimum. By default from half a block on open ground to two and a half in "
                 "clutter. Not for paper mode")
        .between(1, 65536)
        .unit("cells");
    about
        .slot("coarse", "searcher",
              "Finds the block path. Unless in paper mode, it must search graphs")
        .defaults_to("'astar'");
    about
        .slot("fine", "searcher",
              "Finds the path within the corridor, and searches the whole grid when that path may "
              "be too expensive")
        .defaults_to("{ plugin = 'jps', weighted = 'block_astar' }");
  }

  explicit CfaStar(const Setup& setup)
      : grid_(setup.grid()),
        search_(grid_, make_coarse_level(setup), setup.create<GridSearcher>(setup["fine"]),
                make_fallback(setup), setup.context()),
        reach_guard_(grid_, setup.context()) {}

  std::optional<Path> plan(const Query& query, Context context) override {
    const grid_route::Ends ends = grid_route::end_cells(*grid_, query);
    const auto route = reach_guard_.unless_apart(
        ends, context, [&] { return search_.search(ends, query.horizon, context); });
    if (!route) return std::nullopt;
    return grid_route::to_path(*grid_, query, ends, *route);
  }

 private:
  std::shared_ptr<const Grid> grid_;
  CoarseToFine search_;
  grid_route::ReachGuard reach_guard_;
};

}  // namespace
}  // namespace vernier::cfa_star

VERNIER_PLUGIN(vernier::cfa_star::CfaStar)
