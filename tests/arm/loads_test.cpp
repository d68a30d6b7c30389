// Limits on torques and on the tool's acceleration, judged by the textbook equations of a two-link
// arm.
#include <complex>
#include <vernier/dynamics.hpp>
#include <vernier/plugin.hpp>
#include <vernier/trajectory.hpp>

#include "arm/job_cell.hpp"

namespace vernier::test {
namespace {

/// Two rods of 1 m and 4 kg swing in an upright plane. At zero they lie level, and positive is up.
std::string lifter(const std::string& forearm_mass = "<mass value='4'/>") {
  const auto rod = [](const char* name, const std::string& mass) {
    // The inertia is given along turned axes, of which x is the joint's.
    return fmt::format(
        "<link name='{}'><collision><origin xyz='0.5 0 0'/><geometry><box size='0.9 0.02 "
        "0.02'/></geometry></collision>"
        "<inertial><origin xyz='0.5 0 0' rpy='0 0 1.5707963267948966'/>{}"
        "<inertia ixx='0.3' ixy='0' ixz='0' iyy='0.01' iyz='0' izz='0.2'/></inertial></link>",
        name, mass);
  };
  const auto axis = [](double x, double effort) {
    return fmt::format(
        "<origin xyz='{} 0 0'/><axis xyz='0 -1 0'/><limit lower='-2.5' upper='2.5' velocity='3' "
        "effort='{}'/>",
        x, effort);
  };
  return urdf_link("base") + rod("upper", "<mass value='4'/>") + rod("fore", forearm_mass) +
         urdf_link("tip") + urdf_joint("shoulder", "revolute", "base", "upper", axis(0, 200)) +
         urdf_joint("elbow", "revolute", "upper", "fore", axis(1, 80)) +
         urdf_joint("end", "fixed", "fore", "tip", "<origin xyz='1 0 0'/>");
}

std::string weight_of(double mass) {
  return fmt::format("[[map.object]]\nname = 'weight'\nsphere = 0.01\nattach = 'tip'\nmass = {}\n",
                     mass);
}

std::string timed_hard(const std::string& keys) {
  return "[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'retime'\nmax_acceleration = 20\n" +
         keys + "\n";
}

State textbook_torques(const State& q, const State& v, const State& a, double load) {
  // These are the forearm's first and second moments about the elbow, with its load.
  const double moment = 4 * 0.5 + load;
  const double inertia = 0.3 + 4 * 0.25 + load;
  const double coupling = moment * std::cos(q[1]);
  const double whirl = moment * std::sin(q[1]);
  const double sag = 9.81 * moment * std::cos(q[0] + q[1]);
  return {(1.3 + 4 + load + inertia + 2 * coupling) * a[0] + (inertia + coupling) * a[1] -
              whirl * (2 * v[0] * v[1] + v[1] * v[1]) + sag +
              9.81 * (2 + 4 + load) * std::cos(q[0]),
          (inertia + coupling) * a[0] + inertia * a[1] + whirl * v[0] * v[0] + sag};
}

double tip_acceleration(const State& q, const State& v, const State& a) {
  const auto of_rod = [](double angle, double rate, double change) {
    return std::polar(1.0, angle) * std::complex(-rate * rate, change);
  };
  return std::abs(of_rod(q[0], v[0], a[0]) + of_rod(q[0] + q[1], v[0] + v[1], a[0] + a[1]));
}

template <class Measure>
double greatest_along(const Path& trajectory, const Measure& measure) {
  const Controller controller(trajectory);
  double most = 0;
  for (std::size_t step = 0; step + 1 < trajectory.size(); ++step) {
    for (int k = 0; k <= 8; ++k) {
      const auto at = [&](int order) { return controller.derivative(order, step, k / 8.0); };
      most = std::max(most, measure(at(0), at(1), at(2)));
    }
  }
  return most;
}

double share_of_effort(const Path& trajectory, double load) {
  return greatest_along(trajectory, [&](const State& q, const State& v, const State& a) {
    const State torques = textbook_torques(q, v, a, load);
    return std::max(std::abs(torques[0]) / 200, std::abs(torques[1]) / 80);
  });
}

const host::Query lift{State{-1.2, 0.3}, State{1.3, -0.8}};

TEST_CASE("torques stay within their share of the efforts, and the arm slows only where it must") {
  const auto [keys, jerk] = GENERATE(std::pair{"", no_limit}, std::pair{"max_jerk = 200", 200.0},
                                     std::pair{"max_jerk = 200\nrate = 100", 200.0});
  CAPTURE(keys);
  const std::string scene = weight_of(3) + "[[map.object]]\nsphere = 0.2\nposition = [2, 0, 0]\n";
  Path plain = solved(ToolCell(scene + timed_hard(keys), lifter()).solve(lift)).path;
  ToolCell cell(scene + timed_hard(keys) + "effort_scale = 0.9", lifter());
  const Path fitted = solved(cell.solve(lift)).path;
  CHECK(share_of_effort(plain, 3) > 1.2);
  CHECK(share_of_effort(fitted, 3) <= 0.9);
  CHECK(share_of_effort(fitted, 3) > 0.88);
  CHECK(Controller(fitted).fault({State(2, 3), State(2, 20), State(2, jerk)}) == no_fault);
  CHECK(!cell.collides(Controller(fitted).states(2)));
  while (share_of_effort(plain, 3) > 0.9) slow_down(plain, 0.97);
  CHECK(fitted.times.back() < 0.85 * plain.times.back());
}

TEST_CASE("a mass loads the arm only while it is carried, and its changes are followed") {
  host::Pipeline pipeline =
      ToolCell(weight_of(3) + timed_hard("effort_scale = 1"), lifter()).pipeline();
  const double loaded = solved(pipeline.plan(lift)).path.times.back();
  pipeline.change_scene(
      {host::SceneChange::add("name = 'weight'\nsphere = 0.01\nattach = 'tip'\nmass = 4")});
  const Path heavier = solved(pipeline.plan(lift)).path;
  CHECK(heavier.times.back() > loaded);
  CHECK(share_of_effort(heavier, 4) <= 1);
  pipeline.change_scene({host::SceneChange::detach("weight")}, State{2.4, 0});
  const Path empty = solved(pipeline.plan(lift)).path;
  CHECK(empty.times.back() < loaded);
  CHECK(share_of_effort(empty, 0) == Approx(1).margin(0.01));
}

TEST_CASE("the weight of MoveIt's attached object is its mass") {
  const ToolCell cell("[map]\nfile = 'scene.yaml'\n" + timed_hard("effort_scale = 1"), lifter());
  cell.write("scene.yaml",
             "robot_state:\n  attached_collision_objects:\n  - link_name: tip\n    weight: 3\n"
             "    object:\n      id: weight\n      header: {frame_id: tip}\n"
             "      primitives: [{type: 2, dimensions: [0.01]}]\n"
             "      primitive_poses: [{position: [0, 0, 0], orientation: [0, 0, 0, 1]}]\n");
  CHECK(share_of_effort(solved(cell.solve(lift)).path, 3) == Approx(0.995).margin(0.005));
}

TEST_CASE("blends and a moving start keep the limits on torque") {
  const ToolCell cell(weight_of(3) + timed_hard("effort_scale = 1"), lifter());
  const host::Result job =
      solved(cell.solve({.start = lift.start,
                         .steps = {{.goal = State{0, 0.9}, .blend = 0.5}, {.goal = lift.goal}},
                         .start_velocity = State{-1, 1}}));
  CHECK(speed_at_end(job, 0) > 0.1);
  CHECK(share_of_effort(job.path, 3) <= 1.0002);
}

TEST_CASE("the tool keeps to its limit on acceleration, which needs no masses") {
  const Path path =
      solved(ToolCell(timed_hard("max_tool_acceleration = 5"), lifter("")).solve(lift)).path;
  CHECK(greatest_along(path, tip_acceleration) == Approx(4.98).margin(0.02));
}

TEST_CASE("a missing inertia, and a pose that cannot be held, are named") {
  const std::string mass = GENERATE("", "<mass value='heavy'/>", "<mass value='-1'/>");
  CHECK_THAT(ToolCell(timed_hard("effort_scale = 1"), lifter(mass)).refusal(),
             Mentions("<inertial> for 'fore'"));
  CHECK(ToolCell(timed_hard(""), lifter(mass)).refusal().empty());

  const ToolCell cell(weight_of(6.2) + timed_hard("effort_scale = 1"), lifter());
  const host::Result level = cell.solve({State{1.4, 0}, State{1.4, -1.4}});
  CHECK(level.status == Status::invalid_goal);
  CHECK_THAT(level.message,
             Mentions("cannot hold still at the goal: 'elbow' would need 80.44 N m"));
  const host::Result across = cell.solve({State{-1.4, 0}, State{1.4, 0}});
  CHECK(across.status == Status::no_path);
  CHECK_THAT(across.message, Mentions("on the way") && Mentions("'elbow'"));
}

class Hurry final : public Stage {
 public:
  static void describe(Description& about) {
    about.name = "hurry";
    about.summary = "Plays a trajectory a little faster";
  }
  explicit Hurry(const Setup& /*setup*/) {}
  Path improve(const Path& path, Context /*context*/) override {
    Path faster = path;
    slow_down(faster, 1.02);
    return faster;
  }
};

TEST_CASE("the final check holds a later stage to the limits on loads") {
  const auto [key, words] =
      GENERATE(std::pair{"effort_scale = 0.85", "' an effort of"},
               std::pair{"max_tool_acceleration = 2", "the tool an acceleration of"});
  const ToolCell cell(weight_of(3) + timed_hard(key) + "[[stage]]\nplugin = 'hurry'\n", lifter());
  const host::Result result = host::Pipeline(cell.config().with_plugins(library_of<Hurry>()))
                                  .plan({State{0, 0}, State{0.1, 0}});
  CHECK(result.status == Status::invalid_path);
  CHECK_THAT(result.message, Mentions("hurry") && Mentions(words));
}

TEST_CASE("a slider on a turning arm feels its centrifugal and Coriolis forces") {
  const Assembly links{{{.name = "arm", .motion = Motion::revolute, .variable = 0},
                        {.name = "slider",
                         .parent = "arm",
                         .motion = Motion::prismatic,
                         .axis = {1, 0, 0},
                         .variable = 1,
                         .inertia = Inertia{2}}}};
  const Loads loads =
      Dynamics(links, {0, 0, -9.81}, 1).loads(State{0.7, 1.5}, State{3, 0.4}, State{0.5, 0.1});
  CHECK(loads.moving[0] == Approx(2 * (1.5 * 1.5 * 0.5 + 2 * 1.5 * 0.4 * 3)));
  CHECK(loads.moving[1] == Approx(2 * (0.1 - 1.5 * 9)));
  CHECK(loads.holding[0] == Approx(0).margin(1e-12));
}

}  // namespace
}  // namespace vernier::test
