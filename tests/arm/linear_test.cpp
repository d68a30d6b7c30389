// Straight moves of the tool.
#include <vernier/vernier.hpp>

#include "arm/tool_cell.hpp"

namespace vernier::test {
namespace {

host::Query line_to(const State& start, const host::PoseGoal& pose) {
  host::Query query = to_pose(start, pose);
  query.linear = true;
  return query;
}

void check_on_line(const ReferenceArm& reference, const Path& path,
                   const std::string& link = "tool") {
  const PoseError error = reference.most_off_line(link, path);
  CHECK(error.distance <= 1e-3);
  CHECK(error.angle <= 1e-2);
}

/// Joins the ends of a path directly, and asks no checker.
class Reckless final : public Stage {
 public:
  static void describe(Description& about) {
    about.name = "reckless";
    about.summary = "Wrong";
  }
  explicit Reckless(const Setup& /*setup*/) {}
  Path improve(const Path& path, Context /*context*/) override {
    Path direct;
    direct.add(path.front());
    direct.add(path.back());
    return direct;
  }
};

/// Drops each state that its checker lets it drop, and knows nothing of constraints.
class Thinning final : public Stage {
 public:
  static void describe(Description& about) {
    about.name = "thinning";
    about.summary = "As a stage of release 1.0";
  }
  explicit Thinning(const Setup& setup) : checker_(setup.checker()) {}
  Path improve(const Path& path, Context context) override {
    Path thin;
    for (std::size_t i = 0; i < path.size(); ++i) {
      if (i == 0 || i + 1 == path.size() || !checker_->is_free(thin.back(), path[i + 1], context))
        thin.add(path[i]);
    }
    return thin;
  }

 private:
  std::shared_ptr<const Checker> checker_;
};

host::Pipeline with_stages(const ToolCell& cell, const std::string& stages) {
  return host::Pipeline(
      cell.config().with("stage=" + stages).with_plugins(library_of<Reckless, Thinning>()));
}

}  // namespace

TEST_CASE("seeded lines are followed within 1 mm and 0.01 rad, through any stages") {
  const ToolCell cell;
  const ReferenceArm reference = cell.reference();
  const std::string stages =
      GENERATE("[]", "['thinning']", "['shortcut', 'smooth', 'resample', 'retime']");
  host::Pipeline pipeline = with_stages(cell, stages);
  const Space space = cell.space();
  std::mt19937 random(1);
  int finished = 0;
  for (int i = 0; i < 25; ++i) {
    const State start = interpolate(pointing_down(0), random_state(space, random), 0.25);
    const host::LinkPose goal =
        reference.pose("tool", interpolate(start, random_state(space, random), 0.2));
    const host::Result result = pipeline.plan(line_to(start, {goal.position, goal.quaternion}));
    INFO(result.message);
    REQUIRE((result.solved() || result.status == Status::no_path));
    if (!result.solved()) continue;
    ++finished;
    CHECK(meets(reference, goal, result.path.back()));
    check_on_line(reference, result.path);
    for (std::size_t k = 1; k < result.path.size() && stages == "[]"; ++k)
      CHECK(space.distance(result.path[k - 1], result.path[k]) < 0.25);
  }
  CHECK(finished >= 20);
}

TEST_CASE("a line keeps what its goal leaves out, and may end on a state or where it starts") {
  const ToolCell cell;
  const ReferenceArm reference = cell.reference();
  const State start = pointing_down(0);
  const host::LinkPose first = reference.pose("tool", start);

  const Path moved = solved(cell.solve(line_to(start, {Vector3{0.4, 0.3, 0.4}}))).path;
  CHECK(meets(reference, {"tool", {0.4, 0.3, 0.4}, first.quaternion}, moved.back()));
  const Path turned =
      solved(cell.solve(line_to(start, {.quaternion = host::Quaternion{0.8, 0.6, 0, 0}}))).path;
  CHECK(meets(reference, {"tool", first.position, {0.8, 0.6, 0, 0}}, turned.back()));
  const Path to_state =
      solved(cell.solve({.start = start, .goal = pointing_down(1), .linear = true})).path;
  CHECK(std::ranges::equal(to_state.back(), pointing_down(1)));
  for (const Path* path : {&moved, &turned, &to_state}) check_on_line(reference, *path);
  CHECK(solved(cell.solve(line_to(start, {first.position, first.quaternion}))).length < 1e-6);
}

TEST_CASE("a line can leave a stretched arm") {
  const ToolCell cell;
  const State stretched{0, 1, 0, 0, 1, 0};
  const auto [x, y, z] = cell.reference().pose("tool", stretched).position;
  check_on_line(cell.reference(),
                solved(cell.solve(line_to(stretched, {Vector3{x - 0.2, y, z - 0.1}}))).path);
}

TEST_CASE("a line that cannot be finished says how far it got, and why") {
  const ToolCell cell(
      "[[map.object]]\nname = 'table'\nbox = [0.4, 0.4, 0.2]\nposition = [0.7, 0, 0.1]");
  const auto cause = [&](const host::Query& query) {
    const host::Result result = cell.solve(query);
    CHECK((result.status == Status::no_path && result.path.empty()));
    return result.message;
  };
  const State start = cell.pipeline()
                          .inverse_kinematics({{Vector3{0.6, 0, 0.5}, tool_down}}, pointing_down(0))
                          .at(0);
  CHECK_THAT(cause(line_to(start, {Vector3{0.6, 0, 0.1}})),
             Mentions("after 0.3 of 0.4 m") && Mentions("'hand' touches 'table'"));
  solved(
      cell.solve(line_to(start, {.position = Vector3{0.6, 0, 0.1}, .position_tolerance = 0.15})));
  // The wrist is then 0.3 m above the shoulder, and can be 1 m from it.
  CHECK_THAT(cause(line_to(start, {Vector3{1.6, 0, 0.5}})),
             Mentions("after 0.354 of 1 m (35%)") && Mentions("leaves the arm's reach"));
  CHECK_THAT(
      cause(line_to(
          {1, 0.9, 1.6, 0, 0.6, 6},
          {.quaternion = cell.reference().pose("tool", State{1, 0.9, 1.6, 0, 0.6, 7}).quaternion})),
      Mentions("of 1 rad (50%)") && Mentions("'j6' reaches its limit of 6.5"));

  // The other posture of the wrist has the same pose.
  const State flipped{0.3, 0.4, 1.45, 1 - std::numbers::pi, -1, std::numbers::pi};
  CHECK_THAT(cause({.start = State{0, 0.4, 1.45, 1, 1, 0}, .goal = flipped, .linear = true}),
             Mentions("would have to jump"));
}

TEST_CASE("a line across the base's axis is refused as a singularity, or followed without a jump") {
  const ToolCell cell;
  const State start = cell.pipeline()
                          .inverse_kinematics({{Vector3{0, 0, 1}, host::Quaternion{0, 0, 0, 1}}},
                                              State{0, -0.9, 1.8, 0, -0.9, 0})
                          .at(0);
  const host::Result result = cell.solve(line_to(start, {Vector3{0, 0.2, 1}}));
  if (result.solved()) {
    check_on_line(cell.reference(), result.path);
  } else {
    CHECK_THAT(result.message, Mentions("singularity") && Mentions("(0%)"));
  }
}

TEST_CASE("the final check refuses a stage that leaves the line or the cone between its states") {
  const ToolCell cell;
  host::Pipeline pipeline = with_stages(cell, "['reckless']");
  const host::Result line =
      pipeline.plan({.start = pointing_down(0), .goal = pointing_down(0.2), .linear = true});
  CHECK(line.status == Status::invalid_path);
  CHECK_THAT(line.message, Mentions("stage 'reckless' leaves the line"));

  // Both ends are level, in the two postures of the wrist.
  const State flipped{0, 0.4, 1.45, 3, 1.85 - std::numbers::pi, 0};
  const host::Result cone = pipeline.plan(
      {.start = pointing_down(0), .goal = flipped, .keep = {{{0, 0, 1}, {0, 0, -1}, 1}}});
  CHECK_THAT(cone.message, Mentions("stage 'reckless' leaves the cone"));
}

TEST_CASE("the tool moves at its speed along a line, and never faster on any path") {
  const ToolCell cell;
  const ReferenceArm reference = cell.reference();
  host::Pipeline pipeline =
      with_stages(cell, "[{plugin = 'retime', max_acceleration = 20, time_step = 0.02}]");
  host::Query query = to_pose(pointing_down(-0.5), {Vector3{0.5, 0.4, 0.4}});
  query.linear = GENERATE(true, false);
  query.tool_speed = 0.1;
  const Path path = solved(pipeline.plan(query)).path;
  double fastest = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double step = reference.error(reference.pose("tool", path[i - 1]), path[i]).distance;
    fastest = std::max(fastest, step / (path.times[i] - path.times[i - 1]));
  }
  CHECK((fastest <= 0.1 * (1 + 1e-6) && fastest > 0.098));
  const double length = reference.error(reference.pose("tool", path.front()), path.back()).distance;
  if (query.linear) CHECK(path.times.back() < 1.05 * length / 0.1);

  query.tool_speed.reset();
  CHECK(solved(pipeline.plan(query)).path.times.back() < 2);
}

}  // namespace vernier::test
