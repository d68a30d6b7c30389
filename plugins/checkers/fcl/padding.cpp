#include "checkers/fcl/padding.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace vernier::collision {
namespace {

/// The links with a shape that no planned joint moves.
std::vector<std::string> fixed_links(const Assembly& robot) {
  std::set<std::string> still{""};
  std::vector<std::string> with_shapes;
  for (const Body& link : robot.bodies) {
    if (link.variable >= 0 || !still.contains(link.parent)) continue;
    still.insert(link.name);
    if (!link.shapes.empty()) with_shapes.push_back(link.name);
  }
  return with_shapes;
}

}  // namespace

void Padding::declare(Parameters& parameters) {
  parameters.real("padding", 0, "The distance to keep between the moving links and the obstacles")
      .at_least(0)
      .unit("m");
  parameters
      .table("link_padding", "Padding for single links, in place of `padding` and the scene's")
      .real("*", "For a link and what it carries")
      .at_least(0)
      .unit("m");
  parameters
      .real("self_padding", 0, "The distance to keep between links that may not touch each other")
      .at_least(0)
      .unit("m");
  parameters
      .text("scenery",
            "Links that never move and are padded as obstacles, such as a table in the URDF")
      .list();
}

Padding Padding::read(const Setup& setup, const Assembly& robot, bool scene_is_empty) {
  const auto is_link = [&](const std::string& name) {
    return std::ranges::count(robot.bodies, name, &Body::name) > 0;
  };
  const std::string where = setup.parameters().where();
  Padding padding{.standard = setup["padding"].real(), .self = setup["self_padding"].real()};
  for (const auto& [link, distance] : robot.link_padding) {
    padding.links[link] = std::max(distance, padding.standard);
    if (!is_link(link)) {
      setup.context().warn(
          fmt::format("the scene pads '{}', which is not a link of the robot", link));
    }
  }
  if (setup.has("link_padding")) {
    for (const Value& entry : setup["link_padding"].items()) {
      if (!is_link(entry.key())) entry.refuse("the robot has no such link");
      padding.links[entry.key()] = entry.real();
    }
  }

  const std::vector<std::string> fixed = fixed_links(robot);
  if (setup.has("scenery")) {
    for (const Value& link : setup["scenery"].items()) {
      padding.scenery.insert(link.text());
      if (std::ranges::count(fixed, link.text()) > 0) continue;
      setup["scenery"].refuse(
          fmt::format("'{}' is not a link with a shape that never moves; those are: {}",
                      link.text(), fmt::join(fixed, ", ")));
    }
  } else if ((padding.standard > 0 || setup.has("link_padding")) && !fixed.empty() &&
             (fixed.size() > 1 || scene_is_empty)) {
    setup.context().warn(
        fmt::format("{}: no padding is kept from the URDF's own fixed links ({}); "
                    "list those that are scenery in checker.scenery, or set it to []",
                    where, fmt::join(fixed, ", ")));
  }
  return padding;
}

}  // namespace vernier::collision
