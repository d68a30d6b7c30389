// The embedding API for worlds with a map, over the runners.
#include <vernier/host/pipeline.hpp>

#include "api/modes.hpp"
#include "io/input.hpp"
#include "output/writer.hpp"
#include "query/source.hpp"

namespace vernier::host {

struct Pipeline::Parts {
  std::unique_ptr<LocalRunner> runner;
};

Pipeline::Pipeline(const Config& config, Log log)
    : parts_(
          std::make_unique<Parts>(Parts{make_planning(CheckedConfig(config), {std::move(log)})})) {}
Pipeline::Pipeline(Pipeline&&) noexcept = default;
Pipeline& Pipeline::operator=(Pipeline&&) noexcept = default;
Pipeline::~Pipeline() = default;

Result Pipeline::plan(const Query& query) { return parts_->runner->run(query, {}); }
void Pipeline::change(const Change& change) { parts_->runner->change({change}); }
void Pipeline::update(std::span<const float> costs) { parts_->runner->replace_costs(costs); }
void Pipeline::cancel() noexcept { parts_->runner->cancel(); }

void Pipeline::save(const std::string& path, const Query& query, const Result& result) {
  parts_->runner->protect_inputs({path});
  const auto writer = open_writer(path);
  if (writer->wants_trace() && result.status != Status::invalid_query)
    parts_->runner->prepare(query);
  writer->add(query, result);
  writer->finish(*parts_->runner);
}

struct Simulation::Parts {
  std::unique_ptr<LocalRunner> runner;
};

Simulation::Simulation(const Config& config, Log log)
    : parts_(
          std::make_unique<Parts>(Parts{make_driving(CheckedConfig(config), {std::move(log)})})) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

Result Simulation::drive(const Query& query) { return parts_->runner->run(query, {}); }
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
