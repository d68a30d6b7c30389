// A Blender joins two trajectories without a stop. The contracts are in abi/blend.h.
#pragma once

#include <vernier/abi/blend.h>

#include <functional>
#include <vernier/motion.hpp>
#include <vernier/trajectory.hpp>

namespace vernier {

struct BlendSide {
  Path trajectory;
  MotionLimits limits;
  double most_cut = 0;
};

struct BlendRequest {
  BlendSide before;
  BlendSide after;
  std::vector<PoseRegion> zones{};
  State weights{};
  double radius = 0;

  /// Returns the weighted distance of a state from the corner.
  double distance_of(StateView state) const {
    double square = 0;
    for (std::size_t j = 0; j < weights.size(); ++j)
      square += std::pow(weights[j] * (state[j] - after.trajectory.values[j]), 2);
    return std::sqrt(square);
  }
};

struct Blend {
  Path curve;
  std::size_t split = 0;
  double cut_before = 0;
  double cut_after = 0;
};

class Blender {
 public:
  /// It returns whether the host has taken the blend, and throws Error if the host fails.
  using Offer = std::function<bool(const Blend&)>;

  virtual ~Blender() = default;
  virtual void blend(const BlendRequest& request, const Offer& offer, Context context) = 0;
  virtual void stop(const Instant& start, const MotionLimits& limits, const Offer& offer,
                    Context context) = 0;
};

namespace detail {

inline Blender::Offer offer_to(const vernier_blend_sink* sink, const vernier_context* context) {
  return [=](const Blend& blend) {
    const vernier_path curve = to_raw(blend.curve);
    std::int32_t is_taken = 0;
    raise(sink->offer(sink->self, context, &curve, blend.split, blend.cut_before, blend.cut_after,
                      &is_taken));
    return is_taken != 0;
  };
}

inline vernier_blend_sink blend_sink(const Blender::Offer& offer) {
  return {
      sizeof(vernier_blend_sink), const_cast<Blender::Offer*>(&offer),
      [](void* self, const vernier_context* context, const vernier_path* curve, std::size_t split,
         double cut_before, double cut_after, std::int32_t* is_taken) noexcept {
        return guarded(context, [&] {
          const Blend blend{from_raw(*curve), split, cut_before, cut_after};
          *is_taken = as<Blender::Offer>(self)(blend) ? 1 : 0;
        });
      }};
}

template <class Lazy>
struct Bridge<Blender, Lazy> {
  static constexpr const char* id = VERNIER_BLENDER_ID;
  static constexpr const char* kind = "motion";
  static constexpr vernier_blender table{
      sizeof(vernier_blender),
      [](void* self, const vernier_context* context, const vernier_blend_request* raw,
         const vernier_blend_sink* sink) noexcept {
        const auto side = [](const vernier_blend_side& each) {
          return BlendSide{from_raw(*each.trajectory), from_raw(*each.limits), each.most_cut};
        };
        return guarded(context, [&] {
          as<Blender>(self).blend(
              {side(raw->before),
               side(raw->after),
               bit_copies<PoseRegion>(raw->zones, raw->zone_count),
               {raw->weights, raw->weights + raw->after.trajectory->states.dimension},
               raw->radius},
              offer_to(sink, context), Context(context));
        });
      },
      [](void* self, const vernier_context* context, const vernier_path* start,
         const vernier_motion_limits* limits, const vernier_blend_sink* sink) noexcept {
        return guarded(context, [&] {
          as<Blender>(self).stop(instant_at(from_raw(*start), 0), from_raw(*limits),
                                 offer_to(sink, context), Context(context));
        });
      }};

  struct Proxy final : Blender, Remote<vernier_blender> {
    using Remote::Remote;
    void blend(const BlendRequest& request, const Offer& offer, Context context) override {
      const auto& [before, after, zones, weights, radius] = request;
      const std::array paths{to_raw(before.trajectory), to_raw(after.trajectory)};
      const std::array limits{to_raw(before.limits), to_raw(after.limits)};
      const vernier_blend_request raw{sizeof raw,
                                      {paths.data(), limits.data(), before.most_cut},
                                      {&paths[1], &limits[1], after.most_cut},
                                      reinterpret_cast<const vernier_pose_region*>(zones.data()),
                                      zones.size(),
                                      weights.data(),
                                      radius};
      const vernier_blend_sink sink = blend_sink(offer);
      raise(table_->blend(self_, context.raw(), &raw, &sink));
    }
    void stop(const Instant& start, const MotionLimits& limits, const Offer& offer,
              Context context) override {
      const auto& [position, velocity, acceleration] = start;
      const Path state{position.size(), position, {0}, velocity, acceleration};
      const vernier_path raw_state = to_raw(state);
      const vernier_motion_limits raw_limits = to_raw(limits);
      const vernier_blend_sink sink = blend_sink(offer);
      raise(table_->stop(self_, context.raw(), &raw_state, &raw_limits, &sink));
    }
  };
};

}  // namespace detail

}  // namespace vernier
