#include "exhaustive_job.hpp"

#include <numbers>
#include <queue>

#include "experiments.hpp"

namespace vernier::test {
namespace {

constexpr std::size_t most_postures = 32;
constexpr double most_seconds = 10;
constexpr double whole_turn = 2 * std::numbers::pi;

/// A Visit is one way to go down to a spot and up again.
struct Visit {
  /// The path holds the states of both lines.
  Path path;
  double seconds = 0;

  State first() const { return {path.front().begin(), path.front().end()}; }
  State last() const { return {path.back().begin(), path.back().end()}; }
};

/// Returns every state within the limits that differs from `posture` by whole turns, or not at all.
std::vector<State> whole_turns(const Space& space, const State& posture) {
  std::vector<State> states{posture};
  for (std::size_t j = 0; j < posture.size(); ++j) {
    for (std::size_t i = 0, count = states.size(); i < count; ++i) {
      for (const int turns : {-2, -1, 1, 2}) {
        State state = states[i];
        state[j] += turns * whole_turn;
        if (space.joints[j].lower <= state[j] && state[j] <= space.joints[j].upper)
          states.push_back(state);
      }
    }
  }
  return states;
}

/// Moves a visit by whole turns to begin at `first`. Returns nullopt if it then leaves the limits.
std::optional<Visit> turned(const Space& space, Visit visit, const State& first) {
  const State old_first = visit.first();
  for (std::size_t i = 0; i < visit.path.values.size(); ++i) {
    const std::size_t j = i % first.size();
    const double value = visit.path.values[i] += first[j] - old_first[j];
    if (value < space.joints[j].lower || value > space.joints[j].upper) return std::nullopt;
  }
  return visit;
}

/// No motion from rest to rest is faster than its slowest joint would be alone.
double least_seconds(const Controller::Limits& limits, StateView from, StateView to) {
  double seconds = 0;
  for (std::size_t j = 0; j < from.size(); ++j) {
    const double distance = std::abs(to[j] - from[j]);
    const double v = limits[0][j];
    const double a = limits[1][j];
    seconds = std::max(seconds,
                       distance > v * v / a ? distance / v + v / a : 2 * std::sqrt(distance / a));
  }
  return seconds;
}

/// Returns the duration of the planned motion, or infinity if there is none.
double planned_seconds(host::Pipeline& pipeline, const State& from, const State& to) {
  const host::Result result = pipeline.plan({from, to});
  return result.solved() ? cycle_time(result) : no_limit;
}

/// The job has three scenes: before the pick, during the carry, and after the place. Each has its
/// own pipeline, which serves every posture, since a half turn leaves the box the same.
class Search {
 public:
  Search(const JobRobot& robot, const PickAndPlace& problem)
      : space_(robot.space),
        limits_(problem.cell.limits),
        steps_(problem.job.steps),
        start_(std::get<State>(problem.job.start)) {
    const host::Config config = problem.cell.config.with("planner.time_limit=0.2");
    scenes_.reserve(3);
    for (int i = 0; i < 3; ++i) scenes_.emplace_back(config, ignore_warning);
  }

  /// A choice is a pick and a place. Its time begins as a lower bound, and rises as its two free
  /// motions are planned. The search always works on the choice with the least time.
  ExhaustiveResult run() {
    const std::vector<Visit> picks = visits(0);
    if (picks.empty()) return {};
    const std::vector<Visit> places = visits(1);
    std::vector<std::optional<double>> approaches(picks.size());
    const auto bound = [&](std::size_t pick, std::size_t place) {
      return approaches[pick].value_or(least_seconds(limits_, start_, picks[pick].path.front())) +
             picks[pick].seconds +
             least_seconds(limits_, picks[pick].path.back(), places[place].path.front()) +
             places[place].seconds;
    };
    using Choice = std::tuple<double, std::size_t, std::size_t>;
    std::priority_queue<Choice, std::vector<Choice>, std::greater<>> choices;
    for (std::size_t pick = 0; pick < picks.size(); ++pick) {
      for (std::size_t place = 0; place < places.size(); ++place)
        choices.emplace(bound(pick, place), pick, place);
    }
    double best = no_limit;
    const double deadline = wall_seconds() + most_seconds;
    while (!choices.empty() && std::get<0>(choices.top()) < best) {
      if (wall_seconds() > deadline) return {best, true};
      const auto [seconds, pick, place] = choices.top();
      choices.pop();
      if (!approaches[pick])
        approaches[pick] = planned_seconds(scenes_[0], start_, picks[pick].first());
      if (const double raised = bound(pick, place); raised > seconds) {
        choices.emplace(raised, pick, place);
        continue;
      }
      const double carry = planned_seconds(scenes_[1], picks[pick].last(), places[place].first());
      best =
          std::min(best, *approaches[pick] + picks[pick].seconds + carry + places[place].seconds);
    }
    return {best};
  }

 private:
  /// Returns every way to visit the pick, which is spot 0, or the place, which is spot 1.
  std::vector<Visit> visits(std::size_t spot) {
    std::vector<Visit> all;
    for (const host::AnyGoal& goal : steps_[3 * spot].goals) {
      for (const State& posture : scenes_[spot].inverse_kinematics(std::get<host::PoseGoals>(goal),
                                                                   start_, most_postures)) {
        if (!is_free(scenes_[spot], posture)) continue;
        // Whole turns change neither the lines' collisions nor their times.
        std::optional<Visit> known;
        for (const State& state : whole_turns(space_, posture)) {
          if (!known) known = follow(spot, state);
          if (const auto visit = known ? turned(space_, *known, state) : std::nullopt)
            all.push_back(*visit);
        }
      }
    }
    return all;
  }

  std::optional<Visit> follow(std::size_t spot, const State& above) {
    Visit visit;
    visit.path.add(above);
    for (std::size_t line = 0; line < 2; ++line) {
      const host::Query& step = steps_[3 * spot + 1 + line];
      if (line == 1 && changes_made_ == spot) {
        // The first posture to reach the spot makes the change in all the later scenes.
        for (std::size_t later = spot + 1; later < scenes_.size(); ++later) {
          scenes_[later].make_changes(
              {.start = visit.last(), .scene_changes = step.scene_changes, .hold = step.hold});
        }
        ++changes_made_;
      }
      const host::Result result =
          scenes_[spot + line].plan({.start = visit.last(), .goals = step.goals, .linear = true});
      if (!result.solved()) return std::nullopt;
      for (std::size_t i = 1; i < result.path.size(); ++i) visit.path.add(result.path[i]);
      visit.seconds += cycle_time(result);
    }
    return visit;
  }

  const Space& space_;
  const Controller::Limits& limits_;
  const std::vector<host::Query>& steps_;
  State start_;
  std::vector<host::Pipeline> scenes_;
  std::size_t changes_made_ = 0;
};

}  // namespace

ExhaustiveResult search_exhaustively(const JobRobot& robot, const PickAndPlace& problem) {
  return Search(robot, problem).run();
}

}  // namespace vernier::test
