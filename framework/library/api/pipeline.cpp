// The embedding API for worlds with a map, over the runners.
#include <vernier/host/pipeline.hpp>

#include "api/modes.hpp"
#include "io/input.hpp"
#include "output/writer.hpp"
#include "query/source.hpp"
#include "run/last_end.hpp"
#include "scene_world/pose_goals.hpp"
#include "scene_world/scene_world.hpp"
#include "tool/pose_sampler.hpp"

namespace vernier::host {

/// A runner whose queries may go on from one another.
struct SequenceRunner {
  std::unique_ptr<LocalRunner> runner;
  LastEnd last_end{};

  Result run(const Query& given) {
    const std::optional<Query> completed = last_end.with_start(given);
    const Query& query = completed ? *completed : given;
    Result result = runner->run(query, {});
    last_end.note(query, result, runner->has_made_changes());
    return result;
  }

  /// The world for a state, which may set joints that are not planned for.
  const SceneWorld& world_at(const Endpoint& state) const {
    runner->prepare({state, state});
    return with_arm(runner->world());
  }
};

struct Pipeline::Parts : SequenceRunner {};

Pipeline::Pipeline(const Config& config, Log log)
    : parts_(std::make_unique<Parts>(
          Parts{{make_planning(CheckedConfig(config), {std::move(log)})}})) {}
Pipeline::Pipeline(Pipeline&&) noexcept = default;
Pipeline& Pipeline::operator=(Pipeline&&) noexcept = default;
Pipeline::~Pipeline() = default;

Result Pipeline::plan(const Query& query) { return parts_->run(query); }
void Pipeline::change(const Change& change) { parts_->runner->change({.changes = {change}}); }

void Pipeline::change_scene(std::vector<SceneChange> changes, const Endpoint& at) {
  const Query given{.start = at, .scene_changes = std::move(changes)};
  const Query query = parts_->last_end.with_start(given).value_or(given);
  parts_->runner->change(query);
  parts_->runner->prepare(query);
}

void Pipeline::update(std::span<const float> costs) { parts_->runner->replace_costs(costs); }
void Pipeline::update(const CostGrid& window) { parts_->runner->paste(window); }
void Pipeline::cancel() noexcept { parts_->runner->cancel(); }

void Pipeline::save(const std::string& path, const Query& given, const Result& result) {
  const Query query = parts_->last_end.with_start(given).value_or(given);
  parts_->runner->protect_inputs({path});
  const auto writer = open_writer(path, parts_->runner->hooks().log);
  if (writer->wants_trace() && result.status != Status::invalid_query)
    parts_->runner->prepare(query);
  writer->add(query, result, *parts_->runner);
  writer->finish(*parts_->runner);
}

LinkPose Pipeline::forward_kinematics(const Endpoint& state, const std::string& link) {
  const Arm& arm = *parts_->world_at(state).arm();
  return arm.named_pose(arm.link_named(link), resolve_state(state, End::start, arm.space()));
}

std::vector<State> Pipeline::inverse_kinematics(const PoseGoals& poses, const Endpoint& near,
                                                std::size_t most) {
  const SceneWorld& world = parts_->world_at(near);
  CallContext call(parts_->runner->hooks(), parts_->runner->seed());
  PoseSampler sampler(world.solver(call), regions_of(poses, *world.arm(), call.context()),
                      resolve_state(near, End::start, world.space()), call.context().seed());
  return sampler.draw_distinct(most, call.context());
}

struct Simulation::Parts : SequenceRunner {};

Simulation::Simulation(const Config& config, Log log)
    : parts_(
          std::make_unique<Parts>(Parts{{make_driving(CheckedConfig(config), {std::move(log)})}})) {
}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

Result Simulation::drive(const Query& query) { return parts_->run(query); }
void Simulation::cancel() noexcept { parts_->runner->cancel(); }

std::vector<Query> read_queries(const std::string& path) {
  std::vector<Query> queries;
  for (const auto source = open_queries(resolve_path(path, "."), Limits());
       auto record = source->next();) {
    if (!record->fault.empty()) throw InputError(record->fault);
    queries.push_back(std::move(record->query));
  }
  return queries;
}

}  // namespace vernier::host
