// The time limit on work that checks, and may improve, a path that is already valid.
#pragma once

#include <cmath>
#include <vernier/context.hpp>

namespace vernier::search {

/// This context times out once half of its parent's remaining time has passed.
class HalfTime {
 public:
  explicit HalfTime(Context parent) : parent_(parent), raw_(*parent.raw()) {
    const double left = parent.time_left();
    reserve_ = std::isfinite(left) && left > 0 ? left / 2 : 0;
    raw_.size = sizeof raw_;
    raw_.self = this;
    raw_.stop_reason = [](void* self) {
      return static_cast<vernier_status>(from(self).stop_reason());
    };
    raw_.time_left = [](void* self) { return from(self).time_left(); };
    raw_.explain = [](void* self, const char* message) {
      if (from(self).stop_reason() != Status::timeout) from(self).parent_.explain(message);
    };
    raw_.warn = [](void* self, const char* message) { from(self).parent_.warn(message); };
    raw_.progress = [](void* self, double fraction) { from(self).parent_.progress(fraction); };
    raw_.count = [](void* self, const char* name, double amount) {
      from(self).parent_.count(name, amount);
    };
    raw_.trace = [](void* self, const char* layer, std::int32_t shape, const double* numbers,
                    std::size_t count) {
      from(self).parent_.trace(layer, static_cast<TraceShape>(shape), {numbers, count});
    };
  }
  // The context points to this object.
  HalfTime(const HalfTime&) = delete;
  HalfTime& operator=(const HalfTime&) = delete;

  Context context() const { return Context(&raw_); }

 private:
  static const HalfTime& from(void* self) { return *static_cast<const HalfTime*>(self); }

  double time_left() const { return std::fmax(parent_.time_left() - reserve_, 0); }
  Status stop_reason() const {
    const Status reason = parent_.stop_reason();
    return reason == Status::ok && time_left() == 0 ? Status::timeout : reason;
  }

  Context parent_;
  vernier_context raw_;
  /// Seconds kept for the caller, and for the stages that follow the planner.
  double reserve_;
};

/// Calls `guard(Context)` with half of the time left. If that runs out, counts
/// `cost_check_timeouts` and returns, so `guard` must leave a valid path whenever it throws.
/// Cancellation and other errors pass through.
template <class Guard>
void run_cost_guard(Context context, Guard guard) {
  const HalfTime half(context);
  try {
    guard(half.context());
  } catch (const Error& error) {
    if (error.status() != Status::timeout) throw;
    context.count("cost_check_timeouts", 1);
  }
}

}  // namespace vernier::search
