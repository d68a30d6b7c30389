#include <future>
#include <numbers>

#include "arm/cell.hpp"

namespace vernier::test {
namespace {

/// The arm must fold to pass a plate that sampling easily misses.
struct OmplCell : ArmCell {
  explicit OmplCell(const std::string& keys)
      : ArmCell(two_rod_robot(), "[[map.object]]\nbox = [1, 0.002, 1]\nposition = [1.9, 0, 0]") {
    planner = "plugin = 'ompl'\n" + keys;
  }
  host::Result cross() const { return plan(State{-1, 0}, State{1, 0}); }
};

TEST_CASE("each OMPL algorithm returns a path that is free", "[slow]") {
  const std::string name =
      GENERATE("RRTConnect", "RRT", "BiTRRT", "BiEST", "LazyPRM", "PRM", "RRTstar", "BITstar");
  const bool anytime = name.ends_with("star");
  OmplCell cell(fmt::format("algorithm = '{}'\ntime_limit = {}", name, anytime ? 2 : 20));
  Oracle oracle(cell.robot());
  oracle.set_scene(cell.scene());
  const host::Result result = cell.cross();
  INFO(name << ": " << result.message);
  REQUIRE(result.solved());
  CHECK_FALSE(oracle.collides(result.path));
}

TEST_CASE("a sampled motion that fails its proof is planned again") {
  const host::Result result = OmplCell("resolution = 0.5\nrange = 0.3").cross();
  REQUIRE(result.solved());
  CHECK(result.stats.at("repairs") >= 1);
}

TEST_CASE("OMPL's parameters are checked and passed on") {
  CHECK_THAT(OmplCell("rnage = 1").refusal(), Mentions("rnage") && Mentions("range"));
  CHECK_THAT(OmplCell("range = -1").refusal(), Mentions("from 0"));
  CHECK_THAT(OmplCell("range = true").refusal(), Mentions("expected a number"));
  CHECK_THAT(OmplCell("intermediate_states = 'no'").refusal(), Mentions("true or false"));
  CHECK_THAT(OmplCell("algorithm = 'PRM'\nmax_nearest_neighbors = 9.5").refusal(),
             Mentions("whole"));
  const host::Result result = OmplCell("range = 0.1\nintermediate_states = false").cross();
  REQUIRE(result.solved());
  CHECK(result.length <= 0.1001 * static_cast<double>(result.path.size()));
}

TEST_CASE("OMPL's parameters may lie outside the ranges that it suggests") {
  const std::string keys = GENERATE(
      "algorithm = 'PRM'\nmax_nearest_neighbors = 5",
      "algorithm = 'PRM'\nmax_nearest_neighbors = 2000", "range = 20000",
      "algorithm = 'BiTRRT'\ntemp_change_factor = 2",
      "algorithm = 'RRTstar'\nrewire_factor = 2.5\nnumber_sampling_attempts = 1\ntime_limit = 0.5",
      "algorithm = 'BITstar'\nrewire_factor = 0.9\ntime_limit = 0.5");
  CAPTURE(keys);
  ArmCell cell(rod_robot());
  cell.planner = "plugin = 'ompl'\n" + keys;
  REQUIRE(cell.refusal().empty());
  CHECK(cell.plan(State{0}, State{1}).solved());
}

TEST_CASE("values that OMPL cannot work with are refused") {
  const auto refusal_of = [](const std::string& algorithm, const std::string& key) {
    return OmplCell(fmt::format("algorithm = '{}'\n{}", algorithm, key)).refusal();
  };
  for (const std::string count : {"-1", "0", "2.5", "4294967297"}) {
    CHECK_THAT(refusal_of("PRM", "max_nearest_neighbors = " + count),
               Mentions("whole number from 1"));
    CHECK_THAT(refusal_of("BITstar", "samples_per_batch = " + count),
               Mentions("whole number from 1"));
  }
  CHECK_THAT(refusal_of("RRT", "goal_bias = 1.5"), Mentions("from 0 to 1,"));
  CHECK_THAT(refusal_of("RRTstar", "rewire_factor = 0"), Mentions("from 0.001"));
  CHECK_THAT(refusal_of("BiTRRT", "temp_change_factor = 1000"), Mentions("to 700"));
}

TEST_CASE("LazyPRM uses its number of neighbours with or without a range") {
  const std::string range = GENERATE("", "range = 3");
  const auto path_with = [&](int neighbours) {
    const host::Result result =
        OmplCell(
            fmt::format("algorithm = 'LazyPRM'\nmax_nearest_neighbors = {}\n{}", neighbours, range))
            .cross();
    REQUIRE(result.solved());
    return result.path.values;
  };
  CHECK(path_with(3) != path_with(50));
}

TEST_CASE("OMPL keeps the time limit with a tiny range") {
  CHECK(OmplCell("range = 1e-9\ntime_limit = 0.1").cross().status == Status::timeout);
}

TEST_CASE("OMPL takes a continuous joint the long way when the short way is blocked") {
  ArmCell cell(rod_robot("continuous"), "[[map.object]]\nsphere = 0.2\nposition = [0.9, 0, 0]");
  cell.planner = "plugin = 'ompl'";
  const host::Result result = cell.plan(State{-0.5}, State{0.5});
  REQUIRE(result.solved());
  CHECK(result.path.back()[0] == Approx(0.5 - 2 * std::numbers::pi));
}

TEST_CASE("a process that used OMPL prints only results and exits cleanly") {
  const Outcome outcome = shell("vernier plan --json --set planner.plugin=ompl '" +
                                source_file("configs/press_brake.toml") + "'");
  CHECK(outcome.exit_code == 0);
  CHECK(std::ranges::count(outcome.out, '\n') == 8);
  CHECK(outcome.err.empty());
}

TEST_CASE("OMPL repeats for a seed beside other instances", "[threads]") {
  const OmplCell cell("range = 0.3");
  const std::vector<double> alone = cell.cross().path.values;
  auto other = std::async(std::launch::async, [&] { return cell.cross().path.values; });
  CHECK(cell.cross().path.values == alone);
  CHECK(other.get() == alone);
}

}  // namespace
}  // namespace vernier::test
