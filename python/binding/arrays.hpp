// These functions copy between NumPy's arrays and C++. They all need the GIL.
//
// Arrays are made and converted by NumPy's Python functions, and their memory is reached through
// Python's buffer protocol. Both are the same in every NumPy. <pybind11/numpy.h> must not be used:
// before pybind11 2.12 it reads the C structs of NumPy 1, and so gives wrong numbers under NumPy 2.
#pragma once

#include <pybind11/pybind11.h>

#include <cstdint>
#include <span>
#include <vector>

namespace vernier::python {

namespace py = pybind11;

/// Call it once, before anything else in this file.
void import_numpy();

/// The length of an array along each of its axes.
using ArrayShape = std::vector<py::ssize_t>;

/// NumPy names a type of number by the same letter as the buffer protocol does.
template <class Number>
inline constexpr const char* dtype_name = py::format_descriptor<Number>::value;

/// A copy of an array's numbers, row by row.
template <class Number>
struct Packed {
  /// Takes whatever numpy.asarray takes, in any order and numeric type, and raises what that does.
  explicit Packed(py::handle array);

  ArrayShape shape;
  std::vector<Number> values;
};

/// A new array that holds a copy of the bytes. They must fill the shape exactly.
py::object array_of_bytes(std::span<const std::byte> bytes, const ArrayShape& shape,
                          const char* dtype);

template <class Number>
py::object array_of(std::span<const Number> values, const ArrayShape& shape) {
  return array_of_bytes(std::as_bytes(values), shape, dtype_name<Number>);
}
/// A new array with one axis.
template <class Number>
py::object array_of(std::span<const Number> values) {
  return array_of(values, {std::ssize(values)});
}

/// Calls numpy.asarray, and lets NumPy choose the type.
py::object as_array(py::handle values);

}  // namespace vernier::python
