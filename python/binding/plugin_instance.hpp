// An instance of a Python class stands behind the SDK's interfaces.
#pragma once

#include <pybind11/pybind11.h>
#include <vernier/abi/plugin.h>

namespace vernier::python {

/// These are the ABI's `create` and `destroy`. Each takes the GIL, and any thread may call it.
vernier_status create_instance(pybind11::handle plugin_class, const vernier_setup* setup,
                               vernier_object* instance) noexcept;
void destroy_instance(void* self) noexcept;

}  // namespace vernier::python
