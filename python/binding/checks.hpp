// Questions for a checker, in batches.
#pragma once

#include <functional>
#include <vernier/checker.hpp>
#include <vernier/robot.hpp>

#include "conversion.hpp"

namespace vernier::python {

/// vernier.Checker, for a pipeline or for a plugin. Whoever owns the checker says how to reach it.
class Checks {
 public:
  using Verdicts = std::vector<char>;
  using Question = std::function<Verdicts(const Checker&, Context)>;
  /// It is called with the GIL, and asks without.
  using Ask = std::function<Verdicts(const Question&)>;

  Checks(std::size_t dimension, Ask ask) : dimension_(dimension), ask_(std::move(ask)) {}

  py::object states_free(py::handle states) const;
  py::object motions_free(py::handle starts, py::handle ends) const;
  bool path_free(py::handle path) const;

 private:
  std::size_t dimension_;
  Ask ask_;
};

/// As a vernier.Space.
py::object to_object(const Space& space);

}  // namespace vernier::python
