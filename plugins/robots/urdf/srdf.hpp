// What an SRDF file adds to a URDF: groups, named states, and the links that may touch.
#pragma once

#include <map>
#include <set>

#include "lib/formats/models/allowed_collisions.hpp"
#include "lib/formats/models/urdf_file.hpp"
#include "lib/formats/xml/xml_file.hpp"

namespace vernier::models {

/// Faults throw InputError. Parts that are not asked for may name things that the URDF lacks.
class Srdf {
 public:
  /// The model gives the links and joints, and must outlive it.
  Srdf(const std::string& path, const RobotModel& robot, const ModelFiles& files);

  /// Their joints are in the URDF's order, and none is passive.
  std::vector<JointGroup> groups() const;
  bool is_passive(const std::string& joint) const { return passive_.contains(joint); }
  /// States of one name in several groups combine, and that of `group` has the last word.
  std::vector<NamedState> states(const JointList& planned, const std::string& group) const;
  VirtualJoint virtual_joint() const;
  /// The link that the only end effector is mounted on; empty if there is none, or several.
  std::string only_end_effector() const;

  /// Whether it lets any links touch.
  bool disables_collisions() const;
  /// Links are numbered as in the model.
  AllowedCollisionMatrix collision_matrix() const;
  /// The links of <disable_default_collisions>.
  std::vector<std::string> unchecked_links() const;

 private:
  /// Adds the links whose joints a group holds. `depth` counts it and the groups that led to it.
  void gather(const xml::Element& group, int depth, std::set<std::string>& groups_seen,
              std::set<const Body*>& links) const;
  void gather_chain(const xml::Element& chain, std::set<const Body*>& links) const;
  std::string tool_of(const xml::Element& group, const std::set<const Body*>& links) const;
  const xml::Element& find_group(const std::string& name, const xml::Element& user) const;
  const Body& find_link(const std::string& name, const xml::Element& user) const;
  std::optional<std::size_t> link_number(const std::string& name) const;

  xml::XmlFile xml_;
  const RobotModel& robot_;
  Files files_;
  Context context_;
  std::map<std::string, const xml::Element*> groups_;
  std::vector<const xml::Element*> end_effectors_;
  std::set<std::string> passive_;
};

}  // namespace vernier::models
