#include "robots/urdf/srdf.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lib/formats/xml/xml_schema.hpp"
#include "text/text.hpp"

namespace vernier::models {
namespace {

constexpr auto srdf_elements = std::to_array<xml::KnownElement>({
    {"", "robot", "name"},
    {"robot", "link_sphere_approximation", "*"},
    {"robot", "group", "name", true},
    {"group", "link joint group passive_joint", "name", true},
    {"group", "chain", "base_link tip_link", true},
    {"robot", "group_state", "name group", true},
    {"group_state", "joint", "name value", true},
    {"robot", "virtual_joint", "name type parent_frame child_link"},
    {"robot", "passive_joint", "name", true},
    {"robot", "end_effector", "name group parent_link parent_group", true},
    {"robot", "disable_default_collisions", "link reason", true},
    {"robot", "disable_collisions enable_collisions", "link1 link2 reason", true},
});

/// srdfdom trims every name.
std::string word(const xml::Element& element, const char* name) {
  return std::string(text::trimmed(xml::attribute(element, name)));
}

}  // namespace

Srdf::Srdf(const std::string& path, const RobotModel& robot, const ModelFiles& files)
    : xml_(files.robot_description(path)),
      robot_(robot),
      files_(files.files()),
      context_(files.context()) {
  if (const xml::Element* link = xml_.root().FirstChildElement("link")) {
    xml_.refuse(*link, "this is a URDF, not an SRDF");
  }
  for (const xml::Element* group : xml::children(xml_.root(), "group"))
    groups_.emplace(word(*group, "name"), group);
  end_effectors_ = xml::children(xml_.root(), "end_effector");
  xml::warn_of_unknown_parts(xml_, srdf_elements, context_);
  for (const xml::Element* joint : xml::children(xml_.root(), "passive_joint")) {
    passive_.insert(word(*joint, "name"));
  }
}

const xml::Element& Srdf::find_group(const std::string& name, const xml::Element& user) const {
  if (const auto group = groups_.find(name); group != groups_.end()) return *group->second;
  xml_.refuse(user, fmt::format("there is no group '{}'", name));
}

std::optional<std::size_t> Srdf::link_number(const std::string& name) const {
  const std::vector<Body>& links = robot_.links.bodies;
  const auto link = std::ranges::find(links, name, &Body::name);
  if (link == links.end()) return std::nullopt;
  return link - links.begin();
}

const Body& Srdf::find_link(const std::string& name, const xml::Element& user) const {
  const auto number = link_number(name);
  if (!number) xml_.refuse(user, fmt::format("the URDF has no link '{}'", name));
  return robot_.links.bodies[*number];
}

// A chain may climb from its base to a link that carries both ends, and descend from there to its
// tip. So it holds the links that lead from the root to one end but not to the other.
void Srdf::gather_chain(const xml::Element& chain, std::set<const Body*>& links) const {
  std::set<const Body*> between;
  for (const char* end : {"base_link", "tip_link"}) {
    const Body* link = &find_link(word(chain, end), chain);
    for (; !link->parent.empty(); link = &find_link(link->parent, chain)) {
      if (!between.insert(link).second) between.erase(link);
    }
  }
  links.merge(between);
}

void Srdf::gather(const xml::Element& group, int depth, std::set<std::string>& groups_seen,
                  std::set<const Body*>& links) const {
  if (!groups_seen.insert(word(group, "name")).second) return;
  files_.check_limit("nesting", depth, xml_.where(group), context_);
  for (const xml::Element* item : xml::children(group)) {
    const std::string_view kind = item->Name();
    const std::string name = word(*item, "name");
    if (kind == "group") {
      gather(find_group(name, *item), depth + 1, groups_seen, links);
    } else if (kind == "link") {
      links.insert(&find_link(name, *item));
    } else if (kind == "chain") {
      gather_chain(*item, links);
    } else if (kind == "joint") {
      const auto link = std::ranges::find(robot_.links.bodies, name, &Body::joint);
      if (link != robot_.links.bodies.end()) {
        links.insert(&*link);
      } else if (std::ranges::none_of(xml::children(xml_.root(), "virtual_joint"),
                                      [&](auto* joint) {
                                        return word(*joint, "name") == name &&
                                               text::lower_case(word(*joint, "type")) == "fixed";
                                      })) {
        xml_.refuse(*item, fmt::format("the URDF has no joint '{}', and a virtual joint that moves "
                                       "cannot be planned for",
                                       name));
      }
    }
  }
}

// As in MoveIt, an end effector stands for the link that it is mounted on.
std::string Srdf::tool_of(const xml::Element& group, const std::set<const Body*>& links) const {
  const std::string name = word(group, "name");
  std::string tool;
  for (const xml::Element* effector : end_effectors_) {
    const std::string mount = word(*effector, "parent_link");
    if (!link_number(mount)) continue;
    if (word(*effector, "parent_group") == name) return mount;
    if (tool.empty() && links.contains(&find_link(mount, *effector))) tool = mount;
  }
  // The links are elements of one array, so the set has them in the model's order.
  return tool.empty() && !links.empty() ? (*links.rbegin())->name : tool;
}

std::string Srdf::only_end_effector() const {
  const std::string mount =
      end_effectors_.size() == 1 ? word(*end_effectors_.front(), "parent_link") : "";
  return link_number(mount) ? mount : "";
}

std::vector<JointGroup> Srdf::groups() const {
  std::vector<JointGroup> groups;
  for (const xml::Element* element : xml::children(xml_.root(), "group")) {
    JointGroup& group = groups.emplace_back(JointGroup{word(*element, "name")});
    std::set<std::string> groups_seen;
    std::set<const Body*> links;
    try {
      gather(*element, 1, groups_seen, links);
      group.tool = tool_of(*element, links);
    } catch (const InputError& error) {
      group.fault = error.what();
    }
    for (const Body* link : links) {
      const auto joint = robot_.find_joint(link->joint);
      if (joint && !is_passive(link->joint)) group.joints.push_back(*joint);
    }
  }
  return groups;
}

std::vector<NamedState> Srdf::states(const JointList& planned, const std::string& group) const {
  std::map<std::string, State> by_name;
  for (const xml::Element* element : xml::children(xml_.root(), "group_state")) {
    State& state =
        by_name.try_emplace(word(*element, "name"), robot_.space.dimension(), NAN).first->second;
    for (const xml::Element* entry : xml::children(*element, "joint")) {
      const auto joint = robot_.find_joint(word(*entry, "name"));
      if (!joint || (!std::isnan(state[*joint]) && word(*element, "group") != group)) continue;
      const auto value = text::parse<double>(word(*entry, "value"));
      if (value && std::isfinite(*value)) {
        state[*joint] = *value;
      } else if (std::ranges::find(planned, *joint) != planned.end()) {
        xml_.refuse(*entry, fmt::format("the value '{}' is not a number", word(*entry, "value")));
      }
    }
  }
  std::vector<NamedState> states;
  states.reserve(by_name.size());
  for (auto& [name, state] : by_name) states.push_back({name, std::move(state)});
  return states;
}

VirtualJoint Srdf::virtual_joint() const {
  const std::string& root = robot_.links.bodies.front().name;
  for (const xml::Element* joint : xml::children(xml_.root(), "virtual_joint")) {
    const std::string type = text::lower_case(word(*joint, "type"));
    if (word(*joint, "child_link") != root) {
      context_.warn(
          fmt::format("{}: this virtual joint is ignored, as in MoveIt, because its "
                      "child_link is not the root link, '{}'",
                      xml_.where(*joint), root));
      continue;
    }
    const bool moves = type == "planar" || type == "floating";
    if (!moves && type != "fixed") {
      context_.warn(fmt::format("{}: the type '{}' is not known, and is taken as fixed",
                                xml_.where(*joint), type));
    }
    return {word(*joint, "name"), word(*joint, "parent_frame"), moves ? type : "fixed"};
  }
  return {};
}

bool Srdf::disables_collisions() const {
  return xml_.root().FirstChildElement("disable_collisions") != nullptr ||
         !unchecked_links().empty();
}

std::vector<std::string> Srdf::unchecked_links() const {
  std::vector<std::string> links;
  for (const xml::Element* element : xml::children(xml_.root(), "disable_default_collisions")) {
    if (link_number(word(*element, "link"))) links.push_back(word(*element, "link"));
  }
  return links;
}

AllowedCollisionMatrix Srdf::collision_matrix() const {
  std::set<std::string> unknown;
  const auto link_in = [&](const xml::Element& element, const char* key) {
    if (word(element, key).empty()) xml_.refuse(element, fmt::format("it needs {}", key));
    const auto number = link_number(word(element, key));
    if (!number) unknown.insert(word(element, key));
    return number;
  };

  AllowedCollisionMatrix matrix;
  for (const xml::Element* element : xml::children(xml_.root(), "disable_default_collisions")) {
    if (const auto link = link_in(*element, "link")) matrix.set_default(*link, true);
  }
  // MoveIt reads them in this order, wherever they stand in the file.
  for (const bool allowed : {false, true}) {
    for (const xml::Element* element :
         xml::children(xml_.root(), allowed ? "disable_collisions" : "enable_collisions")) {
      const auto first = link_in(*element, "link1");
      const auto second = link_in(*element, "link2");
      if (first && second) matrix.set_entry(*first, *second, allowed);
    }
  }
  if (!unknown.empty()) {
    context_.warn(
        fmt::format("{}: the URDF has no link named {}, so those collision entries are "
                    "ignored; an object that may be touched goes in map.allow",
                    xml_.path(), fmt::join(unknown, ", ")));
  }
  return matrix;
}

}  // namespace vernier::models
