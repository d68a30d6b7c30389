// The embedding API for worlds with a map, over the runners.
#include <vernier/host/pipeline.hpp>

#include "api/modes.hpp"
#include "api/query_sequence.hpp"
#include "io/input.hpp"
#include "query/source.hpp"

namespace vernier::host {

struct Pipeline::Parts : QuerySequence {
  using QuerySequence::QuerySequence;
};

Pipeline::Pipeline(const Config& config, Log log)
    : parts_(std::make_unique<Parts>(make_planning(CheckedConfig(config), {std::move(log)}))) {}
Pipeline::Pipeline(Pipeline&&) noexcept = default;
Pipeline& Pipeline::operator=(Pipeline&&) noexcept = default;
Pipeline::~Pipeline() = default;

Result Pipeline::plan(const Query& query) { return parts_->run(query); }
void Pipeline::change(const Change& change) { parts_->runner().change({.changes = {change}}); }

void Pipeline::change_scene(std::vector<SceneChange> changes, const Endpoint& at) {
  parts_->change_scene(std::move(changes), at);
}

void Pipeline::update(std::span<const float> costs) { parts_->runner().replace_costs(costs); }
void Pipeline::update(const CostGrid& window) { parts_->runner().paste(window); }
void Pipeline::cancel() noexcept { parts_->runner().cancel(); }

void Pipeline::save(const std::string& path, const Query& query, const Result& result) {
  parts_->save(path, query, result);
}

LinkPose Pipeline::forward_kinematics(const Endpoint& state, const std::string& link) {
  return parts_->forward_kinematics(state, link);
}

std::vector<State> Pipeline::inverse_kinematics(const PoseGoals& poses, const Endpoint& near,
                                                std::size_t most) {
  return parts_->inverse_kinematics(poses, near, most);
}

struct Simulation::Parts : QuerySequence {
  using QuerySequence::QuerySequence;
};

Simulation::Simulation(const Config& config, Log log)
    : parts_(std::make_unique<Parts>(make_driving(CheckedConfig(config), {std::move(log)}))) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

Result Simulation::drive(const Query& query) { return parts_->run(query); }
void Simulation::cancel() noexcept { parts_->runner().cancel(); }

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
