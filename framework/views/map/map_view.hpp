// A 2-D map from above, with the planner's trace and the paths.
#pragma once

#include "picture/picture.hpp"

namespace vernier::host {

/// From the map's cells to the view's pixels. The map stands as its image does, without its yaw,
/// and is cropped to its free cells.
class MapProjection {
 public:
  explicit MapProjection(const GridView& map);

  const Frame& frame() const { return frame_; }
  const Box& crop() const { return crop_; }
  double width() const { return (crop_.x1 - crop_.x0) * frame_.cell_width() * scale_; }
  double height() const { return (crop_.y1 - crop_.y0) * frame_.cell_height() * scale_; }
  /// Pixels for a unit of length.
  double scale() const { return scale_; }

  Spot operator()(GridPoint point) const;
  Spot operator()(Point point) const { return (*this)(frame_.to_grid(point)); }
  /// A run of x and y in world coordinates.
  std::vector<Spot> operator()(std::span<const double> numbers) const;

 private:
  Frame frame_;
  Box crop_;
  double scale_;
};

/// Stops are the places that a query or a job asks for.
struct Stops {
  /// The start is empty if the query has none.
  State start;
  /// These are the goals of a job's steps before the last step that has a goal.
  std::vector<MotionGoal> vias;
  std::vector<MotionGoal> goals;
  /// These are the goals of the step at which a job failed. They are also in `vias` or `goals`.
  std::vector<MotionGoal> failed;
};
/// Leaves out each place that cannot be resolved, and does not throw Error.
Stops stops_of(const Answer& answer, const ShownWorld& world);

View draw_map(const ShownWorld& world, const Subject& subject);
std::string map_viewer(const ShownWorld& world, const Subject& subject);

}  // namespace vernier::host
