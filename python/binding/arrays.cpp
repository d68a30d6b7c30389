#include "arrays.hpp"

#include <pybind11/stl.h>

#include <algorithm>

namespace vernier::python {
namespace {

/// They are looked up once, since an import costs more than a small array. They are never released.
py::handle numpy_asarray;
py::handle numpy_empty;

/// The bytes of an array in C order. They are valid for as long as the buffer lives.
std::span<std::byte> bytes_of(const py::buffer_info& buffer) {
  return {static_cast<std::byte*>(buffer.ptr),
          static_cast<std::size_t>(buffer.size * buffer.itemsize)};
}

}  // namespace

template <class Number>
Packed<Number>::Packed(py::handle array) {
  const py::buffer_info buffer =
      py::buffer(numpy_asarray(array, dtype_name<Number>, "C")).request();
  shape = buffer.shape;
  values.resize(buffer.size);
  // The array's memory need not be aligned for its numbers, so it is read as bytes.
  std::ranges::copy(bytes_of(buffer), std::as_writable_bytes(std::span(values)).data());
}
template struct Packed<double>;
template struct Packed<float>;
template struct Packed<std::uint8_t>;

py::object array_of_bytes(std::span<const std::byte> bytes, const ArrayShape& shape,
                          const char* dtype) {
  py::object array = numpy_empty(shape, dtype);
  const py::buffer_info buffer = py::buffer(array).request(/*writable=*/true);
  if (bytes_of(buffer).size() != bytes.size())
    throw std::logic_error("an array's numbers do not fill its shape");
  std::ranges::copy(bytes, bytes_of(buffer).data());
  return array;
}

void import_numpy() {
  const py::module_ numpy = py::module_::import("numpy");
  numpy_asarray = py::object(numpy.attr("asarray")).release();
  numpy_empty = py::object(numpy.attr("empty")).release();
}

py::object as_array(py::handle values) { return numpy_asarray(values); }

}  // namespace vernier::python
