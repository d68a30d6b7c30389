#include "catalogue.hpp"

#include "loader/registry.hpp"
#include "native_call.hpp"

namespace vernier::python {
namespace {

py::object text_or_none(const char* text) {
  return text != nullptr ? py::object(to_text(text)) : py::none();
}

py::list list_parameters(const host::Declarations& declared) {
  using namespace pybind11::literals;
  py::list parameters;
  for (const vernier_parameter* each : declared) {
    parameters.append(py::dict(
        "name"_a = to_text(each->name), "takes"_a = to_text(host::describe_type(*each)),
        "help"_a = to_text(each->help != nullptr ? each->help : ""),
        "unit"_a = text_or_none(each->unit), "default"_a = text_or_none(each->default_value),
        "required"_a = (each->flags & VERNIER_PARAMETER_REQUIRED) != 0,
        "fields"_a = list_parameters(host::declarations(each->fields))));
  }
  return parameters;
}

}  // namespace

py::list list_plugins(const ConfigSource& source) {
  using namespace pybind11::literals;
  Caller caller;
  const host::Plugins plugins = caller.run(
      [&] { return host::Registry(host::CheckedConfig(source.load()), caller.hooks().log).all(); });
  py::list listed;
  for (const auto& plugin : plugins) {
    const host::Declarations declared = host::keys_of(*plugin->raw);
    listed.append(py::dict("kind"_a = to_text(plugin->kind), "name"_a = to_text(plugin->name),
                           "version"_a = to_text(plugin->raw->version),
                           "summary"_a = to_text(plugin->raw->summary),
                           "parameters"_a = list_parameters(declared)));
  }
  return listed;
}

}  // namespace vernier::python
