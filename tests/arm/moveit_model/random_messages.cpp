#include "arm/moveit_model/random_messages.hpp"

namespace vernier::test::moveit_model {
namespace {

const std::vector<std::string> object_ids{"cup", "tray", "shelf", "bin"};
const std::vector<std::string> subframe_ids{"top", "tip"};
/// An object has the second name too, and hides that fixed frame for as long as it is there.
const std::vector<std::string> fixed_frame_ids{"room", "shelf"};

std::vector<std::string> link_and_object_names() {
  std::vector<std::string> names = link_names;
  names.insert(names.end(), object_ids.begin(), object_ids.end());
  return names;
}

/// The names that may be frames, of which the model knows some.
std::vector<std::string> frame_names() {
  std::vector<std::string> names = link_and_object_names();
  names.emplace_back("room");
  for (const std::string& id : object_ids) {
    for (const std::string& subframe : subframe_ids) names.push_back(id + "/" + subframe);
  }
  return names;
}

}  // namespace

std::string RandomMessages::pick(const std::vector<std::string>& names) {
  return names[random_() % names.size()];
}

std::string RandomMessages::pick_name(const std::map<std::string, Thing>& things) {
  std::vector<std::string> names = object_ids;
  std::erase_if(names, [&](const std::string& name) { return !things.contains(name); });
  if (one_in(60)) return octomap_name;
  return pick(names.empty() || one_in(12) ? object_ids : names);
}

std::string RandomMessages::pick_frame(const Model& model) {
  std::vector<std::string> names = frame_names();
  if (one_in(3)) return "base";
  if (!one_in(12))
    std::erase_if(names, [&](const std::string& name) { return !model.find_frame(name); });
  const std::string slash = one_in(10) ? "/" : "";
  return slash + pick(names);
}

PoseMessage RandomMessages::draw_pose() {
  PoseMessage pose;
  if (one_in(3)) return pose;
  if (!one_in(6)) pose.position = {draw_number(), draw_number(), draw_number()};
  // MoveIt scales a quaternion to unit length. It does not take -1 for the default value of w.
  if (!one_in(3)) pose.orientation = {draw_number(), draw_number(), draw_number(), 0.5};
  if (one_in(10)) pose.orientation[3] *= -1;
  return pose;
}

ShapeMessage RandomMessages::draw_shape(ShapeMessage::Kind kind) {
  return {kind, 0.02 + 0.0001 * ++shapes_drawn_};
}

ObjectMessage RandomMessages::draw_shapes(const Model& model, std::string id, Operation operation) {
  ObjectMessage object{pick_frame(model), draw_pose(), std::move(id)};
  object.operation = operation;
  for (unsigned count = one_in(40) ? 0 : one_in(2) ? 1 : 2 + random_() % 2; count > 0; --count) {
    const auto kind = static_cast<ShapeMessage::Kind>(random_() % 4);
    const bool is_mesh = kind == ShapeMessage::mesh;
    (is_mesh ? object.meshes : object.primitives).push_back(draw_shape(kind));
    if (!one_in(10)) (is_mesh ? object.mesh_poses : object.primitive_poses).push_back(draw_pose());
  }
  if (one_in(60)) object.primitive_poses.push_back(draw_pose());
  for (const std::string& name : subframe_ids) {
    if (one_in(2)) object.subframes[name] = draw_pose();
  }
  return object;
}

ObjectMessage RandomMessages::draw_object(const Model& model) {
  const unsigned choice = model.world.empty() ? 0 : random_() % 9;
  if (choice < 3) return draw_shapes(model, pick(object_ids), Operation::add);
  if (choice < 5) return draw_shapes(model, pick_name(model.world), Operation::append);
  ObjectMessage object;
  object.id = pick_name(model.world);
  if (choice < 7) {
    object.operation = Operation::remove;
    if (one_in(6)) object.id.clear();
    return object;
  }
  object.operation = Operation::move;
  if (!one_in(8)) object.frame_id = pick_frame(model);
  object.pose = draw_pose();
  if (one_in(2) && model.world.contains(object.id)) {
    for (const Piece& piece : model.world.at(object.id).pieces) {
      (piece.shape.kind == ShapeMessage::mesh ? object.mesh_poses : object.primitive_poses)
          .push_back(draw_pose());
    }
    if (one_in(10)) object.primitive_poses.push_back(draw_pose());
  }
  return object;
}

AttachedMessage RandomMessages::draw_attached(const Model& model) {
  AttachedMessage message{one_in(30) ? "nowhere" : pick(link_names)};
  const unsigned choice = random_() % (model.attached.empty() ? 4 : 10);
  if (choice < 2 && !model.world.empty()) {
    message.object.id = pick_name(model.world);
    if (one_in(20)) message.object.operation = Operation::append;
  } else if (choice < 7) {
    const bool is_new = choice < 4;
    message.object = draw_shapes(model, is_new ? pick(object_ids) : pick_name(model.attached),
                                 is_new ? Operation::add : Operation::append);
    if (one_in(3)) message.object.frame_id = one_in(4) ? "" : message.link_name;
  } else {
    message.object.operation = one_in(20) ? Operation::move : Operation::remove;
    if (!one_in(3)) message.object.id = pick_name(model.attached);
    if (one_in(2)) message.link_name.clear();
  }
  for (const std::string& name : link_and_object_names()) {
    if (one_in(5)) message.touch_links.push_back(name);
  }
  return message;
}

MatrixMessage RandomMessages::draw_matrix() {
  MatrixMessage matrix;
  std::vector<std::string> names = link_and_object_names();
  names.push_back(octomap_name);
  const bool has_entries = !one_in(8);
  for (const std::string& name : names) {
    if (has_entries && !one_in(4)) matrix.names.push_back(name);
    if (one_in(5)) matrix.defaults[name] = !one_in(3);
  }
  // The rows need not agree with the columns, since MoveIt reads only one half.
  matrix.enabled.resize(matrix.names.size());
  for (std::vector<bool>& row : matrix.enabled) {
    while (row.size() < matrix.names.size()) row.push_back(one_in(2));
  }
  return matrix;
}

OctomapMessage RandomMessages::draw_octomap(const Model& model) {
  if (one_in(3)) return {.id = one_in(2) ? "cleared" : "OcTree"};
  return {one_in(4) ? "" : pick_frame(model), draw_pose(), "OcTree",
          draw_shape(ShapeMessage::box).size, true};
}

std::map<std::string, double> RandomMessages::draw_joints() {
  std::map<std::string, double> joints;
  for (const std::string& name : joint_names) joints[name] = draw_number();
  return joints;
}

SceneMessage RandomMessages::draw(const Model& model) {
  SceneMessage message;
  message.is_diff = !one_in(12);
  for (const std::string& name : fixed_frame_ids) {
    if (one_in(10)) message.fixed_frames[name] = draw_pose();
  }
  RobotStateMessage& state = message.robot_state;
  if (one_in(4)) state.joints = draw_joints();
  if (one_in(2)) state.joints.erase(pick(joint_names));
  while (one_in(state.attached.empty() ? 2 : 4)) state.attached.push_back(draw_attached(model));
  state.is_diff = state.attached.empty() ? one_in(2) : !one_in(4);
  if (one_in(4)) message.matrix = draw_matrix();
  if (one_in(8)) message.link_padding[pick(link_names)] = 0.01 * static_cast<double>(random_() % 3);

  // Each object is drawn for the scene as the message so far leaves it.
  for (unsigned count = random_() % 4; count > 0; --count) {
    Model so_far = model;
    so_far.use(message);
    message.objects.push_back(draw_object(so_far));
  }
  if (with_octomaps_ && one_in(4)) message.octomap = draw_octomap(model);
  return message;
}

SceneMessage RandomMessages::mark_frames(const Model& model) {
  SceneMessage message{.is_diff = true};
  for (const std::string& name : frame_names()) {
    if (!model.find_frame(name)) continue;
    message.objects.push_back({name, {}, "mark in " + name, {draw_shape(ShapeMessage::box)}});
  }
  return message;
}

}  // namespace vernier::test::moveit_model
