// The package builds a host::Config step by step, and can list the plugins that it may name.
#include <vernier/host/config.hpp>

#include "conversion.hpp"
#include "module.hpp"
#include "native_call.hpp"

namespace vernier::python {
namespace {

/// Each tuple holds the members of a vernier.ParameterInfo, in order.
py::list to_tuples(const std::vector<host::ParameterInfo>& parameters) {
  const auto if_given = [](const auto& text) {
    return text ? py::object(to_text(*text)) : py::none();
  };
  py::list tuples;
  for (const host::ParameterInfo& each : parameters) {
    tuples.append(py::make_tuple(to_text(each.name), to_text(each.takes), to_text(each.help),
                                 if_given(each.unit), if_given(each.default_value), each.required,
                                 to_tuples(each.fields)));
  }
  return tuples;
}

/// Each tuple holds the members of a vernier.PluginInfo, in order.
py::list plugin_tuples(const host::Config& config) {
  Caller caller;
  py::list tuples;
  for (const auto& each : caller.run([&] { return list_plugins(config, caller.log()); })) {
    tuples.append(py::make_tuple(to_text(each.kind), to_text(each.name), to_text(each.version),
                                 to_text(each.summary), to_tuples(each.parameters)));
  }
  return tuples;
}

host::Config with_grid(const host::Config& config, py::handle grid) {
  return config.with_map(to_grid(grid));
}

}  // namespace

void bind_config(py::module_& module) {
  constexpr py::call_guard<ExitGuard, py::gil_scoped_release> without_gil{};
  py::class_<host::Config>(module, "Config")
      .def_static("load", &host::Config::load, without_gil)
      .def_static("parse", &host::Config::parse, without_gil)
      .def("with_key", &host::Config::with, without_gil)
      .def("with_recording", &host::Config::with_recording, without_gil)
      .def("with_map", with_grid, guarded)
      .def("plugins", plugin_tuples, guarded);
}

}  // namespace vernier::python
