// Motions and job planners. The host checks each path as it comes, so a wrong path fails whichever
// check meets it.
#include "run/last_end.hpp"
#include "verify/trial.hpp"

namespace vernier::host {
namespace {

/// Tells whether the host calls the plugin only for queries that have steps.
bool is_for_jobs(const Plugin& plugin) { return !plugin.offers(VERNIER_MOTION_GENERATOR_ID); }

/// Makes a job of each three queries. It starts where the first does, and passes all their goals.
std::vector<Query> as_jobs(const std::vector<Query>& queries) {
  std::vector<Query> jobs;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (i % 3 == 0) jobs.push_back({.start = queries[i].start});
    jobs.back().steps.push_back({.goal = queries[i].goal, .goals = queries[i].goals, .blend = 0.1});
  }
  return jobs;
}

/// A motion may need more than a goal: a point on its way, or a tool path.
enum class Form { goal, via, through };

/// Lists the config's own queries, or else seeded ones. An arm's have poses as well as states.
std::vector<Query> motion_queries(Trial& trial, LocalRunner& runner, std::uint64_t seed,
                                  Form form) {
  std::vector<Query> queries;
  for (const QueryRecord& record : config_queries(runner.config().root()))
    queries.push_back(record.query);
  if (!queries.empty()) return queries;
  // The motion for `robot.escape` is not named by queries. These start beside the sample's wall.
  if (trial.plugin().name == escape_motion)
    return {{State{5, 5}, State{2, 3}}, {State{8, 6}, State{12, 6}}};
  queries = trial.random_queries(runner.world(), 24, seed);
  const ToolArm* const arm = runner.world().arm();
  for (std::size_t i = 0; i < queries.size(); ++i) {
    Query& query = queries[i];
    query.motion = trial.plugin().name;
    // Most goals are near, since a motion may have no way round an obstacle.
    const State goal = interpolate(std::get<State>(query.start), std::get<State>(query.goal),
                                   i % 3 == 0 ? 1 : 0.1);
    query.goal = goal;
    if (arm == nullptr || (i % 2 == 0 && form == Form::goal)) continue;
    const auto place = [&](double share) {
      const State state = interpolate(std::get<State>(query.start), goal, share);
      return PoseGoal{arm->named_pose(arm->tool(), state).position};
    };
    query.goal = {};
    if (form == Form::via) query.via = place(0.5);
    if (form == Form::through) {
      query.through = {{place(0.5), place(1)}};
    } else {
      query.goals = {PoseGoals{place(1)}};
    }
  }
  return is_for_jobs(trial.plugin()) ? as_jobs(queries) : queries;
}

ConfigNode motion_config(Trial& trial) {
  const Plugin& plugin = trial.plugin();
  const auto setting = [](const char* toml) { return parse_toml(toml, "verify", ".", Limits()); };
  ConfigNode config = trial.config(Drawing(12, "......@@........"));
  if (trial.venue() == Venue::own) return config;
  if (plugin.name == escape_motion) assign(config, "robot", setting("radius = 1.5\nescape = true"));
  if (is_for_jobs(plugin))
    assign(config, "stage", setting("plugin = 'retime'\nmax_velocity = 1\nmax_acceleration = 2"));
  // Some of the samples' goals are out of reach, and would use up a longer limit.
  return with_time_limit(config, 0.5);
}

/// Returns the results of the queries that use the plugin.
std::vector<Result> run_motions(Trial& trial, std::uint64_t seed, Form form) {
  const std::string& name = trial.plugin().name;
  const auto runner = trial.runner(motion_config(trial));
  std::vector<Result> results;
  LastEnd last_end;
  for (const Query& given : motion_queries(trial, *runner, seed, form)) {
    const Query query = last_end.with_start(given).value_or(given);
    const Result result = runner->run(query, {});
    trial.beat();
    last_end.note(query, result, runner->has_made_changes());
    if (result.status == Status::plugin_error || result.status == Status::invalid_path) {
      fail(result.message +
           ". A path must be free, run from the exact start to a goal, and stay on any track from "
           "end to end");
    }
    const bool is_used = is_for_jobs(trial.plugin())
                             ? !query.steps.empty()
                             : query.motion == name || result.planner == name ||
                                   std::ranges::count(query.steps, name, &Query::motion) > 0 ||
                                   result.stats.contains("escape_length");
    if (is_used) results.push_back(result);
  }
  return results;
}

/// Does the same for the first form of query of which the plugin solves any.
std::vector<Result> run_motions(Trial& trial, std::uint64_t seed) {
  std::vector<Result> results;
  for (const Form form : {Form::goal, Form::via, Form::through}) {
    results = run_motions(trial, seed, form);
    if (trial.venue() == Venue::own || std::ranges::any_of(results, &Result::solved)) break;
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
  const std::vector<Result> first = run_motions(trial, seed);
  const std::vector<Result> second = run_motions(trial, seed);
  require_same(first, second, trial.runner(motion_config(trial))->time_limit());
}

}  // namespace

std::vector<Check> motion_checks(const Plugin& plugin) {
  if (plugin.kind != "motion" && plugin.kind != "job") return {};
  return {{"reloading", check_motion_reloading},
          {"paths", check_motion_paths},
          {"repeatability", check_motion_repeatable}};
}

}  // namespace vernier::host
