// Distances, clearance and moving starts on a map of cells, judged by sampling the outlines.
#include <vernier/trajectory.hpp>

#include "support/catch.hpp"
#include "support/controller.hpp"

namespace vernier::test {
namespace {

/// It is 6 m by 4 m, with a block from (2.5, 0) to (3.5, 2) before the map is turned.
CostGrid room(double yaw = 0) {
  const Frame frame{.width = 120, .height = 80, .step_x = 0.05, .step_y = 0.05, .yaw = yaw};
  CostGrid grid(frame, std::vector<float>(frame.cell_count(), 1));
  grid.set({50, 0, 70, 40}, blocked);
  return grid;
}

double distance_to_block(double x, double y) {
  return std::hypot(std::max(std::abs(x - 3) - 0.5, 0.0), std::max(y - 2, 0.0));
}

host::Pipeline in_room(const std::string& toml, double yaw = 0) {
  return host::Pipeline(host::Config::parse(toml).with_map(room(yaw)), [](const std::string&) {});
}

TEST_CASE("a disc and a polygon know their distance from blocked cells, and its gradient") {
  const bool is_disc = GENERATE(true, false);
  const double turn = GENERATE(0.0, 0.6);
  host::Pipeline pipeline = in_room(is_disc ? "planner = 'grid_search'\nrobot.radius = 0.2"
                                            : "planner = 'hybrid_astar'\nrobot.footprint = [[0.4, "
                                              "0.1], [-0.2, 0.1], [-0.2, -0.1], [0.4, -0.1]]",
                                    turn);
  for (const State& local : {State{1.9, 1.2, 0.3}, State{2.2, 2.4, -0.9}, State{3.7, 2.5, 2.5}}) {
    double expected = distance_to_block(local[0], local[1]) - 0.2;
    for (int i = 0; i <= 600 && !is_disc; ++i) {
      if (i == 0) expected = no_limit;
      for (const auto& [u, v] : {std::pair(i / 1e3 - 0.2, 0.1),
                                 {i / 1e3 - 0.2, -0.1},
                                 {0.4, i / 3e3 - 0.1},
                                 {-0.2, i / 3e3 - 0.1}}) {
        expected =
            std::min(expected,
                     distance_to_block(local[0] + u * std::cos(local[2]) - v * std::sin(local[2]),
                                       local[1] + u * std::sin(local[2]) + v * std::cos(local[2])));
      }
    }
    State state{local[0] * std::cos(turn) - local[1] * std::sin(turn),
                local[0] * std::sin(turn) + local[1] * std::cos(turn), local[2] + turn};
    state.resize(is_disc ? 2 : 3);
    const auto nearest = [&](const State& at) {
      return pipeline.nearest_pairs({at.data(), 1, at.size()}, {.most = 1}).at(0);
    };
    const NearPair pair = nearest(state);
    CHECK(pair.distance == Approx(expected).margin(1e-5));
    CHECK(std::hypot(pair.points[0][0] - pair.points[1][0],
                     pair.points[0][1] - pair.points[1][1]) == Approx(pair.distance));
    for (std::size_t j = 0; j < state.size(); ++j) {
      State moved = state;
      moved[j] += 1e-5;
      CHECK(pair.gradient[j] ==
            Approx((nearest(moved).distance - pair.distance) / 1e-5).margin(1e-3));
    }
  }
}

TEST_CASE("a disc that overlaps a cell's corner is moved clear of it") {
  const std::string planner = GENERATE("grid_search", "cfa_star");
  host::Pipeline pipeline = in_room("planner = '" + planner +
                                    "'\nrobot.radius = 0.3\nstage = [{plugin = 'shortcut'}, "
                                    "{plugin = 'clearance', distance = 0.3}]");
  const State overlapping{2.21, 1};
  CHECK(pipeline.nearest_pairs({overlapping.data(), 1, 2}, {}).at(0).gradient == State{-1, 0});
  CHECK(pipeline.plan({State{1, 0.5}, State{5, 0.5}}).stats.at("least_clearance") > 0.28);
}

TEST_CASE("a moving disc joins on, and keeps its distance round a corner") {
  const auto [keys, jerk] = GENERATE(std::pair{"", no_limit}, std::pair{", max_jerk = 10", 10.0});
  host::Pipeline pipeline = in_room(
      fmt::format("planner = 'grid_search'\nrobot.radius = 0.2\nstage = [{{plugin = 'shortcut'}}, "
                  "{{plugin = 'clearance', distance = 0.3}}, {{plugin = 'retime'{}}}]",
                  keys));
  const State velocity{0.3, 0.8};
  const State acceleration{0.5, 0};
  const host::Result result = pipeline.plan({.start = State{1, 0.5},
                                             .goal = State{5, 0.5},
                                             .start_velocity = velocity,
                                             .start_acceleration = acceleration});
  REQUIRE(result.message.empty());
  const Controller controller(result.path);
  CHECK(controller.fault({State(2, 1), State(2, 1), State(2, jerk)}, true, velocity,
                         acceleration) == no_fault);
  CHECK(!result.stats.contains("braking_time"));
  const Path played = controller.states(8);
  for (std::size_t i = 0; i < played.size(); ++i)
    REQUIRE(distance_to_block(played[i][0], played[i][1]) > 0.2 + 0.27);
}

}  // namespace
}  // namespace vernier::test
