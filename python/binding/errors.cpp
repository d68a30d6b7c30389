#include "errors.hpp"

#include "conversion.hpp"
#include "native_call.hpp"

namespace vernier::python {

void translate_errors() {
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const Error& error) {
      const py::object made =
          py::module_::import("vernier._errors")
              .attr("of_status")(host::to_string(error.status()), to_text(error.what()));
      PyErr_SetObject(py::type::handle_of(made).ptr(), made.ptr());
    }
  });
}

Error error_of_plugin(const py::error_already_set& raised, bool may_refuse) {
  if (!raised.matches(PyExc_Exception) && Caller::raise_later(raised))
    return {Status::cancelled, ""};
  const py::object describe = py::module_::import("vernier._errors").attr("describe_failure");
  const auto [status, message] =
      describe(raised.value(), raised.trace() ? raised.trace() : py::none(), may_refuse)
          .cast<std::pair<std::string, std::string>>();
  for (const Status kept : {Status::bad_input, Status::timeout, Status::cancelled}) {
    if (status == host::to_string(kept)) return {kept, message};
  }
  return {Status::plugin_error, message};
}

}  // namespace vernier::python
