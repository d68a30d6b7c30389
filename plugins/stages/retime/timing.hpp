// Times a path as it is: linear segments with parabolic blends, from rest to rest.
#pragma once

#include "lib/paths/motions.hpp"
#include "stages/retime/limits.hpp"
#include "stages/retime/trajectory.hpp"

namespace vernier::retime {

class Timing {
 public:
  /// It begins with a stop at each corner. Each lasts for `dwell` seconds, so that an average or a
  /// chord over that much time leaves its corner sharp.
  Timing(paths::Waypoints corners, const paths::Motions& motions, const Limits& limits,
         double dwell);

  /// Rounds each corner where the checker proves the blend free and it costs no more. Returns how
  /// many it has rounded.
  std::size_t blend_corners(Context context);
  /// For blends that such an average or chord has spoilt: slows each so that it hardly changes, or
  /// stops there if it is that slow already. It takes all the corners between two times of the last
  /// trajectory, and returns false if they are all stops.
  bool slow_or_stop(double from, double to);

  /// The fastest through these blends and stops.
  Trajectory trajectory();

 private:
  /// The straight way from one corner to the next. Speeds are along it.
  struct Leg {
    JointVector direction;
    double length;
    double max_speed;
    double max_acceleration;
  };

  struct Corner {
    /// How far the blend reaches along both legs; 0 at a stop.
    double reach = 0;
    double max_speed = 0;
    /// These three are of the last trajectory.
    double speed = 0;
    double entered_at = 0;
    double left_at = 0;
    /// Whether slow_or_stop() has changed it since.
    bool has_changed = false;
  };

  double straight_length(std::size_t leg) const;
  void blend_corner(std::size_t i, Context context);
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
