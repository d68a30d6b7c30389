// What planning and driving share: setup from a config, and the frame around each query.
#pragma once

#include <atomic>
#include <memory>
#include <set>

#include "run/chain.hpp"

namespace vernier::host {

/// Answers queries, in this process or in another.
class Engine {
 public:
  virtual ~Engine() = default;

  /// Never throws: every failure is a status. The seed is the config's unless given.
  virtual Result run(const Query& query, std::optional<std::uint64_t> seed) = 0;
  /// A result with only what all of them hold: the planner, the joints and the setup time.
  virtual Result blank_result() = 0;
  virtual const Environment& environment() = 0;
  /// What the last query drew, when the hooks ask for that.
  virtual const Trace& trace() const = 0;
};

class Runner : public Engine {
 public:
  Result run(const Query& query, std::optional<std::uint64_t> seed) override;
  const Environment& environment() override { return world_.environment(); }
  const Trace& trace() const override { return trace_; }

  void change(const std::vector<Change>& changes);
  /// Makes `environment` that of a query. Throws Error.
  void arrange(const Query& query);
  void cancel() noexcept { cancelled_ = true; }
  Result blank_result() override;
  double time_limit() const { return recipe_.time_limit; }

 protected:
  /// Checks every table. A subclass then checks its own, and calls `set_up`.
  Runner(Settings settings, Hooks hooks);

  /// Loads the world, has `load_rest(call)` load the rest, and vets the config's own queries.
  void set_up(const std::function<void(Call&)>& load_rest);
  /// Gets ready for a query that is to be planned in this environment.
  virtual void prepare(const Query& /*query*/,
                       const std::shared_ptr<const Environment>& /*environment*/, Call& /*call*/) {}
  /// Fills in the path, or throws Error.
  virtual void solve(const Ends& ends, Call& call, Result& result) = 0;

  Stopwatch setup_clock_;
  Settings settings_;
  Hooks hooks_;
  Registry registry_;
  World world_;
  Recipe recipe_;
  Trace trace_;
  std::atomic<bool> cancelled_ = false;

 private:
  std::string standard_message(Status status) const;

  /// For loading, which repeats when a query rearranges the world: each warning is given once.
  Hooks loading_hooks_;
  std::set<std::string> warnings_given_;
  double setup_s_ = 0;
};

/// The runner behind `vernier plan`. Throws Error.
std::unique_ptr<Runner> make_planning(Settings settings, Hooks hooks);

}  // namespace vernier::host
