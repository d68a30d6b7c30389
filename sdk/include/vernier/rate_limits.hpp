// RateLimits gives a stage's limits on joint rates. The contracts are in abi/rate_limits.h.
#pragma once

#include <vernier/abi/rate_limits.h>

#include <bit>
#include <cmath>
#include <vernier/detail/bridge.hpp>
#include <vernier/transform.hpp>

namespace vernier {

/// The members are documented at `vernier_timing_rules`, in abi/rate_limits.h.
struct TimingRules {
  double period = 0;
  double time_step = HUGE_VAL;
  double effort_scale = HUGE_VAL;
  Vector3 gravity{0, 0, -9.81};
  double tool_acceleration = HUGE_VAL;
  std::size_t tool = 0;

  bool limits_loads() const { return effort_scale < HUGE_VAL || tool_acceleration < HUGE_VAL; }
};

/// A class that derives from RateLimits must also be a Stage. No member may throw.
class RateLimits {
 public:
  virtual ~RateLimits() = default;
  /// Returns a joint's limit for the present query, or infinity if the joint has none. `order` is 1
  /// for velocity, 2 for acceleration and 3 for jerk.
  virtual double rate_limit(std::size_t joint, int order) const = 0;
  virtual void set_tool(std::size_t /*link*/) {}
  virtual TimingRules rules() const { return {}; }
};

namespace detail {

template <class Lazy>
struct Bridge<RateLimits, Lazy> {
  static constexpr const char* id = VERNIER_RATE_LIMITS_ID;
  static constexpr const char* kind = "stage";
  static constexpr vernier_rate_limits table{
      sizeof(vernier_rate_limits),
      [](void* self, std::size_t joint, std::int32_t order) noexcept {
        return as<RateLimits>(self).rate_limit(joint, order);
      },
      [](void* self, std::size_t link) noexcept { as<RateLimits>(self).set_tool(link); },
      [](void* self, vernier_timing_rules* rules) noexcept {
        *rules = std::bit_cast<vernier_timing_rules>(as<RateLimits>(self).rules());
      }};

  struct Proxy final : RateLimits, Remote<vernier_rate_limits> {
    using Remote::Remote;
    double rate_limit(std::size_t joint, int order) const override {
      return table_->rate_limit(self_, joint, order);
    }
    void set_tool(std::size_t link) override { table_->set_tool(self_, link); }
    TimingRules rules() const override {
      vernier_timing_rules raw{};
      table_->rules(self_, &raw);
      return std::bit_cast<TimingRules>(raw);
    }
  };
};

}  // namespace detail
}  // namespace vernier
