// What the host lends to a call: deadline, seed, warnings, counters and trace.
#pragma once

#include <vernier/abi/context.h>

#include <cstdint>
#include <span>
#include <string>
#include <vernier/error.hpp>

namespace vernier {

/// The layout of each shape's numbers is in abi/context.h.
enum class TraceShape : std::int32_t {
  points = VERNIER_TRACE_POINTS,
  lines = VERNIER_TRACE_LINES,
  polygon = VERNIER_TRACE_POLYGON,
  cells = VERNIER_TRACE_CELLS,
  outlines = VERNIER_TRACE_OUTLINES,
};

/// A handle that is cheap to copy and safe on any thread. Do not keep it past the call.
class Context {
 public:
  explicit Context(const vernier_context* raw) : raw_(raw) {}

  const vernier_context* raw() const { return raw_; }
  std::uint64_t seed() const { return raw_->seed; }

  /// `ok`, `timeout` or `cancelled`. These read a clock, so ask about once a millisecond.
  Status stop_reason() const { return static_cast<Status>(raw_->stop_reason(raw_->self)); }
  bool stopped() const { return stop_reason() != Status::ok; }
  void throw_if_stopped() const {
    if (const Status reason = stop_reason(); reason != Status::ok) throw Error(reason, "");
  }
  double time_left() const { return raw_->time_left(raw_->self); }

  /// Says why there is no path, before returning none.
  void explain(const std::string& message) const { raw_->explain(raw_->self, message.c_str()); }
  void warn(const std::string& message) const { raw_->warn(raw_->self, message.c_str()); }
  void progress(double fraction) const { raw_->progress(raw_->self, fraction); }

  /// Adds to a figure in the result's `stats`.
  template <class Number>
  void count(const char* name, Number amount) const {
    raw_->count(raw_->self, name, static_cast<double>(amount));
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
