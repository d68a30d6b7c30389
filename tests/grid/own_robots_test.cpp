// Robots that the host knows nothing of: of any dimension on a grid, and with their own steering.
#include <vernier/motion.hpp>
#include <vernier/steering.hpp>
#include <vernier/vernier.hpp>

#include "support/catch.hpp"

namespace vernier::test {
namespace {

/// Two points on one map.
struct Pair : Robot {
  static void describe(Description& about) {
    about.name = "pair";
    about.summary = "Two points";
  }
  explicit Pair(const Setup& /*setup*/) {}
  const Space& space() const override { return joints; }
  Space joints{{{"x1", 0, 8}, {"y1", 0, 4}, {"x2", 0, 8}, {"y2", 0, 4}}};
};

/// It keeps both points off the walls, and a cell apart.
struct PairChecker : Checker {
  static void describe(Description& about) {
    about.name = "pair";
    about.summary = "Checks two points";
    about.needs_grid = true;
  }
  explicit PairChecker(const Setup& setup) : grid(setup.grid()) {}
  bool passes(StateView a, StateView b) const {
    const GridView view = grid->view();
    const auto is_clear = [&](std::size_t i) {
      return segment_cost(view, view.frame.to_grid({a[i], a[i + 1]}),
                          view.frame.to_grid({b[i], b[i + 1]}))
          .is_free();
    };
    // The vector between the two points moves along a segment, which must stay 1 from the origin.
    const Point from{a[0] - a[2], a[1] - a[3]};
    const Point way{b[0] - b[2] - from.x, b[1] - b[3] - from.y};
    const double share = std::clamp(
        -(from.x * way.x + from.y * way.y) / (way.x * way.x + way.y * way.y + 1e-30), 0.0, 1.0);
    return is_clear(0) && is_clear(2) &&
           std::hypot(from.x + share * way.x, from.y + share * way.y) >= 1;
  }
  std::size_t first_blocked(States states, Context /*context*/) const override {
    std::size_t i = 0;
    while (i < states.count && passes(states[i], states[i])) ++i;
    return i;
  }
  std::optional<Contact> check_path(States path, Context /*context*/) const override {
    for (std::size_t i = 0; i + 1 < path.count; ++i) {
      if (!passes(path[i], path[i + 1])) return Contact{i, 0};
    }
    return std::nullopt;
  }
  std::shared_ptr<const Grid> grid;
};

/// A point that moves only along x or along y, as a rook does.
struct Rook : Robot, Steering {
  static void describe(Description& about) {
    about.name = "rook";
    about.summary = "Moves along the axes";
  }
  explicit Rook(const Setup& /*setup*/) {}
  const Space& space() const override { return joints; }
  Path connect(StateView from, StateView to) const override {
    return {2, {from[0], from[1], to[0], from[1], to[0], to[1]}};
  }
  double distance(StateView from, StateView to) const override {
    return std::abs(to[0] - from[0]) + std::abs(to[1] - from[1]);
  }
  const char* violation(StateView from, StateView to) const override {
    return from[0] != to[0] && from[1] != to[1] ? "moves diagonally" : nullptr;
  }
  Space joints{{{"x", 0, 8}, {"y", 0, 4}}};
};

/// It returns the robot's own curve, unless it is told to go straight.
struct OneCurve : Planner {
  static void describe(Description& about) {
    about.name = "one_curve";
    about.summary = "Asks the robot for one curve";
    about.steers = about.takes_vehicles = true;
    about.boolean("straight", false, "Whether it ignores the steering");
  }
  explicit OneCurve(const Setup& setup)
      : steering(setup["straight"].boolean() ? nullptr : find_steering(setup.robot())) {}
  std::optional<Path> plan(const Query& query, Context /*context*/) override {
    if (steering) return steering->connect(query.start, query.goal);
    Path path;
    path.add(query.start);
    path.add(query.goal);
    return path;
  }
  std::shared_ptr<const Steering> steering;
};

/// It takes the shipped motion's place, and goes straight to the goal.
struct RashEscape : MotionGenerator {
  static void describe(Description& about) {
    about.name = "escape";
    about.summary = "Goes straight to the goal";
  }
  explicit RashEscape(const Setup& /*setup*/) {}
  std::optional<MotionResult> generate(const MotionRequest& request, Context /*context*/) override {
    Path path{2, request.start};
    path.add(request.goals[0].state);
    return MotionResult{path};
  }
};

host::Pipeline with_own_plugins(const std::string& toml,
                                const Drawing& map = Drawing(5, ".........")) {
  return host::Pipeline(
      host::Config::parse(toml)
          .with_map(*draw_grid(map))
          .with_plugins(library_of<Pair, PairChecker, Rook, OneCurve, RashEscape>()));
}

TEST_CASE("two robots on one grid swap places, with a checker of their own") {
  const Drawing map{"....#....", ".........", ".........", ".........", "....#...."};
  host::Pipeline pipeline = with_own_plugins(
      "robot = 'pair'\nchecker = 'pair'\nplanner = 'lazy_grid'\nstage = ['shortcut']", map);
  const host::Query swap{State{1, 2, 7, 2}, State{7, 2, 1, 2}};
  const host::Result result = pipeline.plan(swap);
  REQUIRE(result.solved());
  CHECK(result.joints == std::vector<std::string>{"x1", "y1", "x2", "y2"});
  CHECK(result.cost == result.length);
  for (std::size_t i = 1; i < result.path.size(); ++i) {
    for (int k = 0; k <= 100; ++k) {
      const State at = interpolate(result.path[i - 1], result.path[i], k / 100.0);
      CHECK(std::hypot(at[0] - at[2], at[1] - at[3]) > 0.999);
    }
  }
  const TempDir folder;
  pipeline.save(folder.file("swap.svg"), swap, result);
  CHECK_THAT(read_file(folder.file("swap.svg")), Mentions("solved"));

  CHECK_THROWS_WITH(with_own_plugins("robot = 'pair'\nplanner = 'lazy_grid'"),
                    Mentions("checker 'grid'") && Mentions("4 joints"));
}

TEST_CASE("a planner asks a robot for its curves, and the host holds paths to the robot's rule") {
  const host::Query query{State{1, 1}, State{6, 3}};
  CHECK(with_own_plugins("robot = 'rook'\nplanner = 'one_curve'").plan(query).path.values ==
        State{1, 1, 6, 1, 6, 3});

  const host::Result straight =
      with_own_plugins("robot = 'rook'\nplanner = {plugin = 'one_curve', straight = true}")
          .plan(query);
  CHECK(straight.status == Status::invalid_path);
  CHECK_THAT(straight.message, Mentions("'one_curve' moves diagonally"));

  CHECK_THROWS_WITH(
      with_own_plugins("robot = 'rook'\nplanner = 'grid_search'"),
      Mentions("'grid_search' does not keep to this robot's steering; use one_curve"));
  CHECK_THROWS_WITH(with_own_plugins("robot = 'rook'\nplanner = 'one_curve'\nstage = ['shortcut']"),
                    Mentions("'shortcut' does not keep"));
}

TEST_CASE("the host refuses a way out of the inflation that passes nearer to an obstacle") {
  const Drawing map{"....#....", "....#....", ".........", "....#....", "....#...."};
  host::Pipeline pipeline =
      with_own_plugins("planner = 'grid_search'\nrobot = {radius = 1.5, escape = true}", map);
  CHECK(pipeline.plan({State{3, 2}, State{1, 2}}).solved());
  CHECK_THAT(pipeline.plan({State{3, 2}, State{7, 2}}).message,
             Mentions("motion 'escape' comes nearer"));
  CHECK_THAT(pipeline.plan({State{3, 0}, State{7, 0}}).message,
             Mentions("motion 'escape' is blocked"));
}

TEST_CASE("the shipped vehicle offers its shortest curves to any planner") {
  // Half a circle of radius 1 leads to the goal.
  const host::Result result =
      with_own_plugins(
          "planner = 'one_curve'\n[robot]\nturning_radius = 1\n"
          "footprint = [[0.2, 0.1], [-0.1, 0.1], [-0.1, -0.1], [0.2, -0.1]]")
          .plan({State{4, 1, 0}, State{4, 3, std::numbers::pi}});
  REQUIRE(result.solved());
  CHECK(result.length == Approx(std::numbers::pi).epsilon(1e-3));
}

}  // namespace
}  // namespace vernier::test
