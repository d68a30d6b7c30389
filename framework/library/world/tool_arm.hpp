// An arm whose links are looked up by name, and of which one is the tool.
#pragma once

#include <vernier/host/query.hpp>
#include <vernier/kinematics.hpp>

namespace vernier::host {

class ToolArm : public Arm {
 public:
  /// `tool` is a link's name, or empty for the last link that moves. Throws `invalid_query`.
  ToolArm(const Assembly& links, const Space& space, const std::string& tool);

  std::size_t tool() const { return tool_; }
  /// Returns the tool for an empty name. Throws `invalid_query` for an unknown name.
  std::size_t link_named(const std::string& name) const;
  LinkPose named_pose(std::size_t link, StateView state) const;

 private:
  std::size_t tool_ = 0;
};

}  // namespace vernier::host
