// A Sensor makes range scans, and a Navigator steers by them. The contracts are in abi/sensor.h.
#pragma once

#include <vernier/abi/sensor.h>

#include <optional>
#include <vector>
#include <vernier/detail/bridge.hpp>
#include <vernier/frame.hpp>

namespace vernier {

using Pose = vernier_pose;
using Grain = vernier_grain;

/// The members follow ROS LaserScan, and are documented at `vernier_scan`, in abi/sensor.h.
struct Scan {
  Pose pose{};
  double angle_min = 0;
  double angle_increment = 0;
  double range_min = 0;
  double range_max = 0;
  std::vector<float> ranges{};
  double noise = 0;
  Grain grain{};

  /// Returns a ray's direction in the world, in radians.
  double bearing(std::size_t ray) const {
    return pose.heading + angle_min + static_cast<double>(ray) * angle_increment;
  }
};

class Sensor {
 public:
  virtual ~Sensor() = default;
  virtual Scan scan(Pose pose, Context context) = 0;
};

class Navigator {
 public:
  virtual ~Navigator() = default;
  virtual void begin(Point goal, Context context) = 0;
  /// Returns the pose to drive straight to, or nullopt if the goal cannot be reached.
  virtual std::optional<Pose> step(const Scan& scan, Context context) = 0;
  virtual void end(Context /*context*/) {}
  /// By default, it begins a new trip.
  virtual void correct_goal(Point goal, Context context) {
    end(context);
    begin(goal, context);
  }
  /// It must not throw.
  virtual const char* stop_reason() const { return "no_way"; }
};

namespace detail {

inline vernier_scan to_raw(const Scan& s) {
  return {sizeof(vernier_scan), s.pose,          s.angle_min,     s.angle_increment, s.range_min,
          s.range_max,          s.ranges.data(), s.ranges.size(), s.noise,           s.grain};
}

inline Scan from_raw(const vernier_scan& s) {
  return {s.pose,      s.angle_min, s.angle_increment,
          s.range_min, s.range_max, {s.ranges, s.ranges + s.count},
          s.noise,     s.grain};
}

template <class Lazy>
struct Bridge<Sensor, Lazy> {
  static constexpr const char* id = VERNIER_SENSOR_ID;
  static constexpr const char* kind = "sensor";
  static constexpr vernier_sensor table{
      sizeof(vernier_sensor), [](void* self, const vernier_context* context, Pose pose,
                                 const vernier_scan_sink* sink) noexcept {
        return guarded(context, [&] {
          const Scan scan = as<Sensor>(self).scan(pose, Context(context));
          const vernier_scan raw = to_raw(scan);
          sink->put(sink->self, &raw);
        });
      }};

  struct Proxy final : Sensor, Remote<vernier_sensor> {
    using Remote::Remote;
    Scan scan(Pose pose, Context context) override {
      Scan result;
      const vernier_scan_sink sink{&result, [](void* self, const vernier_scan* raw) noexcept {
                                     as<Scan>(self) = from_raw(*raw);
                                   }};
      raise(table_->scan(self_, context.raw(), pose, &sink));
      return result;
    }
  };
};

template <class Lazy>
struct Bridge<Navigator, Lazy> {
  static constexpr const char* id = VERNIER_NAVIGATOR_ID;
  static constexpr const char* kind = "planner";
  static constexpr vernier_navigator table{
      sizeof(vernier_navigator),
      [](void* self, const vernier_context* context, double x, double y) noexcept {
        return guarded(context, [&] { as<Navigator>(self).begin({x, y}, Context(context)); });
      },
      [](void* self, const vernier_context* context, const vernier_scan* scan, Pose* out) noexcept {
        return guarded(context, [&]() -> vernier_status {
          const auto waypoint = as<Navigator>(self).step(from_raw(*scan), Context(context));
          if (!waypoint) return not_found(context);
          *out = *waypoint;
          return VERNIER_OK;
        });
      },
      [](void* self, const vernier_context* context) noexcept {
        return guarded(context, [&] { as<Navigator>(self).end(Context(context)); });
      },
      [](void* self, const vernier_context* context, double x, double y) noexcept {
        return guarded(context,
                       [&] { as<Navigator>(self).correct_goal({x, y}, Context(context)); });
      },
      [](void* self) noexcept { return as<Navigator>(self).stop_reason(); }};

  struct Proxy final : Navigator, Remote<vernier_navigator> {
    using Remote::Remote;
    void begin(Point goal, Context context) override {
      raise(table_->begin(self_, context.raw(), goal.x, goal.y));
    }
    std::optional<Pose> step(const Scan& scan, Context context) override {
      const vernier_scan raw = to_raw(scan);
      Pose waypoint{};
      if (!found(table_->step(self_, context.raw(), &raw, &waypoint))) return std::nullopt;
      return waypoint;
    }
    void end(Context context) override { raise(table_->end(self_, context.raw())); }
    void correct_goal(Point goal, Context context) override {
      if (!VERNIER_HAS(table_, vernier_navigator, correct_goal) || table_->correct_goal == nullptr)
        return Navigator::correct_goal(goal, context);
      raise(table_->correct_goal(self_, context.raw(), goal.x, goal.y));
    }
    const char* stop_reason() const override {
      const bool is_given =
          VERNIER_HAS(table_, vernier_navigator, stop_reason) && table_->stop_reason != nullptr;
      const char* const reason = is_given ? table_->stop_reason(self_) : nullptr;
      return reason != nullptr ? reason : Navigator::stop_reason();
    }
  };
};

}  // namespace detail
}  // namespace vernier
