// Resting contact between thin bodies, which must never pass through each other.
#include <vernier/resting_contacts.hpp>

#include "arm/tool_cell.hpp"
#include "support/dice.hpp"

namespace vernier::test {
namespace {

TEST_CASE("a sheet that touches a shelf cannot be lifted or lowered through it") {
  const double half = GENERATE(0.000025, 0.00025, 0.0005);
  const std::string shelf = GENERATE(
      "mesh = 'shelf.obj'", "box = [0.9, 2, 1e-9]\nposition = [0.55, 0, 0]", "mesh = 'slot.obj'");
  ToolCell cell(
      fmt::format("[[map.object]]\n{}\n[[map.object]]\nbox = [0.4, 0.3, {}]\nattach = 'carriage'\n"
                  "position = [0.21, 0, 0]\n[checker]\n{}\n",
                  shelf, 2 * half, GENERATE("", "padding = 0.005", "prefilter = false")),
      urdf_link("base") + urdf_link("carriage", "box size='0.02 0.02 0.02'") +
          urdf_joint("z", "prismatic", "base", "carriage"));
  const auto face_at = [](double z) {
    return fmt::format("v 0.1 -1 {0}\nv 1 -1 {0}\nv 1 1 {0}\nv 0.1 1 {0}\nf -4 -3 -2 -1\n", z);
  };
  cell.write("shelf.obj", face_at(0));
  cell.write("slot.obj", face_at(0) + face_at(-2 * half - 0.0005));
  INFO(cell.more);
  host::Pipeline pipeline = cell.pipeline();
  const auto is_solved = [&](double from, double to) {
    return pipeline.plan({State{from}, State{to}}).solved();
  };
  for (const double side : {-1, 1}) {
    CHECK_FALSE(is_solved(side * half, -side * 0.3));
    CHECK_FALSE(is_solved(side * 0.3, -side * half));
    CHECK_FALSE(is_solved(side * (half + 0.0001), -side * 0.3));
    // Both ends rest on the shelf, one on each side.
    for (const double height : {side * half, side * half / 5}) {
      CHECK(
          pipeline.plan({.start = State{height}, .goal = State{-height}, .linear = true}).status ==
          Status::no_path);
    }
  }
  CHECK(is_solved(half, 0.3));
  CHECK(is_solved(0.3, half / 2));
  CHECK(is_solved(-half, -0.3) == (shelf != "mesh = 'slot.obj'"));
}

TEST_CASE("a sheet that lies deep in a floor is not excused at a shelf of the same mesh") {
  ToolCell cell(
      "[[map.object]]\nmesh = 'rack.obj'\n[[map.object]]\nbox = [0.1, 0.1, 0.0001]\n"
      "attach = 'carriage'\n",
      urdf_link("base") + urdf_link("carriage", "sphere radius='0.01'", "5 0 0") +
          urdf_joint("z", "prismatic", "base", "carriage"));
  cell.write("rack.obj", cube_obj(1) + "v -1 -1 0.51\nv 1 -1 0.51\nv 0 1 0.51\nf -3 -2 -1\n");
  CHECK(cell.plan(State{0.4992}, State{0.508}).solved());
  CHECK_FALSE(cell.plan(State{0.4992}, State{0.6}).solved());
}

/// A hand that rises and pitches, with a sheet or a bracket in it.
ToolCell pitching_cell(const std::string& objects) {
  return ToolCell(objects,
                  urdf_link("base", "sphere radius='0.01'", "0 5 0") + urdf_link("carriage") +
                      urdf_link("hand") + urdf_joint("z", "prismatic", "base", "carriage") +
                      urdf_joint("pitch", "revolute", "carriage", "hand", "<axis xyz='0 1 0'/>"));
}

TEST_CASE("the thin flange of a bracket cannot be tilted through a shelf") {
  const ToolCell cell = pitching_cell(
      "[[map.object]]\nmesh = 'shelf.obj'\n[[map.object]]\nmesh = 'bracket.obj'\nattach = "
      "'hand'\n");
  cell.write("shelf.obj", "v 0.1 -1 0\nv 1 -1 0\nv 1 1 0\nv 0.1 1 0\nf 1 2 3 4\n");
  cell.write("bracket.obj",
             "v 0 -0.1 0.02\nv 0 0.1 0.02\nv 0 -0.1 0\nv 0 0.1 0\nv 0.3 -0.1 0\nv 0.3 0.1 0\n"
             "f 1 2 4 3\nf 3 4 6 5\n");
  host::Pipeline pipeline = cell.pipeline();
  // The flange slopes down from above the shelf, and its tip is 0.5 mm deep.
  const State start{0.0025, 0.01};
  CHECK(pipeline.plan({.start = start, .goal = State{0.1, 0}, .linear = true}).solved());
  CHECK(pipeline.plan({.start = start, .goal = State{-0.0003, 0}, .linear = true}).status ==
        Status::no_path);
}

TEST_CASE("a sheet may be hinged up or levelled as it leaves a solid table") {
  const ToolCell cell = pitching_cell(
      "[[map.object]]\nbox = [1, 1, 0.1]\nposition = [0.5, 0, -0.05]\n"
      "[[map.object]]\nbox = [0.4, 0.2, 0.001]\nposition = [0.1, 0, 0.0005]\nattach = 'hand'\n");
  host::Pipeline pipeline = cell.pipeline();
  // The end that overhangs goes down.
  solved(pipeline.plan({.start = State{-0.0003, 0}, .goal = State{0.01, -0.3}, .linear = true}));
  solved(pipeline.plan(
      {.start = State{0.3 * std::sin(0.1) - 0.0003, 0.1}, .goal = State{0.01, 0}, .linear = true}));
}

/// A sheet that moves freely over a shelf. A state is x, y, z, pitch and roll in the frame of the
/// shelf, whose upper face is at z = 0. The whole is turned at random, and so are the frames in
/// which meshes are written.
class SheetOverShelf {
 public:
  explicit SheetOverShelf(Dice& dice)
      : half_{dice.scale(0.004, 0.2), dice.scale(0.004, 0.2), dice.scale(5e-5, 2e-3) / 2},
        shelf_(dice.chance(0.4) ? 0 : dice.scale(5e-5, 1e-3)),
        world_(any_angles(dice)),
        cell_("", links()) {
    const Transform lowered = rotation_of(world_) * Transform::shift({0, 0, -shelf_ / 2});
    const auto [x, y, z] = lowered.translation;
    cell_.more = fmt::format(
        "[[map.object]]\nposition = [{}, {}, {}]\n{}\n[[map.object]]\nattach = 'hand'\n{}\n"
        "[checker]\npadding = {}\n",
        x, y, z, shape("shelf.obj", {1, 1, shelf_ / 2}, world_, dice),
        shape("sheet.obj", half_, {}, dice), dice.chance(0.2) ? 0.002 : 0);
  }

  const ToolCell& cell() const { return cell_; }
  /// How far a sheet with this tilt must sink from touching the shelf to touching its other face.
  double crossing(const State& state) const { return 2 * reach_down(state) + shelf_; }
  /// With the sheet's lowest corner so far below the shelf's upper face.
  State sunk(double depth, State state) const {
    state[2] = reach_down(state) - depth;
    return state;
  }
  bool is_wholly_below(const State& state) const { return state[2] + reach_down(state) < -shelf_; }

 private:
  static Vector3 any_angles(Dice& dice) {
    if (dice.chance(0.15))
      return {dice.one_of({0.0, std::numbers::pi / 2, std::numbers::pi}), 0, 0};
    return {dice.between(-3, 3), dice.between(-1.5, 1.5), dice.between(-3, 3)};
  }
  static Transform rotation_of(const Vector3& rpy) {
    return Transform::turn({0, 0, 1}, rpy[2]) * Transform::turn({0, 1, 0}, rpy[1]) *
           Transform::turn({1, 0, 0}, rpy[0]);
  }

  std::string links() const {
    const auto joint = [](const char* type, const char* parent, const char* child,
                          const char* axis) {
      return urdf_link(child) + urdf_joint(std::string(child) + "_joint", type, parent, child,
                                           fmt::format("<axis xyz='{}'/>", axis));
    };
    return urdf_link("world", "sphere radius='0.01'", "5 0 0") + urdf_link("base") +
           urdf_joint("mount", "fixed", "world", "base",
                      fmt::format("<origin rpy='{} {} {}'/>", world_[0], world_[1], world_[2])) +
           joint("prismatic", "base", "a", "1 0 0") + joint("prismatic", "a", "b", "0 1 0") +
           joint("prismatic", "b", "c", "0 0 1") + joint("revolute", "c", "d", "0 1 0") +
           joint("revolute", "d", "hand", "1 0 0");
  }

  /// The keys of a box with some angles: a primitive, or a mesh in a frame of its own.
  std::string shape(const std::string& file, const Vector3& half, const Vector3& rpy, Dice& dice) {
    const auto key_of = [](const Vector3& angles) {
      return fmt::format("rpy = [{}, {}, {}]", angles[0], angles[1], angles[2]);
    };
    if (half[2] > 0 && dice.chance(0.5))
      return fmt::format("box = [{}, {}, {}]\n{}", 2 * half[0], 2 * half[1], 2 * half[2],
                         key_of(rpy));
    const Vector3 own = any_angles(dice);
    const Transform to_own = rotation_of(own).inverse() * rotation_of(rpy);
    std::string text;
    for (int i = 0; i < (half[2] > 0 ? 8 : 4); ++i) {
      const auto [x, y, z] =
          to_own * Vector3{(i & 1 ? 1 : -1) * half[0], (i & 2 ? 1 : -1) * half[1],
                           (i & 4 ? 1 : -1) * half[2]};
      text += fmt::format("v {} {} {}\n", x, y, z);
    }
    const std::string cube = cube_obj(1);
    cell_.write(file, text + (half[2] > 0 ? cube.substr(cube.find('f')) : "f 1 2 4 3\n"));
    return fmt::format("mesh = '{}'\n{}", file, key_of(own));
  }

  double reach_down(const State& state) const {
    return std::abs(std::sin(state[3])) * half_[0] +
           std::abs(std::cos(state[3])) *
               (std::abs(std::sin(state[4])) * half_[1] + std::abs(std::cos(state[4])) * half_[2]);
  }

  Vector3 half_;
  double shelf_;
  Vector3 world_;
  ToolCell cell_;
};

TEST_CASE("of a thousand seeded thin pairs at rest, each can part and none can cross", "[slow]") {
  const unsigned seed = GENERATE(range(0U, 1000U));
  Dice dice(seed);
  const SheetOverShelf pair(dice);
  const auto any_tilt = [&] {
    return dice.chance(0.5) ? 0 : dice.one_of({-1, 1}) * dice.scale(1e-4, 0.3);
  };
  const State tilted{0, 0, 0, any_tilt(), any_tilt()};
  const double deepest = std::min(0.45 * pair.crossing(tilted), 9e-4);
  const double depth = dice.one_of({0.0, -1e-5, deepest, dice.between(0, deepest)});
  const State start = pair.sunk(depth, tilted);
  CAPTURE(seed, pair.cell().more, start, depth);

  const Plugins plugins(pair.cell().config());
  const auto checker = plugins.checker().find<Checker>();
  const auto contacts = plugins.checker().find<RestingContacts>();
  const Probe probe;
  const auto passes = [&](const State& from, const State& to) {
    return checker->is_free(from, to, probe.context());
  };
  contacts->excuse(start, true, probe.context());
  REQUIRE(passes(start, pair.sunk(-0.1, tilted)));
  // A goal that rests on the far side brings an excuse of its own.
  if (dice.chance(0.5))
    contacts->excuse(pair.sunk(pair.crossing(tilted) - depth, tilted), false, probe.context());

  // A walk that tries to sink, and to flatten the sheet at the depth that it has.
  const State far_below = pair.sunk(0.5, tilted);
  State state = start;
  for (int step = 0; step < 40; ++step) {
    REQUIRE_FALSE(passes(state, far_below));
    const double now = pair.sunk(0, state)[2] - state[2];
    const double flatten = dice.one_of({0.0, 0.5, 0.9, 1.0});
    const State next = pair.sunk(now + dice.one_of({0, 1, 1, -1}) * dice.scale(1e-6, 1e-4),
                                 {state[0] + dice.one_of({0.0, dice.between(-1e-3, 1e-3)}),
                                  state[1], 0, flatten * state[3], flatten * state[4]});
    if (passes(state, next)) state = next;
    REQUIRE_FALSE(pair.is_wholly_below(state));
  }
}

}  // namespace
}  // namespace vernier::test
