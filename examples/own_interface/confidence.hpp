// An interface of our own, which the two plugins here share and Vernier knows nothing of.
#pragma once

#include <vernier/interface.hpp>
#include <vernier/planner.hpp>

/// A planner that can tell, without planning, how likely it is to solve a query.
class Confidence {
 public:
  virtual ~Confidence() = default;
  /// From 0 to 1.
  virtual double chance(const vernier::Query& query, vernier::Context context) const = 0;
};

/// What crosses between the libraries. It has only C types, so each may come from any compiler.
struct ConfidenceTable {
  vernier_status (*chance)(void* self, const vernier_context* context, const double* start,
                           const double* goal, size_t dimension, double* chance);
};

template <>
struct vernier::InterfaceTraits<Confidence> {
  static constexpr const char* id = "example.confidence/1";

  // The side that offers the interface: from the C call to the C++ class.
  static constexpr ConfidenceTable table{[](void* self, const vernier_context* context,
                                            const double* start, const double* goal,
                                            size_t dimension, double* chance) noexcept {
    return to_status(context, [&] {
      const Query query{{start, dimension}, {goal, dimension}};
      *chance = static_cast<const Confidence*>(self)->chance(query, Context(context));
    });
  }};

  // The side that asks for it: from the C++ class to the C call.
  struct Proxy final : Confidence, ProxyBase<ConfidenceTable> {
    using ProxyBase<ConfidenceTable>::ProxyBase;
    double chance(const Query& query, Context context) const override {
      double answer = 0;
      throw_if_failed(table_->chance(self_, context.raw(), query.start.data(), query.goal.data(),
                                     query.start.size(), &answer));
      return answer;
    }
  };
};
