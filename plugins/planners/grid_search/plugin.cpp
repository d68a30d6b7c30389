#include <vernier/vernier.hpp>

#include "lib/search/grid_route/reach_guard.hpp"
#include "lib/search/grid_route/route.hpp"

namespace vernier::grid_search {
namespace {

class GridSearch final : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "grid_search";
    about.summary = "Runs one searcher over the whole grid, for the cheapest 8-connected path";
    about.needs_grid = true;
    about.optimal = true;
    about.slot("searcher", "searcher", "Any searcher of grids or of graphs").defaults_to("'astar'");
  }

  explicit GridSearch(const Setup& setup)
      : grid_(setup.grid()),
        searcher_(setup.create<GridSearcher>(setup["searcher"])),
        reach_guard_(grid_, setup.context()) {
    searcher_->attach(grid_, setup.context());
  }

  std::optional<Path> plan(const Query& query, Context context) override {
    const grid_route::Ends ends = grid_route::end_cells(*grid_, query);
    const auto route = reach_guard_.unless_apart(
        ends, context, [&] { return searcher_->search(ends.start, ends.goal, context); });
    if (!route) return std::nullopt;
    return grid_route::to_path(*grid_, query, ends, *route);
  }

 private:
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<GridSearcher> searcher_;
  grid_route::ReachGuard reach_guard_;
};

}  // namespace
}  // namespace vernier::grid_search

VERNIER_PLUGIN(vernier::grid_search::GridSearch)
