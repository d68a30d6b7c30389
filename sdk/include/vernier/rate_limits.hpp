// RateLimits gives a stage's limits on joint rates. The contracts are in abi/rate_limits.h.
#pragma once

#include <vernier/abi/rate_limits.h>

#include <vernier/detail/bridge.hpp>

namespace vernier {

/// A class that derives from RateLimits must also be a Stage.
class RateLimits {
 public:
  virtual ~RateLimits() = default;
  /// Returns a joint's limit for the present query, or infinity if the joint has none. `order` is 1
  /// for velocity, 2 for acceleration and 3 for jerk. It must not throw.
  virtual double rate_limit(std::size_t joint, int order) const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<RateLimits, Lazy> {
  static constexpr const char* id = VERNIER_RATE_LIMITS_ID;
  static constexpr const char* kind = "stage";
  static constexpr vernier_rate_limits table{
      sizeof(vernier_rate_limits), [](void* self, std::size_t joint, std::int32_t order) noexcept {
        return as<RateLimits>(self).rate_limit(joint, order);
      }};

  struct Proxy final : RateLimits, Remote<vernier_rate_limits> {
    using Remote::Remote;
    double rate_limit(std::size_t joint, int order) const override {
      return table_->rate_limit(self_, joint, order);
    }
  };
};

}  // namespace detail
}  // namespace vernier
