#include "maps/scene/scene_state.hpp"

#include <fmt/format.h>

#include "maps/scene/geometry_messages.hpp"

namespace vernier::models {
namespace {

using Operation = CollisionObject::Operation;

[[noreturn]] void refuse_object(const CollisionObject& object, const std::string& cause) {
  throw InputError(fmt::format("{}: '{}' {}", object.where, object.id, cause));
}

/// What a planar joint keeps of a pose: x, y and the turn about z.
Transform planar_part(const Transform& pose) {
  return Transform::shift({pose.translation[0], pose.translation[1], 0}) *
         Transform::turn({0, 0, 1}, std::atan2(pose.rotation[3], pose.rotation[0]));
}

/// Adds shapes and subframes that are given in a frame at `pose`, which is in the same frame as the
/// object's own pose.
void add_parts(const CollisionObject& parts, const Transform& pose, SceneObject& object) {
  const bool is_first = object.shapes.empty();
  if (is_first) object.pose = pose;
  const Transform offset = is_first ? Transform{} : object.pose.inverse() * pose;
  for (Shape shape : parts.shapes) {
    shape.pose = offset * shape.pose;
    object.shapes.push_back(std::move(shape));
  }
  for (const auto& [name, subframe] : parts.subframes) object.subframes[name] = offset * subframe;
}

}  // namespace

SceneState::SceneState(const SceneDescription& scene, const RobotModel& robot,
                       const Transform& placement, Context context)
    : robot_(&robot), context_(context) {
  name_frames(scene);
  set_joints(scene.robot_state, {});
  set_base(scene.robot_state);

  // Obstacles may be placed from attached objects, and attached objects made from obstacles.
  std::vector<const AttachedObject*> later;
  for (const AttachedObject& attached : scene.robot_state.attached) {
    if (later.empty() && !attached.object.shapes.empty() && find_frame(attached.object.frame)) {
      attach(attached);
    } else {
      later.push_back(&attached);
    }
  }
  for (const CollisionObject& object : scene.objects) apply(object, /*is_update=*/false);
  for (const AttachedObject* attached : later) change_attached(*attached);
  root_in_base_ = placement.inverse();
}

void SceneState::update(const SceneDescription& message, StateView joints, Context context) {
  context_ = context;
  if (message.is_diff == false) {
    std::erase_if(obstacles_, [](const auto& each) { return !each.second.is_own; });
    std::erase_if(attached_, [](const SceneObject& each) { return !each.is_own; });
  }
  name_frames(message);
  set_joints(message.robot_state, joints);
  move_base(message.robot_state);
  for (const AttachedObject& attached : message.robot_state.attached) change_attached(attached);
  for (const CollisionObject& object : message.objects) apply(object, /*is_update=*/true);
}

void SceneState::change_attached(const AttachedObject& change) {
  if (change.object.operation != Operation::remove) {
    attach(change);
    obstacles_.erase(change.object.id);
    return;
  }
  for (SceneObject& object : detach(change)) {
    if (!obstacles_.contains(object.name)) new_obstacle(std::move(object));
  }
}

void SceneState::move_base(const RobotState& state) {
  const Transform before = root();
  set_base(state);
  const Transform move = root() * before.inverse();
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

void SceneState::start_from(const RobotState& state, StateView joints, Context context) {
  context_ = context;
  link_poses_ = robot_->links.poses(joints);
  unknown_joints_.clear();
  move_base(state);
  const auto by_scene = std::ranges::find(attached_, false, &SceneObject::is_own);
  if (!state.is_diff && !state.attached.empty()) {
    std::erase_if(attached_, [](const SceneObject& each) { return !each.is_own; });
  } else if (!state.is_diff && by_scene != attached_.end()) {
    context_.warn(
        fmt::format("{}: the start state carries nothing, but the scene attaches '{}'; it "
                    "stays attached, though MoveIt would drop it unless is_diff is true",
                    state.where, by_scene->name));
  }
  for (const AttachedObject& attached : state.attached) {
    if (attached.object.operation == Operation::remove) {
      detach(attached);
      continue;
    }
    attach(attached);
    // Unlike a scene, a request cannot take an obstacle away by attaching a copy of it.
    if (obstacles_.contains(attached.object.id)) {
      context_.warn(fmt::format(
          "{}: '{}' is attached with shapes of its own, so as in MoveIt the obstacle of that id "
          "stays too; leave the shapes out to pick the obstacle up",
          attached.object.where, attached.object.id));
    }
  }
}

SceneObject& SceneState::new_obstacle(SceneObject object) {
  Obstacle& obstacle = obstacles_[object.name];
  return obstacle = {std::move(object), arrivals_++};
}

void SceneState::add(SceneObject object) {
  SceneObject* namesake = nullptr;
  if (object.link.empty()) {
    object.pose = root() * object.pose;
    if (obstacles_.contains(object.name)) namesake = &obstacles_.at(object.name);
  }
  for (SceneObject& each : attached_) {
    if (each.name == object.name && each.link == object.link) namesake = &each;
  }
  if (namesake != nullptr) {
    add_parts({object.name, "", "", {}, object.shapes}, object.pose, *namesake);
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
  obstacle.pose = root().inverse() * obstacle.pose;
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

Transform SceneState::standing_frame(const std::string& name) const {
  const bool is_carried = std::ranges::any_of(attached_, [&](const SceneObject& object) {
    return name == object.name || name.starts_with(object.name + "/");
  });
  if (const auto pose = find_frame(name); pose && !is_carried) return root().inverse() * *pose;
  throw InputError(fmt::format(
      "the frame '{}' {}", name,
      is_carried ? "moves with the robot; give the constraint in a frame that stands still"
                 : "is not a link of the robot, an obstacle or one of fixed_frame_transforms"));
}

void SceneState::name_frames(const SceneDescription& scene) {
  planning_frame_names_.insert("");
  const VirtualJoint& mount = robot_->virtual_joint;
  if (mount.type != "fixed") {
    planning_frame_names_.insert(mount.parent_frame.substr(mount.parent_frame.starts_with('/')));
  } else if (!robot_->links.bodies.empty()) {
    planning_frame_names_.insert(robot_->links.bodies.front().name);
  }
  // MoveIt always lists the planning frame as fixed to itself, which names it without an SRDF.
  for (const FixedFrame& fixed : scene.fixed_frames) {
    if (fixed.frame.empty() || fixed.frame == fixed.parent)
      planning_frame_names_.insert(fixed.parent);
  }
  for (const FixedFrame& fixed : scene.fixed_frames) {
    // The world stands for the planning frame, unless the scene places it somewhere else.
    const bool is_in_world =
        (fixed.parent == "world" || fixed.parent == mount.parent_frame) &&
        std::ranges::count(scene.fixed_frames, fixed.parent, &FixedFrame::frame) == 0;
    if (planning_frame_names_.contains(fixed.parent) || is_in_world) {
      fixed_frames_[fixed.frame] = fixed.pose;
    } else if (!robot_->links.bodies.empty()) {
      context_.warn(
          fmt::format("{}: this transform is ignored, as in MoveIt: its header must have "
                      "the frame being placed, and child_frame_id the planning frame",
                      fixed.where));
    }
  }
}

void SceneState::set_joints(const RobotState& state, StateView others) {
  State values = others.empty() ? robot_->rest : State(others.begin(), others.end());
  unknown_joints_.clear();
  if (others.empty())
    std::ranges::copy(robot_->planned_joints(),
                      std::inserter(unknown_joints_, unknown_joints_.end()));
  std::vector<std::string> strangers;
  for (const auto& [name, value] : state.joints) {
    if (const auto joint = robot_->find_joint(name)) {
      values[*joint] = value;
      unknown_joints_.erase(*joint);
    } else if (std::ranges::count(robot_->links.bodies, name, &Body::joint) == 0) {
      strangers.push_back(name);
    }
  }
  link_poses_ = robot_->links.poses(values);
  if (strangers.empty() || robot_->links.bodies.empty()) return;
  context_.warn(fmt::format("{}: the robot has no joint named {}; is the scene for another robot?",
                            state.where, fmt::join(strangers, ", ")));
}

void SceneState::set_base(const RobotState& state) {
  const VirtualJoint& mount = robot_->virtual_joint;
  const bool is_known =
      mount.type != "fixed" || std::ranges::count(state.bases, mount.name, &BasePose::joint) > 0;
  for (const BasePose& given : state.bases) {
    // A lone joint of another name must be the base's, in an SRDF that the config does not give.
    const bool is_base =
        given.joint.empty() || given.joint == mount.name || (!is_known && state.bases.size() == 1);
    if (!is_base) {
      if (is_known) {
        context_.warn(
            fmt::format("{}: the robot has no multi-DOF joint '{}'", given.where, given.joint));
      } else if (!robot_->links.bodies.empty()) {
        throw InputError(given.where +
                         ": of several multi-DOF joints, none is the SRDF's virtual joint");
      }
      continue;
    }
    const auto frame = fixed_frames_.find(given.frame);
    const bool is_elsewhere = frame != fixed_frames_.end()
                                  ? !is_identity(frame->second)
                                  : mount.type != "fixed" && given.frame != "world" &&
                                        !planning_frame_names_.contains(given.frame);
    if (is_elsewhere) {
      throw InputError(fmt::format("{}: give the base's pose in the planning frame, not in '{}'",
                                   given.where, given.frame));
    }
    if (mount.type == "fixed" && !find_link(given.frame)) planning_frame_names_.insert(given.frame);
    base_ = mount.type == "planar" ? planar_part(given.pose) : given.pose;
  }
}

void SceneState::apply(const CollisionObject& change, bool is_update) {
  const auto known = obstacles_.find(change.id);
  const bool exists = known != obstacles_.end();
  if (change.operation == Operation::remove) {
    if (change.id.empty()) {
      std::erase_if(obstacles_, [](const auto& each) {
        return each.first != octomap_id && !each.second.is_own;
      });
    } else if (exists) {
      obstacles_.erase(known);
    } else if (!robot_->links.bodies.empty() &&
               std::ranges::count(attached_, change.id, &SceneObject::name) == 0) {
      context_.warn(fmt::format("{}: the operation 'remove' finds no '{}' to remove", change.where,
                                change.id));
    }
    return;
  }

  const std::optional<Transform> pose = place(change);
  if (!pose) return;
  if (change.operation == Operation::move) {
    if (exists) {
      known->second.pose = *pose;
    } else if (!robot_->links.bodies.empty()) {
      refuse_object(change, "is not in the scene, so the operation 'move' has no shape to place");
    }
    return;
  }
  if (change.shapes.empty() && change.id != octomap_id) refuse_object(change, "has no shape");
  if (!exists) {
    new_obstacle({change.id});
  } else if (change.operation == Operation::add) {
    if (!is_update) {
      context_.warn(
          fmt::format("{}: as in MoveIt, this '{}' replaces the earlier object of that id",
                      change.where, change.id));
    }
    known->second = {{change.id}, known->second.arrival};
  } else if (!is_identity(known->second.pose.inverse() * *pose) && change.has_pose) {
    context_.warn(fmt::format(
        "{}: the shapes appended to '{}' are placed from the `pose` given with them; MoveIt would "
        "place them from the object's earlier pose",
        change.where, change.id));
  }
  add_parts(change, *pose, obstacles_.at(change.id));
}

void SceneState::attach(const AttachedObject& change) {
  if (robot_->links.bodies.empty()) return;
  CollisionObject given = change.object;
  const auto link = find_link(change.link);
  if (!link) {
    refuse_object(
        given, fmt::format("is attached to '{}', which is not a link of the robot", change.link));
  }
  if (given.operation == Operation::move)
    refuse_object(given, "is attached, and so cannot be moved");

  // MoveIt finds no frame named "", but hand-written scenes mean the link by it.
  if (given.frame.empty()) given.frame = change.link;
  // The pose in the link's frame. That needs the link's own pose unless it is given so.
  const auto in_link = [&](const Transform& pose) {
    require_known_pose(*link, given);
    return (root() * link_poses_[*link]).inverse() * pose;
  };
  const auto obstacle = obstacles_.find(given.id);
  Transform pose = given.pose;
  if (given.shapes.empty()) {
    if (obstacle == obstacles_.end()) refuse_object(given, "has no shape");
    given.shapes = obstacle->second.shapes;
    given.subframes = obstacle->second.subframes;
    pose = in_link(obstacle->second.pose);
    obstacles_.erase(given.id);
  } else if (given.frame != change.link) {
    pose = in_link(*place(given));
  }

  auto object = std::ranges::find(attached_, given.id, &SceneObject::name);
  if (object == attached_.end()) object = attached_.insert(object, SceneObject{});
  if (given.operation == Operation::add || object->link != change.link) {
    *object = {given.id, change.link};
  }
  add_parts(given, pose, *object);
  object->touch_links.insert(object->touch_links.end(), change.touch_links.begin(),
                             change.touch_links.end());
}

SceneState::Objects SceneState::detach(const AttachedObject& change) {
  Objects loose;
  std::erase_if(attached_, [&](const SceneObject& object) {
    const bool is_meant = change.object.id.empty()
                              ? change.link.empty() || object.link == change.link
                              : object.name == change.object.id;
    if (is_meant)
      loose.push_back(
          {object.name, "", pose_of(object), object.shapes, object.subframes, {}, object.is_own});
    return is_meant;
  });
  return loose;
}

std::optional<std::size_t> SceneState::find_link(const std::string& name) const {
  const std::vector<Body>& links = robot_->links.bodies;
  const auto link = std::ranges::find(links, name, &Body::name);
  if (link == links.end()) return std::nullopt;
  return link - links.begin();
}

Transform SceneState::pose_of(const SceneObject& object) const {
  return object.link.empty() ? object.pose
                             : root() * link_poses_[*find_link(object.link)] * object.pose;
}

std::optional<Transform> SceneState::find_frame(const std::string& name) const {
  if (const auto link = find_link(name)) return root() * link_poses_[*link];
  if (planning_frame_names_.contains(name)) return Transform{};

  // The name of an object, or "object/subframe". Either part may hold slashes too.
  for (std::size_t end = name.size(); end != 0 && end != name.npos;
       end = name.rfind('/', end - 1)) {
    const std::string owner = name.substr(0, end);
    const auto attached = std::ranges::find(attached_, owner, &SceneObject::name);
    const auto obstacle = obstacles_.find(owner);
    if (attached == attached_.end() && obstacle == obstacles_.end()) continue;
    const SceneObject& object = attached != attached_.end() ? *attached : obstacle->second;
    if (end == name.size()) return pose_of(object);
    const auto subframe = object.subframes.find(name.substr(end + 1));
    if (subframe != object.subframes.end()) return pose_of(object) * subframe->second;
  }

  if (const auto fixed = fixed_frames_.find(name); fixed != fixed_frames_.end())
    return fixed->second;
  // A running MoveIt learns of these from tf, and scenes that are written by hand rely on that.
  if (name == "world" || name == robot_->virtual_joint.parent_frame) return Transform{};
  return std::nullopt;
}

std::optional<Transform> SceneState::place(const CollisionObject& object) const {
  if (const auto link = find_link(object.frame)) require_known_pose(*link, object);
  if (const auto frame = find_frame(object.frame)) return *frame * object.pose;
  if (robot_->links.bodies.empty()) return std::nullopt;
  refuse_object(object,
                fmt::format("is placed in the frame '{}', which is not a link of the robot, "
                            "an earlier object or one of fixed_frame_transforms",
                            object.frame));
}

void SceneState::require_known_pose(std::size_t link, const CollisionObject& user) const {
  const std::vector<Body>& links = robot_->links.bodies;
  for (std::optional above = link; above; above = find_link(links[*above].parent)) {
    const int joint = links[*above].variable;
    if (joint < 0 || !unknown_joints_.contains(static_cast<std::size_t>(joint))) continue;
    refuse_object(user, fmt::format("is placed by the link '{}', which moves, and robot_state does "
                                    "not say where '{}' is",
                                    links[link].name, robot_->space.joints[joint].name));
  }
}

}  // namespace vernier::models
