#include "rig.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {

TEST_CASE("dstar_lite takes a cheap detour and cuts no corner") {
  Rig rig({".9.",  //
           ".#.",  //
           "..."});
  CHECK(rig.cost(*rig.planner(dstar_lite), {0.5, 0.5}, {2.5, 0.5}) == Approx(6));
}

TEST_CASE("dstar_lite measures cells that are not square") {
  Rig rig(level_grid({.width = 6, .height = 4, .step_x = 3, .step_y = 4}));
  CHECK(rig.cost(*rig.planner(dstar_lite), {0.5, 0.5}, {5.5, 3.5}) == Approx(3 * 5 + 2 * 3));
}

TEST_CASE("dstar_lite makes one turn among tied diagonal routes") {
  Rig rig(level_grid({.width = 60, .height = 30}));
  const test::Probe probe;
  CHECK(rig.plan(*rig.planner(dstar_lite), {0.5, 0.5}, {59.5, 29.5}, probe.context())->size() <= 4);
}

}  // namespace vernier::terrain
