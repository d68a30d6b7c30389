// What single operations of MoveIt's diffs do to a query, and the warnings that come with them.
#include "arm/moveit_model/messages.hpp"
#include "arm/slider.hpp"

namespace vernier::test {
namespace {

using moveit_model::ObjectMessage;
using moveit_model::Operation;
using moveit_model::SceneMessage;

/// The cart on its rail, in a scene that takes diffs.
class DiffRun {
 public:
  explicit DiffRun(const std::string& scene = "", const std::string& srdf = "")
      : cell_(scene, srdf),
        pipeline_(cell_.config(), [this](const std::string& line) { warnings += line + "\n"; }) {}
  explicit DiffRun(const SceneMessage& scene) : DiffRun(to_yaml(scene)) {}

  /// Makes the change, and tries to drive the cart from 0 to 2.
  host::Result drive(const host::SceneChange& change) {
    warnings.clear();
    return pipeline_.plan({.start = State{0}, .goal = State{2}, .scene_changes = {change}});
  }
  Status after(const std::string& yaml) {
    return drive(host::SceneChange::diff(cell_.write("diff.yaml", yaml))).status;
  }
  Status after(SceneMessage message) {
    message.is_diff = true;
    return after(to_yaml(message));
  }

  std::string warnings;

 private:
  SliderCell cell_;
  host::Pipeline pipeline_;
};

/// A cube of 0.2 m, whose own pose is left as ROS 2 makes it.
ObjectMessage crate_at(const Vector3& position, const std::string& id = "crate") {
  return {"base", {}, id, {{moveit_model::ShapeMessage::box, 0.2}}, {{position}}};
}

ObjectMessage crate_moved_to(const Vector3& position) {
  return {.frame_id = "base", .pose = {position}, .id = "crate", .operation = Operation::move};
}

const std::string cart_may_touch_wall =
    "allowed_collision_matrix: {entry_names: [cart, wall], entry_values: [[0, 1], [1, 0]]}\n";

TEST_CASE("a move places a lone shape itself when the object's pose was left at its default") {
  DiffRun run(SceneMessage{.objects = {crate_at({1, 0.5, 0})}});
  CHECK(run.after({.objects = {crate_moved_to({1, 0, 0})}}) == Status::no_path);
  CHECK(run.warnings.empty());

  // MoveIt 1 would keep the shape 0.5 m from the pose of the object.
  DiffRun from_ros_1(world_with(wall("1, 5, 0", "base", "crate", ", pose: {orientation: {w: 1}}")));
  CHECK(from_ros_1.warnings.empty());
  CHECK(from_ros_1.after({.objects = {crate_moved_to({1, 0, 0})}}) == Status::no_path);
  CHECK_THAT(from_ros_1.warnings, Mentions("'crate'") && Mentions("MoveIt 1"));
}

TEST_CASE("a move may give every shape a new pose, but not only some") {
  DiffRun run(SceneMessage{.objects = {crate_at({1, 0.5, 0})}});
  ObjectMessage move = crate_moved_to({1, 0.5, 0});
  move.primitive_poses = {{{0, -0.5, 0}}};
  CHECK(run.after({.objects = {move}}) == Status::no_path);
  CHECK_THAT(run.warnings, Mentions("older releases"));
  move.primitive_poses.resize(2);
  CHECK(run.after({.objects = {move}}) == Status::invalid_query);
}

TEST_CASE("a removed object takes its entries in the matrix with it") {
  DiffRun run(cart_may_touch_wall + world_with(wall()));
  CHECK(run.after(world_with(wall("1.1, 0, 0"))) == Status::ok);
  const std::string id = GENERATE("wall", "''", "by a change");
  CHECK((id == "by a change"
             ? run.drive(host::SceneChange::remove("wall")).status
             : run.after(world_with("{operation: 1, id: " + id + "}"))) == Status::ok);
  CHECK(run.warnings.empty());
  CHECK(run.after(world_with(wall())) == Status::no_path);
  CHECK_THAT(run.warnings, Mentions("entries of 'wall'") && Mentions("older releases"));
}

TEST_CASE("a removal that is refused with its diff leaves the matrix as it was") {
  DiffRun run(cart_may_touch_wall + world_with(wall()));
  CHECK(run.after(world_with("{id: wall, operation: 1}, {id: door, operation: 3}")) ==
        Status::invalid_query);
  CHECK(run.after(world_with(wall())) == Status::ok);
}

TEST_CASE("a matrix that has lost all its entries still overrules the SRDF's defaults") {
  DiffRun run(cart_may_touch_wall + world_with(wall()),
              "<disable_default_collisions link='cart'/>");
  CHECK(run.after(world_with("{id: wall, operation: 1}, " + wall())) == Status::no_path);
}

TEST_CASE("a diff's matrix counts only if it has entry names") {
  DiffRun run(cart_may_touch_wall + world_with(wall()));
  CHECK(run.after({.matrix = {{"cart"}, {{false}}}}) == Status::no_path);
  CHECK(run.after({.matrix = {.defaults = {{"wall", true}}}}) == Status::no_path);
  CHECK_THAT(run.warnings, Mentions("entry_names"));
}

TEST_CASE("an octomap with an id and no data clears the octomap") {
  if (!WITH_OCTOMAP) return;
  DiffRun run(SceneMessage{.octomap = {"base", {{1, -0.1, -0.1}}, "OcTree", 0.2, true}});
  CHECK(run.after(SceneMessage{}) == Status::no_path);
  CHECK(run.after({.octomap = {.id = GENERATE("cleared", "OcTree")}}) == Status::ok);
  CHECK_THAT(run.warnings, Mentions("is cleared") && Mentions("older releases"));
  CHECK(run.after({.octomap = {.id = "cleared"}}) == Status::ok);
  CHECK(run.warnings.empty());
}

TEST_CASE("an obstacle that MoveIt would skip is kept, with a warning") {
  DiffRun run;
  ObjectMessage crate = crate_at({1, 0, 0});
  crate.frame_id.clear();
  CHECK(run.after({.objects = {crate}}) == Status::no_path);
  CHECK_THAT(run.warnings, Mentions("MoveIt would skip it"));
  if (!WITH_OCTOMAP) return;
  DiffRun other;
  CHECK(other.after({.octomap = {"base", {{1, -0.1, -0.1}}, "ColorOcTree", 0.2, true}}) ==
        Status::no_path);
  CHECK_THAT(other.warnings, Mentions("only an OcTree"));
}

TEST_CASE("appended shapes are placed from the pose that the object has already") {
  DiffRun run(SceneMessage{.objects = {crate_at({1, 5, 0})}});
  ObjectMessage more = crate_at({1, 0, 0});
  more.operation = Operation::append;
  CHECK(run.after({.objects = {more}}) == Status::ok);
  CHECK_THAT(run.warnings, Mentions("'crate' gains its shapes at its own pose"));
  more.pose = {{1, 5, 0}};
  more.primitive_poses = {{{0, -5, 0}}};
  CHECK(run.after({.objects = {more}}) == Status::no_path);
  CHECK(run.warnings.empty());
}

TEST_CASE("a robot state that is no diff only adds, and drops what it does not list") {
  // The load rides 2 m above the cart, where a wall stops it.
  DiffRun run(world_with(wall("1, 0, 2")));
  const moveit_model::AttachedMessage load{"cart", crate_at({0, 0, 2}, "load")};
  CHECK(run.after({.robot_state = {.attached = {load}}}) == Status::no_path);
  CHECK(run.warnings.empty());
  const moveit_model::AttachedMessage detach{"cart",
                                             {.id = "load", .operation = Operation::remove}};
  CHECK(run.after({.robot_state = {.attached = {detach}}}) == Status::no_path);
  CHECK_THAT(run.warnings, Mentions("'load' is left as it is"));
  CHECK(run.after({.robot_state = {.joints = {{"rail", 0}}, .is_diff = true}}) == Status::no_path);
  CHECK(run.after("robot_state: {joint_state: {name: [rail], position: [0]}}") == Status::no_path);
  CHECK(run.after({.robot_state = {.joints = {{"rail", 0}}}}) == Status::ok);
  CHECK_THAT(run.warnings, Mentions("'load' is gone"));
}

TEST_CASE("a quaternion that leaves w out has the w of ROS 2") {
  // A quarter turn about z brings the far end of this beam onto the rail. A half turn would not.
  DiffRun run;
  CHECK(run.after(world_with("{id: beam, pose: {position: [1, -1, 0], orientation: {z: 1}}, "
                             "primitives: [{type: 1, dimensions: [2, 0.1, 0.1]}]}")) ==
        Status::no_path);
  CHECK_THAT(run.warnings, Mentions("`w` that is left out is 1"));
}

TEST_CASE("an object that a .scene file names again takes its later pose") {
  const auto part = [](const char* position, const char* offset) {
    return fmt::format("* wall\n{}\n0 0 0 1\n1\nbox\n0.2 1 1\n{}\n0 0 0 1\n0 0 0 0\n0\n", position,
                       offset);
  };
  SliderCell cell;
  const std::string text = "cell\n" + part("1 5 0", "0 0 0") + part("1 0 0", "0 0 9") + ".\n";
  cell.more = "[map]\nfile = '" + cell.write("cell.scene", text) + "'";
  CHECK_FALSE(cell.gets_through());
}

}  // namespace
}  // namespace vernier::test
