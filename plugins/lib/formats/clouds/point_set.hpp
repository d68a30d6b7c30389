// Point sets: shapes that stand for a ball or a cube at each of many points.
#pragma once

#include <string>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/geometry.hpp>

namespace vernier::clouds {

/// This holds x, y and z of each point in turn.
using Points = std::vector<double>;

/// Returns the points of a sensor, without those that it marks as missing by NaN or an infinity.
/// Throws InputError, beginning with `where`, for a point that is absurdly far away, and Error if
/// the context is cancelled.
template <class Number>
Points measured_points(std::span<const Number> given, const Vector3& scale,
                       const std::string& where, Context context);

/// Returns a copy of `member` at each point. There must be at least one point.
Shape point_set(Shape member, Points points);

/// Returns a cloud as an object's shapes. There is one shape, or none if the cloud is empty.
std::vector<Shape> balls_at(Points points, double radius);

}  // namespace vernier::clouds
