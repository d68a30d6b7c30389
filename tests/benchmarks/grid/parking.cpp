// hybrid_astar on the TPCAP benchmark, and in slots that are only just long enough.
#include "grid/parking.hpp"

#include "grid/live_loop.hpp"
#include "measure.hpp"

namespace vernier::grid_bench {

void parking(bool full) {
  fmt::print("\nParking, on 2 cm cells\n{:12}{:>14}{:>10}{:>8}{:>14}  {}\n", "problem", "status",
             "seconds", "length", "gear changes", "fault");
  const auto solve = [](const std::string& name, const test::ParkingProblem& problem) {
    host::Pipeline pipeline(
        host::Config::parse("planner = {plugin = 'hybrid_astar', time_limit = 10}\n" +
                            problem.car.toml())
            .with_map(*problem.map));
    const host::Result result = pipeline.plan(problem.query);
    test::Odometer odometer;
    odometer.add(result.path);
    fmt::print("{:12}{:>14}{:10.3f}{:8.1f}{:14}  {}\n", name, host::to_string(result.status),
               result.time_s, result.length, odometer.gear_changes,
               result.message + test::fault_in(problem.car, problem.map->view(), result.path));
    std::fflush(stdout);
  };
  for (int i = 1; i <= 12; ++i) solve(fmt::format("TPCAP {}", i), test::tpcap_case(i));
  for (unsigned seed = 1; seed <= (full ? 20 : 4); ++seed)
    solve(fmt::format("slot {}", seed), test::tight_slot(seed));
}

}  // namespace vernier::grid_bench
