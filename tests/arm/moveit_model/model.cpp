#include "arm/moveit_model/model.hpp"

#include <algorithm>

namespace vernier::test::moveit_model {

const char* const robot_urdf = R"(
<link name='base'><collision><geometry><sphere radius='0.01'/></geometry></collision></link>
<link name='arm'><collision><geometry><sphere radius='0.01'/></geometry></collision></link>
<link name='hand'><collision><geometry><sphere radius='0.01'/></geometry></collision></link>
<link name='probe'><collision><geometry><sphere radius='0.01'/></geometry></collision></link>
<joint name='turn' type='revolute'><parent link='base'/><child link='arm'/><origin xyz='0 0 0.3'/>
  <axis xyz='0 0 1'/><limit lower='-2' upper='2' effort='1' velocity='1'/></joint>
<joint name='reach' type='prismatic'><parent link='arm'/><child link='hand'/><origin xyz='0 0 0.2'/>
  <axis xyz='1 0 0'/><limit lower='-2' upper='2' effort='1' velocity='1'/></joint>
<joint name='slide' type='prismatic'><parent link='base'/><child link='probe'/>
  <origin xyz='0.4 0 0'/>
  <axis xyz='0 1 0'/><limit lower='-2' upper='2' effort='1' velocity='1'/></joint>
)";

namespace {

Frame frame_of(const PoseMessage& pose) {
  const auto [x, y, z, w] = pose.orientation;
  return Eigen::Translation3d(pose.position[0], pose.position[1], pose.position[2]) *
         Eigen::Quaterniond(w, x, y, z).normalized();
}

bool is_link(const std::string& name) { return std::ranges::count(link_names, name) > 0; }

bool has_shapes(const ObjectMessage& message) {
  return !message.primitives.empty() || !message.meshes.empty();
}

}  // namespace

bool Model::use(const SceneMessage& message) {
  content_ = true;
  const RobotStateMessage& state = message.robot_state;
  for (const auto& [name, pose] : message.fixed_frames) fixed_frames[name] = frame_of(pose);
  set_state(state);
  if (!message.is_diff || !message.matrix.names.empty()) set_matrix(message.matrix);
  for (const auto& [link, padding] : message.link_padding) link_padding[link] = padding;
  if (!message.is_diff) {
    // The world is emptied only now, so the robot's state could still pick things out of it.
    ++applied[attached.empty() ? "whole scene" : "whole scene with attached bodies"];
    world.clear();
  }
  for (const ObjectMessage& object : message.objects) {
    if (object.id == octomap_name) {
      complain("reserved name");
    } else if (object.operation == Operation::remove) {
      remove(object.id);
    } else if (object.operation == Operation::move) {
      move(object);
    } else {
      add(object);
    }
  }
  if (!message.is_diff || !message.octomap.id.empty()) set_octomap(message.octomap);
  return content_;
}

void Model::set_state(const RobotStateMessage& state) {
  for (const auto& [name, value] : state.joints) joints.at(name) = value;
  if (!state.is_diff && !state.joints.empty() && !attached.empty()) {
    ++applied["whole state drops attached bodies"];
    attached.clear();
  }
  for (const AttachedMessage& message : state.attached) {
    const Operation operation = message.object.operation;
    if (!state.is_diff && operation != Operation::add) {
      complain("whole state only adds");
    } else if (message.object.id == octomap_name || operation == Operation::move) {
      complain("attached body cannot move or have the reserved name");
    } else if (operation == Operation::remove) {
      detach(message);
    } else {
      attach(message);
    }
  }
}

void Model::attach(const AttachedMessage& message) {
  const ObjectMessage& object = message.object;
  if (!is_link(message.link_name)) return complain("attach to no link");
  const Frame into_link = link_frame(message.link_name).inverse();
  std::optional<Thing> body;
  if (has_shapes(object)) {
    body = unpack(object);
    if (!body) return;
    body->pose = into_link * frame_or_identity(object.frame_id) * body->pose;
    ++applied[world.contains(object.id) ? "attach shapes over an obstacle" : "attach shapes"];
  } else if (object.operation == Operation::add && world.contains(object.id)) {
    body = world.at(object.id);
    body->pose = into_link * body->pose;
    ++applied["pick up"];
  } else {
    return complain("attach nothing");
  }
  world.erase(object.id);
  body->link = message.link_name;
  body->touch_links = {message.touch_links.begin(), message.touch_links.end()};
  if (object.operation == Operation::append && attached.contains(object.id)) {
    const Thing& old = attached.at(object.id);
    const bool keeps_pose = object.pose == PoseMessage{};
    ++applied[keeps_pose ? "append to attached" : "append to attached with a pose"];
    if (keeps_pose) body->pose = old.pose;
    body->pieces.insert(body->pieces.end(), old.pieces.begin(), old.pieces.end());
    body->subframes.insert(old.subframes.begin(), old.subframes.end());
    body->touch_links.insert(old.touch_links.begin(), old.touch_links.end());
  }
  attached[object.id] = *body;
}

void Model::detach(const AttachedMessage& message) {
  const std::string& id = message.object.id;
  std::vector<std::string> chosen;
  if (id.empty()) {
    for (const auto& [name, body] : attached) {
      if (!is_link(message.link_name) || body.link == message.link_name) chosen.push_back(name);
    }
  } else if (!attached.contains(id)) {
    return complain("detach what is not attached");
  } else if (!message.link_name.empty() && message.link_name != attached.at(id).link) {
    return complain("detach from the wrong link");
  } else {
    chosen.push_back(id);
  }
  for (const std::string& name : chosen) {
    const Thing& body = attached.at(name);
    ++applied[world.contains(name) ? "detach onto a namesake"
              : id.empty()         ? "detach all"
                                   : "detach"];
    world.insert({name, {link_frame(body.link) * body.pose, body.pieces, body.subframes}});
    attached.erase(name);
  }
}

void Model::add(const ObjectMessage& message) {
  if (!find_frame(message.frame_id)) return complain("add in an unknown frame");
  if (!has_shapes(message)) return complain("add nothing");
  if (message.operation == Operation::add && world.erase(message.id) > 0) ++applied["replace"];
  const Frame header = frame_or_identity(message.frame_id);
  std::optional<Thing> given = unpack(message);
  if (!given) return;
  // An object that is there already keeps its pose, whatever frame and pose the message has.
  const auto [place, is_new] = world.insert({message.id, {header * given->pose}});
  ++applied[is_new ? "add" : "append"];
  Thing& thing = place->second;
  thing.pieces.insert(thing.pieces.end(), given->pieces.begin(), given->pieces.end());
  thing.subframes = given->subframes;
}

void Model::remove(const std::string& id) {
  if (!id.empty() && !world.contains(id)) return complain("remove what is not there");
  std::erase_if(world, [&](const auto& named) {
    const std::string& name = named.first;
    if (id.empty() ? name == octomap_name : name != id) return false;
    ++applied[id.empty() ? "remove all" : "remove"];
    // The matrix forgets the object's pairs, but not its default.
    if (std::erase_if(entries_, [&](const auto& entry) { return entry.first.contains(name); }) > 0)
      ++applied["remove erases entries"];
    return true;
  });
}

void Model::move(const ObjectMessage& message) {
  if (!world.contains(message.id)) return complain("move what is not there");
  Thing& thing = world.at(message.id);
  std::vector<PoseMessage> poses = message.primitive_poses;
  poses.insert(poses.end(), message.mesh_poses.begin(), message.mesh_poses.end());
  if (!poses.empty() && poses.size() != thing.pieces.size()) return complain("move some shapes");
  ++applied[poses.empty() ? "move" : "move each shape"];
  thing.pose = frame_or_identity(message.frame_id) * frame_of(message.pose);
  for (std::size_t i = 0; i < poses.size(); ++i) thing.pieces[i].pose = frame_of(poses[i]);
}

void Model::set_octomap(const OctomapMessage& message) {
  const bool had_one = world.erase(octomap_name) > 0;
  if (!message.has_data) {
    if (had_one) ++applied["clear the octomap"];
    return;
  }
  if (message.id != "OcTree") return complain("octomap of another type");
  ++applied[had_one ? "replace the octomap" : "add an octomap"];
  const Frame tree = frame_or_identity(message.frame_id) * frame_of(message.origin);
  const Eigen::Translation3d to_voxel(Eigen::Vector3d::Constant(message.resolution / 2));
  world[octomap_name].pieces.push_back({{ShapeMessage::box, message.resolution}, tree * to_voxel});
}

void Model::set_matrix(const MatrixMessage& message) {
  if (!message.names.empty()) ++applied["matrix"];
  entries_.clear();
  defaults_ = message.defaults;
  for (std::size_t row = 0; row < message.names.size(); ++row) {
    for (std::size_t column = row + 1; column < message.names.size(); ++column) {
      const std::string& first = message.names[row];
      const std::string& second = message.names[column];
      const bool enabled = message.enabled[row][column];
      if (enabled != defaults_allow(first, second)) entries_[{first, second}] = enabled;
    }
  }
}

bool Model::defaults_allow(const std::string& first, const std::string& second) const {
  std::set<bool> values;
  for (const std::string& name : {first, second}) {
    if (defaults_.contains(name)) values.insert(defaults_.at(name));
  }
  return values == std::set{true};
}

bool Model::matrix_allows(const std::string& first, const std::string& second) const {
  const auto entry = entries_.find({first, second});
  return entry != entries_.end() ? entry->second : defaults_allow(first, second);
}

/// The shapes and subframes of a message, with the object's pose in the frame of its header.
std::optional<Thing> Model::unpack(const ObjectMessage& message) {
  if (message.primitive_poses.size() > message.primitives.size() ||
      message.mesh_poses.size() > message.meshes.size()) {
    complain("more poses than shapes");
    return std::nullopt;
  }
  Thing thing{frame_of(message.pose)};
  const auto take = [&](const std::vector<ShapeMessage>& shapes, std::vector<PoseMessage> poses) {
    poses.resize(shapes.size());
    for (std::size_t i = 0; i < shapes.size(); ++i)
      thing.pieces.push_back({shapes[i], frame_of(poses[i])});
  };
  take(message.primitives, message.primitive_poses);
  take(message.meshes, message.mesh_poses);
  if (thing.pieces.size() == 1 && message.pose == PoseMessage{}) {
    ++applied["lone shape gives the pose"];
    std::swap(thing.pose, thing.pieces[0].pose);
  }
  for (const auto& [name, pose] : message.subframes) thing.subframes[name] = frame_of(pose);
  return thing;
}

Frame Model::link_frame(const std::string& link) const {
  Frame frame = Frame::Identity();
  if (link == "probe") frame.translate(Eigen::Vector3d(0.4, joints.at("slide"), 0));
  if (link == "arm" || link == "hand") {
    frame.translate(Eigen::Vector3d(0, 0, 0.3));
    frame.rotate(Eigen::AngleAxisd(joints.at("turn"), Eigen::Vector3d::UnitZ()));
  }
  if (link == "hand") frame.translate(Eigen::Vector3d(joints.at("reach"), 0, 0.2));
  return frame;
}

std::optional<Frame> Model::find_frame(std::string name) const {
  name.erase(0, name.find_first_not_of('/'));
  if (is_link(name)) return link_frame(name);
  for (const auto* things : {&attached, &world}) {
    for (const auto& [id, thing] : *things) {
      Frame pose = link_frame(thing.link) * thing.pose;
      if (name == id) return pose;
      for (const auto& [subframe, offset] : thing.subframes) {
        if (name == id + "/" + subframe) return pose * offset;
      }
    }
  }
  if (fixed_frames.contains(name)) return fixed_frames.at(name);
  return std::nullopt;
}

Frame Model::frame_or_identity(const std::string& name) {
  const std::optional<Frame> frame = find_frame(name);
  if (!frame) complain("unknown frame taken for the planning frame");
  if (frame && name.find('/', 1) != std::string::npos) ++applied["placed from a subframe"];
  return frame.value_or(Frame::Identity());
}

void Model::complain(const std::string& rule) {
  ++applied[rule];
  content_ = false;
}

}  // namespace vernier::test::moveit_model
