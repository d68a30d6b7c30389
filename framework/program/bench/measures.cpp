#include "bench/measures.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>
#include <vernier/trajectory.hpp>

namespace vernier::host {
namespace {

/// Samples a path evenly and at each of its states, and then more finely around the nearest sample.
/// Returns infinity if the checker offers no distances, or there are no obstacles.
double clearance_of(const Path& path, const World& world) {
  constexpr double samples = 200;
  const auto distances = world.dependencies().checker.find<Distances>();
  if (!distances || path.empty()) return HUGE_VAL;
  const CallContext call(quiet_hooks());
  double least = HUGE_VAL;
  // A place is a state's index, plus a fraction of the motion after that state.
  double nearest = 0;
  double spacing = 1;
  const auto look = [&](double place, double step) {
    const auto i = static_cast<std::size_t>(place);
    const State state = interpolate(path[i], path[std::min(i + 1, path.size() - 1)],
                                    place - static_cast<double>(i));
    if (least == 0) return;
    for (const NearPair& pair : distances->nearest_pairs(
             {state.data(), 1, state.size()}, {.range = least, .most = 1}, call.context()))
      std::tie(least, nearest, spacing) = std::tuple(pair.distance, place, step);
  };
  const Space& space = world.space();
  const double length = std::max(space.length(path), 1e-300);
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const int count = 1 + static_cast<int>(samples * space.distance(path[i], path[i + 1]) / length);
    for (int k = 0; k < count; ++k) look(static_cast<double>(i) + 1.0 * k / count, 1.0 / count);
  }
  const auto last = static_cast<double>(path.size() - 1);
  look(last, 1);
  for (int round = 0; round < 8; ++round) {
    const double step = spacing /= 2;
    for (const double place : {nearest - step, nearest + step})
      look(std::clamp(place, 0.0, last), step);
  }
  return least;
}

double clearance_of(LocalRunner& runner, const Query& query, const Result& result) {
  if (query.steps.empty() || runner.world().grid() != nullptr)
    return clearance_of(result.path, runner.world());
  double least = HUGE_VAL;
  std::size_t step = 0;
  std::size_t first = 0;
  runner.visit_steps(query, result, [&](const Query& /*step*/, const World& world) {
    const std::size_t end = result.steps.at(step++).end;
    least = std::min(
        least, clearance_of(states_between(result.path, std::exchange(first, end), end), world));
  });
  return least;
}

}  // namespace

Result run_and_measure(LocalRunner& runner, const Query& query, std::optional<std::uint64_t> seed,
                       bool with_clearance) {
  CheckCounts& counts = *runner.own_world().parts().counts;
  counts.states = counts.motions = 0;
  Result result = runner.run(query, seed);
  // A plugin's own figure keeps its name.
  result.stats.emplace(states_checked, static_cast<double>(counts.states));
  result.stats.emplace("motions_checked", static_cast<double>(counts.motions));
  if (!result.solved()) return result;
  result.stats.emplace("first_path_s",
                       result.reports.empty() ? result.time_s : result.reports[0].time_s);
  if (!result.path.times.empty()) result.stats.emplace("duration_s", result.path.times.back());
  const double clearance = with_clearance ? clearance_of(runner, query, result) : HUGE_VAL;
  if (std::isfinite(clearance)) result.stats.emplace("clearance", clearance);
  return result;
}

}  // namespace vernier::host
