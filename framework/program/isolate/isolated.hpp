// Answers queries in a worker process, so that a crash or a hang costs only one query.
#pragma once

#include <memory>

#include "api/modes.hpp"
#include "isolate/change_journal.hpp"
#include "isolate/worker.hpp"

namespace vernier::host {

/// A worker that is lost is replaced at the next query, and given the map's changes so far.
class IsolatedRunner final : public Runner {
 public:
  /// A Measure runs a query in the worker, and may add figures to its result.
  using Measure =
      std::function<Result(LocalRunner&, const Query&, std::optional<std::uint64_t> seed)>;

  /// Loads nothing yet.
  IsolatedRunner(Mode mode, CheckedConfig config, Hooks hooks, Measure measure = {});
  ~IsolatedRunner() override;

  /// Starts a worker, unless one is ready. Throws Error as a runner's constructor does.
  void start();

  Result run(const Query& query, std::optional<std::uint64_t> seed) override;
  Result blank_result() override { return blank_; }
  /// Loads the map, robot and checker into this process.
  const World& world() override;
  std::string caution() override { return caution_; }
  const Trace& trace() const override { return trace_; }
  bool has_made_changes() const override { return has_made_changes_; }

  /// These split `run` in two, for a caller with several workers. `collect` waits up to `seconds`.
  void submit(const Query& query, std::optional<std::uint64_t> seed);
  std::optional<Result> collect(double seconds);
  /// Returns a descriptor that is readable when `collect` has work, or -1 if there is no worker.
  int descriptor() const { return worker_ ? worker_->descriptor() : -1; }
  /// Lists the plugins that the worker made at its start, as in "planner 'ompl' 1.0.0".
  const std::vector<std::string>& plugin_versions() const { return plugin_versions_; }
  double peak_memory_mb() const { return worker_ ? worker_->peak_memory_mb() : 0; }

  /// The job must be the last query.
  void visit_steps(const Query& job, const Result& result, const StepVisitor& visit) override;

 private:
  struct SolvedJob {
    std::vector<Query> steps;
    /// The steps' changes begin here in the journal.
    std::streamoff position;
    /// It is set once the local world has been brought up to there.
    World::RollBack roll_back{};
  };

  /// Writes the changes of the last query's steps to the journal.
  void note_job(const Result& result);
  void serve(Channel& channel) const;
  void launch();
  void accept_greeting(const std::string& message);
  Error lose_worker(Status status, const std::string& what_happened);
  std::optional<std::string> listen(double seconds);

  Mode mode_;
  CheckedConfig config_;
  Hooks hooks_;
  Measure measure_;
  std::unique_ptr<Worker> worker_;
  bool ready_ = false;
  /// The worker reports these four when it starts.
  double time_limit_ = standard_time_limit;
  Result blank_;
  std::string caution_;
  std::vector<std::string> plugin_versions_;
  ChangeJournal journal_;
  Query last_query_;
  bool has_made_changes_ = false;
  ChangeJournal::Stamps last_stamps_;
  std::string pending_request_;
  Stopwatch query_clock_;
  Stopwatch silence_;
  std::optional<Stopwatch> since_interrupt_;
  unsigned beats_ = 0;
  /// Says whether any query has changed a 3-D scene. A new worker must make those changes again.
  bool has_changed_scene_ = false;
  /// Says whether the worker has such changes to finish. Its next beat shows that it has finished.
  bool is_changing_scene_ = false;
  Trace trace_;
  std::unique_ptr<StandaloneWorld> local_;
  /// The number of bytes of the journal that `local_` has been given.
  std::streamoff local_position_ = 0;
  std::shared_ptr<World> local_variant_;
  std::vector<ChangeJournal::Stamps> step_stamps_;
  /// It is set if the last query was a job, and was solved.
  std::optional<SolvedJob> last_job_;
};

}  // namespace vernier::host
