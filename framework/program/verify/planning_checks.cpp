// Planners, and searchers and stages inside a pipeline.
#include <fmt/format.h>

#include <cmath>
#include <ctime>
#include <thread>

#include "run/last_end.hpp"
#include "run/stage_chain.hpp"
#include "verify/trial.hpp"

namespace vernier::host {
namespace {

const Drawing& empty_room() {
  static const Drawing room(12, std::string(16, '.'));
  return room;
}

bool is_navigator(const Plugin& plugin) {
  return plugin.kind == "planner" && !plugin.offers(VERNIER_PLANNER_ID);
}

bool is_on_sample_map(const Trial& trial) {
  return trial.venue() == Venue::grid || trial.venue() == Venue::vehicle;
}

/// Every other query is moved off the centres of its cells.
std::vector<Query> queries_for(Trial& trial, LocalRunner& runner, std::size_t count,
                               bool centred = false) {
  std::vector<Query> queries = trial.random_queries(runner.world(), count, trial.random()());
  for (std::size_t i = 1; i < queries.size() && !centred && is_on_sample_map(trial); i += 2) {
    for (Endpoint* end : {&queries[i].start, &queries[i].goal}) {
      for (double& value : std::get<State>(*end))
        value += 0.8 * (random_unit(trial.random()) - 0.5);
    }
  }
  return queries;
}

Change random_change(Trial& trial, const Frame& frame, bool weighted) {
  const Point corner{trial.below(frame.width) + 0.0, trial.below(frame.height) + 0.0};
  const int kind = trial.below(weighted ? 4 : 2);
  return {corner,
          {corner.x + trial.below(4), corner.y + trial.below(4)},
          kind == 0   ? blocked
          : kind == 1 ? 1.0
                      : 1.0 + trial.below(9)};
}

/// Calls `judge(runner, query, result)` on random maps, half of them with costs where it takes
/// those.
template <class Judge>
void on_random_problems(Trial& trial, bool centred, Judge judge) {
  for (int round = 0; round < 8; ++round) {
    const auto runner = trial.runner(with_time_limit(trial.config(trial.random_map()), 0.25));
    const Grid* grid = runner->world().grid();
    for (int i = 0; i < 20 && grid && round % 2 == 1; ++i)
      runner->change({.changes = {random_change(trial, grid->frame(), true)}});
    for (const Query& query : queries_for(trial, *runner, 4, centred)) {
      const Result result = trial.run(*runner, query);
      if (result.status != Status::invalid_query) judge(*runner, query, result);
    }
  }
}

/// A long way round, in a square maze of so many cells a side.
std::pair<Drawing, Query> maze_problem(std::size_t side) {
  Drawing maze(side, std::string(side, '.'));
  for (std::size_t y = 7; y < side - 8; y += 8) {
    maze[y].replace(y % 16 == 7 ? 0 : 4, side - 4, side - 4, '@');
  }
  const auto size = static_cast<double>(side);
  return {maze, {State{1, 1}, State{size / 2, size - 2}}};
}

/// A large maze; for an arm, a goal that it cannot reach.
std::pair<Drawing, Query> hard_problem(const Trial& trial) {
  if (trial.is_for_arms()) return {empty_room(), {State{0.8, 0}, State{2.4, 0}}};
  return maze_problem(1000);
}

/// A StopTimer tells a plugin to stop, by its deadline or by a cancel, and judges how long it
/// takes.
class StopTimer {
 public:
  StopTimer(std::string kind, bool by_cancelling, double seconds_until_stop)
      : kind_(std::move(kind)),
        by_cancelling_(by_cancelling),
        seconds_until_stop_(seconds_until_stop) {}

  double time_limit() const { return by_cancelling_ ? 1000 : seconds_until_stop_; }
  const std::atomic<bool>* interrupt() const { return &interrupt_; }

  /// Fails unless `work` ends soon after it is told to.
  void require_prompt_stop(const std::function<void()>& work) {
    // Processor time gives a tight bound on a busy machine too; the clock catches a plugin that
    // sleeps. A cancel gets more, since its thread may wake late.
    const double most_processor_seconds = by_cancelling_ ? 0.5 : 0.2;
    constexpr double most_seconds = 1.5;
    interrupt_ = by_cancelling_ && seconds_until_stop_ == 0;
    const std::jthread canceller([this] {
      std::this_thread::sleep_for(std::chrono::duration<double>(seconds_until_stop_));
      interrupt_ = by_cancelling_;
    });
    const std::clock_t before = std::clock();
    const Stopwatch stopwatch;
    work();
    const double worked = static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
    if (worked <= most_processor_seconds && stopwatch.seconds() <= most_seconds) return;
    throw Verdict{Verdict::Kind::fail,
                  fmt::format("it went on for {:.2f} s past its {}. {}",
                              stopwatch.seconds() - seconds_until_stop_,
                              by_cancelling_ ? "cancellation" : "deadline", how_to_stop(kind_)),
                  true};
  }

 private:
  std::string kind_;
  bool by_cancelling_;
  double seconds_until_stop_;
  std::atomic<bool> interrupt_ = false;
};

/// A plugin is at its work after this many seconds, and has seldom finished.
constexpr double midway = 0.02;

void check_planner_stops(Trial& trial, bool by_cancelling) {
  const auto [map, query] = hard_problem(trial);
  StopTimer timer(trial.plugin().kind, by_cancelling, midway);
  const auto runner =
      trial.runner(with_time_limit(trial.config(map), timer.time_limit()), timer.interrupt());
  // The first query may set up memory, which cannot be cut short.
  if (!trial.is_for_arms() && !by_cancelling) trial.run(*runner, {State{1, 1}, State{3, 2}});
  Result result;
  timer.require_prompt_stop([&] { result = trial.run(*runner, query); });
  if (result.status == Status::no_path && result.time_s > midway &&
      trial.plugin().has(VERNIER_CLAIMS_OPTIMAL)) {
    fail("it reported no path when it was stopped; return the context's stop_reason instead");
  }
}

/// The stage is timed by itself, on a path that is planned beforehand. Behind a planner with the
/// same limit, it would run only on a machine that is quick enough to find the path in time.
void check_stage_stops(Trial& trial, bool by_cancelling) {
  const auto [map, query] = trial.is_for_arms()
                                ? std::pair(empty_room(), Query{State{-2, 0}, State{0.8, 0}})
                                : maze_problem(64);
  ConfigNode without_stage = with_time_limit(trial.config(map), 5);
  without_stage.erase("stage");
  const Result planned = trial.run(*trial.runner(without_stage), query);
  if (!planned.solved()) skip("no path was found to give it: " + planned.message);

  const auto runner = trial.runner(trial.config(map));
  const Endpoints ends{to_state(planned.path.front()), to_state(planned.path.back())};
  // A quick stage ends before `midway`, so it is also stopped before it begins.
  for (const double seconds_until_stop : {midway, 0.0}) {
    StopTimer timer(trial.plugin().kind, by_cancelling, seconds_until_stop);
    CallContext call(trial.hooks(), runner->seed(), timer.interrupt());
    const StageChain stage(*runner->profile().config, runner->world(), nullptr, call);
    timer.require_prompt_stop([&] {
      call.set_time_limit(timer.time_limit());
      try {
        Result result;
        stage.finish({planned.path, ends, trial.plugin()}, {}, call, result);
      } catch (const Error& error) {
        if (error.status() == Status::timeout || error.status() == Status::cancelled) return;
        fail(fmt::format("when it was stopped, {}", error.what()));
      }
    });
  }
}

void check_paths(Trial& trial) {
  const Query easy = trial.is_for_arms() ? Query{State{-2, 0}, State{-1, 0.5}}
                                         : Query{State{2, 3}, State{12.3, 8.1}};
  const Result plain = trial.run(*trial.runner(trial.config(empty_room())), easy);
  if (!plain.solved()) fail("it found no path where nothing is in the way: " + plain.message);
  on_random_problems(trial, false, [](LocalRunner&, const Query&, const Result&) {});
}

void check_empty_query(Trial& trial) {
  const auto runner = trial.runner(trial.config(empty_room()));
  const State start = trial.is_for_arms() ? State{-2, 0} : State{3.2, 3.1};
  for (const double step : {0.0, 0.1, 0.9}) {
    const Result result = trial.run(*runner, {start, State{start[0] + step, start[1]}});
    if (!result.solved()) {
      fail(fmt::format("a goal {} from the start is {}; return the straight path", step,
                       to_string(result.status)));
    }
  }
}

void check_impossible_query(Trial& trial) {
  // The wall's cells touch only at their corners.
  Drawing map(10, std::string(10, '.'));
  for (std::size_t i = 0; i < map.size(); ++i) map[i][9 - i] = '@';
  const Query query =
      trial.is_for_arms() ? hard_problem(trial).second : Query{State{2, 2}, State{7, 7}};
  const Result result = trial.run(*trial.runner(with_time_limit(trial.config(map), 0.25)), query);
  if (result.status != Status::no_path && result.status != Status::timeout) {
    fail("a goal behind a wall is " + to_string(result.status) +
         "; return no path, or stop at the deadline");
  }
}

void check_repeatable(Trial& trial) {
  if (trial.plugin().has(VERNIER_CLAIMS_UNREPEATABLE)) skip("it does not claim to be repeatable");
  constexpr double time_limit = 0.5;
  const ConfigNode config = with_time_limit(trial.config(trial.random_map()), time_limit);
  const auto first = trial.runner(config);
  const auto second = trial.runner(config);
  std::vector<Result> of_first;
  std::vector<Result> of_second;
  for (const Query& query : queries_for(trial, *first, 6)) {
    of_first.push_back(trial.run(*first, query));
    of_second.push_back(trial.run(*second, query));
  }
  require_same(of_first, of_second, time_limit);
}

void check_optimal(Trial& trial) {
  if (!trial.plugin().has(VERNIER_CLAIMS_OPTIMAL)) skip("it claims no optimality on grids");
  on_random_problems(
      trial, true, [](LocalRunner& runner, const Query& query, const Result& result) {
        const Grid& grid = *runner.world().grid();
        const auto cell = [](const Endpoint& end) {
          return Cell{static_cast<int>(std::get<State>(end)[0]),
                      static_cast<int>(std::get<State>(end)[1])};
        };
        GridGraph graph(grid, cell(query.goal));
        const double least =
            least_cost(graph, graph.node(cell(query.start)), graph.node(cell(query.goal)));
        if (result.status == Status::timeout ||
            (result.solved() && result.cost <= least * (1 + 1e-5)))
          return;
        fail(fmt::format(
            "it claims to be optimal, but gave {} where a path of cost {:.6g} exists. Fix "
            "the search, or drop "
            "the claim",
            result.solved() ? fmt::format("cost {:.6g}", result.cost) : "no path", least));
      });
}

void check_changes(Trial& trial) {
  const Plugin& plugin = trial.plugin();
  const bool must_agree =
      plugin.has(VERNIER_CLAIMS_INCREMENTAL) || plugin.has(VERNIER_CLAIMS_OPTIMAL);
  const double tolerance = plugin.has(VERNIER_CLAIMS_OPTIMAL) ? 1e-5 : 0.005;
  for (const bool weighted : {false, true}) {
    const ConfigNode config = with_time_limit(trial.config(trial.random_map()), 0.25);
    const auto runner = trial.runner(config);
    const Endpoint goal = queries_for(trial, *runner, 1).at(0).goal;
    std::vector<Change> so_far;
    for (Query& query : queries_for(trial, *runner, 12, true)) {
      query.goal = goal;
      query.changes = {random_change(trial, runner->world().grid()->frame(), weighted)};
      so_far.push_back(query.changes.front());
      const Result repaired = trial.run(*runner, query);
      if (!must_agree) continue;
      const Result fresh = trial.run(*trial.runner(config), {query.start, goal, so_far});
      if (repaired.status == Status::timeout || fresh.status == Status::timeout) continue;
      if (repaired.status == fresh.status &&
          std::abs(repaired.cost - fresh.cost) <= tolerance * fresh.cost)
        continue;
      fail(fmt::format(
          "after {} map changes it gave {} at cost {:.6g}, and a fresh instance {} at cost {:.6g}. "
          "Take in "
          "every box of the grid's change log, and the start's move, before each search",
          so_far.size(), to_string(repaired.status), repaired.cost, to_string(fresh.status),
          fresh.cost));
    }
  }
}

/// Of three goals, the nearest is behind a wall.
void check_goal_sets(Trial& trial) {
  if (!trial.plugin().offers(VERNIER_GOAL_SET_PLANNER_ID)) skip("it takes one goal at a time");
  Drawing map = empty_room();
  for (std::string& row : map) row[4] = '@';
  Query query{State{5, 1}};
  query.goals = {State{3, 1}, State{14, 10}, State{12, 3}};
  if (trial.is_for_arms())
    query = {.start = State{0.8, 0}, .goals = {State{2.4, 0}, State{-1, 0.5}}};
  const Result result = trial.run(*trial.runner(trial.config(map)), query);
  if (!result.solved())
    fail("it reached no goal of a set whose first is out of reach: " + result.message);
}

/// A point on a grid has no limit on its speed, so this tries an arm, or the user's own robot.
void check_trajectories(Trial& trial) {
  const auto runner = trial.runner(with_time_limit(trial.config(empty_room()), 0.25));
  bool is_timed = false;
  for (const Query& query : queries_for(trial, *runner, 12)) {
    const Result result = trial.run(*runner, query);
    is_timed = is_timed || !result.path.times.empty();
    if (result.solved() && !is_timed) break;
  }
  if (!is_timed) skip("it gave no trajectory");
}

/// Tries the config's own queries, one with no motion, and some random ones.
void check_own_paths(Trial& trial) {
  const auto runner = trial.runner(with_time_limit(trial.config(empty_room()), 0.5));
  std::vector<Query> queries = queries_for(trial, *runner, 8);
  queries[0].goal = queries[0].start;
  for (const QueryRecord& record : config_queries(runner->config().root()))
    queries.push_back(record.query);
  LastEnd last_end;
  for (const Query& given : queries) {
    const Query query = last_end.with_start(given).value_or(given);
    last_end.note(query, trial.run(*runner, query), runner->has_made_changes());
  }
}

void check_reloading(Trial& trial) {
  for (int round = 0; round < 3; ++round) {
    trial.reload();
    const auto runner = trial.runner(with_time_limit(trial.config(empty_room()), 0.25));
    trial.run(*runner, queries_for(trial, *runner, 1).at(0));
  }
}

}  // namespace

std::vector<Check> planning_checks(const Plugin& plugin, Venue venue) {
  const bool searches = plugin.kind == "searcher" && (plugin.offers(VERNIER_GRAPH_SEARCHER_ID) ||
                                                      plugin.offers(VERNIER_GRID_SEARCHER_ID));
  if (plugin.kind != "planner" && plugin.kind != "stage" && !searches) return {};
  const bool is_sample = venue != Venue::own;
  // The host stops a navigator between its steps.
  const bool gives_paths = !is_navigator(plugin);
  const bool finds_paths = plugin.kind != "stage";
  const bool is_on_map = venue == Venue::grid || venue == Venue::vehicle;
  const auto check_stops = finds_paths ? check_planner_stops : check_stage_stops;
  std::vector<Check> checks;
  const auto add = [&](bool applies, const char* name, std::function<void(Trial&)> run) {
    if (applies) checks.push_back({name, std::move(run)});
  };
  add(true, "reloading", check_reloading);
  add(is_sample && gives_paths, "deadline", [=](Trial& trial) { check_stops(trial, false); });
  add(is_sample, "cancellation", [=](Trial& trial) { check_stops(trial, true); });
  add(true, "paths", is_sample ? check_paths : check_own_paths);
  add(is_sample, "empty_query", check_empty_query);
  add(true, "repeatability", check_repeatable);
  add(!is_on_map && gives_paths && !searches, "trajectories", check_trajectories);
  add(is_sample && finds_paths, "impossible_query", check_impossible_query);
  add(is_on_map && finds_paths && gives_paths, "optimality", check_optimal);
  add(is_on_map && finds_paths && gives_paths, "repair", check_changes);
  add(is_sample && finds_paths && gives_paths, "goal_sets", check_goal_sets);
  return checks;
}

}  // namespace vernier::host
