// Applies the operations of a MoveIt message to a scene. The rules are those of MoveIt 2's class
// PlanningScene. Where a rule is likely to surprise whoever wrote the message, it comes with a
// warning.
#include <fmt/format.h>

#include "maps/scene/geometry_messages.hpp"
#include "maps/scene/scene.hpp"

namespace vernier::scene {
namespace {

using Operation = CollisionObject::Operation;
using PoseField = CollisionObject::PoseField;

/// Makes the object that a message describes, with its own frame at `pose`.
SceneObject object_at(const CollisionObject& message, const Transform& pose) {
  return {.name = message.id,
          .pose = pose,
          .shapes = message.shapes,
          .subframes = message.subframes,
          .has_disputed_frame = message.has_disputed_frame};
}

bool is_near(const Transform& a, const Transform& b) { return is_identity(a.inverse() * b); }

}  // namespace

void Scene::load(const SceneMessage& message, const Transform& placement) {
  matrix_ = message.matrix;
  link_padding_ = message.link_padding;
  apply(message, {}, /*is_first=*/true);
  frames_.set_placement(placement);
}

void Scene::update(const SceneMessage& message, StateView joints, Context context) {
  context_ = context;
  const bool replaces_matrix =
      message.is_diff == false || (message.matrix && message.matrix->has_entry_names);
  if (replaces_matrix) matrix_ = message.matrix;
  apply(message, joints, /*is_first=*/false);
  for (const auto& link : message.link_padding) {
    const auto known =
        std::ranges::find(link_padding_, link.first, [](const auto& each) { return each.first; });
    (known == link_padding_.end() ? link_padding_.emplace_back() : *known) = link;
  }

  for (const auto& [name, value] : message.robot_state.joints) {
    // Two values of a joint count as the same within this many radians or metres.
    constexpr double play = 0.01;
    const auto joint = robot().find_joint(name);
    if (!joint || joints.empty() || std::abs(value - joints[*joint]) <= play) continue;
    context.warn(
        fmt::format("{}: its robot_state places its own objects, but does not move the robot: the "
                    "query has '{}' elsewhere",
                    message.path, name));
    break;
  }
  if (message.matrix && !replaces_matrix) {
    context.warn(message.path +
                 ": as in MoveIt, a diff's allowed_collision_matrix is ignored unless it has "
                 "entry_names");
  }
}

void Scene::apply(const SceneMessage& message, StateView joints, bool is_first) {
  const RobotState& state = message.robot_state;
  frames_.add_fixed_frames(message.fixed_frames, context_);
  frames_.set_joints(state, joints, context_);
  move_base(state);
  drop_attached(message);

  // MoveIt applies the robot's state first. A scene's file has no earlier obstacles, so there an
  // attached object that needs one waits for the file's own.
  const auto must_wait = [&](const AttachedObject& each) {
    return is_first && each.object.operation != Operation::remove &&
           (each.object.shapes.empty() || !find_frame(each.object.frame));
  };
  auto next = state.attached.begin();
  for (; next != state.attached.end() && !must_wait(*next); ++next) change_attached(*next, state);

  if (message.is_diff == false)
    std::erase_if(obstacles_, [](const auto& each) { return !each.second.is_own; });
  for (const CollisionObject& change : message.objects) {
    if (change.operation == Operation::remove) {
      remove_obstacles(change);
    } else if (change.operation == Operation::move) {
      move_obstacle(change);
    } else {
      add_obstacle(change, is_first);
    }
  }
  for (; next != state.attached.end(); ++next) change_attached(*next, state);
}

/// A robot state that is no diff lists all that the robot carries. But MoveIt takes it so only if
/// it names a joint, and the scene's own `is_diff` has no part in that.
void Scene::drop_attached(const SceneMessage& message) {
  const RobotState& state = message.robot_state;
  const bool is_whole_scene = message.is_diff == false;
  const bool has_joints = !state.joints.empty() || !state.bases.empty();
  const bool drops = state.is_diff ? !*state.is_diff && has_joints : is_whole_scene;
  for (const SceneObject& object : attached_) {
    const auto is_listed = [&](const AttachedObject& each) {
      return each.object.id == object.name;
    };
    if (object.is_own || drops == is_whole_scene || std::ranges::any_of(state.attached, is_listed))
      continue;
    context_.warn(fmt::format(
        drops ? fmt::runtime("{}: as in MoveIt, the attached '{}' is gone, since this robot state "
                             "does not list it; to keep it, set the state's is_diff to true")
              : fmt::runtime("{}: as in MoveIt, '{}' stays attached in the new scene; to drop it, "
                             "give the robot state its joints, and set its is_diff to false"),
        state.where, object.name));
  }
  if (drops) std::erase_if(attached_, [](const SceneObject& each) { return !each.is_own; });
}

void Scene::change_attached(const AttachedObject& change, const RobotState& state) {
  if (state.is_diff == false && change.object.operation != Operation::add) {
    return context_.warn(change.object.remark(
        "is left as it is: as in MoveIt, a robot state can only add unless its is_diff is true"));
  }
  if (change.object.operation != Operation::remove) {
    attach(change);
    obstacles_.erase(change.object.id);
    return;
  }
  for (SceneObject& object : detach(change)) {
    if (!obstacles_.contains(object.name)) {
      new_obstacle(std::move(object));
      continue;
    }
    context_.warn(
        fmt::format("{}: as in MoveIt, the detached '{}' is gone, since an obstacle has its id",
                    change.object.where, object.name));
  }
}

void Scene::start_from(const RobotState& state, StateView joints, Context context) {
  context_ = context;
  frames_.set_joints({}, joints, context_);
  move_base(state);
  const auto by_scene = std::ranges::find(attached_, false, &SceneObject::is_own);
  if (state.is_diff != true && !state.attached.empty()) {
    std::erase_if(attached_, [](const SceneObject& each) { return !each.is_own; });
  } else if (state.is_diff != true && by_scene != attached_.end()) {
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

void Scene::attach(const AttachedObject& change) {
  if (!frames_.has_robot()) return;
  const CollisionObject& given = change.object;
  if (!is_link(change.link))
    given.refuse(fmt::format("is attached to '{}', which is not a link of the robot", change.link));
  if (given.operation == Operation::move) given.refuse("is attached, and so cannot be moved");

  const auto in_link = [&](const Transform& pose) {
    frames_.require_known_pose(change.link, given);
    return frames_.find_robot_frame(change.link)->inverse() * pose;
  };
  SceneObject object;
  if (!given.shapes.empty()) {
    object = object_at(given, given.frame == change.link ? given.pose : in_link(*place(given)));
  } else if (given.operation == Operation::add && obstacles_.contains(given.id)) {
    object = obstacles_.extract(given.id).mapped();
    object.pose = in_link(object.pose);
    object.is_own = false;
  } else {
    given.refuse("has no shape");
  }

  std::vector<std::string> touch_links = change.touch_links;
  auto earlier = std::ranges::find(attached_, given.id, &SceneObject::name);
  if (earlier == attached_.end()) {
    earlier = attached_.insert(earlier, SceneObject{});
  } else if (given.operation == Operation::append) {
    // Unlike an obstacle, an attached object takes the pose and the link of what is appended.
    const bool has_pose = given.pose_field == PoseField::set;
    if (earlier->link != change.link || (has_pose && !is_near(earlier->pose, object.pose))) {
      context_.warn(given.remark(
          "moves as a whole to the link and the `pose` of what is appended to it, as in MoveIt"));
    }
    if (!has_pose) object = appended_part(given, object.pose, *earlier);
    std::ranges::copy(earlier->shapes, std::back_inserter(object.shapes));
    object.subframes.merge(earlier->subframes);
    std::ranges::copy(earlier->touch_links, std::back_inserter(touch_links));
    object.is_own = earlier->is_own;
    if (!object.inertia) object.inertia = earlier->inertia;
  }
  if (change.mass > 0) object.set_mass(change.mass);
  object.link = change.link;
  object.touch_links = std::move(touch_links);
  *earlier = std::move(object);
}

std::vector<SceneObject> Scene::detach(const AttachedObject& change) {
  const CollisionObject& given = change.object;
  // When it names no object, MoveIt takes a link that it does not know for every link.
  const bool is_any_link = change.link.empty() || (given.id.empty() && !is_link(change.link));
  std::vector<SceneObject> loose;
  std::erase_if(attached_, [&](const SceneObject& object) {
    if (!given.id.empty() && object.name != given.id) return false;
    if (!is_any_link && object.link != change.link) return false;
    SceneObject& obstacle = loose.emplace_back(object);
    obstacle.pose = pose_of(object);
    obstacle.link.clear();
    obstacle.touch_links.clear();
    return true;
  });
  if (!frames_.has_robot()) return loose;
  if (loose.empty() && !given.id.empty()) {
    context_.warn(given.remark(fmt::format("is not attached{}, so nothing is detached",
                                           is_any_link ? "" : " to '" + change.link + "'")));
  } else if (is_any_link && !change.link.empty()) {
    context_.warn(
        fmt::format("{}: the robot has no link '{}', so as in MoveIt everything is detached",
                    given.where, change.link));
  }
  return loose;
}

void Scene::add_obstacle(const CollisionObject& change, bool is_first) {
  if (change.shapes.empty() && change.id != octomap_id) change.refuse("has no shape");
  // An object that is replaced goes first, and so cannot be the frame of its successor.
  std::optional<std::size_t> arrival;
  if (change.operation == Operation::add && obstacles_.contains(change.id)) {
    arrival = obstacles_.extract(change.id).mapped().arrival;
    if (is_first) {
      context_.warn(
          fmt::format("{}: as in MoveIt, this '{}' replaces the earlier object of that id",
                      change.where, change.id));
    }
  }
  const std::optional<Transform> pose = place(change);
  if (!pose) return;
  if (!obstacles_.contains(change.id)) {
    obstacles_[change.id] = {object_at(change, *pose), arrival ? *arrival : arrivals_++};
    return;
  }
  SceneObject& object = obstacles_.at(change.id);
  SceneObject part = appended_part(change, *pose, object);
  std::ranges::move(part.shapes, std::back_inserter(object.shapes));
  object.subframes = std::move(part.subframes);
}

/// Returns the shapes and subframes that a message appends, in the frame of the object that gains
/// them. `pose` is where the message puts them, in the same frame as that object's pose.
SceneObject Scene::appended_part(const CollisionObject& change, const Transform& pose,
                                 const SceneObject& object) const {
  SceneObject part = object_at(change, object.pose);
  part.has_disputed_frame = object.has_disputed_frame;
  if (is_near(pose, object.pose)) return part;
  if (change.pose_field != PoseField::absent) {
    context_.warn(change.remark(
        "gains its shapes at its own pose, as in MoveIt, and not where the message's frame and "
        "poses put them; to place them there, add the whole object again"));
    return part;
  }
  // A message with no such field is from before objects had a pose, or was written by hand.
  context_.warn(change.remark(
      "gains its shapes where the message puts them, since that has no `pose`; MoveIt 2 would "
      "place them from the object's own pose"));
  const Transform offset = object.pose.inverse() * pose;
  for (Shape& shape : part.shapes) shape.pose = offset * shape.pose;
  for (auto& [name, subframe] : part.subframes) subframe = offset * subframe;
  return part;
}

void Scene::move_obstacle(const CollisionObject& change) {
  const std::optional<Transform> pose = place(change);
  if (!obstacles_.contains(change.id) && frames_.has_robot())
    change.refuse("is not in the scene, so the operation 'move' has no shape to place");
  if (!pose || !obstacles_.contains(change.id)) return;
  SceneObject& object = obstacles_.at(change.id);
  object.pose = *pose;
  if (change.shape_poses.empty()) return warn_if_disputed(object);

  if (change.shape_poses.size() != object.shapes.size()) {
    // Without a robot, shapes that were appended in a link's frame are missing.
    if (!frames_.has_robot()) return;
    change.refuse(fmt::format("has {} shapes, but the operation 'move' gives poses for {}",
                              object.shapes.size(), change.shape_poses.size()));
  }
  if (!std::ranges::equal(change.shape_poses, object.shapes, is_near, {}, &Shape::pose)) {
    context_.warn(change.remark(
        "has its shapes moved within it, as in current MoveIt; older releases ignore their poses"));
  }
  for (std::size_t i = 0; i < object.shapes.size(); ++i)
    object.shapes[i].pose = change.shape_poses[i];
}

void Scene::remove_obstacles(const CollisionObject& change) {
  if (change.id.empty()) {
    std::erase_if(obstacles_, [&](const auto& each) {
      if (each.first == octomap_id || each.second.is_own) return false;
      forget_entries(each.first);
      return true;
    });
  } else if (change.id == octomap_id) {
    // The octomap keeps its entries in the matrix.
    if (obstacles_.erase(change.id) == 0) return;
    context_.warn(change.remark(
        "is cleared, as in current MoveIt; older releases ignore an octomap with no data"));
  } else if (obstacles_.erase(change.id) > 0) {
    forget_entries(change.id);
  } else if (frames_.has_robot() &&
             std::ranges::count(attached_, change.id, &SceneObject::name) == 0) {
    context_.warn(
        fmt::format("{}: the operation 'remove' finds no '{}' to remove", change.where, change.id));
  }
}

}  // namespace vernier::scene
