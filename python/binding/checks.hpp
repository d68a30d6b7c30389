// vernier.Checker puts questions to a checker in batches.
#pragma once

#include <functional>
#include <vernier/checker.hpp>

#include "conversion.hpp"

namespace vernier::python {

/// The owner of the checker, which is a pipeline or a plugin, says how to reach it.
class Checks {
 public:
  using Question = std::function<void(const Checker&, Context)>;
  /// It is called with the GIL, and asks the question without.
  using Ask = std::function<void(const Question&)>;

  Checks(std::size_t dimension, Ask ask) : dimension_(dimension), ask_(std::move(ask)) {}

  py::object states_free(py::handle states) const;
  py::object motions_free(py::handle starts, py::handle ends) const;
  bool path_free(py::handle path) const;

 private:
  std::size_t dimension_;
  Ask ask_;
};

}  // namespace vernier::python
