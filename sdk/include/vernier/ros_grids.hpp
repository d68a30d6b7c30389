// These functions turn the grids that ROS and Nav2 hold in memory into maps. As in ROS, cells come
// row by row from y = 0.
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

/// Returns the cost and the cause that a byte of a Nav2 costmap stands for.
inline std::pair<float, BlockCause> costmap_meaning(int value, float unknown, float weight) {
  if (value == 255) return {unknown, BlockCause::unknown};
  if (value >= 253) return {blocked, value == 253 ? BlockCause::inflation : BlockCause::obstacle};
  return {1 + weight * static_cast<float>(value) / 252, BlockCause::obstacle};
}

/// Returns the least costmap byte that Nav2 publishes as this value of an OccupancyGrid. Nav2
/// publishes a byte v from 1 to 252 as 1 + 97 * (v - 1) / 251, rounded down.
inline int byte_published_as(int value) {
  if (value <= 0) return value == 0 ? 0 : 255;
  if (value >= 99) return value == 99 ? 253 : 254;
  return 1 + (251 * (value - 1) + 96) / 97;
}

}  // namespace detail

/// Converts a Nav2 costmap. A value v up to 252 costs 1 + `weight` * v / 252. The robot's centre
/// may not enter 253 (inscribed) or 254 (lethal). 255 (unknown) costs `unknown`. The costmap has
/// already allowed for the robot's size, so leave the robot's radius at 0. Throws InputError as
/// CostGrid does.
inline CostGrid grid_from_costmap(const Frame& frame, std::span<const std::uint8_t> costmap,
                                  float unknown = blocked, float weight = 4) {
  return detail::grid_of_bytes(frame, costmap, [&](std::uint8_t value) {
    return detail::costmap_meaning(value, unknown, weight);
  });
}

/// Converts a costmap that Nav2 has published as a nav_msgs/OccupancyGrid: 99 is inscribed, 100 is
/// lethal and -1 is unknown. Each value is turned back into the costmap's byte, to within rounding.
/// Costs and errors are then the same as for `grid_from_costmap`.
inline CostGrid grid_from_published_costmap(const Frame& frame, std::span<const std::int8_t> values,
                                            float unknown = blocked, float weight = 4) {
  return detail::grid_of_bytes(frame, values, [&](std::int8_t value) {
    return detail::costmap_meaning(detail::byte_published_as(value), unknown, weight);
  });
}

/// Converts a nav_msgs/OccupancyGrid that holds a map, and not a costmap. An occupancy p up to 99
/// costs 1 + `weight` * p / 100, as in a map file. 100 and above is an obstacle, and a negative
/// value is unknown. A pipeline warns if the values look like a published costmap. Throws
/// InputError as CostGrid does.
inline CostGrid grid_from_occupancy(const Frame& frame, std::span<const std::int8_t> occupancy,
                                    float unknown = blocked, float weight = 2) {
  return detail::grid_of_bytes(
      frame, occupancy, [&](std::int8_t value) -> std::pair<float, BlockCause> {
        if (value < 0) return {unknown, BlockCause::unknown};
        // A free cell's cause changes no plan. It lets the host warn of a published costmap.
        return {value >= 100 ? blocked : static_cast<float>(1 + double{weight} * value / 100),
                value == 99 ? BlockCause::inflation : BlockCause::obstacle};
      });
}

}  // namespace vernier
