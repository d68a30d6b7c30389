#include <vernier/plugin.hpp>
#include <vernier/subcontext.hpp>

#include "lib/steering/rolling.hpp"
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

Chassis with_margin(Chassis chassis, double margin) {
  chassis.turning_radius *= 1 + margin;
  return chassis;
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
    about.follows_scene = true;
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
    about
        .real("turning_margin", 0,
              "Plans arcs that are wider than the robot's tightest by this share, so that a "
              "controller or `smooth` has steering to spare. The margin is dropped if no path is "
              "found with it")
        .between(0, 10);
  }

  explicit HybridAstar(const Setup& setup)
      : chassis_(chassis_of(setup)),
        wider_(with_margin(chassis_, setup["turning_margin"].real())),
        penalties_(penalties_of(setup, chassis_)),
        weight_(setup["weight"].real()),
        grid_(setup.grid()),
        checker_(setup.checker()),
        workspace_(setup, chassis_) {}

  std::optional<Path> plan(const Query& query, Context context) override {
    return with_either_radius(context, [&](const Chassis& chassis, Context own) {
      return plan_to(
          chassis, query.start, {steering::to_pose(query.goal)}, [] { return std::vector<Pose>(); },
          own);
    });
  }

  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override {
    return with_either_radius(context, [&](const Chassis& chassis, Context own) {
      std::size_t drawn = 0;
      const auto draw = [&] {
        const Path states = goals.ends_at(drawn) ? Path() : goals.draw(drawn, context);
        drawn += states.size();
        std::vector<Pose> poses;
        poses.reserve(states.size());
        for (std::size_t i = 0; i < states.size(); ++i)
          poses.push_back(steering::to_pose(states[i]));
        return poses;
      };
      return plan_to(chassis, start, draw(), draw, own);
    });
  }

 private:
  /// Plans with the turning margin for a quarter of the time, and then without it.
  std::optional<Path> with_either_radius(
      Context context, const std::function<std::optional<Path>(const Chassis&, Context)>& plan) {
    if (wider_.turning_radius > chassis_.turning_radius) {
      const Subcontext brief(context, context.time_left() / 4);
      try {
        if (std::optional<Path> path = plan(wider_, brief.context())) return path;
      } catch (const Error& error) {
        if (error.status() != Status::timeout) throw;
      }
    }
    return plan(chassis_, context);
  }

  std::optional<Path> plan_to(const Chassis& chassis, StateView from, std::vector<Pose> goals,
                              const MoreGoals& more_goals, Context context) {
    const ShortestCurves curves(chassis, penalties_);
    const Pose start = steering::to_pose(from);
    workspace_.update();
    Floor floor{chassis,
                *checker_,
                curves,
                {*grid_, chassis_, start.position},
                workspace_.hub(),
                std::max(workspace_.grid.extent().x, workspace_.grid.extent().y),
                steering::Rolling::at(from, context).gear(),
                context};
    std::optional<Route> route =
        find_route(floor, workspace_, weight_, start, std::move(goals), more_goals);
    if (!route) return std::nullopt;
    Path path = steering::path_from(start);
    steering::append_segments(path, smoothed(start, std::move(route->segments), floor),
                              route->goal);
    return path;
  }

  Chassis chassis_;
  /// This one has the turning margin.
  Chassis wider_;
  steering::Penalties penalties_;
  double weight_;
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<const Checker> checker_;
  Workspace workspace_;
};

}  // namespace
}  // namespace vernier::hybrid_astar

VERNIER_PLUGIN(vernier::hybrid_astar::HybridAstar)
