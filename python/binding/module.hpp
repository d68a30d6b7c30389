// Each of these functions adds the classes of one file to vernier._core.
#pragma once

#include <pybind11/pybind11.h>

#include "exit_guard.hpp"

namespace vernier::python {

/// A bound function needs this if it may run Python code, or let go of the GIL.
inline constexpr pybind11::call_guard<ExitGuard> guarded{};

void bind_answer(pybind11::module_& module);
void bind_arm(pybind11::module_& module);
void bind_config(pybind11::module_& module);
void bind_navigation(pybind11::module_& module);
void bind_pipeline(pybind11::module_& module);
void bind_plugin_library(pybind11::module_& module);

}  // namespace vernier::python
