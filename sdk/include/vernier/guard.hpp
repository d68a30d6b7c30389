// A Guard is a stage whose gain later stages must keep. The contracts are in abi/guard.h.
#pragma once

#include <vernier/abi/guard.h>

#include <vernier/checker.hpp>

namespace vernier {

/// A class that derives from Guard must also be a Stage and a Checker. Both members may throw
/// Error.
class Guard {
 public:
  virtual ~Guard() = default;
  virtual void keep(States path, Context context) = 0;
  virtual void report(States path, Context context) = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<Guard, Lazy> {
  static constexpr const char* id = VERNIER_GUARD_ID;
  static constexpr const char* kind = "stage";
  static constexpr vernier_guard table{
      sizeof(vernier_guard),
      [](void* self, const vernier_context* context, vernier_states path) noexcept {
        return guarded(context, [&] { as<Guard>(self).keep(from_raw(path), Context(context)); });
      },
      [](void* self, const vernier_context* context, vernier_states path) noexcept {
        return guarded(context, [&] { as<Guard>(self).report(from_raw(path), Context(context)); });
      }};

  struct Proxy final : Guard, Remote<vernier_guard> {
    using Remote::Remote;
    void keep(States path, Context context) override {
      raise(table_->keep(self_, context.raw(), to_raw(path)));
    }
    void report(States path, Context context) override {
      raise(table_->report(self_, context.raw(), to_raw(path)));
    }
  };
};

}  // namespace detail
}  // namespace vernier
