// An instance of a Python class, behind the SDK's interfaces.
#pragma once

#include <vernier/setup.hpp>

#include "conversion.hpp"

namespace vernier::python {

/// For the C boundary. Each takes the GIL, and may be called on any thread.
vernier_object create_instance(py::handle plugin_class, std::string_view kind, const Setup& setup);
void destroy_instance(void* self) noexcept;

/// The id of the interface that a kind's instances offer.
const char* interface_of(std::string_view kind);

}  // namespace vernier::python
