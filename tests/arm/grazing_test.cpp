// Contacts so slight that only the bounds of the broad phase stand between them and a false proof.
// Each is built round a state that is known, by plane trigonometry, to collide.
#include <numbers>

#include "arm/cell.hpp"
#include "lib/collision/lanes-inl.hpp"
#include "support/dice.hpp"

namespace vernier::test {
namespace {

constexpr double ball_radius = 0.01;

/// Two joints about z carry a ball, with links of 1 m and 0.5 m.
std::string ball_on_two_joints() {
  return urdf_link("upper") + urdf_link("ball", "sphere radius='0.01'", "0.5 0 0") +
         urdf_joint("shoulder", "revolute", "base", "upper") +
         urdf_joint("elbow", "revolute", "upper", "ball", "<origin xyz='1 0 0'/>");
}

Vector3 ball_at(const State& state) {
  return {std::cos(state[0]) + 0.5 * std::cos(state[0] + state[1]),
          std::sin(state[0]) + 0.5 * std::sin(state[0] + state[1]), 0};
}

/// Returns the centre of a second ball, which at a share of a motion is `gap` from the first, on
/// the outside of its path's bend. The chord between two other instants thus passes farther away.
Vector3 beside_the_bend(const State& from, const State& to, double share, double gap) {
  const auto at = [&](double t) { return ball_at(interpolate(from, to, t)); };
  const Vector3 along = at(share + 1e-4) - at(share - 1e-4);
  const Vector3 outward = at(share) - 0.5 * (at(share + 1e-2) + at(share - 1e-2));
  const Vector3 normal = 1 / norm(along) * Vector3{along[1], -along[0], 0};
  return at(share) + std::copysign(2 * ball_radius + gap, dot(normal, outward)) * normal;
}

/// The second ball is an obstacle, a part of the base, or a link that stands still.
ArmCell cell_with_ball(const std::string& kind, const Vector3& centre) {
  const std::string place = fmt::format("{} {} 0", centre[0], centre[1]);
  const std::string ball = "sphere radius='0.01'";
  if (kind == "obstacle") {
    return ArmCell(
        urdf_link("base") + ball_on_two_joints(),
        fmt::format("[[map.object]]\nsphere = 0.01\nposition = [{}, {}, 0]", centre[0], centre[1]));
  }
  // The base has a shape of its own, or the two balls would be neighbours, which may touch.
  return ArmCell(urdf_link("base", "sphere radius='0.01'", "0 0 1") + ball_on_two_joints() +
                 urdf_link("post", ball, place) + urdf_joint("mount", "fixed", "base", "post"));
}

TEST_CASE("a ball that dips 0.05 mm into another on the outside of its path is refused", "[simd]") {
  const std::string kind = GENERATE("obstacle", "link");
  Dice dice(1);
  const Probe probe;
  int proved = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const State from{dice.between(-6, 6), dice.between(-6, 6)};
    const State to{from[0] + dice.between(0.3, 2), from[1] + dice.between(0, 2)};
    const double share = dice.between(0.2, 0.8);
    CAPTURE(kind, from, to, share);

    const Plugins touching(cell_with_ball(kind, beside_the_bend(from, to, share, -5e-5)).config());
    const auto checker = touching.checker().find<Checker>();
    CHECK_FALSE(checker->is_free(interpolate(from, to, share), probe.context()));
    CHECK_FALSE(checker->is_free(from, to, probe.context()));

    const Plugins apart(cell_with_ball(kind, beside_the_bend(from, to, share, 1e-4)).config());
    proved += apart.checker().find<Checker>()->is_free(from, to, probe.context()) ? 1 : 0;
  }
  CHECK(proved == 40);
}

TEST_CASE("a ball that meets a post of its own base only when fully folded is blocked there",
          "[simd]") {
  Dice dice(3);
  for (int trial = 0; trial < 20; ++trial) {
    // The elbow is mounted at an angle, so the arm is folded at some odd value.
    const State folded{dice.between(-3, 3), dice.between(-3, 3)};
    const ArmCell cell(urdf_link("base", "sphere radius='0.01'", "0 0 1") + urdf_link("upper") +
                       urdf_link("ball", "sphere radius='0.01'", "0.5 0 0") +
                       urdf_link("post", "sphere radius='0.01'",
                                 fmt::format("{} {} 0", 0.48005 * std::cos(folded[0]),
                                             0.48005 * std::sin(folded[0]))) +
                       urdf_joint("mount", "fixed", "base", "post") +
                       urdf_joint("shoulder", "revolute", "base", "upper") +
                       urdf_joint("elbow", "revolute", "upper", "ball",
                                  fmt::format("<origin xyz='1 0 0' rpy='0 0 {}'/>",
                                              std::numbers::pi - folded[1])));
    CAPTURE(folded);
    CHECK_FALSE(
        Plugins(cell.config()).checker().find<Checker>()->is_free(folded, Probe().context()));
  }
}

TEST_CASE("two arms that cross between two slices are refused", "[simd]") {
  const auto arm = [](const std::string& name, const std::string& origin) {
    return urdf_link(name, "sphere radius='0.002'", "1 0 0") +
           urdf_joint(name, "revolute", "base", name, "<origin xyz='" + origin + "'/>");
  };
  // The balls' circles overlap by 0.05 mm, where the joints are at 0 and at half a turn.
  const ArmCell cell(urdf_link("base", "sphere radius='0.01'", "0 0 1") + arm("left", "0 0 0") +
                     arm("right", "2.00395 0 0"));
  const Plugins plugins(cell.config());
  Dice dice(2);
  for (int trial = 0; trial < 100; ++trial) {
    const double share = dice.between(0.1, 0.9);
    const State change{dice.between(-3, 3), dice.between(-3, 3)};
    const State from{-share * change[0], std::numbers::pi - share * change[1]};
    const State to{from[0] + change[0], from[1] + change[1]};
    CAPTURE(from, to);
    CHECK_FALSE(plugins.checker().find<Checker>()->is_free(from, to, Probe().context()));
  }
}

TEST_CASE("the broad phase's sine and cosine keep within the error that its margin allows") {
  using namespace collision::HWY_NAMESPACE;
  double worst = 0;
  for (int step = -800'000; step <= 800'000; ++step) {
    const float angle = 1e-5F * static_cast<float>(step);
    const auto [cosine, sine] = cosine_and_sine(broadcast(angle));
    worst = std::max({worst, std::abs(GetLane(cosine) - std::cos(double{angle})),
                      std::abs(GetLane(sine) - std::sin(double{angle}))});
  }
  CHECK(worst < 3 * 0x1p-24);
}

TEST_CASE(
    "shortcut keeps clear of wires that fall between its samples, and keeps no needless corner") {
  std::string wires;
  for (const double angle : {0.8, 1.0, 1.2}) {
    wires += fmt::format("[[map.object]]\nbox = [0.002, 0.002, 1]\nposition = [{}, {}, 0]\n",
                         1.8 * std::cos(angle), 1.8 * std::sin(angle));
  }
  ArmCell cell(two_rod_robot(), wires + "[[stage]]\nplugin = 'shortcut'\n");
  Oracle oracle(cell.robot());
  oracle.set_scene(cell.scene());
  for (int seed = 0; seed < 20; ++seed) {
    const host::Result result = host::Pipeline(cell.config().with(fmt::format("seed={}", seed)))
                                    .plan({State{0, 0}, State{2, 0}});
    REQUIRE(result.solved());
    CHECK_FALSE(oracle.collides(result.path));
    for (std::size_t i = 2; i < result.path.size(); ++i) {
      Path without_corner;
      without_corner.add(result.path[i - 2]);
      without_corner.add(result.path[i]);
      CHECK(oracle.collides(without_corner, 2e-4));
    }
    // The tip is within 1.79 m once the elbow is at 0.93 rad. Folding that far on the spot, at each
    // end, would make a path of 3.86 rad.
    CHECK(result.length < 3.4);
  }
}

}  // namespace
}  // namespace vernier::test
