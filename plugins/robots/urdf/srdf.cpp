#include "robots/urdf/srdf.hpp"

#include <fmt/core.h>

#include "common/text/text.hpp"

namespace vernier::models {

Srdf::Srdf(const std::string& path, const Urdf& urdf, const ModelFiles& files)
    : xml_(path, files.files(), files.context()), urdf_(urdf) {
  xml_.expect_robot();
  if (const Element* link = xml_.root().FirstChildElement("link")) {
    xml_.refuse(*link, "this is a URDF, not an SRDF");
  }
  files.files().check_limit("joints", static_cast<double>(group_names().size()), path,
                            files.context());
}

std::vector<std::string> Srdf::group_names() const {
  std::vector<std::string> names;
  for (const Element* group : children(xml_.root(), "group")) {
    names.push_back(attribute(*group, "name"));
  }
  return names;
}

const Element& Srdf::find_group(const std::string& name, const Element& user) const {
  for (const Element* group : children(xml_.root(), "group")) {
    if (attribute(*group, "name") == name) return *group;
  }
  xml_.refuse(user, fmt::format("there is no group '{}'", name));
}

const Body& Srdf::find_link(const std::string& name, const Element& user) const {
  const auto link = std::ranges::find(urdf_.links, name, &Body::name);
  if (link == urdf_.links.end()) xml_.refuse(user, fmt::format("the URDF has no link '{}'", name));
  return *link;
}

void Srdf::gather(const Element& group, std::set<std::string>& groups_seen,
                  std::set<const Body*>& links) const {
  if (!groups_seen.insert(attribute(group, "name")).second) return;
  for (const Element* item : children(group)) {
    const std::string_view kind = item->Name();
    const std::string name = attribute(*item, "name");
    if (kind == "group") {
      gather(find_group(name, *item), groups_seen, links);
    } else if (kind == "link") {
      links.insert(&find_link(name, *item));
    } else if (kind == "chain") {
      const Body* const base = &find_link(attribute(*item, "base_link"), *item);
      const Body* link = &find_link(attribute(*item, "tip_link"), *item);
      for (; link != base; link = &find_link(link->parent, *item)) {
        if (link->parent.empty()) xml_.refuse(*item, "the chain's tip is not below its base");
        links.insert(link);
      }
    } else if (kind == "joint") {
      const auto link = std::ranges::find(urdf_.links, name, &Body::joint);
      if (link != urdf_.links.end()) {
        links.insert(&*link);
      } else if (std::ranges::none_of(children(xml_.root(), "virtual_joint"), [&](auto* joint) {
                   return attribute(*joint, "name") == name && attribute(*joint, "type") == "fixed";
                 })) {
        xml_.refuse(*item, fmt::format("the URDF has no joint '{}', and a virtual joint that moves "
                                       "cannot be planned for",
                                       name));
      }
    } else if (kind != "passive_joint") {
      xml_.refuse(*item, fmt::format("a group cannot hold <{}>", kind));
    }
  }
}

std::vector<std::size_t> Srdf::group(const std::string& name) const {
  std::set<std::string> groups_seen;
  std::set<const Body*> links;
  gather(find_group(name, xml_.root()), groups_seen, links);
  std::set<std::string> passive;
  for (const Element* joint : children(xml_.root(), "passive_joint")) {
    passive.insert(attribute(*joint, "name"));
  }
  std::vector<std::size_t> joints;
  for (const Body* link : links) {
    const auto joint = urdf_.find_joint(link->joint);
    if (joint && !passive.contains(link->joint)) joints.push_back(*joint);
  }
  return joints;
}

std::vector<NamedState> Srdf::states(const std::vector<std::size_t>& joints,
                                     const std::string& group) const {
  std::map<std::string, std::map<std::string, const Element*>> given;
  for (const Element* state : children(xml_.root(), "group_state")) {
    for (const Element* joint : children(*state, "joint")) {
      const Element*& entry = given[attribute(*state, "name")][attribute(*joint, "name")];
      if (entry == nullptr || attribute(*state, "group") == group) entry = joint;
    }
  }
  std::vector<NamedState> states;
  for (const auto& [name, values] : given) {
    State state;
    for (const std::size_t joint : joints) {
      const auto entry = values.find(urdf_.joints[joint].joint.name);
      if (entry == values.end()) break;
      const std::string written = attribute(*entry->second, "value");
      const auto value = text::parse<double>(text::trim(written));
      if (!value || !std::isfinite(*value)) {
        xml_.refuse(*entry->second, fmt::format("the value '{}' is not a number", written));
      }
      state.push_back(*value);
    }
    if (state.size() == joints.size()) states.push_back({name, state});
  }
  return states;
}

NamePairs Srdf::disabled_pairs() const {
  std::set<std::pair<std::string, std::string>> pairs;
  const auto pair_of = [&](const Element& element) -> std::pair<std::string, std::string> {
    const std::string first = attribute(element, "link1");
    const std::string second = attribute(element, "link2");
    if (first.empty() || second.empty()) xml_.refuse(element, "it needs link1 and link2");
    return std::minmax(first, second);
  };
  for (const Element* element : children(xml_.root(), "disable_default_collisions")) {
    const Body& link = find_link(attribute(*element, "link"), *element);
    for (const Body& other : urdf_.links) pairs.insert(std::minmax(link.name, other.name));
  }
  for (const Element* element : children(xml_.root(), "enable_collisions")) {
    pairs.erase(pair_of(*element));
  }
  for (const Element* element : children(xml_.root(), "disable_collisions")) {
    pairs.insert(pair_of(*element));
  }
  return {pairs.begin(), pairs.end()};
}

}  // namespace vernier::models
