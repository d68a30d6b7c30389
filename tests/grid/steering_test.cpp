// Steering against OMPL's own curves, and OMPL's planners for vehicles.
#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>

#include "grid/vehicles.hpp"
#include "lib/steering/shortest_curves.hpp"
#include "support/catch.hpp"

namespace vernier::test {
namespace {

const std::vector<Point> wagon{{1.5, 1}, {-1, 1}, {-1, -1}, {1.5, -1}};

TEST_CASE("the shortest curves are as long as OMPL's, and end at their goals") {
  namespace ob = ompl::base;
  const bool reverses = GENERATE(false, true);
  const steering::ShortestCurves steering({wagon, 1.5, reverses});
  const ob::StateSpacePtr space =
      reverses ? ob::StateSpacePtr(std::make_shared<ob::ReedsSheppStateSpace>(1.5))
               : std::make_shared<ob::DubinsStateSpace>(1.5);
  std::mt19937 random(1);
  for (int i = 0; i < 5000; ++i) {
    const double spread = i % 2 == 0 ? 2 : 8;
    const auto any = [&](double most) { return most * (std::ldexp(random(), -31) - 1); };
    const State from{any(spread), any(spread), any(3.14)};
    const State to{any(spread), any(spread), any(3.14)};
    ob::ScopedState<> first(space);
    ob::ScopedState<> second(space);
    first = from;
    second = to;
    const steering::Curve curve = steering.connect(steering::to_pose(from), steering::to_pose(to));
    CAPTURE(from, to, reverses);
    REQUIRE(steering.cost(curve) ==
            Approx(space->distance(first.get(), second.get())).margin(1e-6));
    steering::Pose end = steering::to_pose(from);
    for (const steering::Segment& segment : curve) end = segment.end(end);
    REQUIRE(std::hypot(end.position.x - to[0], end.position.y - to[1],
                       std::remainder(end.yaw - to[2], 2 * std::numbers::pi)) < 1e-7);
  }
}

TEST_CASE("ompl plans for every kind of vehicle") {
  const TestVehicle vehicle =
      GENERATE(TestVehicle{"car", wagon, 2, true}, TestVehicle{"forwards only", wagon, 2},
               TestVehicle{"on the spot", wagon}, TestVehicle{"holonomic", wagon, 0, false, true});
  const Frame frame{.width = 40, .height = 30};
  CostGrid map(frame, std::vector<float>(frame.cell_count(), 1));
  map.set({20, 0, 21, 20}, blocked);
  host::Pipeline pipeline(host::Config::parse("planner = 'ompl'\n" + vehicle.toml()).with_map(map));
  for (const State& goal : {State{32, 8, 2}, State{32, 8}}) {
    const host::Result result = pipeline.plan({State{8, 8, 0}, goal});
    CAPTURE(vehicle.name, result.message);
    REQUIRE(result.solved());
    CHECK(fault_in(vehicle, map.view(), result.path).empty());
  }
}

}  // namespace
}  // namespace vernier::test
