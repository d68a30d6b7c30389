#include "bench/execute.hpp"

#include <poll.h>

#include <array>
#include <atomic>
#include <map>
#include <set>

#include "bench/measures.hpp"
#include "io/output_file.hpp"
#include "isolate/isolated.hpp"
#include "isolate/shared_memory.hpp"
#include "query/change_table.hpp"

namespace vernier::host {
namespace {

/// Returns hooks that give each warning only once, though workers give them in processes of their
/// own.
Hooks without_repeats(Hooks hooks) {
  // These are the hashes of the warnings so far, and then zeros.
  const auto given = make_shared_with_children<std::array<std::atomic<std::size_t>, 4096>>();
  hooks.log = [log = hooks.log, given](const std::string& warning) {
    const std::size_t hash = std::hash<std::string>()(warning) | 1;
    for (std::atomic<std::size_t>& slot : *given) {
      std::size_t found = 0;
      if (slot.compare_exchange_strong(found, hash)) break;
      if (found == hash) return;
    }
    warn(log, warning);
  };
  return hooks;
}

/// Sets up one planner on one map, and returns the versions of its plugins. Throws InputError.
std::vector<std::string> set_up(const Experiment& experiment, std::size_t problem_set,
                                std::size_t variant, const Hooks& hooks) {
  try {
    IsolatedRunner runner(experiment.mode(), experiment.config_for(problem_set, variant), hooks);
    runner.start();
    return runner.plugin_versions();
  } catch (const Error& error) {
    if (error.status() == Status::bad_input || error.status() == Status::cancelled) throw;
    return {};
  }
}

/// Loads a map with the first planner that takes it. If none does, throws the last one's refusal.
void vet_map(const Experiment& experiment, std::size_t problem_set, const Hooks& hooks) {
  const std::size_t count = experiment.heading().planners.size();
  for (std::size_t variant = 0; variant < count; ++variant) {
    try {
      set_up(experiment, problem_set, variant, hooks);
      return;
    } catch (const Error& error) {
      if (variant + 1 == count || error.status() != Status::bad_input) throw;
    }
  }
}

/// Does one run at a time, and keeps a worker for each planner while the map stays the same.
class Lane {
 public:
  Lane(const Experiment& experiment, const Hooks& hooks) : experiment_(experiment), hooks_(hooks) {}

  bool is_busy() const { return busy_ != nullptr; }
  int descriptor() const { return is_busy() ? busy_->descriptor() : -1; }

  void begin(std::size_t index) {
    constexpr std::size_t most_workers = 16;
    const PlannedRun& run = experiment_.runs()[index];
    // A planner must not meet a problem again with what it learned before, as it would under the
    // next seed, or on the next drive.
    const std::pair place{run.problem_set, run.seed};
    if (std::exchange(place_, place) != place || experiment_.mode() == Mode::drive ||
        (workers_.size() == most_workers && !workers_.contains(run.variant))) {
      workers_.clear();
    }
    auto& worker = workers_[run.variant];
    if (!worker) {
      const bool with_clearance =
          std::ranges::count(experiment_.heading().columns, "clearance") > 0;
      worker = std::make_unique<IsolatedRunner>(
          experiment_.mode(), experiment_.config_for(run.problem_set, run.variant), hooks_,
          [with_clearance](LocalRunner& runner, const Query& query,
                           std::optional<std::uint64_t> seed) {
            return run_and_measure(runner, query, seed, with_clearance);
          });
    }
    worker->submit(experiment_.query_of(run), run.seed);
    busy_ = worker.get();
    index_ = index;
  }

  std::optional<Row> poll() {
    const std::optional<Result> result = is_busy() ? busy_->collect(0) : std::nullopt;
    if (!result) return std::nullopt;
    Row row = experiment_.row_for(index_, *result);
    row.memory_mb = std::exchange(busy_, nullptr)->peak_memory_mb();
    // The next run must not find the scene as a job has left it.
    const PlannedRun& run = experiment_.runs()[index_];
    const Query& query = experiment_.query_of(run);
    if (has_changes(query) || std::ranges::any_of(query.steps, has_changes))
      workers_.erase(run.variant);
    return row;
  }

 private:
  const Experiment& experiment_;
  const Hooks& hooks_;
  std::pair<std::size_t, std::uint64_t> place_;
  std::map<std::size_t, std::unique_ptr<IsolatedRunner>> workers_;
  IsolatedRunner* busy_ = nullptr;
  std::size_t index_ = 0;
};

}  // namespace

std::vector<std::string> vet_planners(const Experiment& experiment, const Hooks& hooks) {
  std::set<std::string> versions{"Vernier " VERNIER_VERSION};
  for (std::size_t variant = 0; variant < experiment.heading().planners.size(); ++variant) {
    for (const std::string& each : set_up(experiment, 0, variant, hooks)) versions.insert(each);
  }
  return {versions.begin(), versions.end()};
}

void vet_planners_and_maps(const Experiment& experiment, const Hooks& hooks) {
  const Hooks once = without_repeats(hooks);
  vet_planners(experiment, once);
  for (std::size_t set = 1; set < experiment.problem_set_count(); ++set)
    vet_map(experiment, set, once);
}

void execute(const Experiment& experiment, const std::vector<std::size_t>& indices,
             std::size_t jobs, const Hooks& hooks, const std::function<void(Row)>& finished) {
  const Hooks once = without_repeats(hooks);
  std::vector<Lane> lanes;
  lanes.reserve(jobs);
  for (std::size_t i = 0; i < jobs; ++i) lanes.emplace_back(experiment, once);
  for (auto next = indices.begin();;) {
    std::vector<pollfd> waiting;
    for (Lane& lane : lanes) {
      if (auto row = lane.poll(); row && (row->solved() || !*hooks.interrupt))
        finished(std::move(*row));
      if (!lane.is_busy() && next != indices.end() && !*hooks.interrupt) lane.begin(*next++);
      if (lane.is_busy()) waiting.push_back({lane.descriptor(), POLLIN, 0});
    }
    if (waiting.empty()) return;
    ::poll(waiting.data(), waiting.size(), 100);
  }
}

}  // namespace vernier::host
