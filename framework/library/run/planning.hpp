// The runner that plans one motion at a time.
#pragma once

#include <list>

#include "run/planning_chain.hpp"
#include "run/runner.hpp"
#include "world/allowed_contacts.hpp"

namespace vernier::host {

class Planning : public LocalRunner {
 public:
  /// Throws Error.
  Planning(CheckedConfig config, Hooks hooks);

  /// These two are for the query that was last prepared. Only one step may allow contacts at a
  /// time, and `start` must outlive the result.
  const StageChain& stages() const { return chain().stages; }
  AllowedContacts allow_contacts(const World& world, StateView start, CallContext& call);
  /// Spends some seconds on a better result for the step that was last begun, with the same ends.
  /// It does nothing unless the step's motion is free. Throws Error as `improve_result` does.
  void improve(const Step& step, double seconds, CallContext& call, Result& result);

 protected:
  /// It leaves the stages' figures to the caller, who may yet change the path.
  void solve(Step& step, CallContext& call, Result& result) override;

 private:
  /// The planner and the stages for one world and one config.
  struct WorldChain {
    WorldChain(std::shared_ptr<const PlannerConfig> planner_config,
               std::shared_ptr<World> world_variant, const World& world, CallContext& call);

    std::shared_ptr<const PlannerConfig> config;
    /// It is null for the config's own world.
    std::shared_ptr<World> variant;
    std::uint64_t revision;
    /// If this is not set, the chain is made again when the scene has changed.
    bool is_following_scene;
    /// It is set once the plugins may remember answers that held only for one step's contacts.
    bool has_seen_contacts = false;
    /// The first serves every query. The others are made when `improve` needs more threads.
    std::list<PlanningChain> threads;
  };

  PlanningChain& chain() const { return chain_->threads.front(); }
  void prepare_planner(const std::shared_ptr<World>& variant, CallContext& call) override;
  void run_step(const Step& step, CallContext& call, Result& result);
  void run_motion(const Step& step, AllowedContacts& contacts, CallContext& call, Result& result);

  /// Each chain is kept for as long as its world is. The latest is first.
  std::list<WorldChain> chains_;
  /// The present query's chain.
  WorldChain* chain_ = nullptr;
};

}  // namespace vernier::host
