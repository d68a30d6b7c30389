// The checks on a path's cost stay local where they can, and never lose or worsen the path.
#include "grid_optimum.hpp"
#include "office_costmap.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {
namespace {

const std::string coarse_to_fine = "plugin = 'cfa_star'\n";

/// Cost 2, with 255 in `patch`. One cell of cost 1 makes the straight-line bound useless.
std::shared_ptr<CostGrid> grid_with_patch(int side, Box patch) {
  auto grid = level_grid({.width = side, .height = side});
  grid->set(grid->frame().bounds(), 2);
  grid->set(box_of({0, 0}), 1);
  grid->set(patch, 255);
  return grid;
}

/// A context with no clock. It has plenty of time until a full search is counted. From then on it
/// has `seconds_after` left, and stops for `reason_after`.
class ScriptedContext {
 public:
  ScriptedContext(double seconds_after, Status reason_after)
      : seconds_after_(seconds_after), reason_after_(reason_after) {
    raw_.size = sizeof raw_;
    raw_.self = this;
    raw_.stop_reason = [](void* self) {
      return static_cast<vernier_status>(from(self).searching() ? from(self).reason_after_
                                                                : Status::ok);
    };
    raw_.time_left = [](void* self) {
      return from(self).searching() ? from(self).seconds_after_ : 100;
    };
    raw_.explain = raw_.warn = [](void*, const char*) {};
    raw_.progress = [](void*, double) {};
    raw_.count = [](void* self, const char* name, double amount) {
      from(self).probe_.context().count(name, amount);
    };
  }

  Context context() const { return Context(&raw_); }
  double stat(const std::string& name) const { return probe_.stat(name); }

 private:
  static ScriptedContext& from(void* self) { return *static_cast<ScriptedContext*>(self); }
  bool searching() const { return stat("full_searches") > 0; }

  double seconds_after_;
  Status reason_after_;
  test::Probe probe_;
  vernier_context raw_{};
};

}  // namespace

TEST_CASE("An end in expensive ground needs no search of the whole grid") {
  Rig rig(grid_with_patch(600, {96, 96, 112, 112}));
  const Cell inside{100, 104};
  const Cell outside{580, 400};
  const double optimum =
      least_costs_from(rig.grid().view(), inside)[rig.grid().frame().index(outside)];
  for (const std::string& toml : {coarse_to_fine, multires}) {
    const auto planner = rig.planner(toml);
    for (const auto& [start, goal] : {std::pair(inside, outside), std::pair(outside, inside)}) {
      CAPTURE(toml, start.x);
      const test::Probe probe;
      CHECK(rig.cost(rig.plan(*planner, centre(start), centre(goal), probe.context())) <=
            1.02 * optimum);
      CHECK(probe.stat("window_searches") == 1);
      CHECK(probe.stat("full_searches") == 0);
    }
  }
}

TEST_CASE("A cost check stops at half of the time left, and keeps the path") {
  // The ends are too close for windows, and far enough apart that a search looks at the clock.
  Rig rig(grid_with_patch(300, {96, 96, 112, 112}));
  const GridPoint start{100.5, 104.5};
  const GridPoint goal{150.5, 150.5};
  for (const std::string& toml : {coarse_to_fine, multires}) {
    INFO(toml);
    const auto planner = rig.planner(toml);
    ScriptedContext early(51, Status::ok);
    const double checked = rig.cost(rig.plan(*planner, start, goal, early.context()));
    CHECK(early.stat("full_searches") == 1);
    CHECK(early.stat("cost_check_timeouts") == 0);

    ScriptedContext late(49, Status::ok);
    const double unchecked = rig.cost(rig.plan(*planner, start, goal, late.context()));
    CHECK(unchecked < no_route);
    CHECK(checked <= unchecked);
    CHECK(late.stat("cost_check_timeouts") == 1);

    ScriptedContext cancelled(99, Status::cancelled);
    CHECK_THROWS_AS(rig.plan(*planner, start, goal, cancelled.context()), Error);
  }
}

TEST_CASE("cfa_star keeps its path when the whole grid gives a more expensive one") {
  // A greedy searcher heads straight through an expensive tunnel, unless the corridor keeps it out.
  Rig rig(grid_with_patch(80, {30, 34, 50, 46}));
  rig.set({30, 30, 50, 34}, blocked);
  rig.set({30, 46, 50, 50}, blocked);
  const std::string greedy = "fine = { plugin = 'astar', weight = 1000 }\nmargin = 1\n";
  const test::Probe probe;
  const double cost = rig.cost(
      rig.plan(*rig.planner(coarse_to_fine + greedy), {10.5, 40.5}, {70.5, 40.5}, probe.context()));
  CHECK(probe.stat("full_searches") == 1);
  CHECK(cost < 10 * 255);
}

TEST_CASE("cfa_star keeps to its corridor between the rooms of an inflated costmap") {
  Rig rig(office_costmap(1, 4, 80));
  const auto planner = rig.planner(coarse_to_fine);
  const Cell start{120, 120};
  const std::vector<double> least = least_costs_from(rig.grid().view(), start);
  const test::Probe probe;
  for (int y = 40; y < 320; y += 80) {
    for (int x = 40; x < 320; x += 80) {
      CAPTURE(x, y);
      CHECK(rig.cost(rig.plan(*planner, centre(start), centre({x, y}), probe.context())) <=
            1.05 * least[rig.grid().frame().index({x, y})]);
    }
  }
  CHECK(probe.stat("full_searches") == 0);

  // Obstacles that are not inflated are detail that the coarse costs may miss.
  rig.set(box_of({100, 140}), blocked);
  rig.set(box_of({140, 100}), blocked);
  CHECK(rig.plan(*planner, centre(start), {200.5, 120.5}, probe.context()));
  CHECK(probe.stat("full_searches") == 1);
}

}  // namespace vernier::terrain
