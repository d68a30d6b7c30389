// The frame around each query, which planning and driving share.
#pragma once

#include <atomic>
#include <memory>
#include <set>

#include "query/query_table.hpp"
#include "run/cancellation.hpp"
#include "run/profiles.hpp"
#include "run/steps.hpp"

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
  /// Shows `visit` each step of a solved job. If nothing has been planned or changed since that
  /// job, each step comes with its own scene. Otherwise the scene is as it is now.
  virtual void visit_steps(const Query& job, const Result& result, const StepVisitor& visit) = 0;
};

class LocalRunner : public Runner {
 public:
  Result run(const Query& query, std::optional<std::uint64_t> seed) override;
  Result blank_result() override;
  const World& world() override { return variant_ ? *variant_ : loader_.world(); }
  std::string caution() override { return loader_.world().caution(); }
  const Trace& trace() const override { return trace_; }
  bool has_made_changes() const override { return has_made_changes_; }

  void visit_steps(const Query& job, const Result& result, const StepVisitor& visit) override;
  /// Returns the config's own world, through which all changes are made.
  World& own_world() { return loader_.world(); }

  /// Each change throws Error if the map refuses it. Setting `cancelled` stops long work on a 3-D
  /// scene.
  void change(const Query& query, const std::atomic<bool>* cancelled = nullptr);
  void replace_costs(std::span<const float> costs);
  void paste(const CostGrid& window);
  /// Gets ready for a query, and makes `world` the one for it. Throws Error if there is none.
  void prepare(const Query& query, const std::atomic<bool>* cancelled = nullptr);

  /// Returns the query that was last prepared in its world's terms, and gives `call` the query's
  /// seed if it sets one. Throws Error.
  Step begin_step(const Query& query, CallContext& call);
  /// Plans the step that was last begun, and fills in the result's path and measures. Throws Error
  /// with the whole message.
  void finish_step(Step& step, CallContext& call, Result& result);
  /// Returns what the query that was last prepared is planned with.
  const Profile& profile() const { return profile_; }
  /// Returns the world that `world` does, or null for the config's own.
  std::shared_ptr<World> variant() const { return variant_; }
  /// Throws `invalid_query` for a query or a job that could never be planned.
  void check_query(const Query& query, CallContext& call);

  /// Throws InputError if any of these is a file that the plugins have read.
  void protect_inputs(const std::vector<std::string>& outputs);

  void cancel() noexcept { cancellation_.request(); }
  void stop() noexcept { cancellation_.request_stop(); }
  const std::atomic<bool>* cancelled() const { return cancellation_.flag(); }

  const Hooks& hooks() const { return hooks_; }
  /// These hooks give each warning only once, for work that repeats.
  const Hooks& loading_hooks() const { return loading_hooks_; }
  std::uint64_t seed() const { return config_.seed(); }
  const CheckedConfig& config() const { return config_; }
  const WorldLoader& loader() const { return loader_; }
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
  /// Answers a query with steps, or throws Error and leaves the world as it was. Returns what puts
  /// the world back to before the first step.
  virtual World::RollBack solve_job(const Query& job, CallContext& call, Result& result);

  Stopwatch setup_clock_;
  CheckedConfig config_;
  Hooks hooks_;
  std::vector<QueryRecord> config_queries_;
  Registry registry_;
  WorldLoader loader_;
  Profiles profiles_;
  /// This is the config's own, whatever a query sets.
  const PlannerConfig& planner_config_;
  Profile profile_;
  Trace trace_;
  Cancellation cancellation_;
  Hooks loading_hooks_;

 private:
  struct SolvedJob {
    std::vector<Query> steps;
    World::RollBack roll_back;
    /// The result is known by its time.
    double time_s = 0;
  };

  /// Answers a query that has no steps, or throws Error.
  void answer(const Query& query, CallContext& call, Result& result);
  /// Returns the message of an error, or else what a plugin explained, or else a standard message.
  std::string cause_of(const Error& error, CallContext& call) const;
  void measure(Result& result);

  std::shared_ptr<World> variant_;
  /// It is set until the next query or change.
  std::optional<SolvedJob> last_job_;
  std::set<std::string> warnings_given_;
  double setup_s_ = 0;
  bool has_made_changes_ = false;
};

}  // namespace vernier::host
