#include <fmt/format.h>
#include <fmt/ranges.h>

#include <future>

#include "arm/cell.hpp"

namespace vernier::test {
namespace {

std::string checker_table(bool prefilter, double padding = 0) {
  return fmt::format("\n[checker]\nprefilter = {}\npadding = {}\n", prefilter, padding);
}

bool proves(const ArmCell& cell, const State& from, const State& to) {
  const Plugins plugins(cell.config());
  return plugins.checker().find<Checker>()->is_free(from, to, Probe().context());
}

/// Two branches, with every kind of shape and joint, among every kind of obstacle.
struct ZooCell : ArmCell {
  ZooCell()
      : ArmCell(
            urdf_link("base") + urdf_link("a", "cylinder radius='0.08' length='0.5'", "0.3 0 0") +
                urdf_link("b", "mesh filename='cube.obj' scale='2 0.3 -0.5'", "0.4 0 0") +
                urdf_link("c", "sphere radius='0.1'", "0.2 0 0") +
                urdf_link("d", "box size='0.8 0.1 0.002'", "0.5 0 0") +
                urdf_link("e", "mesh filename='cube.obj'", "0.3 0 0") +
                urdf_joint("ja", "continuous", "base", "a") +
                urdf_joint("jb", "revolute", "a", "b",
                           "<origin xyz='0.4 0 0'/><axis xyz='0 1 1'/>") +
                urdf_joint("jc", "prismatic", "b", "c",
                           "<origin xyz='0.6 0 0'/><axis xyz='1 1 0'/>"
                           "<limit lower='-0.5' upper='0.5' effort='1' velocity='1'/>") +
                urdf_joint("jd", "revolute", "base", "d", "<origin xyz='0 1.2 0.2' rpy='1 0 0'/>") +
                urdf_joint("je", "revolute", "d", "e",
                           "<origin xyz='0.6 0 0'/><mimic joint='jd' multiplier='-2'/>"),
            R"(
[map]
object = [{box = [0.5, 0.002, 1], position = [1, 0.3, 0], rpy = [0.3, 0.2, 0.1]},
          {cylinder = {radius = 0.1, length = 1}, position = [-0.9, 0.6, 0], rpy = [1, 0, 0]},
          {sphere = 0.2, position = [0, -1, 0.3]},
          {mesh = 'cube.obj', position = [0.6, 1.2, 0.9], rpy = [0, 0.5, 0.5]},
          {mesh = 'cube.obj', scale = [0.05, 0.05, 0.05], position = [-0.7, -0.3, 0]}])") {
    write("cube.obj", cube_obj(0.3));
  }
};

TEST_CASE("no motion tunnels through a 2 mm plate") {
  const std::string plate = "[[map.object]]\nbox = [0.3, 0.002, 1]\nposition = [0.9, 0, 0]";
  ArmCell cell(rod_robot(), plate + checker_table(GENERATE(true, false)));
  CHECK_FALSE(proves(cell, {-6.1}, {5.9}));
  CHECK_FALSE(proves(cell, {-0.02}, {0.03}));
  CHECK(proves(cell, {0.02}, {6.26}));
}

TEST_CASE("a motion that clears an obstacle by a tenth of a millimetre is proved") {
  const bool prefilter = GENERATE(true, false);
  const auto table_at = [&](double top) {
    return ArmCell(rod_robot(),
                   fmt::format("[[map.object]]\nbox = [1, 1, 1]\nposition = [0, 1, {}]{}",
                               top - 0.5, checker_table(prefilter)));
  };
  CHECK(proves(table_at(-0.0101), {0}, {3.1}));
  CHECK_FALSE(proves(table_at(-0.00999), {0}, {3.1}));
}

TEST_CASE("a small mesh wholly inside a closed one collides") {
  const std::string table = checker_table(GENERATE(true, false));
  ArmCell cell(urdf_link("base") + urdf_link("arm", "mesh filename='link.obj'") +
                   urdf_joint("lift", "prismatic", "base", "arm"),
               "[[map.object]]\nmesh = 'thing.obj'" + table);
  for (const auto& [link, thing] : {std::pair{0.1, 1.0}, std::pair{1.0, 0.01}}) {
    cell.write("link.obj", cube_obj(link));
    cell.write("thing.obj", cube_obj(thing));
    CHECK_THAT(cell.objection({0.1}), Mentions("'arm' is inside or around 'thing'"));
    CHECK(cell.objection({2}).empty());
  }
  cell.more = "[[map.object]]\nsphere = 0.01" + table;
  CHECK_FALSE(cell.objection({0.1}).empty());

  cell.write("thing.obj", cube_obj(3));
  cell.more = "[[map.object]]\nmesh = 'thing.obj'\nhollow = true" + table;
  CHECK(cell.objection({0.1}).empty());
  CHECK_FALSE(cell.objection({1.2}).empty());
}

TEST_CASE("padding keeps its distance at the ends and on the way") {
  const bool prefilter = GENERATE(true, false);
  // The tip passes 4 cm from the ball.
  const std::string ball = "[[map.object]]\nsphere = 0.1\nposition = [1.14, 0, 0]";
  const ArmCell wide(rod_robot(), ball + checker_table(prefilter, 0.041));
  CHECK_THAT(wide.objection({0}), Mentions("padding"));
  CHECK_FALSE(proves(wide, {-1}, {1.3}));
  CHECK(proves(ArmCell(rod_robot(), ball + checker_table(prefilter, 0.039)), {-1}, {1.3}));
}

TEST_CASE("a carried object is checked against the scene") {
  const ArmCell cell(rod_robot(), R"([map]
object = [{name = 'sheet', box = [0.5, 0.5, 0.001], position = [1.2, 0, 0], attach = 'rod'},
          {name = 'post', cylinder = {radius = 0.01, length = 1}, position = [0, 1.3, 0]}])");
  CHECK_THAT(cell.objection({1.5}), Mentions("'sheet' touches 'post'"));
  CHECK_FALSE(proves(cell, {0}, {3}));
  CHECK(proves(cell, {0}, {-3}));
}

TEST_CASE("a base that stands in an obstacle must be allowed to") {
  ArmCell cell(rod_robot() + urdf_link("foot", "box size='0.2 0.2 0.2'", "0 0 -0.5") +
                   urdf_joint("bolt", "fixed", "base", "foot"),
               "[[map.object]]\nname = 'floor'\nbox = [3, 3, 0.1]\nposition = [0, 0, -0.6]\n");
  CHECK_THAT(cell.objection({0}), Mentions("'foot' touches 'floor'") && Mentions("map.allow"));
  cell.more += "[map.allow]\nfloor = ['foot']";
  CHECK(cell.objection({0}).empty());
}

TEST_CASE("a contact is on the first motion that is blocked") {
  const ArmCell cell(rod_robot(), "[[map.object]]\nsphere = 0.01\nposition = [0.9, 0, 0]");
  const Plugins plugins(cell.config());
  const auto checker = plugins.checker().find<Checker>();
  const Probe probe;
  const auto contact = checker->check_path(Path{1, {2, 1, -3, 0}}.states(), probe.context());
  REQUIRE(contact);
  CHECK(contact->segment == 1);
  CHECK(contact->fraction == Approx(0.25).margin(0.01));
  CHECK(checker->first_blocked(Path{1, {2, std::nan(""), 1}}.states(), probe.context()) == 1);
}

TEST_CASE("the prefilter gives plain FCL's answers", "[simd]") {
  const ZooCell cell;
  const host::Config config =
      cell.config().with(GENERATE("checker.padding=0", "checker.padding=0.02"));
  const Plugins tuned(config);
  const Plugins plain(config.with("checker.prefilter=false"));
  const Path states = probing_states(plain, 2000, 1);
  const std::vector<bool> expected = free_states(*plain.checker().find<Checker>(), states.states());
  CHECK(std::ranges::count(expected, true) > 500);
  CHECK(std::ranges::count(expected, false) > 300);
  CHECK((free_states(*tuned.checker().find<Checker>(), states.states()) == expected));
}

TEST_CASE("the screen suspects every blocked state, and few others", "[simd]") {
  const ZooCell cell;
  const Plugins tuned(cell.config().with(GENERATE("checker.padding=0", "checker.padding=0.02")));
  const auto screen = tuned.checker().find<Screen>();
  const auto checker = tuned.checker().find<Checker>();
  const Probe probe;
  const auto is_suspect = [&](StateView state) {
    return screen->find_suspect({state.data(), 1, state.size()}, Screen::Find::any,
                                probe.context()) == 0;
  };
  const Path near = probing_states(tuned, 2000, 3);
  for (std::size_t i = 0; i < near.size(); ++i)
    REQUIRE((is_suspect(near[i]) || checker->is_free(near[i], probe.context())));

  std::mt19937 random(4);
  const Space space = cell.space();
  int false_alarms = 0;
  for (int round = 0; round < 100; ++round) {
    Path batch;
    for (int i = 0; i < 20; ++i) batch.add(random_state(space, random));
    std::size_t first = 0;
    while (first < batch.size() && !is_suspect(batch[first])) ++first;
    REQUIRE(screen->find_suspect(batch.states(), Screen::Find::first, probe.context()) == first);
    const std::size_t any =
        screen->find_suspect(batch.states(), Screen::Find::any, probe.context());
    REQUIRE((any == batch.size() ? first == any : is_suspect(batch[any])));
    false_alarms += first < batch.size() && checker->is_free(batch[first], probe.context()) ? 1 : 0;
  }
  CHECK(false_alarms < 20);
}

TEST_CASE("a fork passes a post between its tines, which its convex hull cannot", "[simd]") {
  // Two tines along y, 0.2 m apart, joined at the top. The post stands in the slot between them.
  ArmCell cell(
      urdf_link("base") + urdf_link("slide") + urdf_link("fork", "mesh filename='fork.obj'") +
          urdf_joint(
              "x", "prismatic", "base", "slide",
              "<axis xyz='1 0 0'/><limit lower='-0.15' upper='0.15' effort='1' velocity='1'/>") +
          urdf_joint("y", "prismatic", "slide", "fork",
                     "<axis xyz='0 1 0'/><limit lower='-1' upper='1' effort='1' velocity='1'/>"),
      "[[map.object]]\nbox = [0.19, 0.02, 0.1]\n[[stage]]\nplugin = 'shortcut'");
  std::string obj;
  for (const auto& [centre, half] : {std::pair{Vector3{-0.15, 0, 0}, Vector3{0.05, 0.3, 0.3}},
                                     {{0.15, 0, 0}, {0.05, 0.3, 0.3}},
                                     {{0, 0, 0.25}, {0.19, 0.29, 0.04}}}) {
    const geometry::Box box{operator-(centre, half), operator+(centre, half)};
    for (unsigned i = 0; i < 8; ++i) obj += fmt::format("v {}\n", fmt::join(box.corner(i), " "));
    obj += cube_obj(1).substr(cube_obj(1).find('f'));
  }
  cell.write("fork.obj", obj);
  CHECK(proves(cell, {0.004, -0.9}, {-0.004, 0.9}));
  CHECK_FALSE(proves(cell, {0.006, -0.9}, {0.006, 0.9}));
  CHECK(cell.plan(State{0.1, -0.9}, State{0.12, 0.9}).solved());
}

TEST_CASE("a motion that was proved is refused once an obstacle is in its way") {
  const ArmCell cell(rod_robot(),
                     "[[map.object]]\nname = 'ball'\nsphere = 0.01\nposition = [3, 0, 0]");
  Plugins plugins(cell.config());
  const auto checker = plugins.checker().find<Checker>();
  const Probe probe;
  CHECK(checker->is_free(State{-1}, State{1}, probe.context()));
  plugins.change({host::SceneChange::move("ball", Vector3{0.9, 0, 0})}, {-1});
  CHECK_FALSE(checker->is_free(State{-1}, State{1}, probe.context()));
  CHECK(checker->is_free(State{2}, State{1}, probe.context()));
  const auto contact = checker->check_path(Path{1, {1, 2, 1, -1}}.states(), probe.context());
  REQUIRE(contact);
  CHECK(contact->segment == 2);
}

TEST_CASE("proofs agree with dense sampling and with each other", "[slow]") {
  const ZooCell cell;
  const Plugins tuned(cell.config());
  const Plugins plain(cell.config().with("checker.prefilter=false"));
  const auto checker = tuned.checker().find<Checker>();
  const auto plain_checker = plain.checker().find<Checker>();
  Oracle oracle(tuned.robot().find<Geometry>()->assembly());
  oracle.set_scene(tuned.map().find<Geometry>()->assembly());
  const Probe probe;
  const Path states = probing_states(tuned, 3000, 2);
  const std::vector<bool> free = free_states(*checker, states.states());
  int proved = 0;
  int refuted = 0;
  for (std::size_t i = 20; i < states.size(); i += 3) {
    const State to = interpolate(states[i], states[i - 20], 0.2);
    if (!free[i] || !checker->is_free(to, probe.context())) continue;
    Path motion;
    motion.add(states[i]);
    motion.add(to);
    const auto contact = checker->check_path(motion.states(), probe.context());
    CHECK(checker->is_free(to, states[i], probe.context()) == !contact);
    const bool plainly_free = plain_checker->is_free(states[i], to, probe.context());
    if (!contact || plainly_free) CHECK_FALSE(oracle.collides(motion));
    if (contact) {
      CHECK_THAT(
          checker->why_blocked(interpolate(states[i], to, contact->fraction), probe.context()),
          Mentions("'"));
    }
    ++(contact ? refuted : proved);
  }
  CHECK(proved > 50);
  CHECK(refuted > 50);
}

TEST_CASE("several threads share one checker", "[threads]") {
  const ZooCell cell;
  const Plugins plugins(
      cell.config().with(GENERATE("checker.prefilter=true", "checker.prefilter=false")));
  const auto checker = plugins.checker().find<Checker>();
  const Path states = probing_states(plugins, 300, 3);
  const auto answers = [&] {
    std::vector<bool> verdicts = free_states(*checker, states.states());
    const Probe probe;
    for (std::size_t i = 1; i < 60; ++i) {
      verdicts.push_back(checker->is_free(states[i - 1], states[i], probe.context()));
    }
    return verdicts;
  };
  const std::vector<bool> alone = answers();
  std::array<std::future<std::vector<bool>>, 3> together;
  for (auto& each : together) each = std::async(std::launch::async, answers);
  for (auto& each : together) CHECK((each.get() == alone));
}

}  // namespace
}  // namespace vernier::test
