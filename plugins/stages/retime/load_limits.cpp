#include "stages/retime/load_limits.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vernier/kinematics.hpp>

namespace vernier::retime {
namespace {

void require_masses_and_efforts(const Assembly& links, const Setup& setup) {
  const Space space = setup.space();
  const Arm arm(links, space);
  std::vector<std::string> massless;
  std::vector<std::string> without_effort;
  bool has_mass = false;
  for (std::size_t i = 0; i < links.bodies.size(); ++i) {
    const Body& link = links.bodies[i];
    if (arm.joints_moving(i).empty()) continue;
    has_mass = has_mass || (link.inertia && link.inertia->mass > 0);
    // A link without a shape is only a frame.
    if (!link.inertia && !link.shapes.empty()) massless.push_back(link.name);
    if (link.variable >= 0 && link.joint == space.joints[link.variable].name && link.effort == 0)
      without_effort.push_back(link.joint);
  }
  const Value key = setup["effort_scale"];
  if (!massless.empty()) {
    key.refuse(fmt::format(
        "the URDF has no valid <inertial> for '{}'; give each link its mass, which may be 0",
        fmt::join(massless, "', '")));
  }
  if (!has_mass) key.refuse("no link that moves has a mass in the URDF");
  if (without_effort.empty()) return;
  const std::string fault =
      fmt::format("the URDF's <limit> gives no effort for '{}'", fmt::join(without_effort, "', '"));
  if (without_effort.size() == space.dimension()) key.refuse(fault);
  setup.context().warn(key.where() + ": " + fault + ", so that is not limited");
}

}  // namespace

void declare_load_limits(Parameters& keys) {
  keys.real("effort_scale",
            "The share of each joint's effort in the URDF to use, for the links' inertias, gravity "
            "and what is carried. Without it, effort is not limited")
      .above(0)
      .at_most(1);
  keys.real("gravity", "For `effort_scale`, in the frame of the robot's root link")
      .list(3)
      .between(-1e3, 1e3)
      .unit("m/s^2")
      .defaults_to("[0, 0, -9.81]");
  keys.real("max_tool_acceleration",
            "The greatest acceleration of the tool's origin, without gravity")
      .above(0)
      .unit("m/s^2");
}

void read_load_limits(const Setup& setup, TimingRules& rules) {
  const auto links = setup.robot().find<Geometry>();
  for (const auto& [key, value] : {std::pair("effort_scale", &rules.effort_scale),
                                   std::pair("max_tool_acceleration", &rules.tool_acceleration)}) {
    if (!setup.has(key)) continue;
    if (!links) setup[key].refuse("it needs a robot with links");
    *value = setup[key].real();
  }
  std::ranges::copy(setup["gravity"].reals(), rules.gravity.begin());
  if (setup.has("effort_scale")) require_masses_and_efforts(links->assembly(), setup);
}

void warn_of_massless_loads(Object map, std::set<std::string>& named, Context context) {
  const auto scene = map.find<ChangingScene>();
  if (!scene) return;
  for (const ObjectState& object : scene->changes(0).objects) {
    for (const Body& body : object.content.bodies) {
      if (!body.parent.empty() && !body.stands && !body.inertia && named.insert(body.name).second)
        context.warn("'" + body.name + "' is carried, but has no `mass`, so it adds no torque");
    }
  }
}

void require_holdable(const Path& path, const LoadCheck& loads, const Space& space,
                      bool only_ends) {
  constexpr double spacing = 0.005;
  const State rest(path.dimension);
  const auto require = [&](StateView state, Status status, const char* place) {
    const State holding = loads.dynamics().loads(state, rest, rest).holding;
    for (std::size_t j = 0; j < holding.size(); ++j) {
      if (std::abs(holding[j]) <= most_to_hold * loads.efforts()[j]) continue;
      throw Error(
          status,
          fmt::format(
              "the robot cannot hold still {}: '{}' would need {:.4g} {}, and may use {:.4g}",
              place, space.joints[j].name, std::abs(holding[j]),
              space.joints[j].angular ? "N m" : "N", loads.efforts()[j]));
    }
  };
  require(path.front(), Status::invalid_start, "at the start");
  require(path.back(), Status::invalid_goal, "at the goal");
  for (std::size_t i = 1; i < path.size() && !only_ends; ++i) {
    const int count =
        1 + static_cast<int>(std::min(space.distance(path[i - 1], path[i]) / spacing, 1e5));
    for (int k = 1; k <= count; ++k)
      require(interpolate(path[i - 1], path[i], 1.0 * k / count), Status::no_path,
              "on the way that was found");
  }
}

}  // namespace vernier::retime
