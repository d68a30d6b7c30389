// An IkSolver solves inverse kinematics. The contracts are in abi/ik.h.
#pragma once

#include <vernier/abi/ik.h>

#include <bit>
#include <span>
#include <vector>
#include <vernier/planner.hpp>
#include <vernier/transform.hpp>

namespace vernier {

/// `pose` always meets the target, so a solver may ignore the members after it.
struct IkTarget {
  /// The link is an index into the bodies of the robot's Geometry.
  std::size_t link = 0;
  Transform pose{};
  /// `position_tolerance`, in metres, applies to this point in the link's frame.
  Vector3 point{};
  double position_tolerance = 1e-4;
  /// This tolerance is in radians.
  double orientation_tolerance = 1e-3;
  /// The link may spin freely about this axis of its own frame. Zero means that it may not spin.
  Vector3 free_axis{};
};

struct IkRequest {
  std::span<const IkTarget> targets;
  StateView guess;
  bool ignore_limits = false;
  /// If true and there is no solution, the solver should return the state that comes nearest.
  bool approximate = false;
};

class IkSolver {
 public:
  virtual ~IkSolver() = default;
  /// Returns any number of solutions, as the states of a path. Several threads may call it at once.
  /// Throws Error if the solver fails or is stopped.
  virtual Path solve(const IkRequest& request, Context context) const = 0;
};

namespace detail {

inline IkTarget from_raw(const vernier_ik_target& raw) {
  return {raw.link,
          std::bit_cast<Transform>(raw.pose),
          std::to_array(raw.point),
          raw.position_tolerance,
          raw.orientation_tolerance,
          std::to_array(raw.free_axis)};
}

inline vernier_ik_target to_raw(const IkTarget& target) {
  return {sizeof(vernier_ik_target),
          target.link,
          std::bit_cast<vernier_transform>(target.pose),
          {target.point[0], target.point[1], target.point[2]},
          target.position_tolerance,
          target.orientation_tolerance,
          {target.free_axis[0], target.free_axis[1], target.free_axis[2]}};
}

template <class Lazy>
struct Bridge<IkSolver, Lazy> {
  static constexpr const char* id = VERNIER_IK_ID;
  static constexpr const char* kind = "ik";
  static constexpr vernier_ik table{
      sizeof(vernier_ik),
      [](void* self, const vernier_context* context, const vernier_ik_request* raw,
         const vernier_path_sink* sink) noexcept {
        return guarded(context, [&] {
          std::vector<IkTarget> targets(raw->target_count);
          for (std::size_t i = 0; i < targets.size(); ++i) targets[i] = from_raw(*raw->targets[i]);
          const IkRequest request{targets,
                                  {raw->guess, raw->dimension},
                                  (raw->flags & VERNIER_IK_IGNORE_LIMITS) != 0,
                                  (raw->flags & VERNIER_IK_APPROXIMATE) != 0};
          put_path(sink, as<IkSolver>(self).solve(request, Context(context)));
        });
      }};

  struct Proxy final : IkSolver, Remote<vernier_ik> {
    using Remote::Remote;
    Path solve(const IkRequest& request, Context context) const override {
      std::vector<vernier_ik_target> lent(request.targets.size());
      std::vector<const vernier_ik_target*> targets(lent.size());
      for (std::size_t i = 0; i < lent.size(); ++i) {
        lent[i] = to_raw(request.targets[i]);
        targets[i] = &lent[i];
      }
      const std::uint32_t flags = (request.ignore_limits ? VERNIER_IK_IGNORE_LIMITS : 0) |
                                  (request.approximate ? VERNIER_IK_APPROXIMATE : 0);
      const vernier_ik_request raw{sizeof raw,           flags,
                                   targets.data(),       targets.size(),
                                   request.guess.data(), request.guess.size()};
      Path solutions;
      const vernier_path_sink sink = path_sink(solutions);
      found(table_->solve(self_, context.raw(), &raw, &sink));
      return solutions;
    }
  };
};

}  // namespace detail
}  // namespace vernier
