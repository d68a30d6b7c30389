// Queries answered in a worker process, so that a crash or a hang costs only one of them.
#pragma once

#include <cstdio>
#include <memory>

#include "drive/driving.hpp"
#include "isolate/worker.hpp"

namespace vernier::host {

/// A worker that is lost is replaced at the next query, and given the map's changes so far.
class Isolated final : public Engine {
 public:
  /// Loads nothing yet.
  Isolated(Mode mode, Settings settings, Hooks hooks);
  ~Isolated() override;

  /// Starts a worker, unless one is ready. Throws Error as a runner's constructor does.
  void start();

  Result run(const Query& query, std::optional<std::uint64_t> seed) override;
  Result blank_result() override { return blank_; }
  /// Loads the map, robot and checker into this process.
  const Environment& environment() override;
  const Trace& trace() const override { return trace_; }

  /// `run` in two halves, for a caller with several workers. `collect` waits up to `seconds`.
  void submit(const Query& query, std::optional<std::uint64_t> seed);
  std::optional<Result> collect(double seconds);
  /// Readable when `collect` has something to do; -1 when it need not be waited for.
  int descriptor() const { return worker_ ? worker_->descriptor() : -1; }
  double peak_memory_mb() const { return worker_ ? worker_->peak_memory_mb() : 0; }

 private:
  void serve(Line& line) const;
  void launch();
  void accept_greeting(const std::string& message);
  Error lose_worker(Status status, const std::string& what_happened);
  std::optional<std::string> listen(double seconds);
  void keep_changes();
  template <class Apply>
  void replay_changes(Apply apply) const;

  Mode mode_;
  Settings settings_;
  Hooks hooks_;
  std::unique_ptr<Worker> worker_;
  bool ready_ = false;
  /// As the worker reported them.
  double time_limit_ = standard_time_limit;
  Result blank_;
  /// On disk, so that memory stays flat however long the stream.
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> changes_;
  Query last_query_;
  std::string pending_request_;
  Stopwatch query_clock_;
  Stopwatch silence_;
  std::optional<Stopwatch> since_interrupt_;
  unsigned beats_ = 0;
  Trace trace_;
  std::unique_ptr<LoadedWorld> local_;
};

}  // namespace vernier::host
