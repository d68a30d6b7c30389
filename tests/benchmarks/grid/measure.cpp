#include "measure.hpp"

#include <fmt/core.h>

#include <ctime>
#include <numeric>
#include <random>

namespace vernier::grid_bench {
namespace {

std::shared_ptr<host::Pipeline> quiet_pipeline(const std::string& world,
                                               const std::string& planner) {
  return std::make_shared<host::Pipeline>(host::Config::parse(world + "[planner]\n" + planner),
                                          [](const std::string&) {});
}

}  // namespace

double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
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
  const auto free_point = [&] {
    for (;;) {
      const Cell cell{static_cast<int>(random() % view.frame.width),
                      static_cast<int>(random() % view.frame.height)};
      const Point point = view.frame.to_world(cell);
      if (view.is_free(cell)) return State{point.x, point.y};
    }
  };
  std::vector<Problem> problems;
  while (problems.size() < count) {
    const host::Query query{free_point(), free_point()};
    const host::Result result = exact->plan(query);
    if (result.solved()) {
      problems.push_back({query, result.cost, result.length / view.frame.cell_width()});
    }
  }
  return problems;
}

}  // namespace vernier::grid_bench
