// The host's side of the context: one is made for each query.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <limits>
#include <map>
#include <mutex>
#include <string>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/host/log.hpp>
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

  void warn(const std::string& message) const;
};

/// Returns hooks that drop every warning, for work whose warnings have been given already.
inline const Hooks& quiet_hooks() {
  static const Hooks* const quiet = new Hooks{[](const std::string&) {}};
  return *quiet;
}

using Stats = std::map<std::string, double, std::less<>>;

class CallContext {
 public:
  /// The hooks and `cancelled` must outlive it. With a trace, the plugins are told to draw.
  explicit CallContext(const Hooks& hooks, std::uint64_t seed = 0,
                       const std::atomic<bool>* cancelled = nullptr, Trace* trace = nullptr);
  CallContext(const CallContext&) = delete;
  CallContext& operator=(const CallContext&) = delete;

  Context context() const { return Context(&raw_); }
  /// Counts from now. Only while no plugin runs.
  void set_time_limit(double seconds) { deadline_ = clock_.seconds() + seconds; }
  void lift_time_limit() { deadline_ = std::numeric_limits<double>::infinity(); }
  void set_seed(std::uint64_t seed) { raw_.seed = seed; }
  double elapsed() const { return clock_.seconds(); }

  Stats& stats() { return stats_; }
  /// The error's own message, or else what the plugin explained, which is then forgotten.
  std::string cause(const Error& error);
  std::string take_message();

  /// Calls into a plugin. A failure comes out with its whole message, and with the plugin's title
  /// when that one is at fault.
  template <class Body>
  auto invoke(const std::string& title, Body body) {
    try {
      return body();
    } catch (const Error& error) {
      throw attribute(error, title);
    }
  }

 private:
  Error attribute(const Error& error, const std::string& title);
  void draw(const char* layer, TraceShape shape, std::span<const double> numbers);

  const Hooks& hooks_;
  const std::atomic<bool>* cancelled_;
  Trace* trace_;
  Stopwatch clock_;
  double deadline_ = std::numeric_limits<double>::infinity();
  std::mutex mutex_;
  std::string message_;
  Stats stats_;
  vernier_context raw_{};
};

/// As CallContext::invoke would throw it: the failure of a plugin that was called with a
/// subcontext.
Error failure_of(const std::string& title, const Error& error, const Subcontext& inner);

}  // namespace vernier::host
