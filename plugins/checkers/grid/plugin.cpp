#include <vernier/grid_window.hpp>
#include <vernier/vernier.hpp>

#include "checkers/grid/blockage.hpp"
#include "checkers/grid/motion.hpp"

namespace vernier::grid_checker {
namespace {

class GridChecker final : public Checker, public InflatedGrid {
 public:
  static void describe(Description& about) {
    about.name = "grid";
    about.summary = "Checks a disc robot on a map of cells, whose obstacles it inflates exactly";
    about.needs_grid = true;
  }

  explicit GridChecker(const Setup& setup)
      : InflatedGrid(setup.grid(), setup.space().radius), radius_(setup.space().radius) {}

  std::size_t first_blocked(States states, Context /*context*/) const override {
    return with_cells(*this, [&](const auto& cells) {
      std::size_t i = 0;
      while (i < states.count && free_cell_at(cells, cells.frame.to_grid(to_point(states[i])))) ++i;
      return i;
    });
  }
  std::optional<Contact> check_path(States path, Context /*context*/) const override {
    return with_cells(*this, [&](const auto& cells) { return first_contact(cells, path); });
  }
  std::string why_blocked(StateView state, Context context) const override {
    return describe_blockage(*this, to_point(state), radius_, context);
  }
  void update(Context /*context*/) override { follow_map(); }

 private:
  double radius_;
};

}  // namespace
}  // namespace vernier::grid_checker

VERNIER_PLUGIN(vernier::grid_checker::GridChecker)
