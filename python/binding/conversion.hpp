// These functions convert between Python's values and the host's. They all need the GIL. Arrays are
// copied, so that nothing which Python does later can reach the host.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <vernier/cost_grid.hpp>
#include <vernier/host/query.hpp>
#include <vernier/robot.hpp>

#include "arrays.hpp"

namespace vernier::python {

/// A vernier.Result holds an Answer. The query always has its start, and no longer has its changes.
struct Answer {
  host::Query query;
  host::Result result;
};

/// Reads a dict with a query's keys, and leaves out any key whose value is None. `clouds` has the
/// points of each change that adds a cloud, in order. Throws InputError for any fault.
host::Query to_query(py::handle keys, const std::vector<py::object>& clouds);
/// Reads rows of states. Throws InputError for another shape, and for a number that is not finite.
Path to_states(py::handle rows, std::size_t dimension, const char* what);
/// Reads a vernier.Grid.
CostGrid to_grid(py::handle grid);

py::object to_array(StateView values);
py::object to_rows(const std::vector<double>& values, std::size_t dimension);
/// Replaces any bytes that are not UTF-8, since text from a file may be in any encoding.
py::str to_text(std::string_view bytes);
/// Makes a vernier.Grid that shows this very array.
py::object to_object(const Frame& frame, py::handle costs);
py::object to_object(const Space& space);
py::object to_object(const host::LinkPose& pose);

}  // namespace vernier::python
