// A Subcontext lets a plugin call another planner with less time, or stop that planner early.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <limits>
#include <mutex>
#include <string>
#include <string_view>
#include <vernier/detail/bridge.hpp>

namespace vernier {

/// A Subcontext passes every call on to its parent except `explain`, whose message it keeps.
class Subcontext {
 public:
  explicit Subcontext(Context parent, double seconds = std::numeric_limits<double>::infinity())
      : parent_(parent), seconds_(seconds) {
    raw_.size = sizeof raw_;
    raw_.tracing = parent.raw()->tracing;
    raw_.seed = parent.seed();
    raw_.self = this;
    raw_.stop_reason = [](void* self) noexcept {
      return static_cast<vernier_status>(of(self).stop_reason());
    };
    raw_.time_left = [](void* self) noexcept {
      return std::min(of(self).own_time_left(), of(self).parent_.time_left());
    };
    raw_.explain = [](void* self, const char* message) noexcept {
      const std::scoped_lock lock(of(self).mutex_);
      of(self).message_ = message;
    };
    raw_.warn = forward<&vernier_context::warn>;
    raw_.progress = forward<&vernier_context::progress>;
    raw_.count = forward<&vernier_context::count>;
    raw_.trace = forward<&vernier_context::trace>;
    raw_.find = [](void* self, const char* id) noexcept {
      static constexpr vernier_reports reports{
          sizeof reports, [](void* own, vernier_states path) noexcept {
            const std::scoped_lock lock(of(own).mutex_);
            of(own).on_report({path.values, path.count, path.dimension});
          }};
      const bool takes_reports = of(self).on_report && id == std::string_view(VERNIER_REPORTS_ID);
      return takes_reports ? vernier_interface{self, &reports} : of(self).parent_.find(id);
    };
  }

  Context context() const { return Context(&raw_); }
  /// Stops the callee. Any thread may call it.
  void cancel() { cancelled_ = true; }
  /// Leaves the callee only the parent's deadline. Any thread may call it.
  void lift_time_limit() { seconds_ = std::numeric_limits<double>::infinity(); }
  /// Returns the last message that the callee gave to `explain`.
  std::string message() const {
    const std::scoped_lock lock(mutex_);
    return message_;
  }

  /// If this is set, it gets the callee's reports, one at a time. It must not throw.
  std::function<void(States)> on_report;

 private:
  using Clock = std::chrono::steady_clock;

  static Subcontext& of(void* self) { return detail::as<Subcontext>(self); }

  template <auto Member, class... Argument>
  static void forward(void* self, Argument... arguments) noexcept {
    const vernier_context* parent = of(self).parent_.raw();
    (parent->*Member)(parent->self, arguments...);
  }

  double own_time_left() const {
    return seconds_ - std::chrono::duration<double>(Clock::now() - start_).count();
  }
  Status stop_reason() const {
    if (cancelled_) return Status::cancelled;
    const Status reason = parent_.stop_reason();
    return reason == Status::ok && own_time_left() <= 0 ? Status::timeout : reason;
  }

  Context parent_;
  std::atomic<double> seconds_;
  Clock::time_point start_ = Clock::now();
  std::atomic<bool> cancelled_ = false;
  mutable std::mutex mutex_;
  std::string message_;
  vernier_context raw_{};
};

}  // namespace vernier
