// Runs of random changes, held against a model of the test's own, a fresh load and plain FCL.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "arm/tool_cell.hpp"

namespace vernier::test {
namespace {

class RandomScene {
 public:
  RandomScene(unsigned seed, const std::string& checker)
      : cell_(checker),
        checker_table_(checker),
        random_(seed),
        plugins_(cell_.config()),
        links_(plugins_.robot().find<Geometry>()->assembly()),
        space_(cell_.space()) {
    cell_.write("cube.obj", cube_obj(0.04));
    std::string points;
    for (int i = 0; i < 40; ++i) {
      Shape& ball = cloud_.emplace_back(
          Shape{ShapeType::sphere, Transform::shift(any_vector(0.15)), {0.025}});
      points += fmt::format("{}\n", fmt::join(ball.pose.translation, " "));
    }
    cell_.write("scan.xyz", points);
    for (int i = 0; i < 8; ++i) {
      for (const int bit : {1, 2, 4}) cube_vertices_.push_back((i & bit) != 0 ? 0.02 : -0.02);
    }
  }

  /// One to three changes as a query's, of which the last may be one that is refused.
  void change() {
    const State at = random_state(space_, random_);
    const std::map<std::string, Item> before = items_;
    std::vector<host::SceneChange> changes;
    for (std::size_t left = 1 + random_() % 3; left > 0; --left) changes.push_back(any_change(at));
    if (random_() % 6 != 0) return plugins_.change(changes, at);
    changes.push_back(host::SceneChange::remove("nothing"));
    CHECK_THROWS_WITH(plugins_.change(changes, at), Mentions("no object of that name"));
    items_ = before;
  }

  /// Returns how many of the states were free.
  int compare(int count) {
    cell_.more = checker_table_ + as_toml();
    const Plugins fresh(cell_.config());
    Oracle oracle(links_);
    oracle.set_scene(as_assembly());
    const auto changed = plugins_.checker().find<Checker>();
    const auto loaded = fresh.checker().find<Checker>();
    const Probe probe;
    int free = 0;
    INFO(cell_.more);
    for (int i = 0; i < count; ++i) {
      const State state = random_state(space_, random_);
      const bool is_free = changed->is_free(state, probe.context());
      REQUIRE(is_free == loaded->is_free(state, probe.context()));
      REQUIRE(is_free == !oracle.collides(state));
      if (!is_free || ++free > 6) continue;
      Path motion;
      motion.add(state);
      motion.add(interpolate(state, random_state(space_, random_), 0.15));
      const bool passes = !changed->check_path(motion.states(), probe.context());
      REQUIRE(passes == !loaded->check_path(motion.states(), probe.context()));
      if (passes) REQUIRE_FALSE(oracle.collides(motion, 0.02));
    }
    return free;
  }

 private:
  struct Item {
    std::string shape_keys;
    std::vector<Shape> shapes;
    Transform pose{};
    std::string link{};
    std::vector<std::string> touch{};
  };

  double between(double low, double high) {
    return std::lerp(low, high, std::ldexp(random_(), -32));
  }
  Vector3 any_vector(double most) {
    return {between(-most, most), between(-most, most), between(-most, most)};
  }

  Transform link_pose(const std::string& link, const State& at) const {
    if (link.empty()) return {};
    return links_.poses(
        at)[std::ranges::find(links_.bodies, link, &Body::name) - links_.bodies.begin()];
  }

  static std::string placement_keys(const Transform& pose) {
    const auto& r = pose.rotation;
    return fmt::format("position = [{}]\nrpy = [{}, {}, {}]\n", fmt::join(pose.translation, ", "),
                       std::atan2(r[7], r[8]), -std::asin(r[6]), std::atan2(r[3], r[0]));
  }

  Item any_item() {
    static constexpr std::array<std::uint32_t, 36> faces{0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6,
                                                         0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3,
                                                         0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5};
    const Vector3 size{between(0.06, 0.3), between(0.06, 0.3), between(0.06, 0.3)};
    switch (random_() % 5) {
      case 0:
        return {fmt::format("box = [{}]\n", fmt::join(size, ", ")), {{ShapeType::box, {}, size}}};
      case 1:
        return {fmt::format("sphere = {}\n", size[0] / 2),
                {{ShapeType::sphere, {}, {size[0] / 2}}}};
      case 2:
        return {fmt::format("cylinder = {{radius = {}, length = {}}}\n", size[0] / 2, size[1]),
                {{ShapeType::cylinder, {}, {size[0] / 2, size[1]}}}};
      case 3:
        return {"mesh = 'cube.obj'\n", {{ShapeType::mesh, {}, {}, cube_vertices_, faces}}};
      default:
        return {"cloud = 'scan.xyz'\nradius = 0.025\n", cloud_};
    }
  }

  host::SceneChange any_change(const State& at) {
    const std::string name = fmt::format("item{}", random_() % 24);
    const Vector3 position = Transform::shift({0, 0, 0.5}) * any_vector(0.7);
    const unsigned choice = random_() % 10;
    if (!items_.contains(name) || choice == 0) {
      Item& item = items_[name] = any_item();
      item.pose = Transform::shift(position) * Transform::roll_pitch_yaw(any_vector(1.5));
      return host::SceneChange::add(
          "name = '" + name + "'\n" + item.shape_keys + placement_keys(item.pose), cell_.path());
    }
    Item& item = items_.at(name);
    if (choice == 1) {
      items_.erase(name);
      return host::SceneChange::remove(name);
    }
    const Transform in_world = link_pose(item.link, at) * item.pose;
    if (choice < 4) {
      item.link = std::array{"hand", "tool", "fore", "turret"}[random_() % 4];
      item.touch =
          choice == 2 ? std::vector<std::string>{"upper", "fore"} : std::vector<std::string>();
      item.pose = link_pose(item.link, at).inverse() * in_world;
      return host::SceneChange::attach(name, item.link, item.touch);
    }
    if (!item.link.empty()) {
      item = {item.shape_keys, item.shapes, in_world};
      return host::SceneChange::detach(name);
    }
    item.pose.translation = position;
    if (choice < 7) return host::SceneChange::move(name, position);
    const auto [x, y, z] = any_vector(1);
    item.pose.rotation = Transform::quaternion(x, y, z, 0.5).rotation;
    return host::SceneChange::move(name, position, host::Quaternion{x, y, z, 0.5});
  }

  std::string as_toml() const {
    std::string objects;
    std::string allowed = "[map.allow]\n";
    for (const auto& [name, item] : items_) {
      objects +=
          "[[map.object]]\nname = '" + name + "'\n" + item.shape_keys + placement_keys(item.pose);
      if (!item.link.empty()) objects += "attach = '" + item.link + "'\n";
      if (!item.touch.empty())
        allowed += fmt::format("{} = ['{}']\n", name, fmt::join(item.touch, "', '"));
    }
    return objects + allowed;
  }

  Assembly as_assembly() const {
    Assembly scene;
    for (const auto& [name, item] : items_) {
      scene.bodies.push_back({name, item.link, item.shapes, item.pose});
      for (const std::string& link : item.touch) scene.allowed.emplace_back(name, link);
    }
    return scene;
  }

  ToolCell cell_;
  std::string checker_table_;
  std::mt19937 random_;
  Plugins plugins_;
  Assembly links_;
  Space space_;
  std::vector<Shape> cloud_;
  std::vector<double> cube_vertices_;
  std::map<std::string, Item> items_;
};

TEST_CASE("after any run of changes the checker agrees with a fresh scene and with plain FCL") {
  const unsigned seed = GENERATE(1, 2, 3);
  RandomScene scene(seed, seed == 3 ? "[checker]\nprefilter = false\n" : "");
  constexpr int rounds = 80;
  constexpr int states = 60;
  int free = 0;
  for (int round = 0; round < rounds; ++round) {
    scene.change();
    free += scene.compare(states);
  }
  CHECK(free > rounds * states / 10);
  CHECK(free < rounds * states * 9 / 10);
}

}  // namespace
}  // namespace vernier::test
