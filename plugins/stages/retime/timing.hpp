// Times a path as it is: linear segments with parabolic blends, from rest to rest.
#pragma once

#include "lib/paths/motions.hpp"
#include "stages/retime/limits.hpp"
#include "stages/retime/trajectory.hpp"

namespace vernier::retime {

/// Tells whether the tool is to keep a steady speed along a track.
inline bool is_paced(const paths::Motions& motions, const Limits& limits) {
  return motions.is_on_line() && limits.tool.is_limited();
}

/// While the joints move steadily, the tool's speed changes. This cuts the legs of a path into
/// pieces, on whose middle thirds it changes by about 1% at most. Blends even out the rest.
paths::Waypoints cut_for_steady_tool(const paths::Waypoints& corners, const Limits& limits);

class Timing {
 public:
  /// A timing begins with a stop at each corner. Each stop lasts for `dwell` seconds, so that an
  /// average or a chord over that much time leaves its corner sharp.
  Timing(paths::Waypoints corners, const paths::Motions& motions, const Limits& limits,
         double dwell);

  /// Rounds each corner where the checker proves the blend free and it costs no more. Returns how
  /// many it has rounded.
  std::size_t blend_corners(Context context);
  /// Mends blends that such an average or chord has spoilt. It slows each blend so that it hardly
  /// changes, or stops there if it is that slow already. It takes all the corners between two times
  /// of the last trajectory, and returns false if they are all stops.
  bool slow_or_stop(double from, double to);

  /// Returns the fastest trajectory through these blends and stops.
  Trajectory trajectory();

 private:
  /// A leg is the straight way from one corner to the next. Speeds are along it.
  struct Leg {
    JointVector direction;
    double length;
    double max_speed;
    double max_acceleration;
  };

  struct Corner {
    /// The blend reaches this far along both legs. The reach is 0 at a stop.
    double reach = 0;
    double max_speed = 0;
    /// These three describe the last trajectory.
    double speed = 0;
    double entered_at = 0;
    double left_at = 0;
    /// This is true if slow_or_stop() has changed the corner since then.
    bool has_changed = false;
  };

  double straight_length(std::size_t leg) const;
  /// Returns the top speed on a leg, between two distances from its start.
  double top_speed(std::size_t leg, double from, double to) const;
  /// Tells whether the tool turns by well over a right angle at a corner.
  bool turns_back(std::size_t i) const;
  /// Returns each corner's top speed on the way from rest to rest, with a share of the
  /// acceleration.
  std::vector<double> attainable_speeds(double share) const;
  /// The blend is no wider than `speed` needs.
  void blend_corner(std::size_t i, double speed, Context context);
  Phase corner_phase(std::size_t i) const;
  void add_leg(std::size_t i, std::vector<Phase>& phases) const;

  paths::Waypoints points_;
  const paths::Motions& motions_;
  const Limits& limits_;
  double dwell_;
  std::vector<Leg> legs_;
  std::vector<Corner> corners_;
};

}  // namespace vernier::retime
