#include "maps/scene/scene.hpp"

#include <fmt/format.h>

#include "lib/geometry/box.hpp"
#include "maps/scene/geometry_messages.hpp"

namespace vernier::scene {

void SceneObject::set_mass(double mass) {
  geometry::Box box;
  for_each_point(shapes, [&](const Shape& /*shape*/, const Vector3& point) { box.add(point); });
  inertia = {mass, box.empty() ? Vector3{} : box.centre()};
}

void Scene::new_obstacle(SceneObject object) {
  Obstacle& obstacle = obstacles_[object.name];
  obstacle = {std::move(object), arrivals_++};
}

void Scene::add(SceneObject object) {
  SceneObject* namesake = nullptr;
  if (object.link.empty()) {
    object.pose = frames_.root() * object.pose;
    if (obstacles_.contains(object.name)) namesake = &obstacles_.at(object.name);
  }
  for (SceneObject& each : attached_) {
    if (each.name == object.name && each.link == object.link) namesake = &each;
  }
  if (namesake != nullptr) {
    if (object.inertia && object.inertia->mass > 0) {
      Inertia& sum = namesake->inertia ? *namesake->inertia : namesake->inertia.emplace();
      const Vector3 centre = namesake->pose.inverse() * object.pose * object.inertia->centre;
      sum.mass += object.inertia->mass;
      sum.centre = sum.centre + object.inertia->mass / sum.mass * (centre - sum.centre);
    }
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

void Scene::erase(const std::string& name) {
  obstacles_.erase(name);
  std::erase_if(attached_, [&](const SceneObject& each) { return each.name == name; });
}

bool Scene::has_entries(const std::string& name) const {
  const auto involves = [&](const MatrixEntry& entry) { return entry.involves(name); };
  return matrix_ && std::ranges::any_of(matrix_->entries, involves) && !is_link(name);
}

void Scene::forget_entries(const std::string& name) {
  if (!has_entries(name)) return;
  const auto has_default = [&](const MatrixEntry& entry, bool value) {
    const auto is_value = [&](const std::string& body) {
      return matrix_->defaults.contains(body) && matrix_->defaults.at(body) == value;
    };
    return is_value(entry.first) || is_value(entry.second);
  };
  std::erase_if(matrix_->entries, [&](const MatrixEntry& entry) {
    if (!entry.involves(name)) return false;
    if (entry.allowed != (has_default(entry, true) && !has_default(entry, false)))
      matrix_->forgotten.insert(name);
    return true;
  });
}

void Scene::warn_of_forgotten_entries(Context context) {
  if (!matrix_) return;
  std::erase_if(matrix_->forgotten, [&](const std::string& name) {
    if (named(name).empty()) return false;
    context.warn(fmt::format(
        "{}: its allowed_collision_matrix lost the entries of '{}' when that was removed, as in "
        "current MoveIt; older releases keep them for the next object of that id",
        matrix_->path, name));
    return true;
  });
}

SceneObject Scene::from_root(SceneObject obstacle) const {
  obstacle.pose = frames_.root().inverse() * obstacle.pose;
  return obstacle;
}

std::vector<SceneObject> Scene::objects() const {
  std::map<std::size_t, const SceneObject*> in_order;
  for (const auto& [name, obstacle] : obstacles_) in_order[obstacle.arrival] = &obstacle;
  std::vector<SceneObject> all;
  all.reserve(in_order.size() + attached_.size());
  for (const auto& [arrival, obstacle] : in_order) all.push_back(from_root(*obstacle));
  all.insert(all.end(), attached_.begin(), attached_.end());
  return all;
}

std::optional<SceneObject> Scene::obstacle(const std::string& name) const {
  const auto found = obstacles_.find(name);
  return found == obstacles_.end() ? std::nullopt : std::optional(from_root(found->second));
}

std::vector<SceneObject> Scene::named(const std::string& name) const {
  std::vector<SceneObject> found;
  if (auto object = obstacle(name)) found.push_back(std::move(*object));
  std::ranges::copy_if(attached_, std::back_inserter(found),
                       [&](const SceneObject& each) { return each.name == name; });
  return found;
}

Transform Scene::standing_frame(const std::string& name, Context context) {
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

void Scene::move_base(const RobotState& state) {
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

Transform Scene::pose_of(const SceneObject& object) const {
  return object.link.empty() ? object.pose : *frames_.find_robot_frame(object.link) * object.pose;
}

std::optional<Transform> Scene::find_frame(const std::string& name) const {
  if (const auto pose = frames_.find_robot_frame(name)) return pose;

  // A name may be that of an object, or "object/subframe". Either part may hold slashes too.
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

std::optional<Transform> Scene::place(const CollisionObject& object) const {
  frames_.require_known_pose(object.frame, object);
  if (const auto frame = find_frame(object.frame)) return *frame * object.pose;
  if (!frames_.has_robot()) return std::nullopt;
  object.refuse(
      fmt::format("is placed in the frame '{}', which is not a link of the robot, "
                  "an earlier object or one of fixed_frame_transforms",
                  object.frame));
}

void Scene::warn_if_disputed(const SceneObject& object) const {
  if (!object.has_disputed_frame) return;
  context_.warn(fmt::format(
      "the frame of '{}' is that of its only shape, since its `pose` counts as not set; MoveIt 1 "
      "takes only a pose of zeros so, and MoveIt 2 only the identity",
      object.name));
}

}  // namespace vernier::scene
