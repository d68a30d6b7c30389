// Between vernier::Error and Python's exceptions. All of it needs the GIL.
#pragma once

#include <pybind11/pybind11.h>

#include <vernier/error.hpp>

namespace vernier::python {

/// From now on a vernier::Error reaches Python as a vernier.Error.
void translate_errors();

/// What a Python plugin's exception means to the host. vernier.InputError and running out of time
/// keep their status, Ctrl-C cancels, and any other is a `plugin_error` with its traceback.
Error error_of_plugin(const pybind11::error_already_set& raised);

}  // namespace vernier::python
