// The contacts that one step allows: what the robot carries may rest on a surface at its two ends.
#pragma once

#include <vernier/resting_contacts.hpp>

#include "world/world.hpp"

namespace vernier::host {

/// The checker passes these contacts for just as long as this object lives, so nothing is left for
/// the next step. Nothing else may be using the checker while a member runs.
class AllowedContacts {
 public:
  /// The start may be empty, and must outlive this object. `used` is set if any contact is allowed.
  /// With `escapes`, a vehicle may overlap an obstacle at the start.
  AllowedContacts(const World& world, StateView start, Context context, bool escapes = false,
                  bool* used = nullptr)
      : world_(world),
        checker_(world.dependencies().checker.find<RestingContacts>()),
        start_(start),
        escapes_(escapes),
        used_(used) {
    allow_only_start(context);
  }
  AllowedContacts(const AllowedContacts&) = delete;
  AllowedContacts& operator=(const AllowedContacts&) = delete;
  ~AllowedContacts() {
    if (checker_) checker_->forget();
  }

  /// With `only`, it first withdraws the contacts of every other goal.
  void allow_at_goal(StateView goal, bool only, Context context) {
    if (only && has_any_) allow_only_start(context);
    allow(goal, /*is_start=*/false, context);
  }
  /// Allows a goal's contacts. Throws Error if it is not valid even so. A vehicle's overlap is
  /// excused so that it can leave, and not so that it can end there.
  void require_valid_goal(const State& goal, CallContext& call) {
    const auto set_up = [&](auto body) { call.invoke(world_.checker_title(), body); };
    const bool must_withdraw = has_overlap_ && !std::ranges::equal(goal, start_);
    set_up([&] { must_withdraw ? checker_->forget() : allow(goal, false, call.context()); });
    const auto restore = [&] {
      if (must_withdraw) set_up([&] { allow_only_start(call.context()); });
    };
    try {
      world_.require_valid(goal, End::goal, call);
    } catch (const Error&) {
      restore();
      throw;
    }
    restore();
  }
  void allow_padding() {
    if (checker_) checker_->excuse_padding(true);
  }
  /// These tell of resting contacts, and of a vehicle's overlap.
  bool has_any() const { return has_any_; }
  bool has_overlap() const { return has_overlap_; }

 private:
  void allow_only_start(Context context) {
    if (checker_) checker_->forget();
    has_any_ = false;
    allow(start_, /*is_start=*/true, context);
  }
  void allow(StateView state, bool is_start, Context context) {
    if (!checker_ || state.empty()) return;
    if (is_start && escapes_) has_overlap_ = checker_->excuse_overlap(state, context);
    has_any_ = checker_->excuse(state, is_start, context) || has_any_;
    if (used_ != nullptr && (has_any_ || has_overlap_)) *used_ = true;
  }

  const World& world_;
  std::shared_ptr<RestingContacts> checker_;
  StateView start_;
  bool escapes_;
  bool* used_;
  bool has_any_ = false;
  bool has_overlap_ = false;
};

}  // namespace vernier::host
