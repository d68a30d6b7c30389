#include "arm/problems.hpp"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <random>

#include "lib/geometry/box.hpp"
#include "lib/geometry/mesh.hpp"

namespace vernier::test {
namespace {

constexpr const char* planner_table = "[planner]\nplugin = 'lazy_grid'\ntime_limit = 5\n";

host::Query read_request(const std::string& path) {
  const YAML::Node request = YAML::LoadFile(path);
  const YAML::Node state = request["start_state"]["joint_state"];
  std::map<std::string, double> start;
  std::map<std::string, double> goal;
  for (std::size_t i = 0; i < state["name"].size(); ++i) {
    start[state["name"][i].Scalar()] = state["position"][i].as<double>();
  }
  for (const YAML::Node& joint : request["goal_constraints"][0]["joint_constraints"]) {
    goal[joint["joint_name"].Scalar()] = joint["position"].as<double>();
  }
  return {start, goal};
}

std::string robot_file(const std::string& name, const char* folder, const char* extension) {
  return data_file(
      name == "irb4400"
          ? fmt::format("robots/abb_irb4400_support/{}/irb4400l_30_243.{}", folder, extension)
          : fmt::format("robots/{0}/{0}.{1}", name, extension));
}

/// From the ready pose to free states with the fingertips inside the box around some furniture.
void add_reaches(const host::Config& config, const std::string& furniture,
                 std::vector<ArmProblem>& problems) {
  const Plugins plugins(config);
  const auto scene = plugins.map().find<Geometry>();
  const auto robot = plugins.robot().find<Geometry>();
  const auto checker = plugins.checker().find<Checker>();
  const Space space = plugins.robot().find<Robot>()->space();
  const Body& body = *std::ranges::find(scene->assembly().bodies, furniture, &Body::name);
  const Shape& mesh = body.shapes[0];
  geometry::Box box;
  for (const std::uint32_t corner : mesh.triangles) {
    box.add(body.origin * (mesh.pose * geometry::vertex_at(mesh.vertices, corner)));
  }
  const Probe probe;
  std::mt19937 random(1);
  for (int found = 0, tries = 0; found < 3; ++tries) {
    if (tries == 1'000'000) throw std::runtime_error("the arm cannot reach into " + furniture);
    const State goal = random_state(space, random);
    const Vector3 finger = robot->assembly().poses(goal).back().translation;
    if (!box.contains(finger) || !checker->is_free(goal, probe.context())) continue;
    problems.push_back({fmt::format("{} {}", furniture, ++found), config, {"ready", goal}});
  }
}

}  // namespace

State random_state(const Space& space, std::mt19937& random) {
  State state;
  for (const Joint& joint : space.joints) {
    state.push_back(std::lerp(joint.lower, joint.upper, std::ldexp(random(), -32)));
  }
  return state;
}

std::string real_urdf(const std::string& name) { return robot_file(name, "urdf", "urdf"); }

std::string real_robot(const std::string& name) {
  return fmt::format("[robot]\nurdf = '{}'\nsrdf = '{}'\ngroup = '{}'\n", real_urdf(name),
                     robot_file(name, "config", "srdf"),
                     name == "panda" ? "panda_arm" : "manipulator");
}

std::vector<std::string> joint_names(const Space& space) {
  std::vector<std::string> names;
  names.reserve(space.dimension());
  for (const Joint& joint : space.joints) names.push_back(joint.name);
  return names;
}

std::vector<ArmProblem> mbm_problems(const std::string& robot, int first, int last) {
  std::vector<ArmProblem> problems;
  for (const char* family : {"bookshelf_small", "bookshelf_tall", "bookshelf_thin", "box", "cage",
                             "table_pick", "table_under_pick"}) {
    const std::string folder = fmt::format("{}/{}_{}", mbm_folder(robot), family, robot);
    for (int number = first; number <= last; ++number) {
      const std::string toml = fmt::format("[map]\nfile = '{}/scene{:04}.yaml'\n{}{}", folder,
                                           number, real_robot(robot), planner_table);
      problems.push_back({fmt::format("{} {} {}", robot, family, number), host::Config::parse(toml),
                          read_request(fmt::format("{}/request{:04}.yaml", folder, number)), toml});
    }
  }
  return problems;
}

std::vector<ArmProblem> press_brake_problems(bool real_arm) {
  const std::string cell = source_file("configs/press_brake.toml");
  const host::Config config =
      host::Config::parse(
          fmt::format("include = ['{}']\n{}", cell, real_arm ? real_robot("irb4400") : ""))
          .with("map.object.7={attach = 'tool0', position = [0.162, 0, 0], rpy = [0, 0, 0]}");
  const Space space = Plugins(host::Config::load(cell)).robot().find<Robot>()->space();
  std::vector<ArmProblem> problems;
  for (const auto& [from, to] :
       std::vector<std::pair<std::string, std::string>>{{"home", "pick"},
                                                        {"pick", "centre"},
                                                        {"centre", "first_bend"},
                                                        {"first_bent", "set_down"},
                                                        {"set_down", "regrip"},
                                                        {"regrip", "second_bend"},
                                                        {"second_bent", "stack"},
                                                        {"stack", "home"}}) {
    problems.push_back({from + " > " + to, config, {state_of(from, space), state_of(to, space)}});
  }
  return problems;
}

std::vector<ArmProblem> mesh_scene_problems() {
  const auto scene = [](const std::string& name, const std::string& more) {
    const std::string file =
        data_file(fmt::format("meshes/motion_bench_maker/configs/scenes/{0}/{0}.urdf", name));
    return host::Config::parse(fmt::format("[map]\nfile = '{}'\n{}\n{}{}", file, more,
                                           real_robot("panda"), planner_table));
  };
  const host::Config kitchen =
      scene("kitchen",
            "position = [0.2, 0.4, -0.7]\nhold = {dishwasher_door_joint = -1.5, "
            "cupboard_door_l_joint = -1.5, cupboard_door_r_joint = 1.5}");
  const host::Config bars = scene("table_bars", "position = [0.6, 0, -0.6]");
  std::vector<ArmProblem> problems;
  add_reaches(kitchen, "cupboard", problems);
  add_reaches(kitchen, "kitchen_counter", problems);
  add_reaches(bars, "shelves", problems);
  return problems;
}

Path probing_states(const Plugins& plugins, std::size_t count, unsigned seed) {
  constexpr int halvings = 14;
  const Space space = plugins.robot().find<Robot>()->space();
  const auto checker = plugins.checker().find<Checker>();
  const Probe probe;
  std::mt19937 random(seed);
  Path states;
  State free;
  while (states.size() < count) {
    State blocked = random_state(space, random);
    states.add(blocked);
    if (checker->is_free(blocked, probe.context())) free = std::exchange(blocked, {});
    if (free.empty() || blocked.empty()) continue;
    for (int i = 0; i < halvings && states.size() < count; ++i) {
      const State middle = interpolate(free, blocked, 0.5);
      states.add(middle);
      (checker->is_free(middle, probe.context()) ? free : blocked) = middle;
    }
    free.clear();
  }
  return states;
}

std::vector<bool> free_states(const Checker& checker, States states) {
  const Probe probe;
  std::vector<bool> verdicts;
  while (verdicts.size() < states.count) {
    const States rest{states[verdicts.size()].data(), states.count - verdicts.size(),
                      states.dimension};
    const std::size_t free = checker.first_blocked(rest, probe.context());
    verdicts.insert(verdicts.end(), free, true);
    if (free < rest.count) verdicts.push_back(false);
  }
  return verdicts;
}

State state_of(const host::Endpoint& end, const Space& space) {
  if (const auto* name = std::get_if<std::string>(&end)) {
    return std::ranges::find(space.named_states, *name, &NamedState::name)->state;
  }
  if (const auto* values = std::get_if<State>(&end)) return *values;
  State state;
  for (const Joint& joint : space.joints) {
    state.push_back(std::get<std::map<std::string, double>>(end).at(joint.name));
  }
  return state;
}

}  // namespace vernier::test
