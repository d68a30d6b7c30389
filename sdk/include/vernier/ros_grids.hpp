// The grids that ROS and Nav2 hold in memory, as maps. Cells come row by row from y = 0, as they do
// there.
#pragma once

#include <array>
#include <tuple>
#include <vernier/cost_grid.hpp>

namespace vernier {

namespace detail {

/// `meaning(value)` gives a byte's cost and cause.
template <class Byte, class Meaning>
CostGrid grid_of_bytes(const Frame& frame, std::span<const Byte> bytes, const Meaning& meaning) {
  std::array<std::pair<float, BlockCause>, 256> table{};
  for (std::size_t i = 0; i < table.size(); ++i) table[i] = meaning(static_cast<Byte>(i));
  std::vector<float> costs(bytes.size());
  std::vector<BlockCause> causes(bytes.size());
  for (std::size_t i = 0; i < bytes.size(); ++i)
    std::tie(costs[i], causes[i]) = table[static_cast<std::uint8_t>(bytes[i])];
  return {frame, std::move(costs), std::move(causes)};
}

}  // namespace detail

/// A Nav2 costmap. A value v up to 252 costs 1 + `weight` * v / 252. The robot's centre may not
/// enter 253 (inscribed) or 254 (lethal). 255 (unknown) costs `unknown`. The costmap has already
/// allowed for the robot's size, so leave the robot's radius at 0. Throws InputError as CostGrid
/// does.
inline CostGrid grid_from_costmap(const Frame& frame, std::span<const std::uint8_t> costmap,
                                  float unknown = blocked, float weight = 4) {
  return detail::grid_of_bytes(
      frame, costmap, [&](std::uint8_t value) -> std::pair<float, BlockCause> {
        if (value == 255) return {unknown, BlockCause::unknown};
        if (value >= 253)
          return {blocked, value == 253 ? BlockCause::inflation : BlockCause::obstacle};
        return {1 + weight * static_cast<float>(value) / 252, BlockCause::obstacle};
      });
}

/// A nav_msgs/OccupancyGrid. An occupancy p up to 99 costs 1 + `weight` * p / 100, as in a map
/// file. 100 and above is an obstacle, and a negative one is unknown.
inline CostGrid grid_from_occupancy(const Frame& frame, std::span<const std::int8_t> occupancy,
                                    float unknown = blocked, float weight = 2) {
  return detail::grid_of_bytes(
      frame, occupancy, [&](std::int8_t value) -> std::pair<float, BlockCause> {
        if (value < 0) return {unknown, BlockCause::unknown};
        return {value >= 100 ? blocked : static_cast<float>(1 + double{weight} * value / 100),
                BlockCause::obstacle};
      });
}

}  // namespace vernier
