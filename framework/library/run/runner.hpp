// The frame around each query, which planning and driving share.
#pragma once

#include <atomic>
#include <memory>
#include <set>

#include "query/query_table.hpp"
#include "run/cancellation.hpp"
#include "run/loaded_planner.hpp"
#include "run/world_loader.hpp"

namespace vernier::host {

/// Answers queries, in this process or in another.
class Runner {
 public:
  virtual ~Runner() = default;

  /// Never throws: every failure is a status. The seed is the config's unless given. A query with
  /// no start must first get one from a LastEnd.
  virtual Result run(const Query& query, std::optional<std::uint64_t> seed) = 0;
  /// A result with only what all of them hold: the planner, the joints and the setup time.
  virtual Result blank_result() = 0;
  /// The last query's: the config's world, or the variant of it that the query asked for.
  virtual const World& world() = 0;
  /// World::caution, of the config's own world.
  virtual std::string caution() = 0;
  /// What the last query drew, when the hooks ask for that.
  virtual const Trace& trace() const = 0;
  /// Whether the last query's changes were made, whatever became of it afterwards.
  virtual bool has_made_changes() const = 0;
};

class LocalRunner : public Runner {
 public:
  Result run(const Query& query, std::optional<std::uint64_t> seed) override;
  /// Answers one or more queries as the steps of one path. A step with no start goes on from the
  /// step before it. If one of several steps fails, the changes of all of them are rolled back.
  Result run_steps(std::span<const Query> steps, std::optional<std::uint64_t> seed);
  Result blank_result() override;
  const World& world() override { return variant_ ? *variant_ : loader_.world(); }
  std::string caution() override { return loader_.world().caution(); }
  const Trace& trace() const override { return trace_; }
  bool has_made_changes() const override { return has_made_changes_; }

  /// Each change throws Error if the map refuses it. Setting `cancelled` stops long work on a 3-D
  /// scene.
  void change(const Query& query, const std::atomic<bool>* cancelled = nullptr);
  void replace_costs(std::span<const float> costs);
  void paste(const CostGrid& window);
  /// Gets ready for a query, and makes `world` the one for it. Throws Error if there is none.
  void prepare(const Query& query, const std::atomic<bool>* cancelled = nullptr);

  /// Throws InputError if any of these is a file that the plugins have read.
  void protect_inputs(const std::vector<std::string>& outputs);

  void cancel() noexcept { cancellation_.request(); }
  const Hooks& hooks() const { return hooks_; }
  std::uint64_t seed() const { return config_.seed(); }
  const CheckedConfig& config() const { return config_; }
  double time_limit() const { return planner_config_.time_limit; }

 protected:
  /// Checks every table. A subclass then checks its own, and calls `set_up`.
  LocalRunner(CheckedConfig config, Hooks hooks);

  /// Loads the world, has `load_rest(call)` load the rest, and checks the config's own queries.
  void set_up(const std::function<void(CallContext&)>& load_rest);
  /// The subclass's part of `prepare`. `variant` is null for the config's own world.
  virtual void prepare_planner(const std::shared_ptr<World>& /*variant*/, CallContext& /*call*/) {}
  /// Fills in the path and the goal that it reaches, or throws Error. It may move the start to
  /// where the search began.
  virtual void solve(Step& step, CallContext& call, Result& result) = 0;

  Stopwatch setup_clock_;
  CheckedConfig config_;
  Hooks hooks_;
  std::vector<QueryRecord> config_queries_;
  Registry registry_;
  WorldLoader loader_;
  PlannerConfig planner_config_;
  Trace trace_;
  Cancellation cancellation_;
  /// For loading, which repeats for each variant of the world: each warning is given once.
  Hooks loading_hooks_;

 private:
  /// Answers one step, or throws Error.
  void answer(const Query& query, CallContext& call, Result& result);
  void answer_all_or_none(std::span<const Query> steps, CallContext& call, Result& result);
  /// Returns the message of an error, or else what a plugin explained, or else a standard message.
  std::string cause_of(const Error& error, CallContext& call) const;
  void measure(Result& result);

  std::shared_ptr<World> variant_;
  std::set<std::string> warnings_given_;
  double setup_s_ = 0;
  bool has_made_changes_ = false;
};

}  // namespace vernier::host
