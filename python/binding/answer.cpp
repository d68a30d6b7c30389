// vernier.Result gets its attributes from an Answer, and pickles it as JSON.
#include <vernier/trajectory.hpp>

#include "conversion.hpp"
#include "module.hpp"

namespace vernier::python {
namespace {

py::object id_object(const host::QueryId& id) {
  if (const auto* text = std::get_if<std::string>(&id)) return to_text(*text);
  return py::cast(id);
}

/// Returns the keys of the JSON result, with arrays for its lists of numbers.
py::dict fields_of(const Answer& answer) {
  using namespace pybind11::literals;
  const host::Result& result = answer.result;
  const Path& path = result.path;
  const auto if_timed = [&](py::object array) {
    return path.times.empty() ? py::none() : std::move(array);
  };
  py::list joints;
  for (const std::string& name : result.joints) joints.append(to_text(name));
  py::list stages;
  for (const host::StageResult& stage : result.stages)
    stages.append(py::dict("name"_a = to_text(stage.name), "time_s"_a = stage.time_s,
                           "length"_a = stage.length));
  py::list steps;
  for (const host::StepResult& step : result.steps)
    steps.append(py::dict("end"_a = step.end, "goal_index"_a = step.goal_index,
                          "id"_a = id_object(step.id)));
  py::list stretches;
  for (const auto& [kind, begin, end, speed] : result.stretches)
    stretches.append(py::dict("kind"_a = to_text(kind), "begin"_a = begin, "end"_a = end,
                              "speed"_a = kind == "slow" ? std::optional(speed) : std::nullopt));
  py::list reports;
  for (const auto& [time_s, cost] : result.reports)
    reports.append(py::dict("time_s"_a = time_s, "cost"_a = cost));
  const Path& rejected = result.rejected_path;
  py::dict stats;
  for (const auto& [name, value] : result.stats) stats[to_text(name)] = value;
  const auto if_moved = [&](double figure) {
    return path.empty() ? std::nullopt : std::optional(figure);
  };
  const std::size_t dimension = result.joints.empty() ? 2 : result.joints.size();
  return py::dict(
      "status"_a = host::to_string(result.status), "id"_a = id_object(result.id),
      "message"_a = to_text(result.message), "planner"_a = to_text(result.planner),
      "joints"_a = joints,
      "path"_a = to_rows(path.values, path.empty() ? dimension : path.dimension),
      "length"_a = if_moved(result.length), "cost"_a = if_moved(result.cost),
      "directions"_a = result.directions.empty() ? py::none() : array_of<int>(result.directions),
      "heights"_a = result.heights.empty() ? py::none() : py::object(to_array(result.heights)),
      "goal_index"_a = result.goal_index,
      "tool"_a = result.tool ? to_object(*result.tool) : py::none(),
      "times"_a = if_timed(to_array(path.times)),
      "velocities"_a = if_timed(to_rows(path.velocities, path.dimension)),
      "accelerations"_a = if_timed(to_rows(path.accelerations, path.dimension)),
      "time_s"_a = result.time_s, "setup_s"_a = result.setup_s, "stages"_a = stages,
      "stats"_a = stats, "steps"_a = steps, "failed_step"_a = result.failed_step,
      "stretches"_a = stretches, "reports"_a = reports,
      "rejected_path"_a =
          rejected.empty() ? py::none() : to_rows(rejected.values, rejected.dimension));
}

py::tuple state_at(const Answer& answer, double time) {
  const Path& path = answer.result.path;
  if (path.times.empty())
    throw InputError("this result has no times; it needs to be solved, with the stage `retime`");
  if (std::isnan(time)) throw InputError("the time is not a number");
  const auto [position, velocity, acceleration] = instant_at(path, time);
  return py::make_tuple(to_array(position), to_array(velocity), to_array(acceleration));
}

}  // namespace

void bind_answer(py::module_& module) {
  py::class_<Answer>(module, "Answer")
      .def(py::init([](const std::string& query, const std::string& result) {
        return Answer{host::query_from_json(query), host::result_from_json(result)};
      }))
      .def("fields", fields_of, guarded)
      .def("at", state_at, guarded)
      .def("query_json", [](const Answer& self) { return py::bytes(to_json(self.query)); })
      .def("result_json", [](const Answer& self) { return py::bytes(to_json(self.result)); })
      .def("save_alone", [](const Answer& self, const std::string& path) {
        try {
          save_result(path, self.query, self.result);
        } catch (const Error& error) {
          if (error.status() != Status::invalid_query) throw;
          throw InputError(
              "a result that was pickled has no map; call result.save(path, pipeline)");
        }
      });
}

}  // namespace vernier::python
