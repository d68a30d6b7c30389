// Parking problems: those of the TPCAP benchmark, and slots that a car is known to get out of.
#pragma once

#include <sstream>

#include "grid/vehicles.hpp"

namespace vernier::test {

struct ParkingProblem {
  TestVehicle car;
  std::shared_ptr<CostGrid> map;
  host::Query query;
};

inline TestVehicle car_of(double ahead, double behind, double width, double turning_radius) {
  return {"car", rectangle(ahead, behind, width), turning_radius, true};
}

/// Returns a map of 2 cm cells, in which each cell that an obstacle overlaps is blocked.
inline std::shared_ptr<CostGrid> map_with(Point low, Point high,
                                          const std::vector<std::vector<Point>>& obstacles) {
  constexpr double step = 0.02;
  const Frame frame{static_cast<int>((high.x - low.x) / step),
                    static_cast<int>((high.y - low.y) / step), low, step, step};
  std::vector<float> costs(frame.cell_count(), 1);
  for (const std::vector<Point>& obstacle : obstacles) {
    std::vector<GridPoint> corners;
    Box box{frame.width, frame.height, 0, 0};
    for (const Point point : obstacle) {
      const GridPoint corner = corners.emplace_back(frame.to_grid(point));
      const Cell cell{static_cast<int>(corner.x), static_cast<int>(corner.y)};
      box = enclosing(box, {cell.x, cell.y, cell.x + 1, cell.y + 1});
    }
    box = frame.clip(box);
    for (int y = box.y0; y < box.y1; ++y) {
      for (int x = box.x0; x < box.x1; ++x) {
        if (area_in_cell(corners, {x, y}) > 1e-9) costs[frame.index({x, y})] = blocked;
      }
    }
  }
  return std::make_shared<CostGrid>(frame, std::move(costs));
}

/// The map reaches 8 m beyond both ends, as in the benchmark.
inline ParkingProblem tpcap_case(int number) {
  std::istringstream text(read_file(data_file(fmt::format("parking/Case{}.csv", number))));
  const auto next = [&] {
    std::string field;
    std::getline(text, field, ',');
    return std::stod(field);
  };
  const State start{next(), next(), next()};
  const State goal{next(), next(), next()};
  std::vector<std::vector<Point>> obstacles(static_cast<std::size_t>(next()));
  for (auto& corners : obstacles) corners.resize(static_cast<std::size_t>(next()));
  for (auto& corners : obstacles)
    std::ranges::generate(corners, [&] { return Point{next(), next()}; });
  return {car_of(3.76, 0.929, 1.942, 3.006),
          map_with({std::min(start[0], goal[0]) - 8, std::min(start[1], goal[1]) - 8},
                   {std::max(start[0], goal[0]) + 8, std::max(start[1], goal[1]) + 8}, obstacles),
          {start, goal}};
}

/// Shunts out of a slot towards -y, at full lock and in steps of 2 cm, with a margin of 1 cm.
/// Returns the pose that it reaches in the road, or nullopt if it gets stuck.
inline std::optional<State> drive_out(const TestVehicle& car, const GridView& map, State pose) {
  TestVehicle padded = car;
  for (Point& corner : padded.footprint)
    corner = {corner.x + std::copysign(0.01, corner.x), corner.y + std::copysign(0.01, corner.y)};
  const double first_y = pose[1];
  for (int shunt = 0; shunt < 24; ++shunt) {
    const double step = shunt % 2 == 0 ? -0.02 : 0.02;
    // The first shunt backs straight up to the car behind.
    const double turn = shunt == 0 ? 0 : -0.02 / car.turning_radius;
    while (pose[2] > -1.2) {
      const State next{pose[0] + step * std::cos(pose[2] + turn / 2),
                       pose[1] + step * std::sin(pose[2] + turn / 2), pose[2] + turn};
      if (overlaps(padded, map, next)) break;
      pose = next;
    }
    if (pose[2] <= -1.2) return pose[1] < first_y ? std::optional(pose) : std::nullopt;
  }
  return std::nullopt;
}

/// Makes a car of random size, and the shortest parallel slot, in steps of 8 cm, that it drives out
/// of.
inline ParkingProblem tight_slot(unsigned seed) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * std::ldexp(random(), -32);
  };
  const double length = between(2.5, 5.5);
  const double width = between(0.33, 0.45) * length;
  const double behind = between(0.12, 0.25) * length;
  const TestVehicle car = car_of(length - behind, behind, width, between(0.55, 0.9) * length);
  const double kerb = width / 2 + between(0.15, 0.4);
  const auto box = [](double x0, double y0, double x1, double y1) {
    return std::vector<Point>{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}};
  };
  for (int extra = 0;; ++extra) {
    const double gap = (std::hypot(length, width) - length + 0.08 * extra) / 2;
    const auto map =
        map_with({-7, -11}, {13, 2},
                 {box(-7, -width / 2, -behind - gap, width / 2),
                  box(length - behind + gap, -width / 2, 13, width / 2), box(-7, kerb, 13, 2)});
    if (drive_out(car, map->view(), {0, 0, 0}))
      return {car, map, {State{length, -1.5 * width, 0}, State{0, 0, 0}}};
  }
}

}  // namespace vernier::test
