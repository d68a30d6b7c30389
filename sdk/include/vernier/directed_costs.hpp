// DirectedCosts depend on a motion's direction. The contracts are in abi/directed_costs.h.
#pragma once

#include <vernier/abi/directed_costs.h>

#include <vernier/grid.hpp>
#include <vernier/setup.hpp>

namespace vernier {

struct GridMotion {
  GridPoint from;
  GridPoint to;
};

/// A class that derives from DirectedCosts must also be a Grid. No member may throw.
class DirectedCosts {
 public:
  virtual ~DirectedCosts() = default;
  virtual bool is_directed() const { return true; }
  virtual void extra_costs(std::span<const GridMotion> motions, double* costs) const = 0;
  virtual void least_costs(std::span<const GridMotion> motions, double rate,
                           double* bounds) const = 0;
  virtual const char* violation(const GridMotion& motion) const = 0;

  double extra_cost(const GridMotion& motion) const {
    double cost = 0;
    extra_costs({&motion, 1}, &cost);
    return cost;
  }
};

namespace detail {

template <class Lazy>
struct Bridge<DirectedCosts, Lazy> {
  static constexpr const char* id = VERNIER_DIRECTED_COSTS_ID;
  static constexpr const char* kind = "map";
  static const GridMotion* motions_in(const double* numbers) {
    return reinterpret_cast<const GridMotion*>(numbers);
  }
  static const double* numbers_of(const GridMotion* motions) {
    return reinterpret_cast<const double*>(motions);
  }
  static constexpr vernier_directed_costs table{
      sizeof(vernier_directed_costs),
      [](void* self) noexcept { return as<DirectedCosts>(self).is_directed() ? 1 : 0; },
      [](void* self, const double* motions, std::size_t count, double* costs) noexcept {
        as<DirectedCosts>(self).extra_costs({motions_in(motions), count}, costs);
      },
      [](void* self, const double* motions, std::size_t count, double rate,
         double* bounds) noexcept {
        as<DirectedCosts>(self).least_costs({motions_in(motions), count}, rate, bounds);
      },
      [](void* self, const double* motion) noexcept {
        return as<DirectedCosts>(self).violation(*motions_in(motion));
      }};

  struct Proxy final : DirectedCosts, Remote<vernier_directed_costs> {
    using Remote::Remote;
    bool is_directed() const override { return table_->is_directed(self_) != 0; }
    void extra_costs(std::span<const GridMotion> motions, double* costs) const override {
      table_->extra_costs(self_, numbers_of(motions.data()), motions.size(), costs);
    }
    void least_costs(std::span<const GridMotion> motions, double rate,
                     double* bounds) const override {
      table_->least_costs(self_, numbers_of(motions.data()), motions.size(), rate, bounds);
    }
    const char* violation(const GridMotion& motion) const override {
      return table_->violation(self_, numbers_of(&motion));
    }
  };
};

}  // namespace detail

/// Returns null if the map's costs are the same in every direction.
inline std::shared_ptr<const DirectedCosts> find_directed_costs(Object map) {
  auto costs = map.find<DirectedCosts>();
  return costs && costs->is_directed() ? costs : nullptr;
}

}  // namespace vernier
