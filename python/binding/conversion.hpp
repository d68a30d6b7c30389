// Between Python's values and the host's. All of it needs the GIL. Arrays are copied, so that
// nothing which Python does later can reach the host.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <vernier/cost_grid.hpp>
#include <vernier/host/query.hpp>

#include "arrays.hpp"
#include "config/config_node.hpp"

namespace vernier::python {

/// Dicts, sequences, arrays, numbers, text and paths, as if read from a config. None is left out of
/// a dict. Throws InputError for anything else.
host::ConfigNode to_node(py::handle value, const std::string& where);

/// From a dict with a query's keys. `clouds` are the points of its changes that add a cloud, in
/// order.
host::Query to_query(py::handle keys, const std::vector<py::object>& clouds);

/// From rows of states. Throws InputError for another shape, and for a number that is not finite.
Path to_states(py::handle rows, std::size_t dimension, const char* what);
py::object to_array(StateView values);
py::object to_rows(const std::vector<double>& values, std::size_t dimension);

/// From a vernier.Grid.
CostGrid to_grid(py::handle grid);

/// A vernier.Grid that shows this very array.
py::object to_object(const Frame& frame, py::handle costs);

/// Text from a file may be in any encoding, and a str may not.
py::str to_text(std::string_view bytes);
py::object to_object(const host::LinkPose& pose);

}  // namespace vernier::python
