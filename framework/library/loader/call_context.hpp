// The host's side of the context: one is made for each query.
#pragma once

#include <vernier/abi/rolling_start.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <limits>
#include <map>
#include <mutex>
#include <string>
#include <utility>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/host/log.hpp>
#include <vernier/host/query.hpp>
#include <vernier/subcontext.hpp>

#include "loader/trace.hpp"

namespace vernier::host {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// How the owner of a pipeline watches and stops it.
struct Hooks {
  Log log{};
  std::function<void(double fraction)> progress{};
  bool tracing = false;
  /// While this is set, every query ends as cancelled.
  const std::atomic<bool>* interrupt = nullptr;
  /// Files that the owner will write. Setup refuses a config that reads one of them.
  std::vector<std::string> outputs{};
  /// It is called with false when a step's changes are made and its time limit begins, and with
  /// true when a job turns to the changes of another step.
  std::function<void(bool)> preparing{};
  /// This counts the requests to stop early. Each makes the time run out for the present work.
  const std::atomic<unsigned>* stops = nullptr;

  void warn(const std::string& message) const;
};

/// Returns hooks that drop every warning, for work whose warnings have been given already.
inline const Hooks& quiet_hooks() {
  static const Hooks* const quiet = new Hooks{[](const std::string&) {}};
  return *quiet;
}

using Stats = std::map<std::string, double, std::less<>>;

/// While a Running lives, a crash on its thread can be blamed on the plugin that it names.
class Running {
 public:
  explicit Running(const std::string& title) : outer_(std::exchange(title_, title.c_str())) {}
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running() { title_ = outer_; }

  /// Returns the title of the plugin that this thread last entered, or null.
  static const char* title() { return title_; }

 private:
  static inline thread_local const char* title_ = nullptr;
  const char* outer_;
};

class CallContext {
 public:
  /// The hooks and `cancelled` must outlive it. With a trace, the plugins are told to draw.
  explicit CallContext(const Hooks& hooks, std::uint64_t seed = 0,
                       const std::atomic<bool>* cancelled = nullptr, Trace* trace = nullptr);
  CallContext(const CallContext&) = delete;
  CallContext& operator=(const CallContext&) = delete;

  Context context() const { return Context(&raw_); }
  /// Returns the CallContext from which a context derives, or null if a plugin made up the context.
  static CallContext* behind(Context context);

  /// Lets the work that follows go on, whatever requests to stop early have come so far.
  void forget_stops() { stops_seen_ = hooks_.stops != nullptr ? hooks_.stops->load() : 0; }
  /// Heeds those requests after all. Any thread may call it.
  void recall_stops() { stops_seen_ = 0; }
  /// Counts from now. Only while no plugin runs.
  void set_time_limit(double seconds) { deadline_ = clock_.seconds() + seconds; }
  void lift_time_limit() { deadline_ = std::numeric_limits<double>::infinity(); }
  void set_seed(std::uint64_t seed) { raw_.seed = seed; }
  double elapsed() const { return clock_.seconds(); }

  Stats& stats() { return stats_; }
  /// Replaces what has been drawn, if the call has a trace.
  void set_trace(Trace drawn) {
    if (trace_ != nullptr) *trace_ = std::move(drawn);
  }
  /// The error's own message, or else what the plugin explained, which is then forgotten.
  std::string cause(const Error& error);
  std::string take_message();

  /// Calls into a plugin. A failure comes out with its whole message, and with the plugin's title
  /// when that one is at fault.
  template <class Body>
  auto invoke(const std::string& title, Body body) {
    const Running running(title);
    try {
      return body();
    } catch (const Error& error) {
      throw attribute(error, title);
    }
  }

  /// While this is set, it takes the paths that a planner reports. Any thread may call it.
  std::function<void(States)> on_report;
  /// While this is set, the context has it as an extension.
  const vernier_rolling_start* rolling_start = nullptr;
  /// These two become the members of the query's result.
  std::vector<ReportedCost> reports;
  Path rejected_path;

 private:
  double time_left() const;
  Error attribute(const Error& error, const std::string& title);
  void draw(const char* layer, TraceShape shape, std::span<const double> numbers);

  const Hooks& hooks_;
  const std::atomic<bool>* cancelled_;
  Trace* trace_;
  Stopwatch clock_;
  double deadline_ = std::numeric_limits<double>::infinity();
  std::atomic<unsigned> stops_seen_ = 0;
  std::mutex mutex_;
  std::string message_;
  Stats stats_;
  vernier_context raw_{};
};

/// As CallContext::invoke would throw it: the failure of a plugin that was called with a
/// subcontext.
Error failure_of(const std::string& title, const Error& error, const Subcontext& inner);

}  // namespace vernier::host
