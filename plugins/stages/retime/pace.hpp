// How far along a run a vehicle is at each tick, under limits on its speed, acceleration and jerk.
#pragma once

#include <functional>
#include <vector>

namespace vernier::retime {

struct Progress {
  double distance = 0;
  double speed = 0;
  double acceleration = 0;
};

class Pace {
 public:
  /// The jerk may be infinite. The run ends at rest.
  Pace(double length, double acceleration, double jerk, const Progress& start);

  struct Cell {
    double speed;
    double acceleration;
  };
  /// Sets the limits at each distance.
  void limit(const std::function<Cell(double)>& limits_at);
  /// Lowers the limits around one step of the last samples, to below what they were there.
  void slow_down(const Progress& from, const Progress& to);
  /// Returns at least five samples, or none if the vehicle cannot stop in time.
  std::vector<Progress> sample(double tick);

 private:
  /// Returns the distance at each tick after the first, on the fastest way from a distance and a
  /// speed to rest. It is empty if there is none.
  std::vector<double> fastest_from(double distance, double speed, double tick) const;
  std::size_t cell_at(double distance) const;

  double length_;
  double acceleration_;
  double jerk_;
  Progress start_;
  /// The run is cut into equal cells. These hold each one's limits, for the present samples and for
  /// the next.
  std::vector<Cell> cells_;
  std::vector<Cell> slowed_;
  /// The moving average spans this many seconds.
  double window_ = 0;
};

}  // namespace vernier::retime
