// The host's final check of trajectories that plugins make, and its guard around the checker.
#include <vernier/plugin.hpp>

#include "arm/gantry.hpp"
#include "host/project.hpp"

namespace vernier::test {
namespace {

/// A stage that returns whatever the test has it make.
struct Scripted : Stage {
  static inline std::function<Path(Path)> script;

  static void describe(Description& about) {
    about.name = "scripted";
    about.summary = "Runs a test's function";
    about.takes_vehicles = true;
  }
  explicit Scripted(const Setup& /*setup*/) {}
  Path improve(const Path& path, Context /*context*/) override { return script(path); }
};

/// A checker with no tubes. It blocks a box of states, from 0.4 to 0.6 in x and from 0.1 up in y.
struct BoxOfStates : Checker {
  static void describe(Description& about) {
    about.name = "box_of_states";
    about.summary = "Blocks a box";
  }
  explicit BoxOfStates(const Setup& /*setup*/) {}
  std::size_t first_blocked(States states, Context /*context*/) const override {
    std::size_t i = 0;
    while (i < states.count && (std::abs(states[i][0] - 0.5) > 0.1 || states[i][1] < 0.1)) ++i;
    return i;
  }
  std::optional<Contact> check_path(States path, Context context) const override {
    for (std::size_t i = 0; i + 1 < path.count; ++i) {
      for (int k = 0; k <= 20; ++k) {
        if (!is_free(interpolate(path[i], path[i + 1], k / 20.0), context)) return Contact{i, 0};
      }
    }
    return std::nullopt;
  }
};

/// A planner that asks about a state with too few values.
struct ShortQuestion : Planner {
  static inline int question = 0;

  static void describe(Description& about) {
    about.name = "short_question";
    about.summary = "Passes the checker a short state";
  }
  explicit ShortQuestion(const Setup& setup)
      : checker(setup.checker()), screen(setup.screen()), tubes(setup.tube_checker()) {}
  std::optional<Path> plan(const Query& query, Context context) override {
    const State values{0, 0};
    const States two{values.data(), 2, 1};
    if (question == 0) checker->first_blocked(two, context);
    if (question == 1) checker->check_path(two, context);
    if (question == 2) checker->why_blocked(two[0], context);
    if (question == 3) screen->find_suspect(two, Screen::Find::any, context);
    if (question == 4) tubes->first_unproved(two, State{0.1}, context);
    if (question == 5) checker->is_free(two[0], query.goal, context);
    return std::nullopt;
  }
  std::shared_ptr<const Checker> checker;
  std::shared_ptr<const Screen> screen;
  std::shared_ptr<const TubeChecker> tubes;
};

const std::string scripted = "[[stage]]\nplugin = 'scripted'\n";

host::Result answer_with(const host::Config& config, const host::Query& query,
                         std::function<Path(Path)> script) {
  Scripted::script = std::move(script);
  return host::Pipeline(config.with_plugins(library_of<Scripted, BoxOfStates, ShortQuestion>()),
                        [](const std::string&) {})
      .plan(query);
}

/// Joins the path's ends by one cubic, which leaves with a velocity and arrives with another.
std::function<Path(Path)> one_cubic(double seconds, const State& leaving = {},
                                    const State& arriving = {}) {
  return [=](const Path& path) {
    Path cubic{
        path.dimension, {}, {0, seconds}, State(2 * path.dimension), State(2 * path.dimension)};
    cubic.add(path.front());
    cubic.add(path.back());
    std::ranges::copy(leaving, cubic.velocities.begin());
    std::ranges::copy(arriving, &cubic.velocities[path.dimension]);
    return cubic;
  };
}

/// The gantry goes 1 m along x, at up to 1 m/s.
host::Result slide(const std::string& toml, std::function<Path(Path)> script, bool linear = false) {
  return answer_with(Gantry(toml).config(),
                     {.start = State{0, 0, 0}, .goal = State{1, 0, 0}, .linear = linear},
                     std::move(script));
}

std::string refusal_in(const host::Result& result) {
  CHECK(result.status == Status::invalid_path);
  CHECK_THAT(result.message, Mentions("stage 'scripted'"));
  return result.message;
}

TEST_CASE("a stage's trajectory must keep the robot's velocity limits all along its cubics") {
  CHECK_THAT(refusal_in(slide(scripted, one_cubic(0.001))), Mentions("'x' a velocity of 1500"));
  // From rest to rest, a cubic's top speed is one and a half times its mean.
  CHECK_THAT(refusal_in(slide(scripted, one_cubic(1.49))), Mentions("its limit is 1"));
  CHECK(slide(scripted, one_cubic(1.5)).solved());
}

TEST_CASE("times must rise by a microsecond, except that an exact repeat is dropped") {
  const auto with_copy_after = [](double delay) {
    return [=](const Path& path) {
      Path timed = one_cubic(2)(path);
      timed.add(path.back());
      timed.times.push_back(2 + delay);
      timed.velocities.resize(9);
      timed.accelerations.resize(9);
      return timed;
    };
  };
  CHECK_THAT(refusal_in(slide(scripted, with_copy_after(5e-7))), Mentions("times must rise"));
  CHECK(slide(scripted, with_copy_after(1e-6)).path.size() == 3);
  CHECK(slide(scripted, with_copy_after(0)).path.times == std::vector{0.0, 2.0});
  CHECK_THAT(refusal_in(slide(scripted, one_cubic(0))), Mentions("times must rise"));
}

TEST_CASE("a later stage is held to the limits of retime, and is the one that is named") {
  const auto after_retime = [](const std::string& keys, std::function<Path(Path)> script) {
    return slide("[[stage]]\nplugin = 'retime'\n" + keys + "\n" + scripted, std::move(script));
  };
  const auto faster = [](double factor) {
    return [=](Path path) {
      for (double& time : path.times) time /= factor;
      for (double& velocity : path.velocities) velocity *= factor;
      for (double& acceleration : path.accelerations) acceleration *= factor * factor;
      return path;
    };
  };
  CHECK(after_retime("max_acceleration = 0.5\nmax_jerk = 2", faster(1)).solved());
  CHECK(after_retime("max_acceleration = 0.5\nmax_jerk = 2", faster(0.5)).solved());
  CHECK_THAT(refusal_in(after_retime("max_velocity = 0.2", one_cubic(7))), Mentions("a velocity"));
  CHECK_THAT(refusal_in(after_retime("max_acceleration = 0.5", faster(1.01))),
             Mentions("an acceleration"));
  CHECK_THAT(refusal_in(after_retime("max_acceleration = 9\nmax_jerk = 0.1", one_cubic(4))),
             Mentions("a jerk of 0.1875"));
  CHECK_THAT(refusal_in(after_retime("max_jerk = 100", one_cubic(4))), Mentions("in a step"));
  CHECK_THAT(refusal_in(after_retime("", one_cubic(4, {0.1}))), Mentions("not at rest"));
  CHECK_THAT(refusal_in(after_retime("",
                                     [](Path path) {
                                       path.accelerations[4] = 3;
                                       return path;
                                     })),
             Mentions("'y' an acceleration of 3"));
}

TEST_CASE("the curve between the states is proved, however little of it is blocked") {
  // Leaving at a speed v along y and arriving at -v, it bulges by v / 4 for each second. The palm
  // then comes up to a blade that is 0.1 mm thick.
  const std::string blade =
      "[[map.object]]\nbox = [0.0001, 0.2, 0.01]\nposition = [0.5, 0.25, 0]\n" +
      std::string(GENERATE("", "[checker]\nprefilter = false\n")) + scripted;
  const auto bulging = [](double by) { return one_cubic(4, {0, by, 0}, {0, -by, 0}); };
  CHECK(slide(blade, bulging(0.0999)).solved());
  CHECK_THAT(refusal_in(slide(blade, bulging(0.10001))),
             Mentions("curve between its states that is blocked"));
  CHECK_THAT(refusal_in(slide(scripted, one_cubic(10, {0, 0.9, 0}, {0, -0.9, 0}))),
             Mentions("leaves the limits of 'y'"));
  CHECK(slide(scripted, bulging(0.0009), true).solved());
  CHECK_THAT(refusal_in(slide(scripted, bulging(0.0011), true)), Mentions("leaves the line"));

  const std::string no_tubes = "[checker]\nplugin = 'box_of_states'\n" + scripted;
  CHECK(slide(no_tubes, bulging(0.0999)).solved());
  CHECK_THAT(refusal_in(slide(no_tubes, bulging(0.1001))), Mentions("is blocked"));
}

TEST_CASE("on a map, the curve must miss the cells, and a car must be able to drive it") {
  const auto map = draw_grid({".......", ".......", "...#...", "......."});
  const auto trip = [&](const std::string& toml, const host::Query& query, const State& leaving,
                        const State& arriving) {
    return answer_with(host::Config::parse("stage = 'scripted'\n" + toml).with_map(*map), query,
                       one_cubic(4, leaving, arriving));
  };
  const host::Query along{State{1, 1}, State{5, 1}};
  const std::string point = "planner = 'grid_search'";
  CHECK(trip(point, along, {0, 0.49999}, {0, -0.49999}).solved());
  CHECK_THAT(refusal_in(trip(point, along, {0, 0.50001}, {0, -0.50001})), Mentions("is blocked"));

  const host::Query ahead{State{1, 1, 0}, State{5, 1, 0}};
  const std::string body =
      "planner = 'hybrid_astar'\n[robot]\nfootprint = [[0.6, 0.2], [-0.2, 0.2], [-0.2, -0.2], "
      "[0.6, -0.2]]\n";
  const std::string holonomic = body + "holonomic = true";
  CHECK(trip(holonomic, ahead, {0, 0, 0.4}, {0, 0, -0.4}).solved());
  CHECK_THAT(refusal_in(trip(holonomic, ahead, {0, 0, 0.7}, {0, 0, -0.7})), Mentions("is blocked"));
  const std::string car = body + "turning_radius = 1";
  CHECK(trip(car, ahead, {1, 0, 0}, {1, 0, 0}).solved());
  CHECK_THAT(refusal_in(trip(car, ahead, {0, 0.25, 0}, {})), Mentions("slides sideways"));
  CHECK_THAT(refusal_in(trip(car, ahead, {-0.5, 0, 0}, {})), Mentions("reverses"));
}

TEST_CASE("a message has accelerations only if a controller then plays the curve that was proved") {
  const Gantry cell(scripted);
  const host::Query query{State{0, 0, 0}, State{1, 0, 0}};
  Scripted::script = one_cubic(2);
  host::Pipeline pipeline(cell.config().with_plugins(library_of<Scripted>()));
  pipeline.save(cell.file("move.yaml"), query, solved(pipeline.plan(query)));
  CHECK_THAT(read_file(cell.file("move.yaml")), !Mentions("accelerations: [0"));
}

TEST_CASE("verify fails a stage whose trajectory is too fast for an arm") {
  const ArmCell cell(rod_robot(), "[[stage]]\nplugin = 'hasty'\n");
  const auto verify = [&](const std::string& options) {
    return shell(fmt::format("cd '{}'\nvernier verify '{}' --only trajectories {}", cell.path(),
                             fixture("hasty"), options));
  };
  cell.run("check");
  for (const char* config : {"", "--config plan.toml"}) {
    const Outcome outcome = verify(config);
    CHECK(outcome.exit_code != 0);
    CHECK_THAT(outcome.out, Mentions("FAIL  trajectories") && Mentions("a velocity of"));
  }
  CHECK_THAT(verify("--set stage.0.step=100").out, Mentions("ok    trajectories"));
  CHECK_THAT(verify("--config plan.toml --set stage.0.step=100").out,
             Mentions("ok    trajectories"));
}

TEST_CASE("a state of the wrong dimension is the asking plugin's error") {
  ShortQuestion::question = GENERATE(range(0, 6));
  Gantry cell;
  cell.planner = "plugin = 'short_question'";
  host::Query query{State{0, 0, 0}, State{1, 0, 0}};
  if (GENERATE(false, true)) query.keep = {{.axis = {0, 0, 1}, .along = {0, 0, 1}, .within = 0.1}};
  const host::Result result = answer_with(cell.config(), query, {});
  CHECK(result.status == Status::plugin_error);
  CHECK_THAT(result.message, Mentions("short_question") && Mentions("dimension"));
}

}  // namespace
}  // namespace vernier::test
