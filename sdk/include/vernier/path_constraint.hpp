// A PathConstraint must hold along a whole path. The contracts are in abi/path_constraint.h.
#pragma once

#include <vernier/abi/path_constraint.h>

#include <span>
#include <vernier/checker.hpp>

namespace vernier {

/// A plugin gets this interface from `Setup::constraint`. Several threads may call it at once. Only
/// `project` may throw.
class PathConstraint {
 public:
  virtual ~PathConstraint() = default;
  /// Returns true if the constraint fixes the tool's whole track.
  virtual bool is_line() const = 0;
  /// Moves `state` to a nearby state that meets the constraint with a margin. Returns false if it
  /// finds no such state.
  virtual bool project(std::span<double> state, Context context) const = 0;
  /// Returns true if every point of the path is proved to meet the constraint.
  virtual bool holds(States path) const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<PathConstraint, Lazy> {
  static constexpr const char* id = VERNIER_PATH_CONSTRAINT_ID;
  static constexpr vernier_path_constraint table{
      sizeof(vernier_path_constraint),
      [](void* self) noexcept -> std::int32_t {
        return as<PathConstraint>(self).is_line() ? 1 : 0;
      },
      [](void* self, const vernier_context* context, double* state,
         std::size_t dimension) noexcept {
        return guarded(context, [&]() -> vernier_status {
          const bool moved = as<PathConstraint>(self).project({state, dimension}, Context(context));
          return moved ? VERNIER_OK : VERNIER_NO_PATH;
        });
      },
      [](void* self, vernier_states path) noexcept -> std::int32_t {
        return as<PathConstraint>(self).holds(from_raw(path)) ? 1 : 0;
      }};

  struct Proxy final : PathConstraint, Remote<vernier_path_constraint> {
    using Remote::Remote;
    bool is_line() const override { return table_->is_line(self_) != 0; }
    bool project(std::span<double> state, Context context) const override {
      return found(table_->project(self_, context.raw(), state.data(), state.size()));
    }
    bool holds(States path) const override { return table_->holds(self_, to_raw(path)) != 0; }
  };
};

}  // namespace detail
}  // namespace vernier
