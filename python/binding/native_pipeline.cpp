#include "native_pipeline.hpp"

#include <fmt/core.h>

#include "grid_world/grid_world.hpp"
#include "io/input.hpp"
#include "query/source.hpp"
#include "world/standalone_checker.hpp"

namespace vernier::python {

NativePipeline::NativePipeline(const ConfigSource& source, py::handle map, bool drives)
    : plugins_(source.plugins) {
  std::optional<CostGrid> grid;
  if (!map.is_none()) grid = to_grid(map);
  sequence_ = caller_.run([&] {
    const host::Config config = grid ? source.load().with_map(std::move(*grid)) : source.load();
    return std::make_unique<host::QuerySequence>(
        make_runner(drives ? host::Mode::drive : host::Mode::plan, host::CheckedConfig(config),
                    caller_.hooks()));
  });
  space_ = sequence_->runner().world().space();
}

Answer NativePipeline::answer(host::Query query) {
  if (host::is_absent(query.start)) query = sequence_->completed(query);
  host::Result result = sequence_->run(query);
  query.changes.clear();
  query.scene_changes.clear();
  return {std::move(query), std::move(result)};
}

Answer NativePipeline::run(py::handle keys, const std::vector<py::object>& clouds) {
  host::Query query = to_query(keys, clouds);
  return caller_.run([&] { return answer(std::move(query)); });
}

std::vector<Answer> NativePipeline::run_all(const std::optional<std::string>& file) {
  return caller_.run([&] {
    const host::CheckedConfig& config = sequence_->runner().config();
    const auto source = file ? host::open_queries(host::resolve_path(*file, "."), config.limits())
                             : host::listed_queries(host::config_queries(config.root()));
    std::vector<host::Query> queries;
    while (auto record = source->next()) {
      if (!record->fault.empty()) throw InputError(record->fault);
      queries.push_back(std::move(record->query));
    }
    std::vector<Answer> answers;
    for (host::Query& query : queries) {
      if (answers.emplace_back(answer(std::move(query))).result.status == Status::cancelled) break;
    }
    return answers;
  });
}

void NativePipeline::change(py::handle keys, const std::vector<py::object>& clouds) {
  const host::Query query = to_query(keys, clouds);
  caller_.run([&] {
    if (!query.changes.empty()) {
      sequence_->runner().change(query);
    } else if (!query.scene_changes.empty()) {
      sequence_->change_scene(query.scene_changes, query.start);
    }
  });
}

void NativePipeline::replace_costs(py::handle costs) {
  const Packed<float> copy(costs);
  const std::pair shape{copy.shape.at(0), copy.shape.at(1)};
  caller_.run([&] {
    if (const host::GridWorld* world = as_grid(sequence_->runner().world())) {
      const Frame& frame = world->map().frame();
      if (shape.first != frame.height || shape.second != frame.width) {
        throw InputError(fmt::format("the costs have the shape ({}, {}), and the map has ({}, {})",
                                     shape.first, shape.second, frame.height, frame.width));
      }
    }
    sequence_->runner().replace_costs(copy.values);
  });
}

void NativePipeline::paste(py::handle window) {
  const CostGrid grid = to_grid(window);
  caller_.run([&] { sequence_->runner().paste(grid); });
}

void NativePipeline::save(const std::string& path, const Answer& answer) {
  caller_.run([&] { sequence_->save(path, answer.query, answer.result); });
}

py::object NativePipeline::copy_map() {
  const auto [frame, costs] = caller_.run([&] {
    const host::GridWorld* world = as_grid(sequence_->runner().world());
    if (world == nullptr) throw InputError("the map is a 3-D scene, and has no cells");
    const GridView map = world->map().view();
    return std::pair(map.frame, std::vector(map.costs, map.costs + map.frame.cell_count()));
  });
  return to_object(frame, array_of<float>(costs, {frame.height, frame.width}));
}

Checks NativePipeline::checker() {
  return {space_.dimension(), [self = shared_from_this()](const Checks::Question& question) {
            return self->caller_.run([&] {
              host::LocalRunner& runner = self->sequence_->runner();
              // The scene may have changed since the checker last looked, even in a failed query.
              runner.prepare({});
              host::CallContext call(runner.hooks());
              const host::World& world = runner.world();
              return call.invoke(world.checker_title(), [&] {
                return question(host::StandaloneChecker(world), call.context());
              });
            });
          }};
}

py::object NativePipeline::forward_kinematics(py::handle keys, const std::string& link) {
  const host::Query query = to_query(keys, {});
  return to_object(caller_.run([&] { return sequence_->forward_kinematics(query.start, link); }));
}

py::object NativePipeline::inverse_kinematics(py::handle keys, std::size_t most) {
  const host::Query query = to_query(keys, {});
  const auto* const poses =
      query.goals.empty() ? nullptr : std::get_if<host::PoseGoals>(&query.goals.front());
  if (poses == nullptr)
    throw InputError(
        "a pose is a dict such as {'position': [x, y, z], 'quaternion': [x, y, z, w]}");
  Path states{space_.dimension()};
  for (const State& state :
       caller_.run([&] { return sequence_->inverse_kinematics(*poses, query.start, most); }))
    states.add(state);
  return to_rows(states.values, states.dimension);
}

}  // namespace vernier::python
