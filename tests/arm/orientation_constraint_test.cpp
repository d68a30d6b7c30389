// The axes about which the tolerances of MoveIt's orientation constraints are measured.
#include <Eigen/Geometry>
#include <numbers>

#include "arm/cell.hpp"
#include "query/moveit_request.hpp"

namespace vernier::test {
namespace {

/// A hand that turns about z, then y, then x, all at one point.
struct WristCell : ArmCell {
  WristCell()
      : ArmCell(urdf_link("base") + urdf_link("a") + urdf_link("b") +
                urdf_link("hand", "sphere radius='0.05'") +
                urdf_joint("yaw", "revolute", "base", "a") +
                urdf_joint("pitch", "revolute", "a", "b", "<axis xyz='0 1 0'/>") +
                urdf_joint("roll", "revolute", "b", "hand", "<axis xyz='1 0 0'/>")) {}
};

/// The hand starts rolled by a quarter turn, and must stay near `target`.
std::string wrist_request(double yaw, double pitch, const Eigen::Quaterniond& target,
                          const Vector3& most, int parameterization,
                          const std::string& frame = "base") {
  return fmt::format(
      "start_state: {{joint_state: {{name: [yaw, pitch, roll], position: [0, 0, 1.5707963]}}}}\n"
      "goal_constraints: [{{joint_constraints: [{{joint_name: yaw, position: {}}}, "
      "{{joint_name: pitch, position: {}}}]}}]\n"
      "path_constraints: {{orientation_constraints: [{{header: {{frame_id: {}}}, link_name: hand, "
      "orientation: [{}, {}, {}, {}], absolute_x_axis_tolerance: {}, absolute_y_axis_tolerance: "
      "{}, "
      "absolute_z_axis_tolerance: {}, parameterization: {}}}]}}\n",
      yaw, pitch, frame, target.x(), target.y(), target.z(), target.w(), most[0], most[1], most[2],
      parameterization);
}

const Eigen::Quaterniond rolled(Eigen::AngleAxisd(std::numbers::pi / 2, Eigen::Vector3d::UnitX()));

TEST_CASE("a rotation vector is measured in the header's frame, and Euler angles in the target's") {
  WristCell cell;
  const Vector3 free_about_z{0.1, 0.1, 3.15};
  CHECK(cell.answer(wrist_request(1.2, 0, rolled, free_about_z, 1)).solved());
  CHECK(cell.answer(wrist_request(0, 1.2, rolled, free_about_z, 1)).status == Status::invalid_goal);
  CHECK(cell.answer(wrist_request(1.2, 0, rolled, free_about_z, 0)).status == Status::invalid_goal);
  CHECK(cell.answer(wrist_request(0, 1.2, rolled, free_about_z, 0)).solved());

  // This frame is rolled as the hand is, so its z axis is the hand's.
  cell.more = "[map]\nfile = 'scene.yaml'";
  cell.write("scene.yaml",
             "world: {}\nfixed_frame_transforms: [{header: {frame_id: wall}, child_frame_id: base, "
             "transform: {rotation: [1, 0, 0, 1]}}]");
  const Eigen::Quaterniond no_turn = Eigen::Quaterniond::Identity();
  CHECK(cell.answer(wrist_request(0, 1.2, no_turn, free_about_z, 1, "wall")).solved());
  CHECK(cell.answer(wrist_request(1.2, 0, no_turn, free_about_z, 1, "wall")).status ==
        Status::invalid_goal);
}

TEST_CASE("a rotation vector gets a warning where older releases of MoveIt take other axes") {
  const WristCell cell;
  const auto is_warned_of = [&](const Eigen::Quaterniond& target, const Vector3& most) {
    return std::ranges::any_of(
        cell.request(wrist_request(0, 0, target, most, 1)).request->warnings,
        [](const std::string& line) { return line.find("MoveIt 2.12") != line.npos; });
  };
  CHECK(is_warned_of(rolled, {0.1, 0.1, 3.15}));
  CHECK_FALSE(is_warned_of(rolled, {3.15, 0.1, 0.1}));
  CHECK_FALSE(is_warned_of(rolled, {0.1, 0.1, 0.1}));
  CHECK_FALSE(is_warned_of(rolled * rolled, {0.1, 0.1, 3.15}));
}

TEST_CASE("the region of a rotation vector lies inside its tolerances for any target") {
  const WristCell cell;
  std::mt19937 random(1);
  const auto number = [&] { return std::ldexp(random(), -31) - 1; };
  const std::array choices{0.2, 0.5, 1.0, 3.2};
  int inside = 0;
  for (int i = 0; i < 100; ++i) {
    const Eigen::Quaterniond target =
        Eigen::Quaterniond{number(), number(), number(), number()}.normalized();
    const Vector3 most{choices[random() % 4], choices[random() % 4], choices[random() % 4]};
    const PoseRegion region =
        cell.request(wrist_request(0, 0, target, most, 1)).request->path_regions.at(0).region;
    for (int k = 0; k < 200; ++k) {
      const Eigen::Vector3d axis = Eigen::Vector3d{number(), number(), number()}.normalized();
      const double angle = number() * (k % 2 == 0 ? 0.6 : 3);
      const Eigen::Quaterniond link = Eigen::AngleAxisd(angle, axis) * target;
      if (!region.contains(Transform::quaternion(link.x(), link.y(), link.z(), link.w()))) continue;
      ++inside;
      CAPTURE(i, k);
      REQUIRE(((angle * axis).cwiseAbs() - Eigen::Vector3d(most.data())).maxCoeff() < 1e-9);
    }
  }
  CHECK(inside > 4000);
}

}  // namespace
}  // namespace vernier::test
