// The stages after a planner or a motion, and the final check.
#pragma once

#include <list>
#include <vernier/guard.hpp>
#include <vernier/limiter.hpp>
#include <vernier/rate_limits.hpp>

#include "run/constrained_checker.hpp"
#include "run/loaded_planner.hpp"
#include "run/timing_check.hpp"

namespace vernier::host {

/// A path as its planner or its motion left it.
struct Draft {
  Path path;
  /// The path must join these ends, unless it may stop short.
  Endpoints ends;
  const Plugin& author;
  double seconds = 0;
};

class StageChain {
 public:
  /// The world must outlive the chain, as must the constraints, which may be null.
  StageChain(const PlannerConfig& config, const World& world, const ConstrainedChecker* constraints,
             CallContext& call);

  /// Runs the stages and the final check, and fills in the result's path and stages. Throws
  /// `invalid_path`, naming the plugin at fault.
  void finish(Draft draft, const SpeedLimits& speeds, CallContext& call, Result& result) const;
  /// Runs only the stages, for a path that may stop short. The caller checks each motion.
  Path improve(Draft draft, CallContext& call) const;
  /// Puts before a finished path a straight motion that the host has allowed, though the checker
  /// would not. The last stage only times it, and the robot stops between the two.
  Path lead_in(const State& start, const Path& path, const SpeedLimits& speeds,
               CallContext& call) const;

  /// Gives a finished path to the last stage once more. Returns nullopt unless the outcome passes
  /// the final check.
  std::optional<Path> run_last_again(const Path& path, const SpeedLimits& speeds,
                                     CallContext& call) const;
  /// From now on, later stages must keep what the stages have gained in a path.
  void keep_gains_of(const Path& path, CallContext& call) const;
  /// Tells whether a path keeps what the stages have gained in another, which it is to replace.
  bool keeps_gains(const Path& replaced, const Path& path, CallContext& call) const;
  /// Has the stages count their figures for a finished path.
  void report(const Path& path, CallContext& call) const;
  bool empty() const { return stages_.empty(); }
  /// Returns the limits that a finished trajectory is held to.
  JointRates rates(const SpeedLimits& speeds) const;

 private:
  struct LoadedStage {
    std::unique_ptr<Instance> instance;
    std::shared_ptr<Stage> stage;
    /// These are null unless the stage offers them.
    std::shared_ptr<Limiter> limiter;
    std::shared_ptr<RateLimits> rate_limits;
    std::shared_ptr<Guard> guard;
    bool is_optional;
  };

  struct Fault {
    /// These words follow the path's name.
    std::string words;
    /// It is set for a fault in the times or the rates, and not in where the robot goes.
    bool is_in_timing;
  };

  void tell_limiters(const SpeedLimits& speeds) const;
  /// Returns the draft's path, and then what each stage has made of it. A stage that is skipped
  /// repeats the path before it, and has no record. `speeds` is null if the path may stop short.
  std::vector<Path> run_stages(Draft& draft, const SpeedLimits* speeds, CallContext& call,
                               std::vector<StageResult>& records) const;
  /// Returns what one stage makes of a path. If an optional stage fails, this warns and returns
  /// nullopt.
  std::optional<Path> run_stage(std::size_t index, const Path& given, const Endpoints& ends,
                                const SpeedLimits* speeds, CallContext& call) const;
  /// Slows a path that has been through so many stages to the query's speeds, and checks it.
  std::optional<Fault> check(Path& path, std::size_t stages, const SpeedLimits& speeds,
                             CallContext& call) const;
  /// Returns how fast a trajectory may be played, as a share of its own speed.
  double playback_speed(const Path& trajectory, const SpeedLimits& speeds) const;
  /// Returns the limits that are in force after so many stages.
  JointRates rates_after(std::size_t stages, const SpeedLimits& speeds) const;

  const World& world_;
  const ConstrainedChecker* constraints_;
  /// These show each guard to the stages after it, as their checker.
  std::list<Facade> guarded_checkers_;
  std::vector<LoadedStage> stages_;
};

}  // namespace vernier::host
