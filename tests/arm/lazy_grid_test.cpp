#include <numbers>
#include <set>

#include "arm/cell.hpp"
#include "planners/lazy_grid/paper_search.hpp"
#include "planners/lazy_grid/path_tree.hpp"
#include "planners/lazy_grid/ray_search.hpp"

namespace vernier::test {
namespace {

/// A third party's checker for the unit cube: a wall across the first joint, of some thickness,
/// with a square hole around 0.9 in the next two. It keeps every state that it is asked about.
class WallWithHole final : public Checker {
 public:
  WallWithHole(std::size_t dimension, double thickness, double hole)
      : space{std::vector<Joint>(dimension, {"", 0, 1})}, thickness_(thickness), hole_(hole) {}

  std::size_t first_blocked(States states, Context /*context*/) const override {
    for (std::size_t i = 0; i < states.count; ++i) {
      asked.emplace_back(states[i].begin(), states[i].end());
      if (std::abs(states[i][0] - wall) <= thickness_ / 2 && !in_hole(states[i])) return i;
    }
    return states.count;
  }

  std::optional<Contact> check_path(States path, Context /*context*/) const override {
    for (std::size_t i = 0; i + 1 < path.count; ++i) {
      const auto [low, high] = std::minmax(path[i][0], path[i + 1][0]);
      if (low > wall + thickness_ / 2 || high < wall - thickness_ / 2) continue;
      for (const double side : {-0.5, 0.5}) {
        const double at = (wall + side * thickness_ - path[i][0]) / (path[i + 1][0] - path[i][0]);
        const double fraction = std::clamp(at, 0.0, 1.0);
        if (!in_hole(interpolate(path[i], path[i + 1], fraction))) return Contact{i, fraction};
      }
    }
    return std::nullopt;
  }

  /// Crosses the wall, and holds any path to the contract.
  std::optional<Path> cross(decltype(&lazy_grid::ray_search) search, std::size_t planes,
                            const Probe& probe) const {
    const State start(space.dimension(), 0.123);
    State goal(space.dimension(), 0.2);
    goal[0] = 0.95;
    lazy_grid::Problem problem(space, *this, {start, goal}, probe.context());
    std::optional<Path> path = search(problem, planes);
    if (path) {
      CHECK((std::ranges::equal(path->front(), start) && std::ranges::equal(path->back(), goal)));
      CHECK_FALSE(check_path(path->states(), probe.context()));
    }
    return path;
  }

  Space space;
  mutable std::vector<State> asked;

 private:
  static constexpr double wall = 0.5071;

  bool in_hole(StateView state) const {
    return std::ranges::all_of(state.first(std::min<std::size_t>(state.size(), 3)).subspan(1),
                               [&](double x) { return std::abs(x - 0.85) < hole_ / 2; });
  }

  double thickness_;
  double hole_;
};

TEST_CASE("lazy_grid finds a hole that holds a node and says when there is none") {
  const auto search = GENERATE(&lazy_grid::ray_search, &lazy_grid::paper_search);
  CHECK(WallWithHole(2, 0.2, 0.03).cross(search, 41, Probe()));
  CHECK(WallWithHole(3, 0.1, 0.08).cross(search, 15, Probe()));
  CHECK_FALSE(WallWithHole(2, 0.2, 0).cross(search, 41, Probe()));
}

TEST_CASE("a failed proof sends lazy_grid round a wall that falls between its planes") {
  const auto search = GENERATE(&lazy_grid::ray_search, &lazy_grid::paper_search);
  const Probe probe;
  CHECK(WallWithHole(2, 1e-6, 0.05).cross(search, 41, probe));
  CHECK(probe.stat("motion_proofs") > 3);
  CHECK_FALSE(WallWithHole(2, 1e-6, 0).cross(search, 21, Probe()));
}

TEST_CASE("lazy_grid plans for more joints than 64 bits could number") {
  CHECK(WallWithHole(14, 0.1, 0.25).cross(lazy_grid::ray_search, 1023, Probe()));
  CHECK(WallWithHole(45, 0.1, 0.25).cross(lazy_grid::ray_search, 1023, Probe()));
  CHECK_THROWS_WITH(WallWithHole(45, 0.1, 0.25).cross(lazy_grid::paper_search, 255, Probe()),
                    Mentions("default mode"));
}

TEST_CASE("lazy_grid stops at its deadline and repeats for a seed") {
  const auto search = GENERATE(&lazy_grid::ray_search, &lazy_grid::paper_search);
  const Probe hurried(0.005);
  CHECK_THROWS_AS(WallWithHole(6, 0.1, 0).cross(search, 255, hurried), Error);
  CHECK(hurried.context().stop_reason() == Status::timeout);
  const WallWithHole wall(3, 0.1, 0.2);
  CHECK(wall.cross(search, 63, Probe(9, 7))->values == wall.cross(search, 63, Probe(9, 7))->values);
}

TEST_CASE("paper mode checks no state twice and begins from the outside") {
  const WallWithHole wall(2, 0.2, 0.03);
  const Probe probe;
  REQUIRE(wall.cross(lazy_grid::paper_search, 63, probe));
  CHECK(std::set(wall.asked.begin(), wall.asked.end()).size() == wall.asked.size());
  CHECK(probe.stat("collision_checks") == wall.asked.size());
  CHECK(probe.stat("refinements") > 0);
  CHECK(wall.asked[0][0] < 0.3);
  CHECK(wall.asked[1][0] > 0.7);
}

TEST_CASE("the first subgrid of six joints has 4096 nodes and gains the farthest plane") {
  const WallWithHole wall(6, 0, 0);
  const State start(6, 0.01);
  const State goal(6, 0.03);
  const Probe probe;
  lazy_grid::Planes planes({wall.space, wall, {start, goal}, probe.context()}, 255);
  std::size_t nodes = 1;
  for (const auto& axis : planes.axes) nodes *= axis.enabled.size();
  CHECK(nodes == 4096);
  REQUIRE(planes.refine());
  CHECK(planes.axes[3].values[planes.axes[3].enabled.back()] == 1);
}

TEST_CASE("a repaired tree of shortest paths equals a fresh one") {
  using namespace lazy_grid;
  const WallWithHole wall(3, 0, 0);
  const State start{0.1, 0.3, 0.5};
  const State goal{0.9, 0.6, 0.2};
  const Probe probe;
  Problem problem(wall.space, wall, {start, goal}, probe.context());
  const Planes planes(problem, 31);
  const auto length = [&](const std::vector<Coordinates>& nodes) {
    Path path{3};
    for (const Coordinates& node : nodes) planes.append_state(node, path.values);
    return wall.space.length(path);
  };
  PathTree repaired(planes, problem);
  std::vector<std::vector<Coordinates>> deletions;
  const auto erase = [](PathTree& tree, const std::vector<Coordinates>& nodes) {
    nodes.size() == 1 ? tree.delete_node(nodes[0]) : tree.delete_edge(nodes[0], nodes[1]);
  };
  for (auto path = repaired.candidate(); !path.empty(); path = repaired.candidate()) {
    PathTree fresh(planes, problem);
    for (const auto& deletion : deletions) erase(fresh, deletion);
    REQUIRE(length(path) == Approx(length(fresh.candidate())).epsilon(1e-5));
    const auto at = path.begin() + 1 + deletions.size() * 7 % (path.size() - 2);
    erase(repaired, deletions.emplace_back(at, at + 1 + deletions.size() % 2));
  }
  CHECK(deletions.size() > 30);
}

TEST_CASE("a continuous joint goes the short way round unless that is blocked") {
  constexpr double turn = 2 * std::numbers::pi;
  ArmCell cell(rod_robot("continuous"));
  cell.planner += GENERATE("", "\nmode = 'paper'");
  CHECK(cell.plan(State{3.1}, State{-3.1}).length == Approx(turn - 6.2));
  CHECK(cell.plan(State{20}, State{1}).length == Approx(19 - 3 * turn));
  cell.more = "[[map.object]]\nbox = [0.3, 0.002, 1]\nposition = [0.9, 0, 0]";
  CHECK(cell.plan(State{-0.5}, State{0.5}).length >= Approx(turn - 1));
}

TEST_CASE("lazy_grid folds an arm past a 2 mm plate") {
  ArmCell cell(two_rod_robot(), "[[map.object]]\nbox = [1, 0.002, 1]\nposition = [1.9, 0, 0]");
  cell.planner += GENERATE("", "\nmode = 'paper'");
  Oracle oracle(cell.robot());
  oracle.set_scene(cell.scene());
  // The start is outside a limit by a rounding error.
  const host::Result result = cell.plan(State{-7 - 3e-6, 0}, State{6.9, 0});
  REQUIRE(result.solved());
  CHECK_FALSE(oracle.collides(result.path));
  CHECK(cell.plan(State{1, 1}, State{1, 1}).solved());
  CHECK(cell.plan(State{1, 1}, State{1, 1 + 1e-9}).solved());
}

TEST_CASE("a hand is carried straight, and drawn back towards its arm's axis") {
  std::string robot = urdf_link("link0");
  for (int i = 1; i <= 7; ++i) {
    robot +=
        urdf_link(fmt::format("link{}", i), "sphere radius='0.01'") +
        urdf_joint(fmt::format("joint{}", i), "revolute", fmt::format("link{}", i - 1),
                   fmt::format("link{}", i),
                   fmt::format("<origin xyz='0 0 0.4'/><axis xyz='0 {} {}'/>", 1 - i % 2, i % 2));
  }
  ArmCell cell(robot);
  const Assembly links = cell.robot();
  const Space space = cell.space();
  const Arm arm(links, space);
  const lazy_grid::Hands hands(arm);
  REQUIRE(hands.size() == 1);

  const State state{0, 0.6, 0, 1.2, 0, 0.8, 0};
  State rates(7);
  hands.carry(0, state, {0, 0, 0.5}, 1, rates);
  State later = state;
  for (std::size_t j = 0; j < later.size(); ++j) later[j] += 1e-4 * rates[j];
  const Transform before = links.poses(state).back();
  const Transform after = links.poses(later).back();
  CHECK(norm(1e4 * (after.translation - before.translation) - Vector3{-1, 0, 0.5}) < 0.15);
  // The shoulder alone would turn the hand by about a radian for each metre.
  CHECK(1e4 * norm(after.rotate({0, 0, 1}) - before.rotate({0, 0, 1})) < 0.4);
}

TEST_CASE("lazy_grid plans for a disc on a map") {
  const TempDir folder;
  folder.write("rooms.map", movingai_text({"....#....#.",  //
                                           "....#....#.",  //
                                           "....#.##.#.",  //
                                           "......#..#."}));
  host::Pipeline pipeline(host::Config::parse("map.file = 'rooms.map'\nrobot.radius = 0.4\n"
                                              "planner = {plugin = 'lazy_grid', planes = 45}",
                                              folder.path())
                              .with(GENERATE("planner.mode=default", "planner.mode=paper")));
  CHECK(pipeline.plan({State{0, 0}, State{7, 3}}).solved());
  const host::Result walled = pipeline.plan({State{0, 0}, State{10, 3}});
  CHECK(walled.status == Status::no_path);
  CHECK_THAT(walled.message, Mentions("planes"));
}

}  // namespace
}  // namespace vernier::test
