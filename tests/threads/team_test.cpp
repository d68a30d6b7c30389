#include <future>
#include <thread>

#include "host/project.hpp"

namespace vernier::test {
namespace {

host::Result team_plan(const std::string& keys, const State& goal = {9, 0}) {
  return Project("[planner]\n" + keys).pipeline().plan({State{0, 0}, goal});
}

}  // namespace

TEST_CASE("fallback passes over a planner that fails in any way") {
  const std::string fault = GENERATE("none", "wall", "throw", "wait");
  const host::Result result = team_plan(
      "plugin = 'fallback'\nshares = [1, 999]\nplanners = [{plugin = 'faulty', fault = '" + fault +
      "'}, 'grid_search']");
  CHECK(result.solved());
  CHECK(result.stats.at("winner") == 2);
}

TEST_CASE("a team that fails tells what became of each planner", "[threads]") {
  const std::string team = GENERATE("fallback", "race");
  const host::Result result =
      team_plan("plugin = '" + team +
                "'\nplanners = [{plugin = 'faulty', fault = 'wait', time_limit = 0.01}, 'faulty']");
  CHECK(result.status == Status::no_path);
  CHECK(result.message == "faulty: ran out of time; faulty: found no path");
}

TEST_CASE("the first in a race cancels the rest", "[threads]") {
  const host::Result result = team_plan(
      "plugin = 'race'\ntime_limit = 1e6\nplanners = [{plugin = 'faulty', fault = 'wait'}, "
      "'grid_search', 'lazy_grid']");
  CHECK(result.solved());
  CHECK(result.stats.at("winner") > 1);
}

TEST_CASE("the best in a race is the cheapest", "[threads]") {
  const host::Result result =
      team_plan("plugin = 'race'\nwinner = 'best'\nplanners = ['grid_search', 'faulty']", {3, 1});
  CHECK(result.stats.at("winner") == 2);
  CHECK(result.cost == Approx(std::sqrt(10)));
}

TEST_CASE("pipelines on several threads do not disturb each other", "[threads]") {
  const Project project("[planner]\nplugin = 'cfa_star'\n[[stage]]\nplugin = 'shortcut'");
  const host::Config config = project.config();
  const auto work = [&](double door) {
    host::Pipeline pipeline(config);
    pipeline.change({{4, door}, {4, door}, 1});
    double total = 0;
    for (int i = 0; i < 50; ++i) total += pipeline.plan({State{0, 0}, State{9, 0}}).length;
    return total;
  };
  std::vector<std::future<double>> others;
  for (const double door : {0, 1, 2}) others.push_back(std::async(std::launch::async, work, door));
  for (std::size_t door = 0; door < others.size(); ++door)
    CHECK(others[door].get() == work(static_cast<double>(door)));
}

TEST_CASE("another thread can cancel a query and the next one runs", "[threads]") {
  host::Pipeline pipeline =
      Project(faulty("fault = 'wait'\nat_x = 1\ntime_limit = 1e6")).pipeline();
  auto running =
      std::async(std::launch::async, [&] { return pipeline.plan({State{1, 0}, State{3, 3}}); });
  while (running.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready)
    pipeline.cancel();
  CHECK(running.get().status == Status::cancelled);
  CHECK(pipeline.plan({State{0, 0}, State{3, 3}}).solved());
}

}  // namespace vernier::test
