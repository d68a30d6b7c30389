// Which bodies may touch.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <random>
#include <set>

#include "arm/slider.hpp"

namespace vernier::test {
namespace {

const std::string post =
    urdf_link("post", "box size='0.2 1 1'", "1 0 0") + urdf_joint("fix", "fixed", "base", "post");

std::string matrix_keeping_apart(const std::string& other, const std::string& lenient) {
  return fmt::format(
      "allowed_collision_matrix: {{entry_names: [cart, {}], entry_values: [{{enabled: "
      "[false, false]}}, {{enabled: [false, false]}}], default_entry_names: [{}], "
      "default_entry_values: [true]}}\n",
      other, lenient);
}

TEST_CASE("an entry of the matrix beats a default") {
  CHECK_FALSE(SliderCell(world_with(wall()) + matrix_keeping_apart("wall", "wall")).gets_through());
  const std::string srdf =
      "<disable_default_collisions link='cart'/>"
      "<enable_collisions link1='cart' link2='post'/>";
  CHECK_FALSE(SliderCell("", srdf, post).gets_through());
  CHECK_FALSE(SliderCell(matrix_keeping_apart("post", "cart"), srdf, post).gets_through());
}

TEST_CASE("a link that the SRDF leaves unchecked may touch objects too") {
  CHECK(SliderCell(world_with(wall()), "<disable_default_collisions link='cart'/>").gets_through());
}

TEST_CASE("collision entries for a link that the URDF lacks are reported and ignored") {
  const SliderCell cell(world_with(wall()),
                        "<disable_default_collisions link='ghost'/>"
                        "<disable_collisions link1='cart' link2='wall'/>");
  CHECK_THAT(cell.warnings(), Mentions("ghost, wall") && Mentions("map.allow"));
  CHECK_FALSE(cell.gets_through());
}

TEST_CASE("an object that shares a link's name does not share its exemptions") {
  ArmCell cell(urdf_link("base_link", "sphere radius='0.1'") +
                   urdf_link("arm", "box size='1 0.02 0.02'", "0.5 0 0") +
                   urdf_joint("j", "revolute", "base_link", "arm"),
               "[map]\nfile = 'cabinet.urdf'\n");
  cell.write(
      "cabinet.urdf",
      "<robot name='c'>" + urdf_link("base_link", "sphere radius='0.1'", "0 0.8 0") + "</robot>");
  CHECK(cell.plan(State{0}, State{3}).status == Status::no_path);
  CHECK_THAT(cell.warnings(), Mentions("'base_link (object)'"));
  const std::string config = cell.more;
  for (const char* allow :
       {"base_link = ['arm']", "arm = ['base_link']", "arm = ['base_link (object)']"}) {
    cell.more = config + "allow." + allow;
    CHECK(cell.plan(State{0}, State{3}).solved());
  }
}

/// MoveIt's AllowedCollisionMatrix, word for word as its source reads, over a body's kind and name.
struct LiteralMatrix {
  void set(const std::string& a, const std::string& b, bool allowed) {
    entries[a][b] = entries[b][a] = allowed;
  }
  bool allows(const std::string& a, const std::string& b) {
    if (entries[a].contains(b)) return entries[a][b];
    const bool found_a = defaults.contains(a);
    const bool found_b = defaults.contains(b);
    if (!found_a && !found_b) return false;
    if (found_a && !found_b) return defaults[a];
    if (!found_a && found_b) return defaults[b];
    return defaults[a] && defaults[b];
  }

  std::map<std::string, std::map<std::string, bool>> entries;
  std::map<std::string, bool> defaults;
};

/// Three links that slide on rails of their own, two obstacles and a carried object, with random
/// rules. The objects' names often clash with the links'.
class RandomRules {
 public:
  explicit RandomRules(unsigned seed) : random_(seed) {
    std::vector<std::string> pool{"l0", "l1", "l2", "o0", "o1", "o2"};
    std::shuffle(pool.begin(), pool.end(), random_);
    objects_.assign(pool.begin(), pool.begin() + 3);
    draw_srdf();
    if (chance(2)) draw_scene_matrix();
    for (const std::string& link : links_) {
      if (chance(3)) touch_links_.insert(link);
    }
  }

  std::unique_ptr<SliderCell> cell() const {
    std::string urdf = urdf_link("base");
    for (const std::string& link : links_) {
      urdf +=
          urdf_link(link, "sphere radius='0.1'") +
          urdf_joint("to_" + link, "prismatic", "base", link,
                     "<axis xyz='1 0 0'/><limit lower='-99' upper='99' effort='1' velocity='1'/>");
    }
    const std::string scene =
        world_with(wall("10, 0, 0", "world", objects_[0]) + "," +
                   wall("20, 0, 0", "world", objects_[1])) +
        matrix_ +
        fmt::format(
            "robot_state: {{attached_collision_objects: [{{link_name: l0, touch_links: [{}], "
            "object: {}}}]}}\n",
            fmt::join(touch_links_, ", "), wall("1, 0, 0", "l0", objects_[2]));
    auto made = std::make_unique<SliderCell>(scene, srdf_);
    made->write("robot.urdf", "<robot name='r'>" + urdf + "</robot>");
    return made;
  }

  /// For each pair that can meet, a state in which it alone touches, and whether that is allowed.
  std::vector<std::pair<State, bool>> expectations() {
    std::vector<std::pair<State, bool>> all;
    const auto with = [](std::size_t link, double x) {
      State state{-10, -20, -30};
      state[link] = x;
      return state;
    };
    const std::string load = "object " + objects_[2];
    for (std::size_t i = 0; i < 3; ++i) {
      const std::string link = "link " + links_[i];
      for (std::size_t j = 0; j < i; ++j)
        all.emplace_back(with(i, -10.0 * (j + 1)), rules_.allows(link, "link " + links_[j]));
      for (std::size_t k = 0; k < 2; ++k)
        all.emplace_back(with(i, 10.0 * (k + 1)), rules_.allows(link, "object " + objects_[k]));
      if (i > 0)
        all.emplace_back(with(i, -9),
                         touch_links_.contains(links_[i]) || rules_.allows(link, load));
    }
    for (std::size_t k = 0; k < 2; ++k)
      all.emplace_back(with(0, 10.0 * (k + 1) - 1), rules_.allows(load, "object " + objects_[k]));
    return all;
  }

 private:
  bool chance(unsigned one_in) { return random_() % one_in == 0; }

  void draw_srdf() {
    // With no disabled pair at all, the links that may touch would be guessed.
    srdf_ = "<disable_collisions link1='base' link2='l0'/>";
    for (const std::string& link : links_) {
      if (!chance(3)) continue;
      srdf_ += "<disable_default_collisions link='" + link + "'/>";
      rules_.defaults["link " + link] = true;
    }
    for (const bool disable : {false, true}) {
      for (std::size_t i = 0; i < 3; ++i) {
        if (!chance(3)) continue;
        const std::string &a = links_[i], &b = links_[(i + 1) % 3];
        srdf_.insert(0, fmt::format("<{}_collisions link1='{}' link2='{}'/>",
                                    disable ? "disable" : "enable", a, b));
        rules_.set("link " + a, "link " + b, disable);
      }
    }
  }

  /// As MoveIt writes it, the matrix lists every link, and replaces the SRDF's.
  void draw_scene_matrix() {
    rules_ = {};
    std::map<std::string, std::string> identities;
    for (const std::string& object : objects_) {
      if (chance(2)) identities[object] = "object " + object;
    }
    for (const std::string& link : links_) identities[link] = "link " + link;
    std::vector<std::string> names, rows, lenient, verdicts;
    for (const auto& [name, identity] : identities) {
      std::vector<bool> row;
      for (const auto& [other, other_identity] : identities) {
        if (name < other) rules_.set(identity, other_identity, chance(2));
        row.push_back(rules_.allows(identity, other_identity));
      }
      names.push_back(name);
      rows.push_back(fmt::format("{{enabled: [{}]}}",
                                 fmt::join(std::vector<int>(row.begin(), row.end()), ", ")));
    }
    for (const std::string name : {"l0", "l1", "l2", "o0", "o1", "o2"}) {
      if (!chance(3)) continue;
      lenient.push_back(name);
      const bool allowed = rules_.defaults[(name[0] == 'l' ? "link " : "object ") + name] =
          !chance(3);
      verdicts.emplace_back(allowed ? "True" : "False");
    }
    matrix_ = fmt::format(
        "allowed_collision_matrix: {{entry_names: [{}], entry_values: [{}], "
        "default_entry_names: [{}], default_entry_values: [{}]}}\n",
        fmt::join(names, ","), fmt::join(rows, ","), fmt::join(lenient, ","),
        fmt::join(verdicts, ","));
  }

  std::mt19937 random_;
  std::vector<std::string> links_{"l0", "l1", "l2"};
  std::vector<std::string> objects_;
  std::set<std::string> touch_links_;
  std::string srdf_;
  std::string matrix_;
  LiteralMatrix rules_;
};

TEST_CASE("random rules with clashing names allow what a literal model of MoveIt's rule allows") {
  const Probe probe;
  std::array<int, 2> verdicts{};
  // Keeps the libraries loaded.
  const Plugins loaded(SliderCell().config());
  for (unsigned seed = 0; seed < 400; ++seed) {
    RandomRules rules(seed);
    const auto cell = rules.cell();
    const Plugins plugins(cell->config());
    for (const auto& [state, allowed] : rules.expectations()) {
      CAPTURE(seed, state);
      REQUIRE(plugins.checker().find<Checker>()->is_free(state, probe.context()) == allowed);
      ++verdicts[allowed ? 1 : 0];
    }
  }
  CHECK(std::ranges::min(verdicts) > 1500);
}

}  // namespace
}  // namespace vernier::test
