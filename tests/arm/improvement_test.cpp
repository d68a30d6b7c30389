// `improve_for`, and the stages' share of the time limit.
#include <vernier/plugin.hpp>

#include "arm/job_cell.hpp"

namespace vernier::test {
namespace {

/// For the seed 0 it goes 2 m out of its way, and for any other 1 m or more.
class Wanderer final : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "wanderer";
    about.summary = "Takes a detour that depends on the seed";
    about.boolean("dawdles", false, "Uses all of its time");
    about.text("*", "It refuses any other key, as a bridge to another library might");
  }
  explicit Wanderer(const Setup& setup) : dawdles_(setup["dawdles"].boolean()) {
    if (setup.has("improve_for")) setup["improve_for"].refuse("unknown");
  }
  std::optional<Path> plan(const Query& query, Context context) override {
    while (dawdles_ && !context.stopped()) {
    }
    State via = interpolate(query.start, query.goal, 0.5);
    via[2] += context.seed() == 0 ? 2 : 1 + static_cast<double>(context.seed() % 100) / 200;
    Path path;
    for (const StateView state : {query.start, StateView(via), query.goal}) path.add(state);
    return path;
  }

 private:
  bool dawdles_;
};

/// It counts whether it was given any time, and uses it all.
class Sluggard final : public Stage {
 public:
  static void describe(Description& about) {
    about.name = "sluggard";
    about.summary = "Uses all of its time";
  }
  explicit Sluggard(const Setup& /*setup*/) {}
  Path improve(const Path& path, Context context) override {
    context.count("given_time", context.time_left() > 0 ? 1 : 0);
    while (!context.stopped()) {
    }
    return path;
  }
};

host::Result wander(const std::string& keys, const std::string& stages, const host::Query& query) {
  Gantry cell(stages);
  cell.planner = "plugin = 'wanderer'\n" + keys;
  return solved(
      host::Pipeline(cell.config().with_plugins(library_of<Wanderer, Sluggard>())).plan(query));
}

const std::string exactly_timed = "[[stage]]\nplugin = 'retime'\nblend = false\n";
const host::Query hop{State{-1, 0, 0}, State{1, 0, 0}};

TEST_CASE("improve_for gives any planner more tries, on any number of threads", "[threads]") {
  const std::string keys = GENERATE("improve_for = 0.2", "improve_for = 0.2\nimprove_threads = 3");
  const host::Result first = wander("", exactly_timed, hop);
  const host::Result better = wander(keys, exactly_timed, hop);
  CHECK(better.path.times.back() < first.path.times.back() - 0.9);
  CHECK(better.stats.at("improve_gain") ==
        Approx(first.path.times.back() - better.path.times.back()));
  CHECK(better.length < first.length);
  CHECK(wander(keys, "", hop).cost < 3.7);
}

TEST_CASE("improve_for is shared by a job's free steps") {
  const host::Query job{
      .start = hop.start,
      .steps = {{.goal = hop.goal}, {.goal = State{1, 1, 0}, .linear = true}, {.goal = hop.start}}};
  const host::Result first = wander("", exactly_timed, job);
  const host::Result better = wander("improve_for = 0.3", exactly_timed, job);
  CHECK(better.path.times.back() < first.path.times.back() - 1.8);
  CHECK(std::ranges::equal(better.path[better.steps[1].end], State{1, 1, 0}));
}

TEST_CASE("an improved trajectory is no slower, keeps its limits and is free", "[threads]") {
  ToolCell cell(pillar + timed());
  const host::Query query{pointing_down(-1), pointing_down(1)};
  const double first = solved(cell.solve(query)).path.times.back();
  cell.planner += "\nimprove_for = 0.2\nimprove_threads = 2";
  const Path path = solved(cell.solve(query)).path;
  CHECK(path.times.back() <= first);
  CHECK(Controller(path).fault({State(6, 2), State(6, 4), State(6, no_limit)}) == no_fault);
  CHECK(!cell.collides(Controller(path).states(2)));
  cell.planner = "plugin = 'race'\nplanners = [{ plugin = 'lazy_grid', improve_for = 1 }]";
  CHECK_THAT(cell.refusal(), Mentions("belongs in [planner] itself"));
}

TEST_CASE("neither a planner nor a stage that uses all its time starves the stages after it") {
  const std::string sluggard = "[[stage]]\nplugin = 'sluggard'\n";
  CHECK(
      wander("dawdles = true\ntime_limit = 0.3", sluggard + sluggard, hop).stats.at("given_time") ==
      2);
}

}  // namespace
}  // namespace vernier::test
