// Distances says how near a robot is to its obstacles. The contracts are in abi/distances.h.
#pragma once

#include <vernier/abi/distances.h>

#include <cmath>
#include <cstdint>
#include <vernier/checker.hpp>
#include <vernier/transform.hpp>

namespace vernier {

struct DistanceRequest {
  double range = HUGE_VAL;
  std::size_t most = SIZE_MAX;
  bool with_self = false;
};

struct NearPair {
  std::size_t state = 0;
  double distance = 0;
  std::array<std::string, 2> bodies{};
  std::array<Vector3, 2> points{};
  State gradient{};
  bool is_self = false;
};

/// A class that derives from Distances must also be a Checker.
class Distances {
 public:
  virtual ~Distances() = default;
  /// Returns the pairs of each state in turn, the nearest first. It throws as a Checker does.
  virtual std::vector<NearPair> nearest_pairs(States states, const DistanceRequest& request,
                                              Context context) const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<Distances, Lazy> {
  static constexpr const char* id = VERNIER_DISTANCES_ID;
  static constexpr const char* kind = "checker";
  static constexpr vernier_distances table{
      sizeof(vernier_distances),
      [](void* self, const vernier_context* context, vernier_states states,
         const vernier_distance_request* raw, const vernier_near_pair_sink* sink) noexcept {
        return guarded(context, [&] {
          const DistanceRequest request{raw->range, raw->most, raw->with_self != 0};
          for (const NearPair& pair :
               as<Distances>(self).nearest_pairs(from_raw(states), request, Context(context))) {
            if (pair.state >= states.count || pair.gradient.size() != states.dimension)
              throw Error(Status::plugin_error, "a near pair needs a state and a whole gradient");
            const auto& [a, b] = pair.points;
            const vernier_near_pair near{sizeof near,
                                         pair.is_self ? 1U : 0U,
                                         pair.state,
                                         pair.distance,
                                         {pair.bodies[0].c_str(), pair.bodies[1].c_str()},
                                         {{a[0], a[1], a[2]}, {b[0], b[1], b[2]}},
                                         pair.gradient.data()};
            sink->put(sink->self, &near);
          }
        });
      }};

  struct Proxy final : Distances, Remote<vernier_distances> {
    using Remote::Remote;
    std::vector<NearPair> nearest_pairs(States states, const DistanceRequest& request,
                                        Context context) const override {
      struct Reader {
        std::size_t dimension;
        std::vector<NearPair> pairs{};
      } reader{states.dimension};
      const vernier_near_pair_sink sink{
          &reader, [](void* self, const vernier_near_pair* near) noexcept {
            as<Reader>(self).pairs.push_back(
                {near->state,
                 near->distance,
                 {near->bodies[0], near->bodies[1]},
                 {std::to_array(near->points[0]), std::to_array(near->points[1])},
                 {near->gradient, near->gradient + as<Reader>(self).dimension},
                 near->is_self != 0});
          }};
      const vernier_distance_request raw{sizeof raw, request.with_self ? 1U : 0U, request.range,
                                         request.most};
      raise(table_->nearest_pairs(self_, context.raw(), to_raw(states), &raw, &sink));
      return std::move(reader.pairs);
    }
  };
};

}  // namespace detail
}  // namespace vernier
