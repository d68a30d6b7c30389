// Seeded sequences of edits with a moving start: a repair must agree with a fresh plan.
#include "rig.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {
namespace {

/// Random maps and edits: clutter, walls and patches; unit costs, whole costs or any.
class Editor {
 public:
  Editor(Rig& rig, std::uint64_t seed) : rig_(rig), dice_(seed), palette_(seed % 3) {
    rig_.set(frame().bounds(), 1);
    for (int count = dice_.below(90); count > 0; --count) edit();
  }

  void edit() {
    const Cell at = dice_.cell(frame());
    const int shape = dice_.below(8);
    const int width = shape == 0 || shape == 2 ? 1 + dice_.below(9) : 1;
    const int height = shape == 1 || shape == 2 ? 1 + dice_.below(9) : 1;
    const double cost = palette_ == 0   ? 1
                        : palette_ == 1 ? 1 + dice_.below(9)
                                        : std::exp(5 * dice_.unit() - 1);
    rig_.set({at.x, at.y, at.x + width, at.y + height},
             dice_.below(shape == 2 ? 6 : 2) == 0 ? blocked : static_cast<float>(cost));
  }

  Cell cell() { return dice_.cell(frame()); }
  Cell step_from(Cell from) {
    return {std::clamp(from.x + dice_.below(5) - 2, 0, frame().width - 1),
            std::clamp(from.y + dice_.below(5) - 2, 0, frame().height - 1)};
  }
  /// A centre, a corner, a point of an edge or any other.
  GridPoint point_of(Cell cell) {
    const auto offset = [&] { return dice_.below(4) == 0 ? dice_.unit() : dice_.below(3) / 2.0; };
    return {cell.x + offset(), cell.y + offset()};
  }
  void clear(Cell cell) {
    if (!rig_.grid().view().is_free(cell)) rig_.set(box_of(cell), 1);
  }

 private:
  const Frame& frame() { return rig_.grid().frame(); }

  Rig& rig_;
  Dice dice_;
  std::uint64_t palette_;
};

struct Tolerances {
  /// Between a repair and a fresh plan.
  double repair;
  /// Above the 8-connected optimum between cell centres.
  double optimum;
  bool any_point;
};

void check_sequence(Rig& rig, const std::string& toml, Planner& reference, std::uint64_t seed,
                    Tolerances allowed) {
  INFO(toml << "\nseed " << seed);
  Editor editor(rig, seed);
  const auto repaired = rig.planner(toml);
  const bool any_point = allowed.any_point && seed % 2 == 0;
  const Cell goal = editor.cell();
  const GridPoint to = any_point ? editor.point_of(goal) : centre(goal);
  Cell start = editor.cell();
  for (int step = 0; step < 6; ++step) {
    for (int edits = 0; edits < step % 4; ++edits) editor.edit();
    start = editor.step_from(start);
    editor.clear(start);
    editor.clear(goal);
    const GridPoint from = any_point ? editor.point_of(start) : centre(start);
    if (!free_cell_at(rig.grid().view(), from) || !free_cell_at(rig.grid().view(), to)) continue;

    const double cost = rig.cost(*repaired, from, to);
    const double fresh = rig.cost(*rig.planner(toml), from, to);
    const double optimum = rig.cost(reference, centre(start), centre(goal));
    INFO("step " << step << ": repaired " << cost << ", fresh " << fresh << ", A* " << optimum);
    REQUIRE((cost == no_route) == (optimum == no_route));
    REQUIRE((cost == fresh || std::abs(cost - fresh) <= allowed.repair * fresh));
    if (!any_point) REQUIRE(cost <= optimum * (1 + allowed.optimum));
  }
}

void check_sequences(const std::string& toml, int first_seed, int count, Tolerances allowed,
                     int prior_side = 1) {
  constexpr int per_rig = 50;
  for (int seed = first_seed; seed < first_seed + count;) {
    constexpr std::array cell_widths{1.0, 0.7, 1.0, 3.0};
    Rig rig(level_prior({.width = 23, .height = 18, .step_x = cell_widths[seed / per_rig % 4]},
                        prior_side));
    const auto reference = rig.planner(astar);
    for (const int last = std::min(seed + per_rig, first_seed + count); seed < last; ++seed) {
      check_sequence(rig, toml, *reference, seed, allowed);
    }
  }
}

void check_every_planner(int first_seed, int count) {
  check_sequences(dstar_lite, first_seed, count, {1e-12, 1e-12, false});
  for (const std::string& toml : field_planners) {
    const bool as_extracted = toml.find(paper) != std::string::npos;
    check_sequences(toml, first_seed, count, {0.005, as_extracted ? 1.0 : 0.1, true});
  }
  check_sequences(multires, first_seed, count, {0.005, 0.1, true}, 10);
  check_sequences(multires + "coarse_factor = 7", first_seed, count, {0.005, 0.1, true}, 4);
  check_sequences(multires + "tolerance = 0.3", first_seed, count, {0.005, 0.5, true});
}

const std::vector<std::string> incremental_planners{dstar_lite, uniform, multires,
                                                    multires + paper};

}  // namespace

TEST_CASE("a repair agrees with a fresh plan") { check_every_planner(0, 60); }

TEST_CASE("a repair agrees with a fresh plan over thousands of edit sequences", "[slow]") {
  check_every_planner(100, 2000);
}

TEST_CASE("a blocked path gives way to another and a sealed route to no path") {
  for (const std::string& toml : incremental_planners) {
    INFO(toml);
    Rig rig({"...#...",  //
             ".......",  //
             "...#...",  //
             "...#...",  //
             "......."});
    const auto planner = rig.planner(toml);
    CHECK(rig.cost(*planner, {0.5, 1.5}, {6.5, 1.5}) < 6.3);
    rig.set(box_of({3, 1}), blocked);
    const double detour = rig.cost(*planner, {1.5, 1.5}, {6.5, 1.5});
    CHECK((detour > 7 && detour < 10));
    rig.set(box_of({3, 4}), blocked);
    CHECK(rig.cost(*planner, {2.5, 2.5}, {6.5, 1.5}) == no_route);
    rig.set(box_of({3, 1}), 1);
    CHECK(rig.cost(*planner, {2.5, 1.5}, {6.5, 1.5}) < 4.3);
  }
}

TEST_CASE("an obstacle toggled many times among tied diagonal routes leaves no trace") {
  for (const std::string& toml : incremental_planners) {
    INFO(toml);
    Rig rig(level_grid({.width = 24, .height = 24}));
    const auto planner = rig.planner(toml);
    for (int toggle = 0; toggle < 100; ++toggle) {
      rig.set({11, 11, 13, 13}, toggle % 2 == 0 ? blocked : 1);
      const GridPoint start = centre({toggle % 10, toggle % 10});
      REQUIRE(rig.cost(*planner, start, {23.5, 23.5}) ==
              Approx(rig.cost(*rig.planner(toml), start, {23.5, 23.5})).epsilon(1e-9));
    }
  }
}

TEST_CASE("a change near the robot is repaired with a tenth of the expansions") {
  Rig rig(level_grid({.width = 150, .height = 150}));
  Dice dice(3);
  for (int i = 0; i < 20000; ++i) {
    rig.grid().set(box_of(dice.cell(rig.grid().frame())), static_cast<float>(1 + 4 * dice.unit()));
  }
  for (const std::string& toml : incremental_planners) {
    INFO(toml);
    rig.set({8, 8, 11, 11}, 2);
    const auto planner = rig.planner(toml);
    const test::Probe first;
    const test::Probe second;
    REQUIRE(rig.plan(*planner, {5.5, 5.5}, {140.5, 140.5}, first.context()));
    rig.set({8, 8, 11, 11}, blocked);
    REQUIRE(rig.plan(*planner, {6.5, 6.5}, {140.5, 140.5}, second.context()));
    CHECK(10 * second.stat("expansions") < first.stat("expansions"));
  }
}

TEST_CASE("more changes than the log holds are still followed") {
  for (const std::string& toml : incremental_planners) {
    INFO(toml);
    Rig rig(level_grid({.width = 9, .height = 3}));
    const auto planner = rig.planner(toml);
    REQUIRE(rig.cost(*planner, {0.5, 1.5}, {8.5, 1.5}) < no_route);
    rig.grid().set({4, 0, 5, 3}, blocked);
    for (int i = 0; i < 40000; ++i) rig.grid().set(box_of({0, 0}), static_cast<float>(1 + i % 2));
    rig.set(box_of({0, 0}), 1);
    CHECK(rig.cost(*planner, {0.5, 1.5}, {8.5, 1.5}) == no_route);
  }
}

}  // namespace vernier::terrain
