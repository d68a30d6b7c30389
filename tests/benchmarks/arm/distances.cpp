// The checker's distances against plain FCL's, and its gradients against finite differences.
#include <fmt/format.h>

#include "arm/oracle.hpp"
#include "experiments.hpp"
#include "support/controller.hpp"

namespace vernier::test {
namespace {

struct DistanceTally {
  std::size_t states = 0;
  std::size_t touching = 0;
  std::size_t differing = 0;
  std::size_t kinks = 0;
  std::size_t wrong_gradients = 0;
  double worst = 0;
  double own_seconds = 0;
  double plain_seconds = 0;
};

/// At a kink, where two features are equally near, the gradient lies between the slopes of its
/// sides.
void check_gradient(const Distances& distances, State state, const NearPair& pair,
                    DistanceTally& tally) {
  constexpr double step = 1e-5;
  constexpr double tolerance = 1e-3;
  const std::size_t j = tally.states % state.size();
  const Probe probe;
  std::array<double, 2> slopes{};
  for (const int side : {0, 1}) {
    State moved = state;
    moved[j] += side == 0 ? -step : step;
    const double there =
        distances.nearest_pairs({moved.data(), 1, moved.size()}, {.most = 1}, probe.context())
            .at(0)
            .distance;
    slopes[side] = (there - pair.distance) / (moved[j] - state[j]);
  }
  const auto [low, high] = std::minmax(slopes[0], slopes[1]);
  tally.kinks += high - low > tolerance ? 1 : 0;
  tally.wrong_gradients +=
      pair.gradient[j] < low - tolerance || pair.gradient[j] > high + tolerance ? 1 : 0;
}

void compare_in(const ArmProblem& problem, std::size_t count, Oracle& oracle,
                DistanceTally& tally) {
  const Loaded loaded(problem);
  const auto distances = loaded.plugins.checker().find<Distances>();
  oracle.set_scene(loaded.plugins.map().find<Geometry>()->assembly());
  std::mt19937 random(tally.states);
  Path states;
  for (std::size_t i = 0; i < count; ++i) states.add(random_state(loaded.space, random));
  const Probe probe;
  std::vector<NearPair> pairs;
  tally.own_seconds += seconds_of(
      [&] { pairs = distances->nearest_pairs(states.states(), {.most = 1}, probe.context()); });
  std::vector<double> plain(count);
  tally.plain_seconds += seconds_of([&] {
    for (std::size_t i = 0; i < count; ++i) plain[i] = oracle.distance(states[i], no_limit);
  });
  for (const NearPair& pair : pairs) {
    ++tally.states;
    const double difference = std::abs(pair.distance - plain[pair.state]);
    tally.worst = std::max(tally.worst, difference);
    tally.differing += difference > 1e-6 ? 1 : 0;
    if (difference > 1e-6 && tally.differing <= 5) {
      fmt::print("  {}: '{}' and '{}' are {:.9f} apart, and for FCL {:.9f}\n", problem.name,
                 pair.bodies[0], pair.bodies[1], pair.distance, plain[pair.state]);
    }
    tally.touching += pair.distance == 0 ? 1 : 0;
    const StateView state = states[pair.state];
    if (pair.distance > 1e-4) check_gradient(*distances, {state.begin(), state.end()}, pair, tally);
  }
}

void compare_on(const std::string& name, const std::vector<ArmProblem>& problems,
                std::size_t count) {
  const Loaded first(problems[0]);
  Oracle oracle(first.plugins.robot().find<Geometry>()->assembly());
  DistanceTally tally;
  for (const ArmProblem& problem : problems)
    compare_in(problem, (count - 1) / problems.size() + 1, oracle, tally);
  fmt::print("{:14}{:8}{:10}{:11}{:10.1e}{:8}{:7}{:9.1f}{:9.1f}\n", name, tally.states,
             tally.touching, tally.differing, tally.worst, tally.kinks, tally.wrong_gradients,
             1e6 * tally.own_seconds / static_cast<double>(tally.states),
             tally.plain_seconds / tally.own_seconds);
  std::fflush(stdout);
}

}  // namespace

void compare_distances(const Scope& scope) {
  const std::size_t count = scope.full ? 40000 : 2000;
  fmt::print("{:14}{:>8}{:>10}{:>11}{:>10}{:>8}{:>7}{:>9}{:>9}\n", "", "states", "touching",
             "over 1e-6", "worst", "kinks", "wrong", "us each", "FCL/ours");
  for (const std::string& robot : scope.robots) {
    if (robot == "irb4400") continue;
    compare_on(robot, mbm_problems(robot, 49, 50), count);
    if (robot == "panda") compare_on("panda, meshes", mesh_scene_problems(), count / 2);
  }
}

}  // namespace vernier::test
