// These functions convert between vernier::Error and Python's exceptions. They need the GIL.
#pragma once

#include <pybind11/pybind11.h>

#include <vernier/error.hpp>

namespace vernier::python {

/// From now on a vernier::Error reaches Python as a vernier.Error.
void translate_errors();

/// What a Python plugin's exception means to the host. Running out of time keeps its status, and so
/// does vernier.InputError with `may_refuse`. KeyboardInterrupt and SystemExit cancel the query,
/// and go on to a Python program that asked for it. Any other is a `plugin_error` with its
/// traceback.
Error error_of_plugin(const pybind11::error_already_set& raised, bool may_refuse);

}  // namespace vernier::python
