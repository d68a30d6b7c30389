// The kit for sampling planners, and the program's aids for debugging a plugin.
#include <numbers>
#include <vernier/sampling.hpp>

#include "host/project.hpp"

namespace vernier::test {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

Space space_with_a_wrapping_joint() {
  Space space{{{"a", -1, 2}, {"b", -full_turn / 2, full_turn / 2}, {"c", 0, 5}}};
  space.joints[1].wraps = true;
  space.joints[2].weight = 0.3;
  return space;
}

}  // namespace

TEST_CASE("a sampler fills the limits evenly and repeats with its seed") {
  Sampler sampler(space_with_a_wrapping_joint(), 5);
  std::array<int, 5> counts{};
  for (int i = 0; i < 10000; ++i) ++counts.at(static_cast<std::size_t>(sampler.state()[2]));
  for (const int count : counts) CHECK(std::abs(count - 2000) < 150);
  for (int i = 0; i < 100; ++i) {
    const State near = sampler.near(State{2, 0, 2.5}, 0.3);
    CHECK((near[0] >= 1.7 && near[0] <= 2 && std::abs(near[1]) <= 0.3 &&
           std::abs(near[2] - 2.5) <= 1));
  }
  // The standard gives this as the 10,000th number of the generator, from its default seed.
  Sampler standard(Space(), 5489);
  for (int i = 1; i < 10000; ++i) standard.unit();
  CHECK(standard.unit() == std::ldexp(static_cast<double>(9981545732273789042U >> 11U), -53));
}

TEST_CASE("the nearest states are those that a full search finds") {
  const Space space = space_with_a_wrapping_joint();
  Sampler sampler(space, 1);
  NearestStates list(space);
  const auto distance = [&](std::size_t index, const State& to) {
    const StateView from = list[index];
    return std::hypot(from[0] - to[0], std::remainder(from[1] - to[1], full_turn),
                      0.3 * (from[2] - to[2]));
  };
  for (int i = 0; i < 700; ++i) {
    State added = sampler.state();
    added[1] *= 3;
    CHECK(list.add(added) == static_cast<std::size_t>(i));
    const State probe = sampler.state();
    std::vector<std::size_t> all(list.size());
    std::iota(all.begin(), all.end(), 0);
    std::ranges::sort(all, {}, [&](std::size_t index) { return distance(index, probe); });
    CHECK(list.nearest(probe) == all.front());
    all.resize(std::min<std::size_t>(all.size(), 6));
    std::erase_if(all, [&](std::size_t index) { return distance(index, probe) > 0.6; });
    CHECK(list.nearest(probe, 6, 0.6) == all);
  }
}

TEST_CASE("the sampling template finds a wall that its samples miss") {
  const Project project(
      "[planner]\nplugin = 'rrt_connect'\nrange = 400\n"
      "[query]\nstart = [0, 0]\ngoal = [200, 0]\n",
      {std::string(101, '.') + "#" + std::string(101, '.'), std::string(203, '.')});
  const Outcome outcome =
      project.run("vernier plan plan.toml --set plugin_path=" + fixture("rrt_connect"));
  CHECK_THAT(outcome.out, Mentions("solved by rrt_connect") && !Mentions(" 2 waypoints"));
}

TEST_CASE("a crash in isolation names the plugin and the function") {
  const Project project(faulty("fault = 'crash'") + short_query);
  CHECK_THAT(project.run("vernier plan plan.toml --isolate --record run.zip").out,
             Mentions("planner 'faulty' crashed") && Mentions("at Faulty::plan("));
  CHECK_THAT(
      project.run("vernier replay run.zip --isolate --set plugin_path=" + fixture("faulty")).err,
      Mentions("1 of 1 results are as recorded"));
}

TEST_CASE("no damaged byte of a record changes its replay") {
  const Project project("[planner]\nplugin = 'grid_search'\n" + short_query);
  project.run("vernier plan plan.toml --record run.zip");
  const std::string whole = project.read("run.zip");
  for (std::size_t place = 0; place < whole.size(); place += 23) {
    std::string damaged = whole;
    damaged[place] = static_cast<char>(~damaged[place]);
    project.write("damaged.zip", damaged);
    const Outcome outcome = project.run("vernier replay damaged.zip");
    CAPTURE(place, outcome.err);
    CHECK((outcome.exit_code == 2 || outcome.exit_code == 0));
    CHECK_THAT(outcome.err, Mentions(outcome.exit_code == 2 ? "damaged.zip" : "as recorded"));
  }
}

#if WITH_ARMS
TEST_CASE("verify tries a robot and a checker in the world of their config") {
  const Project project;
  project.write("air.toml", "plugin_path = '" + fixture("drone") +
                                "'\nmap.plugin = 'scene'\nrobot = 'drone'\n"
                                "checker = 'air'\nplanner = 'lazy_grid'\n");
  const Outcome outcome = project.run("vernier verify --config air.toml " + fixture("drone"));
  CAPTURE(outcome.out);
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(outcome.out, Mentions("robot 'drone', in the config's own world") &&
                              Mentions("checker 'air', in the config's own world"));
}
#endif

}  // namespace vernier::test
