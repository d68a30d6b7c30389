#include "lib/search/field/interpolation.hpp"

#include "rig.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {

TEST_CASE("the closed form for an edge equals a search along it") {
  Dice dice(1);
  int inside = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const field::Sight sight{0.05 + 3 * dice.unit(), 5 * dice.unit() - 1, 0.5 + 4 * dice.unit()};
    const double cost = 0.5 + 3 * dice.unit();
    const double first = 10 + 4 * dice.unit();
    const double second = 10 + 4 * dice.unit();
    const auto through = [&](double fraction) {
      return cost * std::hypot(sight.depth, fraction * sight.length - sight.foot) + first +
             fraction * (second - first);
    };
    double searched = no_route;
    for (int i = 0; i <= 2000; ++i) searched = std::min(searched, through(i / 2000.0));

    const auto crossing = field::cross(sight, cost, first, second);
    const double solved = crossing ? crossing->total : std::min(through(0), through(1));
    REQUIRE(solved == Approx(searched).margin(1e-4).epsilon(0));
    if (!crossing) continue;
    REQUIRE(through(crossing->fraction) == Approx(solved).epsilon(1e-12));
    ++inside;
  }
  CHECK(inside > 100);
}

TEST_CASE("an edge with an unreached end is not crossed") {
  CHECK_FALSE(field::cross({1, 0.5, 1}, 1, no_route, 3));
  CHECK_FALSE(field::cross({1, 0.5, 1}, 1, 3, no_route));
  CHECK_FALSE(field::cross({1, 0.5, 1}, 1, no_route, no_route));
}

TEST_CASE("a sight measures cells that are not square") {
  const field::Metric metric(Frame{.step_x = 2, .step_y = 3});
  const field::Sight sight = metric.sight({1, 1}, {4, 5}, {4, 0});
  CHECK(sight.depth == 6);
  CHECK(sight.foot == 12);
  CHECK(sight.length == 15);
}

}  // namespace vernier::terrain
