// The names that GIS programs give to a point's coordinates, in lower case.
#pragma once

#include <array>

namespace vernier {

inline constexpr std::array longitude_names{"lon", "longitude", "lng", "long"};
inline constexpr std::array latitude_names{"lat", "latitude"};
inline constexpr std::array x_names{"x", "easting", "east"};
inline constexpr std::array y_names{"y", "northing", "north"};
/// These name a vehicle's heading.
inline constexpr std::array yaw_names{"yaw", "theta", "heading", "angle"};

}  // namespace vernier
