// This is vernier._core. The package's own classes wrap most of it, and _core.pyi declares it.
#include "module.hpp"

#include <vernier/ros_grids.hpp>

#include "plugin_host.hpp"

namespace vernier::python {
namespace {

using namespace pybind11::literals;

/// Raises a vernier::Error as a vernier.Error.
// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
void translate_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const py::object of_status = py::module_::import("vernier._errors").attr("of_status");
    const py::object made = of_status(host::to_string(error.status()), to_text(error.what()));
    PyErr_SetObject(py::type::handle_of(made).ptr(), made.ptr());
  }
}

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

/// Turns a member of Context into a method of vernier.Context.
template <class Returned, class... Argument>
auto during_call(Returned (Context::*member)(Argument...) const) {
  return [member](const PluginCall& call, Argument... arguments) {
    return (call.context().*member)(arguments...);
  };
}

void bind_plugin_side(py::module_& module) {
  py::class_<Checks>(module, "Checker",
                     "Says what is free. It does not look at the joints' limits.")
      .def("states_free", &Checks::states_free, guarded, "states"_a, py::kw_only(),
           "screen"_a = false,
           "A bool for each row of states. In a plugin, `screen` gives a quicker answer, which "
           "also refuses some free states that are close to an obstacle.")
      .def("motions_free", &Checks::motions_free, guarded, "starts"_a, "ends"_a,
           "A bool for each straight motion: whether every point of it is proved free.")
      .def("path_free", &Checks::path_free, guarded, "path"_a,
           "Whether the straight motions through these states are all proved free.")
      .def("nearest_pairs", &Checks::nearest_pairs, guarded, "states"_a, "within"_a = HUGE_VAL,
           py::kw_only(), "most"_a = py::none(), "with_self"_a = false,
           "The bodies that are within a distance of each other, for each row of states. `most` "
           "limits the pairs of each state, and `with_self` adds those of the robot's own bodies.");
  py::class_<PluginCall, std::shared_ptr<PluginCall>>(
      module, "Context", "One call into a plugin. It is of no use afterwards.")
      .def_property_readonly("seed", during_call(&Context::seed), "For all that is random.")
      .def_property_readonly("stopped", during_call(&Context::stopped),
                             "Whether time has run out, or the query was cancelled.")
      .def_property_readonly("time_left", during_call(&Context::time_left), "In seconds.")
      .def("raise_if_stopped", during_call(&Context::throw_if_stopped),
           "Call it about once a millisecond, and let its exception pass.")
      .def("count", during_call(&Context::count<double>), "name"_a.none(false), "amount"_a = 1,
           "Adds to a figure in the result's stats.")
      .def("warn", during_call(&Context::warn), "message"_a, "Tells the user.")
      .def("explain", during_call(&Context::explain), "message"_a,
           "Says why there is no path, before returning None.")
      .def("report", &PluginCall::report, guarded, "path"_a,
           "Gives the host a planner's best path so far, which it checks and keeps.")
      .def_property_readonly("tracing", during_call(&Context::tracing),
                             "Whether a picture wants a trace.")
      .def("trace", &PluginCall::trace, guarded, "layer"_a, "shape"_a, "numbers"_a,
           "Adds shapes, such as 'states' or 'motions', to a named layer of the picture.");
  py::class_<CallGoals>(module, "GoalSet", "A list of goal states that may grow.")
      .def("draw", &CallGoals::draw, guarded, "first"_a = 0,
           "The goals from this index on, one in each row. If there are none yet, it makes one "
           "short attempt to find more.")
      .def("ends_at", &CallGoals::ends_at, guarded, "count"_a,
           "Whether there will never be more goals than this.");
  py::class_<PluginHost, std::shared_ptr<PluginHost>>(module, "PluginHost")
      .def("space", &PluginHost::space, guarded)
      .def("checker", &PluginHost::checker, guarded)
      .def("arm", &PluginHost::arm)
      .def("grid", &PluginHost::grid, guarded)
      .def("has_steering", &PluginHost::has_steering)
      .def("connect", &PluginHost::connect, guarded)
      .def("distances", &PluginHost::distances, guarded)
      .def("violation", &PluginHost::violation, guarded);
}

}  // namespace
}  // namespace vernier::python

PYBIND11_MODULE(_core, module) {
  using namespace vernier::python;
  py::register_local_exception_translator(translate_error);
  import_numpy();
  bind_plugin_side(module);
  bind_answer(module);
  bind_arm(module);
  bind_config(module);
  bind_navigation(module);
  bind_pipeline(module);
  bind_plugin_library(module);
  module.attr("version") = VERNIER_VERSION;
  module.def("close", ExitGuard::close);
  module.def("forget_threads", ExitGuard::forget_threads);
  module.def("costmap_table", table_of_bytes<std::uint8_t, vernier::grid_from_costmap>);
  module.def("published_costmap_table",
             table_of_bytes<std::int8_t, vernier::grid_from_published_costmap>);
  module.def("occupancy_table", table_of_bytes<std::int8_t, vernier::grid_from_occupancy>);
}
