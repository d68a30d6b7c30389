// A course is what an arm has to follow: tracks for one or more links, cut into short steps.
#pragma once

#include <vernier/motion.hpp>

namespace vernier::tracking {

/// A link keeps this close to a track, unless the query or the config says otherwise.
inline constexpr Deviation standard_tolerance{1e-3, 1e-2};

/// A course runs from station 0 to its last station. A place is a real number between those two.
/// Long lines of a track get stations along them, and very short ones are merged.
class Course {
 public:
  /// The tracks must have equally many poses, and at least two. The course ends within the goal's
  /// tolerances too, if it has poses.
  Course(const Arm& arm, const std::vector<Track>& tracks, const MotionGoal& goal);

  std::size_t last() const { return stations_.size() - 1; }
  /// Returns a line for each track, from a station to the next. A motion that stays on those lines
  /// leaves enough of the tracks' tolerance for the stages.
  const std::vector<LinkConstraint>& lines(std::size_t station) const {
    return stations_[std::min(station, last() - 1)].lines;
  }
  /// Returns each link's region at a place. Its tolerance is how far a solver may miss.
  std::vector<PoseRegion> regions_at(double place) const;
  /// Returns how far the first link may be moved off its track on purpose.
  const Deviation& leeway() const { return leeway_; }

  /// Measures the way to a place in steps of 1 cm or 0.05 rad, whichever gives more.
  double extent(double place) const { return measure(place, &Station::extent); }
  /// Returns a place as an index into the tracks' poses, with a fraction.
  double progress(double place) const { return measure(place, &Station::progress); }
  double share(double place) const;
  /// Returns words such as "stops after 0.1 of 0.4 m (25%)".
  std::string how_far(double place) const;

 private:
  struct Station {
    std::vector<Transform> poses;
    double progress = 0;
    /// These three count from the first station, in steps, metres and radians.
    double extent = 0;
    double length = 0;
    double angle = 0;
    std::vector<LinkConstraint> lines{};
  };

  double measure(double place, double Station::* member) const;
  void add_station(std::vector<Transform> poses, double progress, bool is_last);
  std::vector<LinkConstraint> lines_between(const std::vector<Transform>& from,
                                            const std::vector<Transform>& to) const;
  /// Tells whether one step can stand for the tracks' lines from pose `first` to pose `last`.
  bool can_merge(const std::vector<Track>& tracks, std::size_t first, std::size_t last) const;

  const Arm& arm_;
  /// For each track, these hold the shape of its lines and the precision that is aimed for.
  std::vector<PoseRegion> shapes_;
  std::vector<Deviation> precisions_;
  std::vector<PoseRegion> goal_poses_;
  Deviation leeway_{0, 0, 0};
  /// Merging may move the first link this much further off its track than the others.
  Deviation noise_{0, 0, 0};
  std::vector<Station> stations_;
};

}  // namespace vernier::tracking
