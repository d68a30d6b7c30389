#include <fmt/format.h>

#include <vernier/vernier.hpp>

#include "searchers/jps/jump_search.hpp"

namespace vernier::jps {
namespace {

std::string weighted_grid_refusal(const GridState& state) {
  return fmt::format(
      "jps cannot search a weighted grid, and this one's cells cost from {} to {}; use astar, or "
      "{{ plugin = \"jps\", weighted = \"astar\" }}",
      state.min_cost, state.max_cost);
}

class Jps final : public GridSearcher {
 public:
  static void describe(Description& about) {
    about.name = "jps";
    about.summary = "Bit-parallel jump point search, for grids whose free cells all cost the same";
    about.optimal = true;
    about.slot("weighted", "searcher",
               "Takes over whenever cells differ in cost. Without it, such a grid is refused");
  }

  explicit Jps(const Setup& setup) : where_(setup.parameters().where()) {
    if (setup.has("weighted")) weighted_ = setup.create<GridSearcher>(setup["weighted"]);
  }

  void attach(std::shared_ptr<const Grid> grid, Context context) override {
    grid_ = std::move(grid);
    if (weighted_) {
      weighted_->attach(grid_, context);
    } else if (!grid_->state().uniform()) {
      throw InputError(where_ + ": " + weighted_grid_refusal(grid_->state()));
    }
    jumps_.emplace(grid_);
  }

  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context) override {
    if (grid_->state().uniform()) return jumps_->search(start, goal, context);
    if (!weighted_) throw Error(Status::invalid_query, weighted_grid_refusal(grid_->state()));
    return weighted_->search(start, goal, context);
  }

 private:
  std::string where_;
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<GridSearcher> weighted_;
  std::optional<JumpSearch> jumps_;
};

}  // namespace
}  // namespace vernier::jps

VERNIER_PLUGIN(vernier::jps::Jps)
