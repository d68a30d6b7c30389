// Motions. The host checks each path as it comes, so a wrong path fails whichever check meets it.
#include "run/last_end.hpp"
#include "verify/trial.hpp"

namespace vernier::host {
namespace {

/// Lists the config's own queries, or else seeded ones. An arm's have poses as well as states.
std::vector<Query> motion_queries(Trial& trial, LocalRunner& runner, std::uint64_t seed) {
  std::vector<Query> queries;
  for (const QueryRecord& record : config_queries(runner.config().root()))
    queries.push_back(record.query);
  if (!queries.empty()) return queries;
  // The motion for `robot.escape` is not named by queries. These start beside the sample's wall.
  if (trial.plugin().name == escape_motion)
    return {{State{5, 5}, State{2, 3}}, {State{8, 6}, State{12, 6}}};
  queries = runner.world().random_queries(24, seed);
  const ToolArm* const arm = runner.world().arm();
  for (std::size_t i = 0; i < queries.size(); ++i) {
    Query& query = queries[i];
    query.motion = trial.plugin().name;
    // Most goals are near, since a motion may have no way round an obstacle.
    const State goal = interpolate(std::get<State>(query.start), std::get<State>(query.goal),
                                   i % 3 == 0 ? 1 : 0.1);
    query.goal = goal;
    if (arm == nullptr || i % 2 == 0) continue;
    query.goal = {};
    query.goals = {PoseGoals{{arm->named_pose(arm->tool(), goal).position}}};
  }
  return queries;
}

/// Returns the results of the queries that use the motion.
std::vector<Result> run_motions(Trial& trial, std::uint64_t seed) {
  const std::optional<ConfigNode> own = trial.own_config();
  const std::string& name = trial.plugin().name;
  ConfigNode config = own ? *own : trial.config(Drawing(12, "......@@........"));
  if (!own && name == escape_motion)
    assign(config, "robot", parse_toml("radius = 1.5\nescape = true", "verify", ".", Limits()));
  const auto runner = trial.runner(config);
  std::vector<Result> results;
  LastEnd last_end;
  for (const Query& given : motion_queries(trial, *runner, seed)) {
    const Query query = last_end.with_start(given).value_or(given);
    const Result result = runner->run(query, {});
    trial.beat();
    last_end.note(query, result, runner->has_made_changes());
    if (result.status == Status::plugin_error || result.status == Status::invalid_path) {
      fail(result.message +
           ". A path must be free, run from the exact start to a goal, and stay on any track from "
           "end to end");
    }
    if (query.motion == name || result.planner == name || result.stats.contains("escape_length"))
      results.push_back(result);
  }
  return results;
}

void check_motion_reloading(Trial& trial) {
  for (int round = 0; round < 3; ++round) {
    trial.reload();
    run_motions(trial, 0);
  }
}

void check_motion_paths(Trial& trial) {
  const std::vector<Result> results = run_motions(trial, trial.random()());
  if (std::ranges::none_of(results, &Result::solved))
    skip("it solved no query; give it some that it can with --config");
}

void check_motion_repeatable(Trial& trial) {
  if (trial.plugin().has(VERNIER_CLAIMS_UNREPEATABLE)) skip("it does not claim to be repeatable");
  const std::uint64_t seed = trial.random()();
  const auto is_same = [](const Result& a, const Result& b) {
    return a.status == Status::timeout || b.status == Status::timeout ||
           a.path.values == b.path.values;
  };
  if (!std::ranges::equal(run_motions(trial, seed), run_motions(trial, seed), is_same))
    fail(
        "two instances with one seed gave different paths. Take all randomness from "
        "context.seed(), or set `repeatable = false`");
}

}  // namespace

std::vector<Check> motion_checks(const Plugin& plugin) {
  if (plugin.kind != "motion") return {};
  return {{"reloading", check_motion_reloading},
          {"paths", check_motion_paths},
          {"repeatability", check_motion_repeatable}};
}

}  // namespace vernier::host
