// A Limiter is a stage with joint limits of its own. The contracts are in abi/limiter.h.
#pragma once

#include <vernier/abi/limiter.h>

#include <vernier/detail/bridge.hpp>

namespace vernier {

/// No member may throw.
class Limiter {
 public:
  virtual ~Limiter() = default;
  virtual void narrow(std::size_t joint, double& lower, double& upper) const = 0;
  virtual void scale(double velocity, double acceleration) = 0;
  /// Limits a link's speed, in m/s. If the stage ignores the limit, the host slows the whole
  /// trajectory evenly.
  virtual void limit_speed(const std::string& /*link*/, double /*speed*/) {}
};

namespace detail {

template <class Lazy>
struct Bridge<Limiter, Lazy> {
  static constexpr const char* id = VERNIER_LIMITER_ID;
  static constexpr const char* kind = "stage";
  static constexpr vernier_limiter table{
      sizeof(vernier_limiter),
      [](void* self, std::size_t joint, double* lower, double* upper) noexcept {
        as<Limiter>(self).narrow(joint, *lower, *upper);
      },
      [](void* self, double velocity, double acceleration) noexcept {
        as<Limiter>(self).scale(velocity, acceleration);
      },
      [](void* self, const char* link, double speed) noexcept {
        as<Limiter>(self).limit_speed(link, speed);
      }};

  struct Proxy final : Limiter, Remote<vernier_limiter> {
    using Remote::Remote;
    void narrow(std::size_t joint, double& lower, double& upper) const override {
      table_->narrow(self_, joint, &lower, &upper);
    }
    void scale(double velocity, double acceleration) override {
      table_->scale(self_, velocity, acceleration);
    }
    void limit_speed(const std::string& link, double speed) override {
      table_->limit_speed(self_, link.c_str(), speed);
    }
  };
};

}  // namespace detail
}  // namespace vernier
