// The prefilter against plain FCL: the same answers, and how much sooner.
#include <fmt/format.h>

#include <array>

#include "experiments.hpp"
#include "planners/lazy_grid/ray_search.hpp"

namespace vernier::test {
namespace {

/// Keeps each batch that a planner asks about.
class Recorder final : public Checker {
 public:
  explicit Recorder(const Checker& inner) : inner_(inner) {}

  std::size_t first_blocked(States states, Context context) const override {
    batches.push_back(
        {states.dimension, {states.values, states.values + states.count * states.dimension}});
    return inner_.first_blocked(states, context);
  }
  std::optional<Contact> check_path(States path, Context context) const override {
    return inner_.check_path(path, context);
  }

  mutable std::vector<Path> batches;

 private:
  const Checker& inner_;
};

/// CPU seconds, and the states that had to be decided.
struct Effort {
  double seconds = 0;
  double states = 0;

  void add(const Checker& checker, const std::vector<Path>& batches) {
    const Probe probe;
    const double begin = cpu_seconds();
    for (const Path& batch : batches) {
      const std::size_t first = checker.first_blocked(batch.states(), probe.context());
      states += static_cast<double>(std::min(first + 1, batch.size()));
    }
    seconds += cpu_seconds() - begin;
  }
  double microseconds_each() const { return 1e6 * seconds / states; }
};

}  // namespace

void compare_checkers(const Scope& scope) {
  const std::size_t total = scope.full ? 1'000'000 : 20'000;
  fmt::print("{:9}| {:29}| us a state that lazy_grid visits\n", "", "random and near contact");
  fmt::print("{:9}|{:>10}{:>10}{:>9} |{:>10}{:>9}{:>11}{:>7}\n", "robot", "states", "blocked",
             "differ", "states", "plain", "prefilter", "ratio");
  for (const std::string& robot : scope.robots) {
    const std::vector<ArmProblem> problems = robot == "irb4400"
                                                 ? press_brake_problems(true)
                                                 : mbm_problems(robot, scope.full ? 47 : 50, 50);
    std::size_t states = 0;
    std::size_t blocked = 0;
    std::size_t differ = 0;
    Effort plainly;
    Effort filtered;
    for (const ArmProblem& problem : problems) {
      const Loaded tuned(problem);
      const Loaded plain(problem, "checker.prefilter=false");
      const Path probes = probing_states(tuned.plugins, total / problems.size() + 1, states);
      const std::vector<bool> expected = free_states(*plain.checker, probes.states());
      const std::vector<bool> answers = free_states(*tuned.checker, probes.states());
      for (std::size_t i = 0; i < answers.size(); ++i, ++states) {
        blocked += expected[i] ? 0 : 1;
        differ += answers[i] == expected[i] ? 0 : 1;
      }

      const Recorder recorder(*tuned.checker);
      const Probe probe;
      lazy_grid::Problem planning(tuned.space, recorder, {tuned.start, tuned.goal},
                                  probe.context());
      ray_search(planning, 1023);
      plainly.add(*plain.checker, recorder.batches);
      filtered.add(*tuned.checker, recorder.batches);
    }
    fmt::print("{:9}|{:10}{:10}{:9} |{:10.0f}{:9.2f}{:11.2f}{:7.1f}\n", robot, states, blocked,
               differ, plainly.states, plainly.microseconds_each(), filtered.microseconds_each(),
               plainly.seconds / filtered.seconds);
    std::fflush(stdout);
  }
}

}  // namespace vernier::test
