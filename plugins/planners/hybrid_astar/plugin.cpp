#include <vernier/plugin.hpp>

#include "planners/hybrid_astar/search.hpp"
#include "planners/hybrid_astar/smoothing.hpp"

namespace vernier::hybrid_astar {
namespace {

Chassis chassis_of(const Setup& setup) {
  if (const auto vehicle = setup.robot().find<Vehicle>()) return vehicle->chassis();
  throw InputError(setup.parameters().where() +
                   ": hybrid_astar is for a robot with a heading; give robot.footprint in place of "
                   "the radius");
}

steering::Penalties penalties_of(const Setup& setup, const Chassis& chassis) {
  return {setup["reverse_penalty"].real(), setup.has("cusp_penalty")
                                               ? setup["cusp_penalty"].real()
                                               : plane::circumscribed_radius(chassis.footprint)};
}

class HybridAstar final : public Planner, public GoalSetPlanner {
 public:
  static void describe(Description& about) {
    about.name = "hybrid_astar";
    about.summary =
        "Hybrid A* for a robot with a footprint, whether it steers, turns on the spot or slides";
    about.needs_grid = true;
    about.takes_vehicles = true;
    about.real("reverse_penalty", 1.5, "Multiplies the cost of driving backwards").between(1, 1e6);
    about
        .real("cusp_penalty",
              "Each change between forwards and backwards costs as much as driving this far. By "
              "default, as far as the footprint reaches from the robot's centre")
        .between(0, 1e12)
        .unit("length");
    about
        .real("weight", 1.3,
              "Multiplies the estimate of the cost that is left. Nearer to 1, the search is slower "
              "and its paths cost a little less")
        .between(1, 100);
  }

  explicit HybridAstar(const Setup& setup)
      : chassis_(chassis_of(setup)),
        steering_(chassis_, penalties_of(setup, chassis_)),
        weight_(setup["weight"].real()),
        grid_(setup.grid()),
        checker_(setup.checker()),
        workspace_(grid_, chassis_) {}

  std::optional<Path> plan(const Query& query, Context context) override {
    return plan_to(query.start, {steering::to_pose(query.goal)}, context);
  }

  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override {
    const Path states = goals.draw(0, context);
    std::vector<Pose> poses;
    poses.reserve(states.size());
    for (std::size_t i = 0; i < states.size(); ++i) poses.push_back(steering::to_pose(states[i]));
    return plan_to(start, poses, context);
  }

 private:
  std::optional<Path> plan_to(StateView from, const std::vector<Pose>& goals, Context context) {
    const Pose start = steering::to_pose(from);
    Floor floor(*grid_, *checker_, steering_, context);
    std::optional<Route> route = find_route(chassis_, floor, workspace_, weight_, start, goals);
    if (!route) return std::nullopt;
    Path path = steering::path_from(start);
    steering::append_segments(path, smoothed(start, std::move(route->segments), floor),
                              route->goal);
    return path;
  }

  Chassis chassis_;
  steering::ShortestCurves steering_;
  double weight_;
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<const Checker> checker_;
  Workspace workspace_;
};

}  // namespace
}  // namespace vernier::hybrid_astar

VERNIER_PLUGIN(vernier::hybrid_astar::HybridAstar)
