// Carries with the tool pointing down, among boxes that are placed round a path known to be free.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>

#include "arm/oracle.hpp"
#include "arm/reference_arm.hpp"
#include "experiments.hpp"

namespace vernier::test {
namespace {

struct Carry {
  /// The config's [[map.object]] tables, and the same boxes for the oracle.
  std::string objects;
  Assembly scene;
  host::Query query;
};

class CarryMaker {
 public:
  explicit CarryMaker(const std::string& robot)
      : is_panda_(robot == "panda"),
        config_(host::Config::parse("planner = 'lazy_grid'\n" + real_robot(robot))),
        pipeline_(config_, ignore_warning),
        plugins_(config_),
        space_(plugins_.robot().find<Robot>()->space()),
        reference(real_urdf(robot), joint_names(space_)),
        oracle(plugins_.robot().find<Geometry>()->assembly()),
        cone{is_panda_ ? Vector3{0, 0, 1} : Vector3{1, 0, 0},
             {0, 0, -1},
             0.1,
             is_panda_ ? "panda_link8" : "ee_link"} {}

  /// The straight motion between its ends is blocked, and the known path passes each box at 1 cm or
  /// more.
  Carry make(bool pose_goal) {
    for (;;) {
      const Path known = known_path();
      if (known.empty()) continue;
      Carry carry;
      const State start(known.front().begin(), known.front().end());
      const State goal(known.back().begin(), known.back().end());
      for (int i = 0; i < 10; ++i) {
        add_box(reference.pose(cone.link, interpolate(start, goal, between(0.2, 0.8))).position,
                known, carry);
      }
      if (carry.scene.bodies.empty()) continue;
      for (int i = 0; i < 300 && carry.scene.bodies.size() < 30; ++i) {
        add_box(place(between(-3.2, 3.2), between(0.2, 0.9), between(-0.1, 1)), known, carry);
      }
      const host::LinkPose pose = reference.pose(cone.link, goal);
      carry.query = {.start = start, .goals = {goal}, .keep = {cone}};
      if (pose_goal) carry.query.goals = {host::PoseGoals{{pose.position, pose.quaternion}}};
      return carry;
    }
  }

 private:
  double between(double low, double high) {
    return std::lerp(low, high, std::ldexp(random_(), -32));
  }

  /// In polar coordinates about the arm's base.
  Vector3 place(double bearing, double radius, double height) const {
    return {radius * std::cos(bearing), radius * std::sin(bearing),
            height + (is_panda_ ? 0 : 0.9144)};
  }

  host::PoseGoals level_pose(double bearing, double yaw) {
    // The quaternions of a turn about z, after one that points the tool down.
    const double c = std::cos(yaw / 2);
    const double s = std::sin(yaw / 2);
    return {{place(bearing, between(0.3, 0.7), between(0.15, 0.7)),
             is_panda_ ? host::Quaternion{c, s, 0, 0}
                       : host::Quaternion{-s / std::numbers::sqrt2, c / std::numbers::sqrt2,
                                          s / std::numbers::sqrt2, c / std::numbers::sqrt2}}};
  }

  /// Four straight legs that take the tool 2 to 4 rad round the base. Empty if the arm cannot.
  Path known_path() {
    const double sweep = between(2, 4) * (random_() % 2 == 0 ? 1 : -1);
    const double first_bearing = between(-1, 1) - sweep / 2;
    const double first_yaw = between(-3, 3);
    const host::PoseGoals first = level_pose(first_bearing, first_yaw);
    const auto starts = pipeline_.inverse_kinematics(first, random_state(space_, random_));
    if (starts.empty()) return {};
    Path path;
    path.add(starts.front());
    for (int leg = 1; leg <= 4; ++leg) {
      const double swept = sweep * leg / 4;
      const host::Result result = pipeline_.plan(
          {.start = State(path.back().begin(), path.back().end()),
           .goals = {level_pose(first_bearing + swept, first_yaw + swept + between(-0.7, 0.7))},
           .linear = true});
      if (!result.solved()) return {};
      for (std::size_t i = 1; i < result.path.size(); ++i) path.add(result.path[i]);
    }
    return reference.most_tilt(cone, path) < cone.within ? path : Path();
  }

  void add_box(const Vector3& centre, const Path& known, Carry& carry) {
    const Vector3 size{between(0.05, 0.3), between(0.05, 0.3), between(0.05, 0.4)};
    Body box{
        fmt::format("box {}", carry.scene.bodies.size()), "", {Shape{}}, Transform::shift(centre)};
    box.shapes[0].dimensions = {size[0] + 0.02, size[1] + 0.02, size[2] + 0.02};
    // The oracle does not test the base, which no joint moves.
    if (std::abs(centre[0]) < size[0] / 2 + 0.16 && std::abs(centre[1]) < size[1] / 2 + 0.16)
      return;
    oracle.set_scene({{box}});
    for (std::size_t i = 0; i < known.size(); ++i) {
      if (oracle.collides(known[i])) return;
    }
    box.shapes[0].dimensions = size;
    carry.scene.bodies.push_back(box);
    carry.objects += fmt::format("[[map.object]]\nbox = [{}]\nposition = [{}]\n",
                                 fmt::join(size, ", "), fmt::join(centre, ", "));
  }

  bool is_panda_;
  host::Config config_;
  host::Pipeline pipeline_;
  Plugins plugins_;
  Space space_;
  std::mt19937 random_{1};

 public:
  ReferenceArm reference;
  Oracle oracle;
  host::AxisCone cone;
};

}  // namespace

void carry_level(const Scope& scope) {
  const int count = scope.full ? 100 : 10;
  fmt::print("{:30}{:>12}{:>11}{:>11}{:>9}{:>9}\n", fmt::format("{} carries each", count),
             "within 1 s", "confirmed", "median ms", "95% ms", "length");
  for (const std::string& robot : scope.robots) {
    if (robot == "irb4400") continue;
    CarryMaker maker(robot);
    std::vector<Carry> carries;
    carries.reserve(count);
    for (int i = 0; i < count; ++i) carries.push_back(maker.make(/*pose_goal=*/i % 2 == 0));
    for (const std::string planner : {"lazy_grid", "ompl"}) {
      std::vector<double> times;
      std::vector<double> lengths;
      int confirmed = 0;
      for (const Carry& carry : carries) {
        const std::string text =
            fmt::format("stage = ['shortcut']\n[planner]\nplugin = '{}'\ntime_limit = 1\n{}{}",
                        planner, real_robot(robot), carry.objects);
        const host::Result result =
            host::Pipeline(host::Config::parse(text), ignore_warning).plan(carry.query);
        times.push_back(1e3 * result.time_s);
        if (!result.solved())
          fmt::print("  {}: {}\n", host::to_string(result.status), result.message);
        if (!result.solved() || result.time_s > 1) continue;
        lengths.push_back(result.length);
        maker.oracle.set_scene(carry.scene);
        confirmed +=
            maker.reference.most_tilt(maker.cone, result.path) <= maker.cone.within + 1e-9 &&
                    !maker.oracle.collides(result.path)
                ? 1
                : 0;
      }
      fmt::print("{:30}{:12}{:11}{:11.1f}{:9.0f}{:9.2f}\n", robot + ", " + planner + ", shortcut",
                 lengths.size(), confirmed, median(times), quantile(times, 0.95), mean(lengths));
      std::fflush(stdout);
    }
  }
}

}  // namespace vernier::test
