// The embedding API, over the runners.
#include <vernier/host/pipeline.hpp>

#include "drive/driving.hpp"
#include "run/runner.hpp"

namespace vernier::host {

struct Pipeline::Parts {
  std::unique_ptr<Runner> runner;
};

Pipeline::Pipeline(const Config& config, Log log)
    : parts_(std::make_unique<Parts>(Parts{make_planning(Settings(config), {std::move(log)})})) {}
Pipeline::Pipeline(Pipeline&&) noexcept = default;
Pipeline& Pipeline::operator=(Pipeline&&) noexcept = default;
Pipeline::~Pipeline() = default;

Result Pipeline::plan(const Query& query) { return parts_->runner->run(query, {}); }
void Pipeline::change(const Change& change) { parts_->runner->change({change}); }
void Pipeline::cancel() noexcept { parts_->runner->cancel(); }

struct Simulation::Parts {
  std::unique_ptr<Runner> runner;
};

Simulation::Simulation(const Config& config, Log log)
    : parts_(std::make_unique<Parts>(Parts{make_driving(Settings(config), {std::move(log)})})) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

Result Simulation::drive(const Query& query) { return parts_->runner->run(query, {}); }
void Simulation::cancel() noexcept { parts_->runner->cancel(); }

struct Navigation::Parts {
  Parts(const Config& config, Log log)
      : settings(config), hooks{std::move(log)}, files(settings.limits()) {
    Registry registry(settings.plugin_path(), [&](const std::string& text) { hooks.warn(text); });
    const Recipe recipe(settings, registry);
    if (!recipe.planner->plugin->offers(VERNIER_NAVIGATOR_ID)) {
      throw InputError(std::string(recipe.planner->where) + ": " + recipe.planner->plugin->title() +
                       " needs a map, and cannot steer by scans alone");
    }
    time_limit = recipe.time_limit;
    Call call(hooks, settings.seed());
    robot.emplace(*choose_robot(settings, registry), Surroundings{&files}, call);
    planner.emplace(*recipe.planner, Surroundings{&files, Object(), robot->object()}, call);
    navigator = planner->require<Navigator>();
  }

  template <class Body>
  auto invoke(Body body) {
    Call call(hooks, settings.seed());
    call.set_time_limit(time_limit);
    return call.invoke(planner->title(), [&] { return body(call.context()); });
  }

  Settings settings;
  Hooks hooks;
  FileServices files;
  double time_limit = 0;
  std::optional<Instance> robot;
  std::optional<Instance> planner;
  std::shared_ptr<Navigator> navigator;
  bool under_way = false;
};

Navigation::Navigation(const Config& config, Log log)
    : parts_(std::make_unique<Parts>(config, std::move(log))) {}
Navigation::Navigation(Navigation&&) noexcept = default;
Navigation& Navigation::operator=(Navigation&&) noexcept = default;
Navigation::~Navigation() = default;

void Navigation::begin(Point goal) {
  if (!std::isfinite(goal.x + goal.y)) throw Error(Status::invalid_goal, "the goal is not finite");
  end();
  parts_->invoke([&](Context context) { parts_->navigator->begin(goal, context); });
  parts_->under_way = true;
}

std::optional<Pose> Navigation::step(const Scan& scan) {
  if (!parts_->under_way) throw Error(Status::invalid_query, "call begin before step");
  if (!std::isfinite(scan.pose.x + scan.pose.y + scan.bearing(1))) {
    throw Error(Status::invalid_query, "the scan's pose or angles are not finite");
  }
  return parts_->invoke([&](Context context) { return parts_->navigator->step(scan, context); });
}

void Navigation::end() {
  if (!std::exchange(parts_->under_way, false)) return;
  parts_->invoke([&](Context context) { parts_->navigator->end(context); });
}

}  // namespace vernier::host
