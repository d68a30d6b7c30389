#include "lib/formats/models/urdf_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lib/formats/meshes/mesh_file.hpp"
#include "lib/formats/models/urdf_inertia.hpp"
#include "lib/formats/models/urdf_parser.hpp"
#include "text/text.hpp"

namespace vernier::models {
namespace {

class UrdfReader {
 public:
  UrdfReader(const std::string& path, ModelFiles& files)
      : files_(files), xml_(files.robot_description(path)) {
    const auto joints = xml::children(xml_.root(), "joint");
    files.files().check_limit("joints", static_cast<double>(joints.size()), path, files.context());
    for (const xml::Element* link : xml::children(xml_.root(), "link")) {
      link_elements_[xml::attribute(*link, "name")] = link;
    }
    for (const xml::Element* joint : joints)
      joint_elements_[xml::attribute(*joint, "name")] = joint;
    model_ = parse_urdf(xml_, files.context());
    for (const xml::Element* joint : joints) {
      const auto parsed = model_->getJoint(xml::attribute(*joint, "name"));
      if (parsed) below_[parsed->parent_link_name].push_back(parsed.get());
    }
  }

  Urdf read() {
    read_meshes_ahead();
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
  /// The pose that urdfdom has read from the <origin> within an element.
  Transform transform(const urdf::Pose& pose, const xml::Element& element) const {
    std::array<double, 4> turn{pose.rotation.x, pose.rotation.y, pose.rotation.z, pose.rotation.w};
    const xml::Element* const origin = element.FirstChildElement("origin");
    if (origin != nullptr && origin->Attribute("quat_xyzw") != nullptr) {
      if (origin->Attribute("rpy") != nullptr)
        xml_.refuse(*origin, "give rpy or quat_xyzw, not both");
      std::string_view words = origin->Attribute("quat_xyzw");
      for (double& x : turn) x = text::parse<double>(text::take_word(words)).value_or(NAN);
      if (!text::trimmed(words).empty()) xml_.refuse(*origin, "quat_xyzw takes four numbers");
    }
    const auto [x, y, z, w] = turn;
    const auto& at = pose.position;
    if (!(std::hypot(at.x, at.y, at.z) < meshes::largest_length) ||
        !std::isnormal(x * x + y * y + z * z + w * w)) {
      xml_.refuse(element, "its origin is not a pose, or is absurdly far away");
    }
    return Transform::shift({at.x, at.y, at.z}) * Transform::quaternion(x, y, z, w);
  }

  ModelFiles::MeshName name_of(const urdf::Geometry& geometry, const xml::Element& collision) {
    if (const auto known = meshes_.find(&geometry); known != meshes_.end()) return known->second;
    const auto& mesh = static_cast<const urdf::Mesh&>(geometry);
    const std::string path =
        files_.locate(mesh.filename, xml_.path(), xml_.where(shape_in(collision)));
    return meshes_[&geometry] = {path, {mesh.scale.x, mesh.scale.y, mesh.scale.z}};
  }

  /// Has all the meshes read at once. A fault is left to be found in its turn.
  void read_meshes_ahead() {
    std::vector<ModelFiles::MeshName> names;
    try {
      for (const xml::Element* element : xml::children(xml_.root(), "link")) {
        const auto link = model_->getLink(xml::attribute(*element, "name"));
        const auto collisions = xml::children(*element, "collision");
        if (!link || collisions.size() != link->collision_array.size()) return;
        for (std::size_t i = 0; i < collisions.size(); ++i) {
          const urdf::Geometry& geometry = *link->collision_array[i]->geometry;
          if (geometry.type == urdf::Geometry::MESH)
            names.push_back(name_of(geometry, *collisions[i]));
        }
      }
    } catch (const Error&) {
      return;
    }
    files_.read_ahead(std::move(names));
  }

  void add_link(const urdf::Link& link, const urdf::Joint* joint) {
    const xml::Element& element = *link_elements_.at(link.name);
    if (link.name.empty()) xml_.refuse(element, "a link needs a name");
    if (link.parent_joint.get() != joint) {
      xml_.refuse(element, fmt::format("'{}' is the child of two joints", link.name));
    }
    Body body{link.name};
    body.inertia = read_inertia(element);
    const auto collisions = xml::children(element, "collision");
    if (collisions.size() != link.collision_array.size()) {
      xml_.refuse(element, fmt::format("a <collision> of '{}' did not load", link.name));
    }
    for (std::size_t i = 0; i < collisions.size(); ++i) {
      body.shapes.push_back(shape(*link.collision_array[i]->geometry, *collisions[i]));
      body.shapes.back().pose = transform(link.collision_array[i]->origin, *collisions[i]);
    }
    if (collisions.empty() && !xml::children(element, "visual").empty()) {
      only_visual_.push_back(link.name);
    }
    if (joint != nullptr) add_joint(*joint, body);
    result_.links.push_back(std::move(body));
  }

  const xml::Element& shape_in(const xml::Element& collision) const {
    const auto geometries = xml::children(collision, "geometry");
    std::vector<const xml::Element*> shapes = xml::children(*geometries.at(0));
    std::erase_if(shapes, [](const xml::Element* each) { return xml::is_extension(*each); });
    if (geometries.size() != 1 || shapes.size() != 1) {
      xml_.refuse(collision, "a <collision> takes one shape; give each its own");
    }
    return *shapes[0];
  }

  Shape shape(const urdf::Geometry& geometry, const xml::Element& collision) {
    const std::string where = xml_.where(shape_in(collision));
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
        const auto [path, scale] = name_of(geometry, collision);
        return files_.mesh(path, scale, where);
      }
    }
  }

  void add_joint(const urdf::Joint& joint, Body& body) {
    const xml::Element& element = *joint_elements_.at(joint.name);
    body.parent = joint.parent_link_name;
    body.joint = joint.name;
    body.origin = transform(joint.parent_to_joint_origin_transform, element);
    if (joint.type == urdf::Joint::FIXED) return;
    if (joint.type == urdf::Joint::FLOATING || joint.type == urdf::Joint::PLANAR) {
      xml_.refuse(element, fmt::format("'{}' is a {} joint, which is not supported; write it as a "
                                       "chain of prismatic and continuous joints",
                                       joint.name, xml::attribute(element, "type")));
    }
    body.motion = joint.type == urdf::Joint::PRISMATIC ? Motion::prismatic : Motion::revolute;
    const double length = std::hypot(joint.axis.x, joint.axis.y, joint.axis.z);
    if (!std::isnormal(length)) xml_.refuse(element, "its axis has no direction");
    body.axis = {joint.axis.x / length, joint.axis.y / length, joint.axis.z / length};
    if (const xml::Element* limit = element.FirstChildElement("limit")) {
      const std::string written = xml::attribute(*limit, "effort");
      const auto effort = text::parse<double>(text::trimmed(written));
      body.effort = effort > 0 ? *effort : 0;
    }
    if (joint.mimic) return;
    body.variable = static_cast<int>(result_.joints.size());
    result_.joints.push_back({stated_limits(joint)});
  }

  StatedLimits stated_limits(const urdf::Joint& joint) const {
    const xml::Element& element = *joint_elements_.at(joint.name);
    StatedLimits stated{joint.name, xml_.where(element), joint.type != urdf::Joint::PRISMATIC};
    if (joint.limits && joint.limits->velocity != 0) {
      stated.hard.velocity = std::abs(joint.limits->velocity);
    }
    if (joint.type == urdf::Joint::CONTINUOUS) return stated;

    const double lower = joint.limits->lower;
    const double upper = joint.limits->upper;
    // Models converted from SDF say "no limit" with -1e16 to 1e16.
    if (stated.angular && lower <= -meshes::largest_length && upper >= meshes::largest_length)
      return stated;
    if (!joint.mimic) check_range(stated, lower, upper, element);
    stated.hard.lower = lower;
    stated.hard.upper = upper;
    // A <safety_controller> may give only its gains, which leaves both of these 0.
    if (joint.safety && joint.safety->soft_lower_limit < joint.safety->soft_upper_limit) {
      stated.soft = {joint.safety->soft_lower_limit, joint.safety->soft_upper_limit};
    }
    return stated;
  }

  void check_range(const StatedLimits& stated, double lower, double upper,
                   const xml::Element& element) const {
    if (!(lower <= upper) || std::max(-lower, upper) >= meshes::largest_length) {
      xml_.refuse(element, fmt::format("'{}' cannot have the limits {} to {}; give the range that "
                                       "it may use",
                                       stated.joint, lower, upper));
    }
    const auto warn = [&](const char* remark) {
      files_.context().warn(
          fmt::format("{}: the limits of '{}' {}", stated.where, stated.joint, remark));
    };
    if (stated.angular && upper - lower > 45) warn("look like degrees, but are read as radians");
    if (lower == 0 && upper == 0) warn("are 0 to 0, or are missing, so it cannot move");
  }

  void follow_mimic(Body& link) {
    const xml::Element& element = *joint_elements_.at(link.joint);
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
    if (!(std::abs(link.offset) + std::abs(link.multiplier) < meshes::largest_length)) {
      xml_.refuse(element, "its mimic's multiplier or offset is absurdly large");
    }
    for (std::size_t i = 0; i < result_.joints.size(); ++i) {
      if (result_.joints[i].own.joint != joint->name) continue;
      link.variable = static_cast<int>(i);
      StatedLimits& follower =
          result_.joints[i].followers.emplace_back(stated_limits(*model_->getJoint(link.joint)));
      follower.multiplier = link.multiplier;
      follower.offset = link.offset;
    }
  }

  ModelFiles& files_;
  xml::XmlFile xml_;
  std::shared_ptr<const urdf::ModelInterface> model_;
  std::map<std::string, const xml::Element*> link_elements_;
  std::map<std::string, const xml::Element*> joint_elements_;
  /// The joints under each link in the order of the file, which urdfdom forgets.
  std::map<std::string, std::vector<const urdf::Joint*>> below_;
  std::map<const urdf::Geometry*, ModelFiles::MeshName> meshes_;
  std::vector<std::string> only_visual_;
  Urdf result_;
};

}  // namespace

RobotModel Urdf::model() const {
  RobotModel whole{{}, {links}, std::vector(joints.size(), JointRole::idle)};
  std::vector<std::string> remarks;
  for (const FreeJoint& joint : joints) {
    whole.space.joints.push_back(joint.combined(false, {}, remarks));
    whole.rest.push_back(joint.rest());
  }
  return whole;
}

std::size_t Urdf::joint_named_by(Value entry) const {
  std::vector<std::string> names;
  for (const FreeJoint& joint : joints) {
    if (joint.own.joint == entry.key()) return names.size();
    names.push_back(joint.own.joint);
  }
  entry.refuse(
      fmt::format("not a joint that moves by itself; those are: {}", fmt::join(names, ", ")));
}

void Urdf::hold(Value table, RobotModel& model) const {
  constexpr double tolerance = 1e-4;
  for (const Value& entry : table.items()) {
    const std::size_t index = joint_named_by(entry);
    const StatedLimits& joint = joints[index].own;
    const double value = entry.real();
    if (value < joint.hard.lower - tolerance || value > joint.hard.upper + tolerance) {
      entry.refuse(fmt::format("{} is outside the limits, {} to {} {}", value, joint.hard.lower,
                               joint.hard.upper,
                               joint.angular ? "radians (not degrees)" : "metres"));
    }
    model.rest[index] = value;
    model.roles[index] = JointRole::held;
  }
}

Urdf read_urdf(const std::string& path, ModelFiles& files) {
  return UrdfReader(path, files).read();
}

}  // namespace vernier::models
