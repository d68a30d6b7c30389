#include "measure.hpp"

#include <fmt/format.h>

#include <numeric>
#include <random>

namespace vernier::grid_bench {

std::shared_ptr<host::Pipeline> quiet_pipeline(const std::string& world,
                                               const std::string& planner) {
  return std::make_shared<host::Pipeline>(host::Config::parse(world + "[planner]\n" + planner),
                                          [](const std::string&) {});
}

double Score::mean_error() const {
  return std::accumulate(errors.begin(), errors.end(), 0.0) / static_cast<double>(errors.size());
}

double Score::worst_error() const {
  return errors.empty() ? 0 : *std::max_element(errors.begin(), errors.end());
}

void Score::add(const Score& other) {
  seconds += other.seconds;
  errors.insert(errors.end(), other.errors.begin(), other.errors.end());
  failures += other.failures;
}

std::vector<Score> compare(const std::vector<Solver>& solvers,
                           const std::vector<Problem>& problems) {
  constexpr std::size_t turn = 100;
  std::vector<Score> scores(solvers.size());
  for (std::size_t first = 0; first < problems.size(); first += turn) {
    for (std::size_t s = 0; s < solvers.size(); ++s) {
      const double began = cpu_seconds();
      for (std::size_t p = first; p < std::min(first + turn, problems.size()); ++p) {
        const double least = problems[p].cost;
        if (const auto cost = solvers[s](problems[p])) {
          scores[s].errors.push_back(least > 0 ? 100 * std::abs(*cost - least) / least : 0);
        } else {
          ++scores[s].failures;
        }
      }
      scores[s].seconds += cpu_seconds() - began;
    }
  }
  return scores;
}

std::string Building::world(const std::string& robot) const {
  const std::string map = test::data_file("ros_maps/" + file);
  return (robot.empty() ? world_toml(map, robot_radius) : "[map]\nfile = '" + map + "'\n" + robot) +
         "[checker]\ninflate_unknown = false\ninflation_radius = 0.7\ncost_scaling_factor = 3\n";
}

const std::vector<Building>& buildings() {
  static const std::vector<Building> all{{"Willow", "willow/willow-2010-02-18-0.10.yaml"},
                                         {"Fetch", "fetch_office/3_1_16_localization.yaml"},
                                         {"Freiburg", "freiburg/freiburg.yaml"},
                                         {"hospital", "hospital/hospital.yaml"},
                                         {"depot", "depot/depot.yaml"},
                                         {"warehouse", "warehouse/warehouse.yaml"},
                                         {"Levine", "levine_lobby/levinelobby.yaml"},
                                         {"Stata", "stata_basement/stata_basement.yaml"},
                                         {"2000 x 2000", "random_negate/100by100_10.yaml"}};
  return all;
}

std::string world_toml(const std::string& map_file, double radius) {
  return fmt::format("[map]\nfile = '{}'\n[robot]\nradius = {}\n", map_file, radius);
}

Solver pipeline_solver(const std::string& world, const std::string& planner) {
  return [pipeline = quiet_pipeline(world, planner)](const Problem& problem) {
    const host::Result result = pipeline->plan(problem.query);
    return result.solved() ? std::optional(result.cost) : std::nullopt;
  };
}

std::vector<Problem> random_problems(const std::string& world, std::size_t count) {
  const test::Plugins plugins(host::Config::parse(world));
  const GridView view = plugins.checker().find<Grid>()->view();
  const auto exact = quiet_pipeline(
      world, "plugin = 'grid_search'\nsearcher = { plugin = 'jps', weighted = 'astar' }");
  std::mt19937 random(2009);
  std::vector<Problem> problems;
  while (problems.size() < count) {
    const host::Query query = test::random_query(view, random);
    const host::Result result = exact->plan(query);
    if (result.solved()) {
      problems.push_back({query, result.cost, result.length / view.frame.cell_width()});
    }
  }
  return problems;
}

}  // namespace vernier::grid_bench
