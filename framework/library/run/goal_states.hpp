// The free states that meet a task's goals, found as a planner asks for them.
#pragma once

#include <mutex>
#include <vernier/goal_set.hpp>

#include "tool/pose_sampler.hpp"
#include "world/world.hpp"

namespace vernier::host {

class GoalStates final : public GoalSet {
 public:
  /// Finds the first few. Throws `invalid_goal`, with the cause, when there is none. `checker` is
  /// the world's, or one wrapped round it. Both must outlive this.
  GoalStates(const Task& task, const World& world, const Checker& checker, CallContext& call);

  Path draw(std::size_t first, Context context) override;
  bool ends_at(std::size_t count) const override;

  /// Whether the world excuses some contact, at the start or at any of the goals.
  bool has_excused_contacts() const { return has_excused_contacts_; }
  /// The state that has been drawn and is nearest to the end of a path, and the goal that it meets.
  std::pair<State, std::size_t> reached_by(const Path& path) const;

 private:
  struct Found {
    State state;
    std::size_t goal_index;
    /// From the start.
    double distance;
  };

  struct Source {
    std::size_t goal_index;
    PoseSampler sampler;
    /// Guesses since it last gave a free state.
    int failures = 0;
    /// Some of its solutions that are not free, for the message.
    std::vector<State> blocked{};
  };

  void add_state(std::size_t goal_index, const State& state, CallContext& call);
  /// Adds the states at one place whose headings, five degrees apart, are free.
  void add_headings(std::size_t goal_index, const State& first, CallContext& call);
  void find_first(Context context);
  /// Contacts can be excused only before a planner is using the checker.
  void guess(bool may_excuse, Context context);
  void release_nearest(Context context);
  std::string why_none(Source& source, Context context) const;
  [[noreturn]] void give_up(CallContext& call);

  const World& world_;
  const Checker& checker_;
  const Arm* arm_ = nullptr;
  State start_;
  bool has_excused_contacts_ = false;
  /// For each goal that is a state, why it cannot be used, if it cannot.
  std::vector<std::string> faults_;

  mutable std::mutex mutex_;
  /// One for each pose goal. They take turns to guess, until they have failed `patience_` times in
  /// a row.
  std::vector<Source> sources_;
  std::size_t turn_ = 0;
  int patience_ = 0;
  /// Solutions, with their whole turns, that no planner has been given yet. The nearest is last.
  std::vector<Found> waiting_;
  std::vector<Found> listed_;
};

/// Without planning, throws as a query would for a start that is blocked, or goals that all are.
/// The task need not have a start. Returns a state that meets a goal, or none if it cannot tell.
State check_ends(Task task, const World& world, CallContext& call);

}  // namespace vernier::host
