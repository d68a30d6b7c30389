// vernier.Checker puts questions to a checker in batches.
#pragma once

#include <functional>
#include <vernier/distances.hpp>
#include <vernier/screen.hpp>

#include "conversion.hpp"

namespace vernier::python {

/// The owner of the checker, which is a pipeline or a plugin, says how to reach it.
class Checks {
 public:
  using Question = std::function<void(const Checker&, Context)>;
  /// It is called with the GIL, and asks the question without.
  using Ask = std::function<void(const Question&)>;

  /// It is called with the GIL too.
  using Measure = std::function<std::vector<NearPair>(States, const DistanceRequest&)>;

  /// `screen` may be null. It is used only within `ask`.
  Checks(std::size_t dimension, Ask ask, Measure measure, const Screen* screen = nullptr)
      : dimension_(dimension),
        ask_(std::move(ask)),
        measure_(std::move(measure)),
        screen_(screen) {}

  py::object states_free(py::handle states, bool by_screen) const;
  py::object motions_free(py::handle starts, py::handle ends) const;
  bool path_free(py::handle path) const;
  py::object nearest_pairs(py::handle states, double within, std::optional<std::int64_t> most,
                           bool with_self) const;

 private:
  std::size_t dimension_;
  Ask ask_;
  Measure measure_;
  const Screen* screen_;
};

}  // namespace vernier::python
