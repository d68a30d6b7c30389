#include <fmt/core.h>

#include <vernier/plugin.hpp>

#include "planners/lazy_grid/paper_search.hpp"

namespace vernier::lazy_grid {
namespace {

class LazyGrid final : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "lazy_grid";
    about.summary = "Lazy search on an implicit multi-resolution grid, for any robot and checker";
    about.integer("planes", 255, "Planes across each joint's range, which sets the finest step")
        .between(3, 65535);
  }

  explicit LazyGrid(const Setup& setup)
      : space_(setup.space()),
        checker_(setup.checker()),
        planes_(static_cast<std::size_t>(setup["planes"].integer())) {}

  std::optional<Path> plan(const Query& query, Context context) override {
    Problem problem(space_, *checker_, query, context);
    std::optional<Path> path = paper_search(problem, planes_);
    if (!path) {
      context.explain(
          fmt::format("the start and the goal are not joined on a grid of {} planes a "
                      "joint; more `planes` would find a narrower passage",
                      planes_));
    }
    return path;
  }

 private:
  Space space_;
  std::shared_ptr<const Checker> checker_;
  std::size_t planes_;
};

}  // namespace
}  // namespace vernier::lazy_grid

VERNIER_PLUGIN(vernier::lazy_grid::LazyGrid)
