#include <vernier/vernier.hpp>

#include "dstar_lite.hpp"

namespace vernier::dstar_lite {
namespace {

class DStarLitePlugin final : public GridSearcher {
 public:
  static void describe(Description& about) {
    about.name = "dstar_lite";
    about.summary = "D* Lite: optimal on grids, and repairs its search when cells change";
    about.optimal = true;
    about.incremental = true;
  }

  explicit DStarLitePlugin(const Setup& /*setup*/) {}

  void attach(std::shared_ptr<const Grid> grid, Context /*context*/) override {
    searcher_.emplace(std::move(grid));
  }
  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context) override {
    return searcher_->search(start, goal, context);
  }

 private:
  std::optional<DStarLite> searcher_;
};

}  // namespace
}  // namespace vernier::dstar_lite

VERNIER_PLUGIN(vernier::dstar_lite::DStarLitePlugin)
