#include "rack_problems.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <regex>

#include "lib/geometry/box.hpp"
#include "support/dice.hpp"

namespace vernier::test {
namespace {

/// Returns the elements of the Panda's URDF or SRDF, with `arm` in place of "panda" in each name.
std::string panda_elements(const std::string& extension, const std::string& arm) {
  std::string text = read_file(data_file("robots/panda/panda." + extension));
  text = text.substr(text.find('>', text.find("<robot")) + 1);
  text.resize(text.rfind("</robot>"));
  text = std::regex_replace(text, std::regex("panda_"), arm + "_");
  return std::regex_replace(text, std::regex("package://"), data_file("robots/panda") + "/");
}

/// Writes the robot's file, and returns its [robot] table. Its tip has the name of a Panda's
/// finger.
std::string write_snake() {
  std::string urdf = "<link name='link0'/>";
  for (int i = 1; i <= 14; ++i) {
    urdf += fmt::format(
        "<link name='link{0}'><collision><origin xyz='0 0 0.045'/><geometry>"
        "<cylinder radius='0.025' length='0.06'/></geometry></collision></link>"
        "<joint name='arm0_{0}' type='revolute'><parent link='link{1}'/><child link='link{0}'/>"
        "<origin xyz='0 0 0.09'/><axis xyz='{2}'/>"
        "<limit lower='-{3}' upper='{3}' effort='50' velocity='2'/></joint>",
        i, i - 1,
        i == 1       ? "0 0 1"
        : i % 2 == 0 ? "0 1 0"
                     : "1 0 0",
        i == 1 ? 3 : 0.9);
  }
  const std::string file = build_file("rack/snake.urdf");
  std::ofstream(file) << "<robot name='snake'>" << urdf
                      << "<link name='arm0_leftfinger'/><joint name='tip' type='fixed'>"
                         "<parent link='link14'/><child link='arm0_leftfinger'/>"
                         "<origin xyz='0 0 0.075'/></joint></robot>";
  return fmt::format("[robot]\nurdf = '{}'\n", file);
}

/// Does the same for one Panda on a lift, or for two side by side.
std::string write_pandas(int arms) {
  std::string urdf = "<link name='stand'/>";
  std::string group;
  std::string allowed;
  for (int i = 0; i < arms; ++i) {
    const std::string arm = fmt::format("arm{}", i);
    urdf += panda_elements("urdf", arm) +
            fmt::format(
                "<joint name='{0}_mount' type='{1}'><parent link='stand'/>"
                "<child link='{0}_link0'/><origin xyz='0 {2} 0'/><axis xyz='0 0 1'/>"
                "<limit lower='0' upper='0.5' effort='500' velocity='0.3'/></joint>",
                arm, arms == 1 ? "prismatic" : "fixed", 0.7 * i - 0.35 * (arms - 1));
    group += fmt::format("<chain base_link='stand' tip_link='{}_link8'/>", arm);
    const std::string srdf = panda_elements("srdf", arm);
    const std::regex entry("<disable_collisions[^>]*>");
    for (auto each = std::sregex_iterator(srdf.begin(), srdf.end(), entry);
         each != std::sregex_iterator(); ++each)
      allowed += each->str();
  }
  const std::string stem = build_file(fmt::format("rack/{}_arms", arms));
  std::ofstream(stem + ".urdf") << "<robot name='rack'>" << urdf << "</robot>";
  std::ofstream(stem + ".srdf") << "<robot name='rack'><group name='arms'>" << group << "</group>"
                                << allowed << "</robot>";
  return fmt::format("[robot]\nurdf = '{0}.urdf'\nsrdf = '{0}.srdf'\ngroup = 'arms'\n", stem);
}

struct Rack {
  std::string toml = "[map]\nplugin = 'scene'\n";
  /// A fingertip reaches into the space above each shelf.
  std::vector<geometry::Box> spaces;

  void add(const std::string& shape, double x, double y, double z) {
    toml += fmt::format("[[map.object]]\n{}\nposition = [{}, {}, {}]\n", shape, x, y, z);
  }
};

Rack random_rack(int shelves, Dice& dice) {
  constexpr double depth = 0.4;
  constexpr double half_width = 0.75;
  const double front = dice.between(0.45, 0.55);
  const double pitch = dice.between(0.3, 0.38);
  const double bottom = dice.between(0.05, 0.2);
  const double middle = front + depth / 2;
  Rack rack;
  rack.add("box = [3, 3, 0.1]", 0, 0, -0.06);
  for (const double y : {-half_width, 0.0, half_width}) {
    rack.add(fmt::format("box = [{}, 0.03, {}]", depth, shelves * pitch), middle, y,
             bottom + shelves * pitch / 2);
  }
  for (int shelf = 0; shelf <= shelves; ++shelf) {
    const double z = bottom + shelf * pitch;
    rack.add(fmt::format("box = [{}, {}, 0.03]", depth, 2 * half_width), middle, 0, z);
    if (shelf == shelves) break;
    rack.spaces.push_back(
        {{front + 0.1, -half_width, z + 0.05}, {front + depth, half_width, z + pitch - 0.05}});
    for (int i = 0; i < 4; ++i) {
      const double x = front + dice.between(0.1, 0.35);
      rack.add(
          i % 2 == 0 ? "cylinder = { radius = 0.035, length = 0.14 }" : "box = [0.06, 0.1, 0.14]",
          x, dice.between(-0.7, 0.7), z + 0.085);
    }
  }
  return rack;
}

/// Draws one arm at a time until its finger is in its space, and all again until they are free.
State reach_into(const std::vector<geometry::Box>& spaces, const Plugins& plugins,
                 std::mt19937& random) {
  const Space space = plugins.robot().find<Robot>()->space();
  const auto robot = plugins.robot().find<Geometry>();
  const std::vector<Body>& links = robot->assembly().bodies;
  const Probe probe;
  State state(space.dimension());
  do {
    for (std::size_t i = 0; i < spaces.size(); ++i) {
      const std::string arm = fmt::format("arm{}_", i);
      const auto finger = std::ranges::find(links, arm + "leftfinger", &Body::name) - links.begin();
      do {
        const State drawn = random_state(space, random);
        for (std::size_t j = 0; j < state.size(); ++j) {
          if (space.joints[j].name.starts_with(arm)) state[j] = drawn[j];
        }
      } while (!spaces[i].contains(robot->assembly().poses(state)[finger].translation));
    }
  } while (!plugins.checker().find<Checker>()->is_free(state, probe.context()));
  return state;
}

}  // namespace

std::vector<ArmProblem> rack_problems(RackRobot robot, int first, int last) {
  std::filesystem::create_directories(build_file("rack"));
  const int arms = robot == RackRobot::two_arms ? 2 : 1;
  const std::string table = robot == RackRobot::snake ? write_snake() : write_pandas(arms);
  // Only the lift reaches a third shelf.
  const int shelves = robot == RackRobot::lift ? 3 : 2;
  std::vector<ArmProblem> problems;
  for (int seed = first; seed <= last; ++seed) {
    Dice dice(seed);
    const Rack rack = random_rack(shelves, dice);
    const std::string toml =
        rack.toml + table + "[planner]\nplugin = 'lazy_grid'\ntime_limit = 5\n";
    const host::Config config = host::Config::parse(toml);
    const Plugins plugins(config);
    std::mt19937 random(seed);
    const auto reach = [&](int shelf) {
      std::vector<geometry::Box> spaces;
      for (int i = 0; i < arms; ++i) {
        // Each of two arms keeps to its half of the rack.
        geometry::Box& box = spaces.emplace_back(rack.spaces[(shelf + i) % shelves]);
        if (arms == 2) (i == 0 ? box.high : box.low)[1] = 0;
      }
      return reach_into(spaces, plugins, random);
    };
    problems.push_back(
        {fmt::format("rack {}", seed), config, {reach(seed), reach(seed + 1)}, toml});
  }
  return problems;
}

}  // namespace vernier::test
