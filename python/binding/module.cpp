// This is vernier._core. The package's own classes wrap most of it, and _core.pyi declares it.
#include "module.hpp"

#include <vernier/ros_grids.hpp>

#include "answer.hpp"
#include "config_source.hpp"
#include "errors.hpp"
#include "plugin_host.hpp"

namespace vernier::python {
namespace {

using namespace pybind11::literals;

/// Returns the cost and the cause for each of the 256 values of a byte.
template <class Byte, auto convert>
py::tuple table_of_bytes(float unknown, float weight) {
  std::array<Byte, 256> bytes{};
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<Byte>(i);
  const CostGrid grid = convert({.width = 256, .height = 1}, bytes, unknown, weight);
  std::array<BlockCause, 256> causes{};
  grid.read_causes(grid.frame().bounds(), causes.data());
  return py::make_tuple(array_of<float>({grid.costs(), bytes.size()}),
                        array_of_bytes(std::as_bytes(std::span(causes)), {256}, "uint8"));
}

void bind_hosts(py::module_& module) {
  py::class_<ConfigSource>(module, "ConfigSource")
      .def(py::init<std::string, std::string, std::vector<std::string>,
                    std::shared_ptr<PluginLibrary>>());
  py::class_<Answer>(module, "Answer")
      .def("fields", &Answer::fields, guarded)
      .def("save_alone", &Answer::save_alone, guarded)
      .def("query_json", [](const Answer& self) { return py::bytes(to_json(self.query)); })
      .def("result_json", [](const Answer& self) { return py::bytes(to_json(self.result)); })
      .def(py::init([](const std::string& query, const std::string& result) {
        return Answer{host::query_from_json(query), host::result_from_json(result)};
      }));
  bind_catalogue(module);
  bind_navigation(module);
  bind_pipeline(module);
}

void bind_plugin_side(py::module_& module) {
  py::class_<Checks>(module, "Checker",
                     "Says what is free. It does not look at the joints' limits.")
      .def("states_free", &Checks::states_free, guarded, "states"_a,
           "A bool for each row of states.")
      .def("motions_free", &Checks::motions_free, guarded, "starts"_a, "ends"_a,
           "A bool for each straight motion: whether every point of it is proved free.")
      .def("path_free", &Checks::path_free, guarded, "path"_a,
           "Whether the straight motions through these states are all proved free.");
  py::class_<PluginCall, std::shared_ptr<PluginCall>>(
      module, "Context", "One call into a plugin. It is of no use afterwards.")
      .def_property_readonly(
          "seed", [](const PluginCall& call) { return call.context().seed(); },
          "For all that is random.")
      .def_property_readonly(
          "stopped", [](const PluginCall& call) { return call.context().stopped(); },
          "Whether time has run out, or the query was cancelled.")
      .def_property_readonly(
          "time_left", [](const PluginCall& call) { return call.context().time_left(); },
          "In seconds.")
      .def(
          "raise_if_stopped", [](const PluginCall& call) { call.context().throw_if_stopped(); },
          "Call it about once a millisecond, and let its exception pass.")
      .def(
          "count",
          [](const PluginCall& call, const std::string& name, double amount) {
            call.context().count(name.c_str(), amount);
          },
          "name"_a, "amount"_a = 1, "Adds to a figure in the result's stats.")
      .def(
          "warn",
          [](const PluginCall& call, const std::string& message) { call.context().warn(message); },
          "message"_a, "Tells the user.")
      .def(
          "explain",
          [](const PluginCall& call, const std::string& message) {
            call.context().explain(message);
          },
          "message"_a, "Says why there is no path, before returning None.");
  py::class_<PluginHost, std::shared_ptr<PluginHost>>(module, "PluginHost")
      .def("space", &PluginHost::space, guarded)
      .def("checker", &PluginHost::checker, guarded)
      .def("grid", &PluginHost::grid, guarded)
      .def("has_steering", &PluginHost::has_steering)
      .def("connect", &PluginHost::connect, guarded)
      .def("distances", &PluginHost::distances, guarded)
      .def("violation", &PluginHost::violation, guarded);
  py::class_<PluginLibrary, std::shared_ptr<PluginLibrary>>(module, "PluginLibrary")
      .def(py::init<const py::list&>(), guarded)
      .def("address", [](const PluginLibrary& library) {
        return reinterpret_cast<std::uintptr_t>(&library.raw());
      });
}

}  // namespace
}  // namespace vernier::python

PYBIND11_MODULE(_core, module) {
  using namespace vernier::python;
  translate_errors();
  import_numpy();
  bind_plugin_side(module);
  bind_hosts(module);
  module.attr("version") = VERNIER_VERSION;
  module.def("close", ExitGuard::close);
  module.def("forget_threads", ExitGuard::forget_threads);
  module.def("costmap_table", table_of_bytes<std::uint8_t, vernier::grid_from_costmap>);
  module.def("published_costmap_table",
             table_of_bytes<std::int8_t, vernier::grid_from_published_costmap>);
  module.def("occupancy_table", table_of_bytes<std::int8_t, vernier::grid_from_occupancy>);
}
