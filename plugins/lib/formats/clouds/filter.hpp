// Drops the points that a sensor saw on the robot, or on objects that are known in another way.
#pragma once

#include "lib/formats/clouds/point_set.hpp"

namespace vernier::clouds {

/// Returns the point sets without their members that may lie within `distance` of a known shape.
/// All poses are in one frame. Cubes must come largest first. A cube that is larger than `voxel` is
/// split into eight, so that no more is dropped than must be. Throws Error if the context is
/// cancelled.
std::vector<Shape> filter_points(const std::vector<Shape>& sets, const std::vector<Shape>& known,
                                 double distance, double voxel, Context context);

}  // namespace vernier::clouds
