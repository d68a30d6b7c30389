#include "maps/scene/live_scene.hpp"

#include <fmt/format.h>

#include <vernier/rotation.hpp>

#include "lib/formats/clouds/filter.hpp"
#include "lib/formats/meshes/mesh_file.hpp"
#include "maps/scene/moveit_scene.hpp"

namespace vernier::models {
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

Body body_of(const SceneObject& object, const std::string& name) {
  return {name, object.link, object.shapes, object.pose};
}

}  // namespace

LiveScene::LiveScene(SceneContent content, RobotModel robot, Context context)
    : robot_(std::move(robot)),
      allowed_(std::move(content.allowed)),
      unknown_(content.unknown),
      where_(std::move(content.where)),
      now_{SceneState(robot_, context), std::move(content.description)} {
  for (const std::string& name : now_.state.load(now_.rules, content.placement))
    forget_entries(name);
  warn_of_forgotten_entries(context);
  now_.rules.objects.clear();
  // A filter must know all the other objects, wherever the config lists them.
  std::ranges::stable_partition(content.own_objects,
                                [](const TableObject& each) { return !each.filter; });
  for (auto& [object, filter] : content.own_objects) {
    if (!object.link.empty())
      require_link(object.link, fmt::format("{}: '{}' is attached to", where_, object.name));
    if (filter) object.shapes = filtered(object, *filter, described_joints(), context);
    now_.state.add(std::move(object));
  }
}

Assembly LiveScene::lay_out(const SceneState& state, Context context) const {
  const std::vector<SceneObject> objects = state.objects();
  const std::vector<std::string> names = distinct_names(robot_, objects);
  Assembly layout{
      {}, allowed_pairs(robot_, objects, now_.rules, allowed_, context), now_.rules.link_padding};
  std::erase_if(layout.link_padding, [](const auto& link) { return link.second == 0; });
  for (std::size_t i = 0; i < objects.size(); ++i) {
    layout.bodies.push_back(body_of(objects[i], names[i]));
    if (names[i] == objects[i].name) continue;
    context.warn(fmt::format("{}: two bodies are named '{}', so the object goes by '{}'", where_,
                             objects[i].name, names[i]));
  }
  return layout;
}

std::vector<SceneObject> LiveScene::named(const std::string& name) const {
  std::vector<SceneObject> found;
  if (auto obstacle = now_.state.obstacle(name)) found.push_back(std::move(*obstacle));
  std::ranges::copy_if(now_.state.attached(), std::back_inserter(found),
                       [&](const SceneObject& each) { return each.name == name; });
  return found;
}

SceneObject LiveScene::only_object(const SceneEdit& edit, const char* verb) const {
  std::vector<SceneObject> found = named(edit.name);
  if (found.empty()) refuse_absent(edit, verb);
  if (found.size() > 1) refuse_edit(edit, verb, "two objects have that name");
  return std::move(found.front());
}

void LiveScene::refuse_absent(const SceneEdit& edit, const char* verb) const {
  constexpr std::size_t most_listed = 8;
  std::vector<std::string> names;
  for (const SceneObject& object : now_.state.objects()) {
    if (names.size() <= most_listed)
      names.push_back(names.size() < most_listed ? "'" + object.name + "'" : "and more");
  }
  refuse_edit(edit, verb,
              names.empty() ? "the scene has no objects"
                            : fmt::format("there is no object of that name; there are {}",
                                          fmt::join(names, ", ")));
}

void LiveScene::require_link(const std::string& link, const std::string& user) const {
  if (std::ranges::count(robot_.links.bodies, link, &Body::name) > 0) return;
  throw InputError(fmt::format("{} '{}', which is not a link of the robot", user, link));
}

Transform LiveScene::link_pose(const std::string& link, StateView joints) const {
  if (link.empty()) return {};
  const std::vector<Body>& links = robot_.links.bodies;
  return robot_.links.poses(joints).at(std::ranges::find(links, link, &Body::name) - links.begin());
}

/// Where a MoveIt scene has the robot. NaN for a planned joint that it omits.
State LiveScene::described_joints() const {
  State joints = robot_.rest;
  for (const std::size_t joint : robot_.planned_joints()) joints[joint] = std::nan("");
  for (const auto& [name, value] : now_.rules.robot_state.joints) {
    if (const auto joint = robot_.find_joint(name)) joints[*joint] = value;
  }
  return joints;
}

std::vector<Shape> LiveScene::filtered(const SceneObject& object, const PointFilter& filter,
                                       State joints, Context context) const {
  const JointList planned = robot_.planned_joints();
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
  const std::vector<Transform> poses = robot_.links.poses(joints);
  for (std::size_t i = 0; i < poses.size(); ++i) add_known(robot_.links.bodies[i].shapes, poses[i]);
  for (const SceneObject& other : now_.state.objects()) {
    if (other.name != object.name)
      add_known(other.shapes, link_pose(other.link, joints) * other.pose);
  }
  return clouds::filter_points(object.shapes, known, filter.distance, filter.voxel, context);
}

EditedObjects LiveScene::edit(std::span<const SceneEdit> edits, ModelFiles& files) {
  originals_.clear();
  snapshot_.reset();
  const bool had_plain_names = has_plain_names();
  try {
    for (const SceneEdit& each : edits) apply(each, files);
  } catch (...) {
    if (snapshot_) now_ = std::move(*snapshot_);
    for (auto& [name, objects] : originals_) {
      now_.state.erase(name);
      for (SceneObject& object : objects) now_.state.add(std::move(object));
    }
    throw;
  }
  warn_of_forgotten_entries(files.context());
  if (snapshot_ || !had_plain_names || !has_plain_names()) return {};

  EditedObjects edited;
  for (const auto& [name, originals] : originals_) {
    edited.names.push_back(name);
    for (const SceneObject& object : named(name)) {
      edited.content.bodies.push_back(body_of(object, name));
      std::ranges::move(allowed_pairs_of(object, partners_of(object), robot_, now_.rules, allowed_),
                        std::back_inserter(edited.content.allowed));
    }
  }
  return edited;
}

/// Whether the edited and the attached objects go by their own names in a layout. See
/// distinct_names().
bool LiveScene::has_plain_names() const {
  const auto is_link = [&](const std::string& name) {
    return std::ranges::count(robot_.links.bodies, name, &Body::name) > 0;
  };
  return std::ranges::none_of(originals_, [&](const auto& each) { return is_link(each.first); }) &&
         std::ranges::none_of(now_.state.attached(), [&](const SceneObject& each) {
           return is_link(each.name) || named(each.name).size() > 1;
         });
}

/// The other objects that it may be allowed to touch. Two obstacles are never tested.
std::vector<SceneObject> LiveScene::partners_of(const SceneObject& object) const {
  std::vector<SceneObject> partners = now_.state.attached();
  if (!object.link.empty()) {
    std::set<std::string> names;
    const auto note = [&](const std::string& first, const std::string& second) {
      if (first == object.name) names.insert(second);
      if (second == object.name || second.empty()) names.insert(first);
    };
    if (const auto& matrix = now_.rules.matrix) {
      for (const MatrixEntry& entry : matrix->entries) note(entry.first, entry.second);
      for (const auto& [name, allowed] : matrix->defaults) note(name, "");
    }
    for (const NamePairs* pairs : {&allowed_, &robot_.links.allowed}) {
      for (const auto& [first, second] : *pairs) note(first, second);
    }
    // An entry with no second name is a default, which holds for every obstacle.
    if (names.contains("")) {
      partners = now_.state.objects();
    } else {
      for (const std::string& name : names) {
        if (auto obstacle = now_.state.obstacle(name)) partners.push_back(std::move(*obstacle));
      }
    }
  }
  std::erase_if(partners, [&](const SceneObject& each) { return each.name == object.name; });
  return partners;
}

void LiveScene::apply(const SceneEdit& edit, ModelFiles& files) {
  std::optional<SceneObject> result;
  switch (edit.operation) {
    case SceneEdit::Operation::add:
      result = added(edit, files);
      break;
    case SceneEdit::Operation::move:
      result = moved(edit);
      break;
    case SceneEdit::Operation::attach:
      result = attached(edit);
      break;
    case SceneEdit::Operation::detach:
      result = detached(edit);
      break;
    case SceneEdit::Operation::remove:
      if (named(edit.name).empty()) refuse_absent(edit, "remove");
      if (has_entries(edit.name)) {
        if (!snapshot_) snapshot_ = now_;
        forget_entries(edit.name);
      }
      break;
    case SceneEdit::Operation::diff:
      return apply_diff(edit, files);
    default:
      refuse_edit(edit, "change", "this scene does not know the operation");
  }
  const std::string name = result ? result->name : edit.name;
  if (!snapshot_ && !originals_.contains(name)) originals_[name] = named(name);
  now_.state.erase(name);
  if (result) now_.state.add(std::move(*result));
}

SceneObject LiveScene::added(const SceneEdit& edit, ModelFiles& files) const {
  auto [object, filter] = read_object_table(edit.object, edit.points, files);
  if (!edit.object.has("name") && !named(object.name).empty()) {
    files.context().warn(fmt::format(
        "an added object is named '{}' after its file, and so replaces another; give it a `name`",
        object.name));
  }
  for (std::size_t number = 1; object.name.empty(); ++number) {
    if (const std::string name = fmt::format("object {}", number); named(name).empty())
      object.name = name;
  }
  if (!object.link.empty())
    require_link(object.link,
                 fmt::format("{}: '{}' is attached to", edit.object.where(), object.name));
  if (filter)
    object.shapes = filtered(
        object, *filter,
        edit.joints.empty() ? described_joints() : State(edit.joints.begin(), edit.joints.end()),
        files.context());
  return object;
}

SceneObject LiveScene::moved(const SceneEdit& edit) const {
  SceneObject object = only_object(edit, "move");
  if (!object.link.empty())
    refuse_edit(edit, "move", fmt::format("'{}' carries it; detach it first", object.link));
  object.pose = {edit.rotation.value_or(object.pose.rotation),
                 edit.position.value_or(object.pose.translation)};
  if (!(norm(object.pose.translation) < meshes::largest_length))
    refuse_edit(edit, "move", "its position must be of a sensible size");
  return object;
}

SceneObject LiveScene::attached(const SceneEdit& edit) const {
  SceneObject object = only_object(edit, "attach");
  const StateView joints = joints_for(edit, "attach");
  require_link(edit.link, fmt::format("cannot attach '{}' to", edit.name));
  for (const std::string& other : edit.touch) {
    if (std::ranges::count(now_.state.attached(), other, &SceneObject::name) > 0) continue;
    require_link(other, fmt::format("cannot attach '{}': `touch` names", edit.name));
  }

  object.pose =
      link_pose(edit.link, joints).inverse() * link_pose(object.link, joints) * object.pose;
  object.link = edit.link;
  object.touch_links = edit.touch;
  return object;
}

SceneObject LiveScene::detached(const SceneEdit& edit) const {
  SceneObject object = only_object(edit, "detach");
  if (object.link.empty()) refuse_edit(edit, "detach", "nothing carries it");
  object.pose = link_pose(std::exchange(object.link, ""), joints_for(edit, "detach")) * object.pose;
  object.touch_links.clear();
  return object;
}

void LiveScene::apply_diff(const SceneEdit& edit, ModelFiles& files) {
  SceneDescription message = read_moveit_scene(edit.name, unknown_, files);
  if (!snapshot_) snapshot_ = now_;
  const std::vector<std::string> removed = now_.state.update(message, edit.joints, files.context());
  for (const auto& [name, value] : message.robot_state.joints) {
    // In radians or metres.
    constexpr double play = 0.01;
    const auto joint = robot_.find_joint(name);
    if (!joint || edit.joints.empty() || std::abs(value - edit.joints[*joint]) <= play) continue;
    files.context().warn(
        fmt::format("{}: its robot_state places its own objects, but does not move the robot: the "
                    "query has '{}' elsewhere",
                    edit.name, name));
    break;
  }

  SceneDescription& rules = now_.rules;
  if (message.is_diff == false || (message.matrix && message.matrix->has_entry_names)) {
    rules.matrix = std::move(message.matrix);
    rules.path = message.path;
  } else if (message.matrix) {
    files.context().warn(edit.name +
                         ": as in MoveIt, a diff's allowed_collision_matrix is ignored unless it "
                         "has entry_names");
  }
  for (const std::string& name : removed) forget_entries(name);
  for (const auto& link : message.link_padding) {
    const auto known = std::ranges::find(rules.link_padding, link.first,
                                         [](const auto& each) { return each.first; });
    (known == rules.link_padding.end() ? rules.link_padding.emplace_back() : *known) = link;
  }
}

/// Whether the matrix has an entry for an object. There, a name that a link has too means the link.
bool LiveScene::has_entries(const std::string& name) const {
  const auto involves = [&](const MatrixEntry& entry) { return entry.involves(name); };
  return now_.rules.matrix && std::ranges::any_of(now_.rules.matrix->entries, involves) &&
         std::ranges::count(robot_.links.bodies, name, &Body::name) == 0;
}

void LiveScene::forget_entries(const std::string& name) {
  if (has_entries(name)) now_.rules.matrix->forget(name);
}

/// Entries that were erased matter once there is an object of that name again.
void LiveScene::warn_of_forgotten_entries(Context context) {
  if (!now_.rules.matrix) return;
  std::erase_if(now_.rules.matrix->forgotten, [&](const std::string& name) {
    if (named(name).empty()) return false;
    context.warn(fmt::format(
        "{}: its allowed_collision_matrix lost the entries of '{}' when that was removed, as in "
        "current MoveIt; older releases keep them for the next object of that id",
        now_.rules.path, name));
    return true;
  });
}

}  // namespace vernier::models
