// Motions as plugins: what the host lends them, and how it checks their answers.
#include <vernier/motion.hpp>
#include <vernier/plugin.hpp>

#include "arm/tool_cell.hpp"

namespace vernier::test {
namespace {

/// A motion that returns whatever the test has it make.
struct ScriptedMotion : MotionGenerator {
  using Script = std::function<MotionResult(const MotionRequest&, Context)>;
  static inline Script script;
  static inline double height = 0;

  static void describe(Description& about) {
    about.name = "scripted";
    about.summary = "Runs a test's function";
    about.real("height", 0, "A value for the test to read back");
  }
  explicit ScriptedMotion(const Setup& setup) { height = setup["height"].real(); }
  std::optional<MotionResult> generate(const MotionRequest& request, Context context) override {
    return script(request, context);
  }
};

host::Result move_by(const ToolCell& cell, host::Query query, ScriptedMotion::Script script) {
  ScriptedMotion::script = std::move(script);
  query.motion = "scripted";
  return host::Pipeline(cell.config().with_plugins(library_of<ScriptedMotion>())).plan(query);
}

MotionResult through(const std::vector<State>& states) {
  MotionResult made;
  for (const State& state : states) made.path.add(state);
  return made;
}

/// Returns the track of the tool through some states.
Track track_through(const ToolCell& cell, const std::vector<State>& states, std::size_t tool) {
  Track track{{.link = tool, .tolerance = {1e-3, 1e-2}}, {}};
  for (const State& state : states) {
    const auto [link, position, q] = cell.reference().pose("tool", state);
    track.poses.push_back(Transform::shift(position) *
                          Transform::quaternion(q[0], q[1], q[2], q[3]));
  }
  return track;
}

TEST_CASE("a motion gets its parameters, and can have the config's planner go round an obstacle") {
  const ToolCell cell(pillar + "[motion.scripted]\nheight = 0.25\n");
  const State via = pointing_down(1.4);
  const host::Result result = solved(move_by(
      cell, {pointing_down(-1), pointing_down(1)},
      [&](const MotionRequest& request, Context context) {
        Path path = request.host.find<Planner>()->plan({request.start, via}, context).value();
        path.add(request.goals[0].state);
        return MotionResult{path};
      }));
  CHECK(ScriptedMotion::height == 0.25);
  CHECK(result.planner == "scripted");
  CHECK(std::ranges::equal(result.path[result.path.size() - 2], via));
  CHECK_FALSE(ToolCell(pillar).collides(result.path));
}

TEST_CASE("a motion's wrong answer is refused, and the message names the motion") {
  const ToolCell cell(pillar);
  const State start = pointing_down(-1);
  const State near = pointing_down(-1.5);
  const auto refusal_of = [&](const host::Query& query, const MotionResult& answer) {
    const host::Result result =
        move_by(cell, query, [&](const MotionRequest&, Context) { return answer; });
    CHECK(result.status == Status::invalid_path);
    CHECK_THAT(result.message, Mentions("motion 'scripted'"));
    return result.message;
  };
  CHECK_THAT(refusal_of({start, near}, {}), Mentions("is empty"));
  CHECK_THAT(refusal_of({start, near}, through({near, near})), Mentions("not at the start"));
  CHECK_THAT(refusal_of({start, near}, through({start, start})), Mentions("not at the goal"));
  CHECK_THAT(refusal_of({start, pointing_down(1)}, through({start, pointing_down(1)})),
             Mentions("is blocked"));
  CHECK_THAT(refusal_of({start, near}, {through({start, near}).path, 1}), Mentions("a goal"));
  CHECK_THAT(refusal_of(to_pose(start, {Vector3{0.3, -0.5, 0.4}}), through({start, near})),
             Mentions("from its goal"));
  CHECK_THAT(
      refusal_of({start, near}, {through({start, near}).path, 0, {{{.link = 99}, {{}, {}}}}}),
      Mentions("track"));

  State tilted = near;
  tilted[4] -= 0.5;
  const host::Query upright{.start = start, .goal = near, .keep = {{{0, 0, 1}, {0, 0, -1}, 0.1}}};
  CHECK_THAT(refusal_of(upright, through({start, tilted, near})), Mentions("leaves the cone"));
}

TEST_CASE("the host holds a motion to its track, round corners and through the stages") {
  const ToolCell cell("[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'retime'\n");
  // The base turns, so that the tool follows an arc. Chords of 0.05 rad stay within 0.3 mm of it.
  std::vector<State> arc;
  for (int i = 0; i <= 10; ++i) arc.push_back(pointing_down(0.05 * i));
  const auto claiming = [&](const std::vector<State>& corners) {
    return move_by(cell, {arc.front(), arc.back()}, [&](const MotionRequest& request, Context) {
      return MotionResult{
          through({arc.front(), arc.back()}).path, 0, {track_through(cell, corners, request.tool)}};
    });
  };
  CHECK_FALSE(solved(claiming(arc)).path.times.empty());
  CHECK_THAT(claiming({arc.front(), arc[5], arc.back()}).message,
             Mentions("motion 'scripted'") && Mentions("leaves the line"));
}

TEST_CASE("a path must not leave out a part of a track that returns to its start") {
  const ToolCell cell;
  const State start = pointing_down(0);
  const auto claiming = [&](const std::vector<State>& states) {
    return move_by(cell, {start, start}, [&](const MotionRequest& request, Context) {
      return MotionResult{through(states).path,
                          0,
                          {track_through(cell, {start, pointing_down(0.05), start}, request.tool)}};
    });
  };
  solved(claiming({start, pointing_down(0.05), start}));
  CHECK_THAT(claiming({start, pointing_down(0.01), start}).message,
             Mentions("leaves out a corner"));
}

TEST_CASE("the planner that a motion is lent gets only free and well-formed ends") {
  const ToolCell cell(pillar);
  const auto planning_to = [&](const State& goal) {
    return move_by(
        cell, {pointing_down(-1), pointing_down(1)},
        [&](const MotionRequest& request, Context context) -> MotionResult {
          CHECK_FALSE(request.host.find<Planner>()->plan({request.start, goal}, context));
          throw Error(Status::no_path, "");
        });
  };
  CHECK_THAT(planning_to(pointing_down(0)).message, Mentions("'pillar'"));
  CHECK_THAT(planning_to(pointing_down(4)).message, Mentions("outside the limits"));
}

TEST_CASE("a line to a state outside the cone says how far it gets") {
  State tilted = pointing_down(0);
  tilted[4] -= 0.3;
  const host::Result result = ToolCell().solve({.start = pointing_down(0),
                                                .goal = tilted,
                                                .linear = true,
                                                .keep = {{{0, 0, 1}, {0, 0, -1}, 0.1}}});
  CHECK(result.status == Status::no_path);
  CHECK(result.stats.at("line_fraction") == Approx(1.0 / 3).margin(0.02));
}

TEST_CASE("a motion that does not exist, or does not fit, is refused by name") {
  const host::Result result =
      ToolCell().solve({.start = pointing_down(0), .goal = pointing_down(1), .motion = "lineer"});
  CHECK(result.status == Status::invalid_query);
  CHECK_THAT(result.message, Mentions("'lineer'") && Mentions("'linear'"));
  CHECK_THROWS_WITH(ToolCell("[motion.linear]\nspeed = 1\n").pipeline(), Mentions("'speed'"));
  CHECK_THROWS_WITH(ToolCell("[motion.escape]\n").pipeline(), Mentions("needs a map of cells"));
}

}  // namespace
}  // namespace vernier::test
