// A query and its result: what a vernier.Result holds.
#pragma once

#include "conversion.hpp"

namespace vernier::python {

struct Answer {
  /// With its start, and without its changes.
  host::Query query;
  host::Result result;

  /// The keys of the JSON result, with arrays for its lists of numbers.
  py::dict fields() const;
  /// For the formats that show no map. Throws InputError for the others.
  void save_alone(const std::string& path) const;

  /// For pickle: a version, and the two as JSON.
  py::tuple state() const;
  static Answer from_state(const py::tuple& state);
};

}  // namespace vernier::python
