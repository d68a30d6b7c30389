#include "run/improvement.hpp"

#include <mutex>
#include <thread>

namespace vernier::host {
namespace {

class Improver {
 public:
  Improver(const Improvement& improvement, std::uint64_t seed, Result& result)
      : improvement_(improvement),
        seed_(seed),
        first_(result.path),
        ends_{to_state(first_.front()), to_state(first_.back())},
        best_(result),
        best_score_(score_of(first_)) {}

  void run_attempts(PlanningChain& chain) noexcept {
    try {
      // New paths get three quarters of the time, and further work on the best the rest.
      std::array<double, 2> spent{};
      while (clock_.seconds() < improvement_.seconds && !has_failed_ &&
             *improvement_.hooks.stops == 0) {
        const bool refines = !chain.stages.empty() && spent[1] * 3 < spent[0];
        const Stopwatch stopwatch;
        attempt(chain, refines);
        spent.at(refines ? 1 : 0) += stopwatch.seconds();
      }
    } catch (...) {
      if (!has_failed_.exchange(true)) failure_ = std::current_exception();
    }
  }

  void conclude(CallContext& call) const {
    if (failure_) std::rethrow_exception(failure_);
    if (!refusal_.empty()) call.context().warn("`improve_for` dropped an attempt: " + refusal_);
    call.context().count("improve_attempts", attempts_.load());
    call.context().count("improve_gain", score_of(first_) - best_score_);
  }

 private:
  /// A trajectory is judged by its duration, and a path by its cost.
  double score_of(const Path& path) const {
    const World& world = improvement_.world;
    const double cost = world.cost(path, world.length(path));
    return path.times.empty() || std::isinf(cost) ? cost : path.times.back();
  }

  void attempt(PlanningChain& chain, bool refines) {
    // An odd factor keeps the seeds of one query's attempts apart from those of the next seed's.
    const std::uint64_t seed = seed_ + 0x9e3779b97f4a7c15 * ++attempts_;
    CallContext call(improvement_.hooks, seed, improvement_.cancelled);
    Result made;
    try {
      const double seconds = improvement_.seconds - clock_.seconds();
      if (!refines) {
        chain.run(ends_, improvement_.speeds, seconds, call, made);
      } else {
        made = best();
        chain.stages.keep_gains_of(first_, call);
        call.set_time_limit(seconds);
        std::optional<Path> path =
            chain.stages.run_last_again(made.path, improvement_.speeds, call);
        if (!path) return;
        made.path = std::move(*path);
        made.stages.back().length = improvement_.world.length(made.path);
      }
    } catch (const Error& error) {
      const Status status = error.status();
      if (status == Status::cancelled || status == Status::plugin_error) throw;
      const std::scoped_lock lock(mutex_);
      if (status == Status::invalid_path) refusal_ = error.what();
      return;
    }
    const double score = score_of(made.path);
    if (score >= best_score_ || !chain.stages.keeps_gains(first_, made.path, call)) return;
    const std::scoped_lock lock(mutex_);
    if (score >= best_score_) return;
    best_score_ = score;
    best_.path = std::move(made.path);
    best_.stages = std::move(made.stages);
  }

  Result best() {
    const std::scoped_lock lock(mutex_);
    return best_;
  }

  const Improvement& improvement_;
  std::uint64_t seed_;
  Stopwatch clock_;
  Path first_;
  Endpoints ends_;
  std::atomic<std::uint64_t> attempts_ = 0;
  std::atomic<bool> has_failed_ = false;
  std::exception_ptr failure_;
  /// The mutex guards changes to these three.
  std::mutex mutex_;
  std::string refusal_;
  Result& best_;
  std::atomic<double> best_score_;
};

}  // namespace

void improve_result(std::span<PlanningChain* const> chains, const Improvement& improvement,
                    CallContext& call, Result& result) {
  Improver improver(improvement, call.context().seed(), result);
  {
    std::vector<std::jthread> threads;
    for (PlanningChain* chain : chains.subspan(1))
      threads.emplace_back([&, chain] { improver.run_attempts(*chain); });
    improver.run_attempts(*chains.front());
  }
  improver.conclude(call);
}

}  // namespace vernier::host
