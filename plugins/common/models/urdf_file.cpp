#include "common/models/urdf_file.hpp"

#include <console_bridge/console.h>
#include <fmt/format.h>
#include <urdf_parser/urdf_parser.h>

#include <cstdio>
#include <numbers>

#include "common/models/mesh_file.hpp"
#include "common/models/xml_file.hpp"

namespace vernier::models {
namespace {

/// While it lives, takes urdfdom's errors, which are its only sign of having dropped a link's
/// shapes.
class ErrorLog final : public console_bridge::OutputHandler {
 public:
  ErrorLog() {
    // The handler is the whole process's, so each library that has this class takes the same lock.
    flockfile(stderr);
    level_ = console_bridge::getLogLevel();
    before_ = console_bridge::getOutputHandler();
    console_bridge::setLogLevel(console_bridge::CONSOLE_BRIDGE_LOG_ERROR);
    console_bridge::useOutputHandler(this);
  }
  ErrorLog(const ErrorLog&) = delete;
  ErrorLog& operator=(const ErrorLog&) = delete;
  ~ErrorLog() override {
    // Twice, or this one would be remembered as the previous handler.
    console_bridge::useOutputHandler(before_);
    console_bridge::useOutputHandler(before_);
    console_bridge::setLogLevel(level_);
    funlockfile(stderr);
  }

  void log(const std::string& text, console_bridge::LogLevel, const char*, int) override {
    if (errors.size() < 4) errors.push_back(text);
    // A faulty colour loses nothing.
    harmful |= !text.starts_with("Material");
  }

  std::vector<std::string> errors;
  bool harmful = false;

 private:
  console_bridge::LogLevel level_;
  console_bridge::OutputHandler* before_;
};

class UrdfReader {
 public:
  UrdfReader(const std::string& path, ModelFiles& files)
      : files_(files), xml_(path, files.files(), files.context()) {
    xml_.expect_robot();
    const auto joints = children(xml_.root(), "joint");
    files.files().check_limit("joints", static_cast<double>(joints.size()), path, files.context());
    for (const Element* link : children(xml_.root(), "link")) {
      link_elements_[attribute(*link, "name")] = link;
    }
    for (const Element* joint : joints) joint_elements_[attribute(*joint, "name")] = joint;
    parse();
    for (const Element* joint : joints) {
      const auto parsed = model_->getJoint(attribute(*joint, "name"));
      if (parsed) below_[parsed->parent_link_name].push_back(parsed.get());
    }
  }
  UrdfReader(const UrdfReader&) = delete;
  UrdfReader& operator=(const UrdfReader&) = delete;
  /// Links own their children, so a loop of them would never be freed.
  ~UrdfReader() {
    for (const auto& [name, link] : model_->links_) link->child_links.clear();
  }

  Urdf read() {
    std::vector<const urdf::Joint*> pending{nullptr};
    while (!pending.empty()) {
      const urdf::Joint* const joint = pending.back();
      pending.pop_back();
      add_link(joint != nullptr ? *model_->getLink(joint->child_link_name) : *model_->getRoot(),
               joint);
      const auto& next = below_[result_.links.back().name];
      pending.insert(pending.end(), next.rbegin(), next.rend());
    }
    if (result_.links.size() != link_elements_.size()) {
      xml_.refuse(xml_.root(), "some links form a loop, and are not joined to the root");
    }
    for (Body& link : result_.links) {
      if (link.motion != Motion::fixed && link.variable < 0) follow_mimic(link);
    }
    if (std::ranges::all_of(result_.links, [](const Body& link) { return link.shapes.empty(); })) {
      xml_.refuse(xml_.root(), "no link has a <collision> shape, so nothing could be checked");
    }
    if (!only_visual_.empty()) {
      files_.context().warn(
          fmt::format("{}: these links have a <visual> but no <collision>, so "
                      "they can pass through anything: {}",
                      xml_.path(), fmt::join(only_visual_, ", ")));
    }
    return std::move(result_);
  }

 private:
  void parse() {
    // urdfdom's own XML parser would misread a file that declares the encoding that it once had.
    tinyxml2::XMLPrinter printer(nullptr, true);
    xml_.root().Accept(&printer);
    ErrorLog log;
    try {
      model_ = urdf::parseURDF(std::string(R"(<?xml version="1.0" encoding="UTF-8"?>)") +
                               printer.CStr());
    } catch (const std::runtime_error& error) {
      log.errors.emplace_back(error.what());
    }
    if (model_ && !log.harmful) return;
    const std::string causes = fmt::format("{}", fmt::join(log.errors, "; "));
    const Element* culprit = &xml_.root();
    for (const auto* elements : {&link_elements_, &joint_elements_}) {
      for (const auto& [name, element] : *elements) {
        if (causes.find("[" + name + "]") != std::string::npos) culprit = element;
      }
    }
    xml_.refuse(*culprit, "the robot did not load whole: " + causes);
  }

  Transform transform(const urdf::Pose& pose, const Element& element) const {
    const auto& [x, y, z, w] = pose.rotation;
    const auto& at = pose.position;
    if (!(std::hypot(at.x, at.y, at.z) < largest_length) ||
        !std::isnormal(x * x + y * y + z * z + w * w)) {
      xml_.refuse(element, "its origin is not a number, or is absurdly far away");
    }
    return Transform::shift({at.x, at.y, at.z}) * Transform::quaternion(x, y, z, w);
  }

  void add_link(const urdf::Link& link, const urdf::Joint* joint) {
    const Element& element = *link_elements_.at(link.name);
    if (link.name.empty()) xml_.refuse(element, "a link needs a name");
    if (link.parent_joint.get() != joint) {
      xml_.refuse(element, fmt::format("'{}' is the child of two joints", link.name));
    }
    Body body{link.name};
    const auto collisions = children(element, "collision");
    if (collisions.size() != link.collision_array.size()) {
      xml_.refuse(element, fmt::format("a <collision> of '{}' did not load", link.name));
    }
    for (std::size_t i = 0; i < collisions.size(); ++i) {
      body.shapes.push_back(shape(*link.collision_array[i]->geometry, *collisions[i]));
      body.shapes.back().pose = transform(link.collision_array[i]->origin, *collisions[i]);
    }
    if (collisions.empty() && link.visual) only_visual_.push_back(link.name);
    if (joint != nullptr) add_joint(*joint, body);
    result_.links.push_back(std::move(body));
  }

  Shape shape(const urdf::Geometry& geometry, const Element& collision) {
    const auto geometries = children(collision, "geometry");
    if (geometries.size() != 1 || children(*geometries[0]).size() != 1) {
      xml_.refuse(collision, "a <collision> takes one shape; give each its own");
    }
    const std::string where = xml_.where(*geometries[0]->FirstChildElement());
    switch (geometry.type) {
      case urdf::Geometry::BOX: {
        const urdf::Vector3& size = static_cast<const urdf::Box&>(geometry).dim;
        return primitive(ShapeType::box, {size.x, size.y, size.z}, where);
      }
      case urdf::Geometry::SPHERE:
        return primitive(ShapeType::sphere, {static_cast<const urdf::Sphere&>(geometry).radius},
                         where);
      case urdf::Geometry::CYLINDER: {
        const auto& cylinder = static_cast<const urdf::Cylinder&>(geometry);
        return primitive(ShapeType::cylinder, {cylinder.radius, cylinder.length}, where);
      }
      default: {
        const auto& mesh = static_cast<const urdf::Mesh&>(geometry);
        return files_.mesh(files_.locate(mesh.filename, xml_.path(), where),
                           {mesh.scale.x, mesh.scale.y, mesh.scale.z}, where);
      }
    }
  }

  void add_joint(const urdf::Joint& joint, Body& body) {
    const Element& element = *joint_elements_.at(joint.name);
    body.parent = joint.parent_link_name;
    body.joint = joint.name;
    body.origin = transform(joint.parent_to_joint_origin_transform, element);
    if (joint.type == urdf::Joint::FIXED) return;
    if (joint.type == urdf::Joint::FLOATING || joint.type == urdf::Joint::PLANAR) {
      xml_.refuse(element, fmt::format("'{}' is a {} joint, which is not supported; write it as a "
                                       "chain of prismatic and continuous joints",
                                       joint.name, attribute(element, "type")));
    }
    body.motion = joint.type == urdf::Joint::PRISMATIC ? Motion::prismatic : Motion::revolute;
    const double length = std::hypot(joint.axis.x, joint.axis.y, joint.axis.z);
    if (!std::isnormal(length)) xml_.refuse(element, "its axis has no direction");
    body.axis = {joint.axis.x / length, joint.axis.y / length, joint.axis.z / length};
    if (joint.mimic) return;
    body.variable = static_cast<int>(result_.joints.size());
    result_.joints.push_back(free_joint(joint, element));
  }

  FreeJoint free_joint(const urdf::Joint& parsed, const Element& element) const {
    Joint joint{parsed.name, -std::numbers::pi, std::numbers::pi};
    joint.angular = parsed.type != urdf::Joint::PRISMATIC;
    joint.wraps = parsed.type == urdf::Joint::CONTINUOUS;
    if (parsed.limits) joint.max_velocity = std::max(parsed.limits->velocity, 0.0);
    if (joint.wraps) return {joint};

    joint.lower = parsed.limits->lower;
    joint.upper = parsed.limits->upper;
    if (!(joint.lower <= joint.upper) || std::max(-joint.lower, joint.upper) >= largest_length) {
      xml_.refuse(element, fmt::format("'{}' cannot have the limits {} to {}", joint.name,
                                       joint.lower, joint.upper));
    }
    if (joint.angular && joint.upper - joint.lower > 45) {
      files_.context().warn(
          fmt::format("{}: the limits of '{}' look like degrees, but are read as "
                      "radians",
                      xml_.where(element), joint.name));
    }
    // As in MoveIt.
    return {joint, joint.lower <= 0 && joint.upper >= 0 ? 0 : (joint.lower + joint.upper) / 2};
  }

  void follow_mimic(Body& link) const {
    const Element& element = *joint_elements_.at(link.joint);
    auto joint = model_->getJoint(link.joint);
    for (std::size_t steps = 0; joint->mimic && joint->type != urdf::Joint::FIXED; ++steps) {
      const urdf::JointMimic& mimic = *joint->mimic;
      link.offset += link.multiplier * mimic.offset;
      link.multiplier *= mimic.multiplier;
      joint = model_->getJoint(mimic.joint_name);
      if (!joint) {
        xml_.refuse(element, fmt::format("it mimics '{}', which is not a joint", mimic.joint_name));
      }
      if (steps > joint_elements_.size()) xml_.refuse(element, "its mimic joints form a cycle");
    }
    if (!(std::abs(link.offset) + std::abs(link.multiplier) < largest_length)) {
      xml_.refuse(element, "its mimic's multiplier or offset is absurdly large");
    }
    if (const auto leader = result_.find_joint(joint->name)) {
      link.variable = static_cast<int>(*leader);
    }
  }

  ModelFiles& files_;
  XmlFile xml_;
  urdf::ModelInterfaceSharedPtr model_;
  std::map<std::string, const Element*> link_elements_;
  std::map<std::string, const Element*> joint_elements_;
  /// The joints under each link in the order of the file, which urdfdom forgets.
  std::map<std::string, std::vector<const urdf::Joint*>> below_;
  std::vector<std::string> only_visual_;
  Urdf result_;
};

}  // namespace

std::optional<std::size_t> Urdf::find_joint(std::string_view name) const {
  for (std::size_t i = 0; i < joints.size(); ++i) {
    if (joints[i].joint.name == name) return i;
  }
  return std::nullopt;
}

std::vector<std::size_t> Urdf::hold(Value table) {
  constexpr double tolerance = 1e-4;
  std::vector<std::size_t> named;
  for (const Value& entry : table.items()) {
    const auto index = find_joint(entry.key());
    if (!index) {
      std::vector<std::string> names;
      names.reserve(joints.size());
      for (const FreeJoint& free : joints) names.push_back(free.joint.name);
      entry.refuse(
          fmt::format("not a joint that moves by itself; those are: {}", fmt::join(names, ", ")));
    }
    const Joint& joint = joints[*index].joint;
    const double value = entry.real();
    if (!joint.wraps && (value < joint.lower - tolerance || value > joint.upper + tolerance)) {
      entry.refuse(fmt::format("{} is outside the limits, {} to {} {}", value, joint.lower,
                               joint.upper, joint.angular ? "radians (not degrees)" : "metres"));
    }
    joints[*index].held = value;
    named.push_back(*index);
  }
  return named;
}

std::vector<Body> Urdf::moved_by(const std::vector<std::size_t>& variables) const {
  std::vector<Body> bodies = links;
  for (Body& body : bodies) {
    if (body.variable < 0) continue;
    const auto joint = static_cast<std::size_t>(body.variable);
    const auto found = std::ranges::find(variables, joint);
    if (found == variables.end()) body.offset += body.multiplier * joints[joint].held;
    body.variable = found == variables.end() ? -1 : static_cast<int>(found - variables.begin());
  }
  return bodies;
}

Urdf read_urdf(const std::string& path, ModelFiles& files) {
  return UrdfReader(path, files).read();
}

}  // namespace vernier::models
