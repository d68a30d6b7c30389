#include "world/tool_arm.hpp"

#include <fmt/format.h>

#include "io/words.hpp"

namespace vernier::host {

ToolArm::ToolArm(const Assembly& links, const Space& space, const std::string& tool)
    : Arm(links, space) {
  for (std::size_t link = 0; link < links.bodies.size(); ++link) {
    if (!joints_moving(link).empty()) tool_ = link;
  }
  tool_ = link_named(tool);
}

std::size_t ToolArm::link_named(const std::string& name) const {
  if (name.empty()) return tool_;
  if (const auto link = find_link(name)) return *link;
  std::vector<std::string> names(links().size());
  std::ranges::transform(links(), names.begin(), &Body::name);
  throw Error(Status::invalid_query,
              fmt::format("the robot has no link '{}'{}", name, suggest(name, names)));
}

LinkPose ToolArm::named_pose(std::size_t link, StateView state) const {
  const Transform frame = pose(link, state);
  return {name_of(link), frame.translation, quaternion_of(frame)};
}

}  // namespace vernier::host
