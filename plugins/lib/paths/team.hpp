// What the planners made of planners share: running one member, and reporting on all of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>
#include <vernier/plugin.hpp>
#include <vernier/subcontext.hpp>

#include "lib/paths/motions.hpp"

namespace vernier::paths {

class Team {
 public:
  struct Attempt {
    Status status = Status::cancelled;
    std::string message{};
    Path path{};
  };

  /// A job is what the members are asked: a query, or its start and a set of goals.
  struct Job {
    Query query;
    GoalSet* goals = nullptr;
  };

  static void declare(Description& about, const std::string& help) {
    about.slot("planners", "planner", help).list().required();
  }

  explicit Team(const Setup& setup) : motions_(setup) {
    for (const Value& slot : setup["planners"].items()) {
      // The host makes every planner in a slot offer both.
      const Object member = setup.create(slot);
      members_.push_back({slot.text(), member.find<Planner>(), member.find<GoalSetPlanner>()});
      if (!members_.back().planner)
        slot.refuse("'" + slot.text() +
                    "' does not fit here: it does not offer " VERNIER_PLANNER_ID);
    }
    if (members_.empty()) setup["planners"].refuse("name at least one planner");
  }

  std::size_t size() const { return members_.size(); }
  double cost(const Path& path) const { return motions_.cost(waypoints_of(path)); }

  /// Runs a member, and checks its path, so that a wrong one leaves the others their chance.
  /// Different members may run at once.
  Attempt attempt(std::size_t member, const Job& job, const Subcontext& own,
                  Context whole) const noexcept {
    try {
      const Member& chosen = members_[member];
      auto path = job.goals != nullptr ? chosen.goal_set_planner->plan_to_any(
                                             job.query.start, *job.goals, own.context())
                                       : chosen.planner->plan(job.query, own.context());
      if (!path) return {Status::no_path, own.message()};
      if (!is_valid(*path, job, whole)) return {Status::invalid_path, "its path failed the check"};
      return {Status::ok, "", std::move(*path)};
    } catch (const Error& error) {
      return {error.status(), *error.what() != '\0' ? error.what() : own.message()};
    } catch (const std::exception& error) {
      return {Status::plugin_error, error.what()};
    }
  }

  /// Hands over one member's path, and warns of the members that are at fault.
  Path accept(std::vector<Attempt>& attempts, std::size_t winner, Context context) const {
    for (std::size_t i = 0; i < attempts.size(); ++i) {
      const Status status = attempts[i].status;
      if (status == Status::plugin_error || status == Status::invalid_path)
        context.warn(report(i, attempts[i]));
    }
    context.count("winner", winner + 1);
    return std::move(attempts[winner].path);
  }

  /// Throws the gravest failure, with what became of each member.
  [[noreturn]] void give_up(const std::vector<Attempt>& attempts, Context context) const {
    if (context.stop_reason() == Status::cancelled) throw Error(Status::cancelled, "");
    std::string message;
    for (std::size_t i = 0; i < attempts.size(); ++i)
      message += (i == 0 ? "" : "; ") + report(i, attempts[i]);
    for (const Status status :
         {Status::plugin_error, Status::invalid_path, Status::no_path, Status::timeout}) {
      const auto ended_so = [&](const Attempt& each) { return each.status == status; };
      if (std::any_of(attempts.begin(), attempts.end(), ended_so)) throw Error(status, message);
    }
    throw Error(attempts.front().status, message);
  }

 private:
  struct Member {
    std::string name;
    std::shared_ptr<Planner> planner;
    std::shared_ptr<GoalSetPlanner> goal_set_planner;
  };

  bool arrives(const Path& path, const Job& job, Context context) const {
    const Space& space = motions_.space();
    const auto ends_at = [&](StateView goal) {
      return space.distance(path.back(), space.unwrap(goal, path.back())) < 1e-6;
    };
    if (job.goals == nullptr) return ends_at(job.query.goal) || !std::isinf(job.query.horizon);
    const Path goals = job.goals->draw(0, context);
    for (std::size_t i = 0; i < goals.size(); ++i) {
      if (ends_at(goals[i])) return true;
    }
    return false;
  }

  bool is_valid(const Path& path, const Job& job, Context context) const {
    const Space& space = motions_.space();
    const auto finite = [](double value) { return std::isfinite(value); };
    if (path.empty() || path.dimension != space.dimension() ||
        !std::all_of(path.values.begin(), path.values.end(), finite)) {
      return false;
    }
    if (space.distance(path.front(), job.query.start) > 1e-6 || !arrives(path, job, context))
      return false;
    // A proof that the deadline cut short is left to the host's final check.
    return path.size() == 1 || motions_.is_free(path, context) || context.stopped();
  }

  std::string report(std::size_t member, const Attempt& attempt) const {
    const char* standard = attempt.status == Status::no_path ? "found no path" : "ran out of time";
    return members_[member].name + ": " + (attempt.message.empty() ? standard : attempt.message);
  }

  Motions motions_;
  std::vector<Member> members_;
};

/// This class offers a team both as a Planner and as a GoalSetPlanner.
class TeamPlanner : public Planner, public GoalSetPlanner {
 public:
  std::optional<Path> plan(const Query& query, Context context) final {
    return run({query}, context);
  }
  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) final {
    return run({{start, {}}, &goals}, context);
  }

 private:
  virtual Path run(const Team::Job& job, Context context) = 0;
};

}  // namespace vernier::paths
