#include <fmt/format.h>

#include <numeric>
#include <vernier/plugin.hpp>

#include "robots/urdf/default_pairs.hpp"
#include "robots/urdf/srdf.hpp"

namespace vernier::models {
namespace {

std::vector<std::size_t> group_joints(Value group, const std::optional<Srdf>& srdf) {
  if (!srdf) group.refuse("groups come from an SRDF; give `srdf`, or leave `group` out");
  const std::vector<std::string> names = srdf->group_names();
  if (std::ranges::find(names, group.text()) == names.end()) {
    group.refuse(fmt::format("the SRDF has no group '{}'; it has: {}", group.text(),
                             fmt::join(names, ", ")));
  }
  return srdf->group(group.text());
}

NamePairs default_pairs(const Urdf& urdf, Value file, Context context) {
  NamePairs pairs = adjacent_pairs(urdf);
  for (const auto& [a, b] : pairs_that_mostly_touch(urdf, pairs)) {
    context.warn(
        fmt::format("{}: '{}' and '{}' touch in most poses, so they are not checked "
                    "against each other; an SRDF can settle which pairs are",
                    file.text(), a, b));
    pairs.emplace_back(a, b);
  }
  return pairs;
}

class UrdfRobot final : public Robot, public Geometry {
 public:
  static void describe(Description& about) {
    about.name = "urdf";
    about.summary = "An arm, or any tree of links, from a URDF and an optional SRDF";
    about.path("urdf", "The URDF file. Expand a xacro file first").required();
    about.path("srdf", "An SRDF file, for groups, named states and the links that may touch");
    about.text("group", "The SRDF group to plan for; without it, every joint that is not held");
    ModelFiles::declare(about);
    about.table("hold", "Joints that stay still, such as a gripper's")
        .real("*",
              "A joint's value. Outside the group, the default is 0, or the middle of limits "
              "that leave 0 out");
  }

  explicit UrdfRobot(const Setup& setup) {
    ModelFiles files(setup);
    Urdf urdf = read_urdf(setup["urdf"].text(), files);
    std::optional<Srdf> srdf;
    if (setup.has("srdf")) srdf.emplace(setup["srdf"].text(), urdf, files);

    std::vector<std::size_t> joints(urdf.joints.size());
    std::iota(joints.begin(), joints.end(), 0);
    if (setup.has("group")) joints = group_joints(setup["group"], srdf);
    if (setup.has("hold")) {
      for (const std::size_t held : urdf.hold(setup["hold"])) std::erase(joints, held);
    }
    if (joints.empty()) setup[setup.has("group") ? "group" : "urdf"].refuse("no joint can move");

    for (const std::size_t joint : joints) space_.joints.push_back(urdf.joints[joint].joint);
    assembly_.bodies = urdf.moved_by(joints);
    if (srdf) {
      space_.named_states = srdf->states(joints, setup.has("group") ? setup["group"].text() : "");
      assembly_.allowed = srdf->disabled_pairs();
    }
    if (assembly_.allowed.empty()) {
      assembly_.allowed = default_pairs(urdf, setup["urdf"], setup.context());
    }
  }

  const Space& space() const override { return space_; }
  const Assembly& assembly() const override { return assembly_; }

 private:
  Space space_;
  Assembly assembly_;
};

}  // namespace
}  // namespace vernier::models

VERNIER_PLUGIN(vernier::models::UrdfRobot)
