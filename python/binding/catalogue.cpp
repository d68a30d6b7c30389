// vernier.plugins gets a dict for each plugin, with the members of vernier.PluginInfo.
#include "config_source.hpp"
#include "module.hpp"
#include "native_call.hpp"

namespace vernier::python {
namespace {

using namespace pybind11::literals;

py::list to_dicts(const std::vector<host::ParameterInfo>& parameters) {
  const auto if_given = [](const auto& text) {
    return text ? py::object(to_text(*text)) : py::none();
  };
  py::list dicts;
  for (const host::ParameterInfo& each : parameters) {
    dicts.append(py::dict("name"_a = to_text(each.name), "takes"_a = to_text(each.takes),
                          "help"_a = to_text(each.help), "unit"_a = if_given(each.unit),
                          "default"_a = if_given(each.default_value), "required"_a = each.required,
                          "fields"_a = to_dicts(each.fields)));
  }
  return dicts;
}

py::list plugin_dicts(const ConfigSource& source) {
  Caller caller;
  py::list dicts;
  for (const auto& each : caller.run([&] { return list_plugins(source.load(), caller.log()); })) {
    dicts.append(py::dict("kind"_a = to_text(each.kind), "name"_a = to_text(each.name),
                          "version"_a = to_text(each.version), "summary"_a = to_text(each.summary),
                          "parameters"_a = to_dicts(each.parameters)));
  }
  return dicts;
}

}  // namespace

void bind_catalogue(py::module_& module) { module.def("list_plugins", plugin_dicts, guarded); }

}  // namespace vernier::python
