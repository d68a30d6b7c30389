// A Context gives a call its deadline and seed, and takes its warnings, counters and trace.
#pragma once

#include <vernier/abi/context.h>
#include <vernier/abi/reports.h>

#include <cstdint>
#include <span>
#include <string>
#include <vernier/error.hpp>
#include <vernier/path.hpp>

namespace vernier {

/// The layout of each shape's numbers is in abi/context.h.
enum class TraceShape : std::int32_t {
  points = VERNIER_TRACE_POINTS,
  lines = VERNIER_TRACE_LINES,
  polygon = VERNIER_TRACE_POLYGON,
  cells = VERNIER_TRACE_CELLS,
  outlines = VERNIER_TRACE_OUTLINES,
  states = VERNIER_TRACE_STATES,
  motions = VERNIER_TRACE_MOTIONS,
};

/// A Context is a handle that is cheap to copy and safe on any thread. Do not keep it past the
/// call. Only `throw_if_stopped` throws.
class Context {
 public:
  explicit Context(const vernier_context* raw) : raw_(raw) {}

  const vernier_context* raw() const { return raw_; }
  std::uint64_t seed() const { return raw_->seed; }

  /// Returns `ok`, `timeout` or `cancelled`. This function and the next three read a clock, so call
  /// them about once a millisecond.
  Status stop_reason() const { return static_cast<Status>(raw_->stop_reason(raw_->self)); }
  bool stopped() const { return stop_reason() != Status::ok; }
  /// Throws an Error with the status `timeout` or `cancelled` if the work must stop.
  void throw_if_stopped() const {
    if (const Status reason = stop_reason(); reason != Status::ok) throw Error(reason, "");
  }
  /// Returns the seconds left until the deadline, or infinity if there is no deadline.
  double time_left() const { return raw_->time_left(raw_->self); }

  /// Gives the reason why there is no path. Call it before returning nullopt.
  void explain(const std::string& message) const { raw_->explain(raw_->self, message.c_str()); }
  void warn(const std::string& message) const { raw_->warn(raw_->self, message.c_str()); }
  void progress(double fraction) const { raw_->progress(raw_->self, fraction); }

  /// Adds to a figure in the result's `stats`.
  template <class Number>
  void count(const char* name, Number amount) const {
    raw_->count(raw_->self, name, static_cast<double>(amount));
  }

  /// Gives the host a planner's best path so far. The contract is in abi/reports.h. It does nothing
  /// outside a planner's call, or under a host that takes no reports.
  void report(const Path& path) const {
    const auto [self, table] = find(VERNIER_REPORTS_ID);
    if (table == nullptr) return;
    static_cast<const vernier_reports*>(table)->report(
        self, {path.values.data(), path.size(), path.dimension});
  }

  /// Looks up an extension. Its `table` is null if this context lacks the extension.
  vernier_interface find(const char* id) const {
    const bool can_find = VERNIER_HAS(raw_, vernier_context, find) && raw_->find != nullptr;
    return can_find ? raw_->find(raw_->self, id) : vernier_interface{};
  }

  bool tracing() const { return raw_->tracing != 0; }
  void trace(const char* layer, TraceShape shape, std::span<const double> numbers) const {
    if (!tracing()) return;
    raw_->trace(raw_->self, layer, static_cast<std::int32_t>(shape), numbers.data(),
                numbers.size());
  }

 private:
  const vernier_context* raw_;
};

}  // namespace vernier
