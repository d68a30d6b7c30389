// A vernier.Result holds an Answer, which is a query and its result.
#pragma once

#include "conversion.hpp"

namespace vernier::python {

struct Answer {
  /// The query always has its start, and no longer has its changes.
  host::Query query;
  host::Result result;

  /// Returns the keys of the JSON result, with arrays for its lists of numbers.
  py::dict fields() const;
  /// Writes a format that shows no map. Throws InputError for the other formats.
  void save_alone(const std::string& path) const;
};

}  // namespace vernier::python
