#include "maps/scene/scene_state.hpp"

#include <fmt/format.h>

#include "maps/scene/geometry_messages.hpp"

namespace vernier::models {

SceneObject& SceneState::new_obstacle(SceneObject object) {
  Obstacle& obstacle = obstacles_[object.name];
  return obstacle = {std::move(object), arrivals_++};
}

void SceneState::add(SceneObject object) {
  SceneObject* namesake = nullptr;
  if (object.link.empty()) {
    object.pose = frames_.root() * object.pose;
    if (obstacles_.contains(object.name)) namesake = &obstacles_.at(object.name);
  }
  for (SceneObject& each : attached_) {
    if (each.name == object.name && each.link == object.link) namesake = &each;
  }
  if (namesake != nullptr) {
    for (Shape& shape : object.shapes) {
      shape.pose = namesake->pose.inverse() * object.pose * shape.pose;
      namesake->shapes.push_back(std::move(shape));
    }
  } else if (object.link.empty()) {
    new_obstacle(std::move(object));
  } else {
    attached_.push_back(std::move(object));
  }
}

void SceneState::erase(const std::string& name) {
  obstacles_.erase(name);
  std::erase_if(attached_, [&](const SceneObject& each) { return each.name == name; });
}

SceneObject SceneState::from_root(SceneObject obstacle) const {
  obstacle.pose = frames_.root().inverse() * obstacle.pose;
  return obstacle;
}

std::vector<SceneObject> SceneState::objects() const {
  std::map<std::size_t, const SceneObject*> in_order;
  for (const auto& [name, obstacle] : obstacles_) in_order[obstacle.arrival] = &obstacle;
  std::vector<SceneObject> all;
  all.reserve(in_order.size() + attached_.size());
  for (const auto& [arrival, obstacle] : in_order) all.push_back(from_root(*obstacle));
  all.insert(all.end(), attached_.begin(), attached_.end());
  return all;
}

std::optional<SceneObject> SceneState::obstacle(const std::string& name) const {
  const auto found = obstacles_.find(name);
  return found == obstacles_.end() ? std::nullopt : std::optional(from_root(found->second));
}

Transform SceneState::standing_frame(const std::string& name, Context context) {
  context_ = context;
  const bool is_carried = std::ranges::any_of(attached_, [&](const SceneObject& object) {
    return name == object.name || name.starts_with(object.name + "/");
  });
  if (const auto pose = find_frame(name); pose && !is_carried)
    return frames_.root().inverse() * *pose;
  throw InputError(fmt::format(
      "the frame '{}' {}", name,
      is_carried ? "moves with the robot; give the constraint in a frame that stands still"
                 : "is not a link of the robot, an obstacle or one of fixed_frame_transforms"));
}

void SceneState::move_base(const RobotState& state) {
  const Transform before = frames_.root();
  frames_.set_base(state, context_);
  const Transform move = frames_.root() * before.inverse();
  if (is_identity(move)) return;
  bool has_own = false;
  for (auto& [name, obstacle] : obstacles_) {
    if (obstacle.is_own) obstacle.pose = move * obstacle.pose;
    has_own |= obstacle.is_own;
  }
  if (!has_own) return;
  context_.warn(state.where +
                ": the robot state moves the robot's base within the MoveIt "
                "scene; all other objects are placed from the root link, and so move with it");
}

Transform SceneState::pose_of(const SceneObject& object) const {
  return object.link.empty() ? object.pose : *frames_.find_robot_frame(object.link) * object.pose;
}

std::optional<Transform> SceneState::find_frame(const std::string& name) const {
  if (const auto pose = frames_.find_robot_frame(name)) return pose;

  // The name of an object, or "object/subframe". Either part may hold slashes too.
  for (std::size_t end = name.size(); end != 0 && end != name.npos;
       end = name.rfind('/', end - 1)) {
    const std::string owner = name.substr(0, end);
    std::vector<const SceneObject*> owners;
    if (const auto carried = std::ranges::find(attached_, owner, &SceneObject::name);
        carried != attached_.end()) {
      owners.push_back(&*carried);
    }
    if (obstacles_.contains(owner)) owners.push_back(&obstacles_.at(owner));
    for (const SceneObject* object : owners) {
      const bool is_subframe = end < name.size();
      if (is_subframe && !object->subframes.contains(name.substr(end + 1))) continue;
      warn_if_disputed(*object);
      return is_subframe ? pose_of(*object) * object->subframes.at(name.substr(end + 1))
                         : pose_of(*object);
    }
  }
  return frames_.find_fixed_frame(name);
}

std::optional<Transform> SceneState::place(const CollisionObject& object) const {
  frames_.require_known_pose(object.frame, object);
  if (const auto frame = find_frame(object.frame)) return *frame * object.pose;
  if (!frames_.has_robot()) return std::nullopt;
  object.refuse(
      fmt::format("is placed in the frame '{}', which is not a link of the robot, "
                  "an earlier object or one of fixed_frame_transforms",
                  object.frame));
}

void SceneState::warn_if_disputed(const SceneObject& object) const {
  if (!object.has_disputed_frame) return;
  context_.warn(fmt::format(
      "the frame of '{}' is that of its only shape, since its `pose` counts as not set; MoveIt 1 "
      "takes only a pose of zeros so, and MoveIt 2 only the identity",
      object.name));
}

}  // namespace vernier::models
