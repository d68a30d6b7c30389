// Driving with a planner that needs a map: sense, update the belief, replan, move.
#pragma once

#include "drive/belief.hpp"
#include "drive/trip.hpp"
#include "grid_world/grid_world.hpp"
#include "run/stage_chain.hpp"

namespace vernier::host {

/// One trip. The planner and its checker are made on the belief, and never see the true map.
class Replanning {
 public:
  /// `step` is the distance between scans; 0 for one cell.
  Replanning(const World& world, const PlannerConfig& planner_config, Prior prior, double step,
             CallContext& call);

  /// Drives to the goal, or throws Error with the reason.
  void drive(Trip& trip, CallContext& call);
  std::size_t cells_sensed() const { return belief_.seen_count(); }
  /// Draws what was sensed, and the planner's view of the whole trip as it now knows the map.
  void draw(const Endpoints& ends, CallContext& call);

 private:
  void sense(const Scan& scan);
  void feel_around(Point position);
  /// Tells the checker what was sensed. Returns whether that calls for a new plan.
  bool absorb(const Trip& trip, CallContext& call);
  void replan(const Trip& trip, double horizon, CallContext& call);
  Path plan_from(const Trip& trip, double horizon, CallContext& call);
  /// Runs the planner and the stages. The path may stop short after `horizon`.
  Path plan(const Endpoints& ends, double horizon, CallContext& call);
  void advance(Trip& trip, CallContext& call);

  GridView truth_;
  Belief belief_;
  std::unique_ptr<World> believed_;
  LoadedPlanner planner_;
  StageChain stages_;
  double time_limit_;
  double step_;
  /// The plan, cut into motions of at most a cell, and the state that the robot makes for.
  Path plan_;
  std::size_t next_ = 0;
  bool planned_before_ = false;
};

}  // namespace vernier::host
