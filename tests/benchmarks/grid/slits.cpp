// hybrid_astar among gaps that the circle round the axle fits through, but the body does not.
#include "measure.hpp"

namespace vernier::grid_bench {
namespace {

/// It is 0.44 m wide, and its axle is 5 cm from its tail.
const test::TestVehicle vehicle{
    "", {{0.65, 0.22}, {0.65, -0.22}, {-0.05, -0.22}, {-0.05, 0.22}}, 0.5, true};

/// Opens square holes of 0.2 to 0.4 m in random walls, and through them up to 0.6 m each way.
CostGrid with_slits(const GridView& map, std::mt19937& random) {
  CostGrid cut(map.frame, {map.costs, map.costs + map.frame.cell_count()});
  const auto cells = [&](double length) {
    return static_cast<int>(length / map.frame.cell_width());
  };
  for (int made = 0, tries = 0; made < 100 && tries < 10'000'000; ++tries) {
    const Cell at{static_cast<int>(random() % map.frame.width),
                  static_cast<int>(random() % map.frame.height)};
    const Cell way = tries % 2 == 0 ? Cell{cells(0.6), 0} : Cell{0, cells(0.6)};
    if (map.is_free(at) || !map.is_free({at.x + way.x, at.y + way.y}) ||
        !map.is_free({at.x - way.x, at.y - way.y}))
      continue;
    const int width = cells(0.2 + 0.1 * (made++ % 3));
    cut.set(
        map.frame.clip({at.x - way.x, at.y - way.y, at.x + way.x + width, at.y + way.y + width}),
        1);
  }
  return cut;
}

/// Walls a pose in, but for a door of 0.4 m.
std::vector<host::Change> room_about(const State& pose) {
  const auto wall = [&](double x0, double y0, double x1, double y1) {
    return host::Change{{pose[0] + x0, pose[1] + y0}, {pose[0] + x1, pose[1] + y1}, blocked};
  };
  return {wall(-1.2, -1.2, 1.2, -1), wall(-1.2, 1, 1.2, 1.2), wall(-1.2, -1.2, -1, 1.2),
          wall(1, -1.2, 1.2, -0.2), wall(1, 0.2, 1.2, 1.2)};
}

}  // namespace

void slits(bool full) {
  fmt::print("\nSlits, in ms\n{:14}{:>8}{:>8}{:>14}{:>8}{:>8} |{:>22}{:>14}\n", "map", "median",
             "95%", "95% with them", "ratio", "failed", "narrow doors refused", "median plans");
  for (const Building& building : buildings()) {
    const host::Config config = host::Config::parse(
        "planner = {plugin = 'hybrid_astar', time_limit = 2}\n" + building.world(vehicle.toml()));
    const test::Plugins plugins(config);
    const GridView map = plugins.map().find<Grid>()->view();
    std::mt19937 random(3);
    const auto quiet = [](const std::string&) {};
    host::Pipeline plain(config, quiet);
    host::Pipeline slit(config.with_map(with_slits(map, random)), quiet);
    std::vector<host::Query> queries;
    std::array<std::vector<double>, 3> times;
    int failed = 0;
    while (queries.size() < (full ? 100U : 20U)) {
      const host::Query query{test::random_pose(vehicle, map, random),
                              test::random_pose(vehicle, map, random)};
      const host::Result result = plain.plan(query);
      if (!result.solved()) continue;
      queries.push_back(query);
      const host::Result other = slit.plan(query);
      failed += other.solved() ? 0 : 1;
      times[0].push_back(1e3 * result.time_s);
      times[1].push_back(1e3 * other.time_s);
    }
    int refused = 0;
    for (host::Query& query : std::span(queries).first(5)) {
      host::Pipeline walled(config, quiet);
      for (const host::Change& wall : room_about(std::get<State>(query.goal))) walled.change(wall);
      const host::Result result = walled.plan(query);
      refused += result.status == Status::no_path ? 1 : 0;
      times[2].push_back(1e3 * result.time_s);
    }
    fmt::print("{:14}{:8.2f}{:8.2f}{:14.2f}{:8.2f}{:8} |{:>22}{:14.1f}\n", building.name,
               test::median(times[0]), test::quantile(times[0], 0.95),
               test::quantile(times[1], 0.95),
               test::quantile(times[1], 0.95) / test::quantile(times[0], 0.95), failed,
               fmt::format("{} of 5", refused), test::median(times[2]) / test::median(times[0]));
    std::fflush(stdout);
  }
}

}  // namespace vernier::grid_bench
