#include "job/assembly.hpp"

#include <algorithm>

#include "job/blending.hpp"
#include "query/change_table.hpp"
#include "run/final_check.hpp"
#include "run/joining.hpp"

namespace vernier::host {
namespace {

/// Moves a path by whole turns of the joints that wrap, so that it begins exactly at `start`.
void turn_to(StateView start, Path& path) {
  const State first = to_state(path.front());
  if (std::ranges::equal(first, start)) return;
  for (std::size_t i = 0; i < path.values.size(); ++i)
    path.values[i] += start[i % first.size()] - first[i % first.size()];
  std::ranges::copy(start, path.values.begin());
}

/// A blend may replace these shares of a step's time. The second leaves room for a blend at the
/// step's far end.
constexpr double lone_cut = 0.75;
constexpr double shared_cut = 0.45;

class Assembler {
 public:
  Assembler(std::vector<PlannedLeg> legs, JobCall& job, MovingStart* moving, CallContext& call)
      : job_(job), steps_(job.steps()), runner_(job.runner()), moving_(moving), call_(call) {
    for (PlannedLeg& leg : legs) {
      legs_.push_back(std::move(leg.result));
      planned_in_.push_back(leg.scene);
      free_steps_left_ += job.step_kind(leg.step) == StepKind::free ? 1 : 0;
    }
  }

  void run(State start, Result& result) {
    job_.scenes().stop_saving();
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      try {
        add_step(i, start);
      } catch (const StepError&) {
        throw;
      } catch (const Error& error) {
        if (error.status() == Status::cancelled) throw;
        throw StepError(i, steps_[i], error);
      }
      start = to_state(legs_[i].path.back());
    }
    join_legs(result);
  }

 private:
  void add_step(std::size_t i, const State& start) {
    scene_ = job_.scenes().after({i, scene_, start}, /*is_exact=*/true);
    Step step = job_.begin({i, scene_, start}, /*checks_hold=*/true, call_);
    confirm_leg({i, scene_, start});
    if (legs_[i].path.times.empty() != legs_[0].path.times.empty())
      throw Error(Status::invalid_query,
                  "either every step needs a stage that times it, such as `retime`, or none may");
    improve_leg(i, step);
    const JointRates rates = runner_.stages().rates(step.speeds);
    TimedStep timed{legs_[i], std::move(step), runner_.variant(), runner_.world(), rates};
    if (i == 0 && moving_ != nullptr) {
      // A step's changes are made at rest.
      moving_->lead_into(timed, has_changes(steps_[0]) ? 0 : is_blended(0) ? shared_cut : 1, call_);
      measure(legs_[0], timed.world);
    } else if (timed.world.steering() != nullptr) {
      end_run_of_blends(i, timed.step);
    } else if (last_ && is_blended(i - 1)) {
      blend_with_last(i, timed);
    }
    runner_.stages().report(legs_[i].path, call_);
    last_.emplace(std::move(timed));
  }

  /// The free steps share the time, and what one of them does not use goes to the later ones.
  void improve_leg(std::size_t i, const Step& step) {
    if (job_.step_kind(i) != StepKind::free) return;
    const double share =
        (step.improve_for - seconds_improving_) / static_cast<double>(free_steps_left_--);
    if (share <= 0) return;
    const Stopwatch stopwatch;
    runner_.improve(step, std::min(share, step.time_limit - legs_[i].time_s), call_, legs_[i]);
    seconds_improving_ += stopwatch.seconds();
    measure(legs_[i], runner_.world());
    legs_[i].directions = runner_.world().directions(legs_[i].path);
  }

  /// Proves a leg again unless it was planned in this very scene, and replaces it if it is blocked.
  /// Two scenes that the search took as one may differ by a fraction of a millimetre.
  void confirm_leg(const StepStart& start) {
    Result& leg = legs_[start.step];
    turn_to(start.state, leg.path);
    const World& world = runner_.world();
    const auto is_free = [&] {
      AllowedContacts contacts = runner_.allow_contacts(world, start.state, call_);
      contacts.allow_at_goal(leg.path.back(), /*only=*/false, call_.context());
      return !check_motions(leg.path, world, nullptr, call_);
    };
    if (planned_in_[start.step] == start.scene || is_free()) return;
    const State end = to_state(leg.path.back());
    if (job_.step_kind(start.step) != StepKind::free)
      throw Error(Status::no_path, "its motion passes too close to an object that the job moves");
    leg = job_.plan_leg({start, leg.goal_index.value_or(0), end});
  }

  /// Tells whether a step is to pass its goal without stopping.
  bool is_blended(std::size_t i) const {
    return steps_[i].blend > 0 && i + 1 < steps_.size() && !has_changes(steps_[i + 1]) &&
           has_goal(steps_[i]);
  }

  void warn_of_stop(std::size_t i, const char* cause =
                                       "no blend there is free, within the limits "
                                       "and quicker") const {
    runner_.loading_hooks().warn(
        legs_[i].path.times.empty()
            ? "a step has a blend, but no stage times the path; add `retime`"
            : step_title(i, steps_[i]) + " stops at its goal, since " + cause);
  }

  void blend_with_last(std::size_t i, TimedStep timed) {
    const std::vector<double>& before = legs_[i - 1].path.times;
    const std::vector<double>& after = legs_[i].path.times;
    if (before.empty() || after.empty()) return warn_of_stop(i - 1);
    double most_after = (is_blended(i) ? shared_cut : lone_cut) * after.back();
    // The tool's speed does not limit the approach to a tool path, nor a blend that ends within it.
    if (const auto& stretches = legs_[i].stretches;
        !stretches.empty() && stretches[0].kind == "approach") {
      timed.step.speeds.links.clear();
      most_after = std::min(most_after, lone_cut * after[stretches[0].end]);
    }
    if (!blend_steps(*last_, timed, steps_[i - 1].blend, {lone_cut * before.back(), most_after},
                     runner_, call_))
      return warn_of_stop(i - 1);
    measure(legs_[i - 1], last_->world);
    measure(legs_[i], timed.world);
  }

  /// A robot that steers passes through its goals, so a run of blended steps is only timed anew.
  void end_run_of_blends(std::size_t i, const Step& step) {
    if (is_blended(i)) {
      const std::vector<int>& arriving = legs_[i].directions;
      const std::vector<int>& leaving = legs_[i + 1].directions;
      if (!arriving.empty() && !leaving.empty() && arriving.back() * leaving.front() < 0) {
        warn_of_stop(i, "the robot changes between driving forwards and backwards there");
      } else if (legs_[i].path.times.empty() ||
                 lasting_settings(steps_[i].set) != lasting_settings(steps_[i + 1].set)) {
        warn_of_stop(i, "the next step has other keys in 'set'");
      } else {
        return;
      }
    }
    const std::size_t first = std::exchange(run_begin_, i + 1);
    const std::span run(legs_.data() + first, i + 1 - first);
    if (run.size() == 1) return;
    if (!time_as_one(run, step, runner_, call_)) return warn_of_stop(first);
    for (Result& leg : run) measure(leg, runner_.world());
  }

  static void measure(Result& leg, const World& world) {
    leg.length = world.length(leg.path);
    leg.cost = world.cost(leg.path, leg.length);
  }

  void join_legs(Result& result) {
    Result whole = result;
    const std::string first_planner = legs_[0].planner;
    const bool has_one_planner =
        std::ranges::all_of(legs_, [&](const Result& leg) { return leg.planner == first_planner; });
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      Result leg = std::move(legs_[i]);
      whole.length += leg.length;
      whole.cost += leg.cost;
      whole.tool = leg.tool;
      for (const auto& [name, value] : leg.stats) call_.stats()[name] += value;
      const auto goal_index = steps_[i].goals.empty() ? std::nullopt : leg.goal_index;
      append_result(whole, std::move(leg));
      whole.steps.push_back({whole.path.size() - 1, goal_index, steps_[i].id});
    }
    whole.directions = runner_.world().directions(whole.path);
    whole.heights = runner_.world().heights(whole.path);
    if (has_one_planner) whole.planner = first_planner;
    if (!whole.stages.empty()) whole.stages[0].name = whole.planner;
    if (!whole.path.times.empty()) call_.context().count("duration", whole.path.times.back());
    result = std::move(whole);
  }

  std::vector<Result> legs_;
  /// This holds the scene that each leg was planned in.
  std::vector<std::size_t> planned_in_;
  JobCall& job_;
  const std::vector<Query>& steps_;
  Planning& runner_;
  /// It is null for a robot that starts at rest.
  MovingStart* moving_;
  CallContext& call_;
  double seconds_improving_ = 0;
  std::size_t free_steps_left_ = 0;
  std::size_t scene_ = 0;
  std::optional<TimedStep> last_;
  /// For a robot that steers, this is the first step since the last stop.
  std::size_t run_begin_ = 0;
};

}  // namespace

void assemble(std::vector<PlannedLeg> legs, JobCall& job, const State& start, MovingStart* moving,
              CallContext& call, Result& result) {
  Assembler(std::move(legs), job, moving, call).run(start, result);
}

}  // namespace vernier::host
