// The embedding API for a real robot, which has a sensor and no map.
#include <vernier/host/pipeline.hpp>

#include "run/loaded_planner.hpp"
#include "run/world_loader.hpp"

namespace vernier::host {
namespace {

void require_finite(Point goal) {
  if (!std::isfinite(goal.x + goal.y)) throw Error(Status::invalid_goal, "the goal is not finite");
}

}  // namespace

struct Navigation::Parts {
  Parts(const Config& given, Log log)
      : config(given), hooks{std::move(log)}, files(config.limits(), config.inputs()) {
    Registry registry(config, [&](const std::string& text) { hooks.warn(text); });
    const PlannerConfig planning(config, registry);
    if (!planning.planner->plugin->offers(VERNIER_NAVIGATOR_ID)) {
      throw InputError(std::string(planning.planner->where) + ": " +
                       planning.planner->plugin->title() +
                       " needs a map, and cannot steer by scans alone");
    }
    time_limit = planning.time_limit;
    CallContext call(hooks, config.seed());
    robot.emplace(*choose_robot(config, registry), Dependencies{&files}, call);
    planner.emplace(*planning.planner, Dependencies{&files, Object(), robot->object()}, call);
    navigator = planner->require<Navigator>();
  }

  /// Calls the planner, and returns whatever it has explained.
  template <class Body>
  std::string invoke(Body body) {
    CallContext call(hooks, config.seed());
    call.set_time_limit(time_limit);
    call.invoke(planner->title(), [&] { body(call.context()); });
    return call.take_message();
  }

  CheckedConfig config;
  Hooks hooks;
  FileServices files;
  double time_limit = 0;
  std::optional<Instance> robot;
  std::optional<Instance> planner;
  std::shared_ptr<Navigator> navigator;
  bool under_way = false;
  Stop stop;
};

Navigation::Navigation(const Config& config, Log log)
    : parts_(std::make_unique<Parts>(config, std::move(log))) {}
Navigation::Navigation(Navigation&&) noexcept = default;
Navigation& Navigation::operator=(Navigation&&) noexcept = default;
Navigation::~Navigation() = default;

void Navigation::begin(Point goal) {
  require_finite(goal);
  end();
  parts_->stop = {};
  parts_->invoke([&](Context context) { parts_->navigator->begin(goal, context); });
  parts_->under_way = true;
}

std::optional<Pose> Navigation::step(const Scan& scan) {
  if (!parts_->under_way) throw Error(Status::invalid_query, "call begin before step");
  if (!std::isfinite(scan.pose.x + scan.pose.y + scan.bearing(1))) {
    throw Error(Status::invalid_query, "the scan's pose or angles are not finite");
  }
  parts_->stop = {};
  std::optional<Pose> waypoint;
  const std::string message =
      parts_->invoke([&](Context context) { waypoint = parts_->navigator->step(scan, context); });
  if (!waypoint) parts_->stop = {parts_->navigator->stop_reason(), message};
  return waypoint;
}

void Navigation::correct_goal(Point goal) {
  if (!parts_->under_way) throw Error(Status::invalid_query, "call begin before correct_goal");
  require_finite(goal);
  parts_->invoke([&](Context context) { parts_->navigator->correct_goal(goal, context); });
}

const Navigation::Stop& Navigation::why_stopped() const { return parts_->stop; }

void Navigation::end() {
  if (!std::exchange(parts_->under_way, false)) return;
  parts_->invoke([&](Context context) { parts_->navigator->end(context); });
}

}  // namespace vernier::host
