#include "maps/scene/editor.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <vernier/rotation.hpp>

#include "lib/formats/clouds/filter.hpp"
#include "lib/formats/meshes/mesh_file.hpp"
#include "lib/geometry/box.hpp"
#include "maps/scene/allowed_pairs.hpp"
#include "maps/scene/moveit_scene.hpp"

namespace vernier::scene {
namespace {

[[noreturn]] void refuse_edit(const SceneEdit& edit, const char* verb, const std::string& cause) {
  throw InputError(fmt::format("cannot {} '{}': {}", verb, edit.name, cause));
}

StateView joints_for(const SceneEdit& edit, const char* verb) {
  if (edit.joints.empty())
    refuse_edit(edit, verb,
                "it is not known where the robot is; give the query a start, or the call its `at`");
  return edit.joints;
}

/// Returns a box that holds some shapes, and may be loose.
geometry::Box box_around(const std::vector<Shape>& shapes, const Transform& pose) {
  geometry::Box box;
  for_each_point(shapes, [&](const Shape& shape, const Vector3& point) {
    const double radius = shape.type == ShapeType::mesh ? 0 : norm(shape.dimensions);
    for (const double side : {-radius, radius}) box.add(pose * point + Vector3{side, side, side});
  });
  return box;
}

}  // namespace

Editor::Editor(Scene scene, const std::map<std::string, double>& file_joints,
               clouds::UnknownSpace unknown)
    : scene_(std::move(scene)), file_joints_(scene_.robot().rest), unknown_(unknown) {
  for (const std::size_t joint : scene_.robot().planned_joints())
    file_joints_[joint] = std::nan("");
  for (const auto& [name, value] : file_joints) {
    if (const auto joint = scene_.robot().find_joint(name)) file_joints_[*joint] = value;
  }
}

void Editor::add_all(std::vector<TableObject> objects, Context context) {
  // A filter must know all the other objects, wherever the config lists them.
  std::ranges::stable_partition(objects, [](const TableObject& each) { return !each.filter; });
  for (TableObject& each : objects)
    scene_.add(finished(std::move(each), scene_.where(), {}, context));
}

SceneObject Editor::only_object(const SceneEdit& edit, const char* verb) const {
  std::vector<SceneObject> found = scene_.named(edit.name);
  if (found.empty()) refuse_absent(edit, verb);
  if (found.size() > 1) refuse_edit(edit, verb, "two objects have that name");
  return std::move(found.front());
}

void Editor::refuse_absent(const SceneEdit& edit, const char* verb) const {
  constexpr std::size_t most_listed = 8;
  std::vector<std::string> names;
  for (const SceneObject& object : scene_.objects()) {
    if (names.size() <= most_listed)
      names.push_back(names.size() < most_listed ? "'" + object.name + "'" : "and more");
  }
  refuse_edit(edit, verb,
              names.empty() ? "the scene has no objects"
                            : fmt::format("there is no object of that name; there are {}",
                                          fmt::join(names, ", ")));
}

void Editor::require_link(const std::string& link, const std::string& user) const {
  if (scene_.is_link(link)) return;
  throw InputError(fmt::format("{} '{}', which is not a link of the robot", user, link));
}

Transform Editor::link_pose(const std::string& link, StateView joints) const {
  if (link.empty()) return {};
  const std::vector<Body>& links = scene_.robot().links.bodies;
  return scene_.robot().links.poses(joints).at(std::ranges::find(links, link, &Body::name) -
                                               links.begin());
}

SceneObject Editor::finished(TableObject given, const std::string& where, StateView joints,
                             Context context) const {
  auto& [object, filter] = given;
  if (!object.link.empty())
    require_link(object.link, fmt::format("{}: '{}' is attached to", where, object.name));
  if (joints.empty()) joints = file_joints_;
  if (filter) object.shapes = filtered(object, *filter, {joints.begin(), joints.end()}, context);
  return std::move(object);
}

std::vector<Shape> Editor::filtered(const SceneObject& object, const PointFilter& filter,
                                    State joints, Context context) const {
  const JointList planned = scene_.robot().planned_joints();
  if (filter.robot_state.size() == planned.size()) {
    for (std::size_t i = 0; i < planned.size(); ++i) joints[planned[i]] = filter.robot_state[i];
  } else if (!filter.robot_state.empty()) {
    throw InputError(fmt::format("{}: robot_state has {} values, but there are {} planned joints",
                                 filter.where, filter.robot_state.size(), planned.size()));
  } else if (std::ranges::any_of(joints, [](double value) { return std::isnan(value); })) {
    throw InputError(
        fmt::format("{}: the filter must know where the robot was; give robot_state, with a value "
                    "for each of the {} planned joints",
                    filter.where, planned.size()));
  }

  const Transform to_object = (link_pose(object.link, joints) * object.pose).inverse();
  std::vector<Shape> known;
  const auto add_known = [&](const std::vector<Shape>& shapes, const Transform& pose) {
    for (const Shape& shape : shapes)
      known.emplace_back(shape).pose = to_object * pose * shape.pose;
  };
  const std::vector<Transform> poses = scene_.robot().links.poses(joints);
  for (std::size_t i = 0; i < poses.size(); ++i)
    add_known(scene_.robot().links.bodies[i].shapes, poses[i]);
  for (const SceneObject& other : scene_.objects()) {
    if (other.name != object.name)
      add_known(other.shapes, link_pose(other.link, joints) * other.pose);
  }
  return clouds::filter_points(object.shapes, known, filter.distance, filter.voxel, context);
}

EditedObjects Editor::edit(std::span<const SceneEdit> edits, models::ModelFiles& files) {
  originals_.clear();
  snapshot_.reset();
  const bool had_plain_names = has_plain_names();
  try {
    for (const SceneEdit& each : edits) apply(each, files);
  } catch (...) {
    if (snapshot_) scene_ = std::move(*snapshot_);
    for (auto& [name, objects] : originals_) {
      scene_.erase(name);
      for (SceneObject& object : objects) scene_.add(std::move(object));
    }
    throw;
  }
  scene_.warn_of_forgotten_entries(files.context());
  if (snapshot_ || !had_plain_names || !has_plain_names()) return {};

  EditedObjects edited;
  for (const auto& [name, originals] : originals_) {
    edited.names.push_back(name);
    for (const SceneObject& object : scene_.named(name)) {
      edited.content.bodies.push_back(object.body());
      std::ranges::move(allowed_pairs_of(object, scene_),
                        std::back_inserter(edited.content.allowed));
    }
  }
  return edited;
}

/// Says whether the edited and the attached objects keep their own names in `assembly_of`.
bool Editor::has_plain_names() const {
  return std::ranges::none_of(originals_,
                              [&](const auto& each) { return scene_.is_link(each.first); }) &&
         std::ranges::none_of(scene_.attached(), [&](const SceneObject& each) {
           return scene_.is_link(each.name) || scene_.named(each.name).size() > 1;
         });
}

void Editor::apply(const SceneEdit& edit, models::ModelFiles& files) {
  std::optional<SceneObject> result;
  switch (edit.operation) {
    case SceneEdit::Operation::add:
      result = added(edit, files);
      break;
    case SceneEdit::Operation::move:
      result = moved(edit);
      break;
    case SceneEdit::Operation::attach:
      result = attached(edit, files.context());
      break;
    case SceneEdit::Operation::detach:
      result = detached(edit);
      break;
    case SceneEdit::Operation::remove:
      if (scene_.named(edit.name).empty()) refuse_absent(edit, "remove");
      if (scene_.has_entries(edit.name)) {
        if (!snapshot_) snapshot_ = scene_;
        scene_.forget_entries(edit.name);
      }
      break;
    case SceneEdit::Operation::diff:
      if (!snapshot_) snapshot_ = scene_;
      return scene_.update(read_moveit_scene(edit.name, unknown_, files), edit.joints,
                           files.context());
    default:
      refuse_edit(edit, "change", "this scene does not know the operation");
  }
  const std::string name = result ? result->name : edit.name;
  if (!snapshot_ && !originals_.contains(name)) originals_[name] = scene_.named(name);
  scene_.erase(name);
  if (result) scene_.add(std::move(*result));
}

SceneObject Editor::added(const SceneEdit& edit, models::ModelFiles& files) const {
  TableObject given = read_object_table(edit.object, edit.points, files);
  SceneObject& object = given.object;
  if (!edit.object.has("name") && !scene_.named(object.name).empty()) {
    files.context().warn(fmt::format(
        "an added object is named '{}' after its file, and so replaces another; give it a `name`",
        object.name));
  }
  for (std::size_t number = 1; object.name.empty(); ++number) {
    if (const std::string name = fmt::format("object {}", number); scene_.named(name).empty())
      object.name = name;
  }
  return finished(std::move(given), edit.object.where(), edit.joints, files.context());
}

SceneObject Editor::moved(const SceneEdit& edit) const {
  SceneObject object = only_object(edit, "move");
  if (!object.link.empty())
    refuse_edit(edit, "move", fmt::format("'{}' carries it; detach it first", object.link));
  object.pose = {edit.rotation.value_or(object.pose.rotation),
                 edit.position.value_or(object.pose.translation)};
  if (!(norm(object.pose.translation) < meshes::largest_length))
    refuse_edit(edit, "move", "its position must be of a sensible size");
  return object;
}

bool Editor::floats(const SceneObject& object, StateView joints) const {
  // In metres. A gripper that the robot's model leaves out may be this long.
  constexpr double gap = 0.3;
  if (norm(object.pose.translation) <= gap) return false;
  const Transform carrier = link_pose(object.link, joints);
  const geometry::Box around = box_around(object.shapes, carrier * object.pose).grown(gap);
  if (around.contains(carrier.translation)) return false;
  const auto is_near = [&](const std::vector<Shape>& shapes, const Transform& pose) {
    return !around.overlap(box_around(shapes, pose)).empty();
  };
  // The hand is all that hangs from the carrier's last joint. Parents come before their children.
  const std::vector<Body>& links = scene_.robot().links.bodies;
  auto wrist = std::ranges::find(links, object.link, &Body::name);
  while (wrist->motion == Motion::fixed && !wrist->parent.empty())
    wrist = std::ranges::find(links, wrist->parent, &Body::name);
  std::set<std::string> hand{wrist->name};
  const std::vector<Transform> poses = scene_.robot().links.poses(joints);
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (hand.contains(links[i].parent)) hand.insert(links[i].name);
    if (hand.contains(links[i].name) && is_near(links[i].shapes, poses[i])) return false;
  }
  return std::ranges::none_of(scene_.attached(), [&](const SceneObject& other) {
    return is_near(other.shapes, link_pose(other.link, joints) * other.pose);
  });
}

SceneObject Editor::attached(const SceneEdit& edit, Context context) const {
  SceneObject object = only_object(edit, "attach");
  const StateView joints = joints_for(edit, "attach");
  require_link(edit.link, fmt::format("cannot attach '{}' to", edit.name));
  for (const std::string& other : edit.touch) {
    if (std::ranges::count(scene_.attached(), other, &SceneObject::name) > 0) continue;
    require_link(other, fmt::format("cannot attach '{}': `touch` names", edit.name));
  }

  object.pose =
      link_pose(edit.link, joints).inverse() * link_pose(object.link, joints) * object.pose;
  object.link = edit.link;
  object.touch_links = edit.touch;
  if (floats(object, joints)) {
    context.warn(
        fmt::format("'{}' is attached to '{}', though it is far from there; has an "
                    "earlier query moved it?",
                    edit.name, edit.link));
  }
  return object;
}

SceneObject Editor::detached(const SceneEdit& edit) const {
  SceneObject object = only_object(edit, "detach");
  if (object.link.empty()) refuse_edit(edit, "detach", "nothing carries it");
  object.pose = link_pose(std::exchange(object.link, ""), joints_for(edit, "detach")) * object.pose;
  object.touch_links.clear();
  return object;
}

}  // namespace vernier::scene
