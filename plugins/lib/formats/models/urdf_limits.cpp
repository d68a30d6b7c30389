#include "lib/formats/models/urdf_limits.hpp"

#include <fmt/format.h>

#include <numbers>
#include <optional>

namespace vernier::models {
namespace {

using kinematics::JointLimits;

/// Differences below this, in radians or metres, are the rounding of numbers in a file.
constexpr double rounding = 1e-3;

JointLimits in_force(const StatedLimits& stated, bool use_soft_limits) {
  JointLimits result = stated.hard;
  if (use_soft_limits) result.tighten(stated.soft);
  return result;
}

/// The fewest turns of a continuous joint after which its followers are back where they began.
std::optional<int> turns_in_period(const std::vector<StatedLimits>& followers, int most) {
  for (int turns = 1; turns <= most; ++turns) {
    const auto returns = [&](const StatedLimits& follower) {
      const double own_turns = turns * follower.multiplier;
      return std::abs(follower.angular ? std::remainder(own_turns, 1) : own_turns) < 1e-9;
    };
    if (std::ranges::all_of(followers, returns)) return turns;
  }
  return std::nullopt;
}

}  // namespace

double FreeJoint::rest() const {
  return own.hard.lower <= 0 && own.hard.upper >= 0 ? 0 : (own.hard.lower + own.hard.upper) / 2;
}

bool FreeJoint::has_narrower_soft_limits() const {
  return own.soft.lower > own.hard.lower + rounding || own.soft.upper < own.hard.upper - rounding;
}

Joint FreeJoint::combined(bool use_soft_limits, const JointLimits& configured,
                          std::vector<std::string>& remarks) const {
  JointLimits total = in_force(own, use_soft_limits);
  total.tighten(configured);
  if (total.lower > total.upper) {
    throw InputError(fmt::format("{}: the limits given for '{}' leave nothing of its range",
                                 own.where, own.joint));
  }
  for (const StatedLimits& follower : followers) {
    JointLimits both = total;
    both.tighten(
        in_force(follower, use_soft_limits).on_leader(follower.multiplier, follower.offset));
    total.velocity = both.velocity;
    if (both.lower < total.lower + rounding && both.upper > total.upper - rounding) continue;
    // Many grippers give a follower with a negative multiplier the limits of its leader.
    if (both.upper - both.lower < rounding) {
      remarks.push_back(
          fmt::format("{}: the limits of '{}' would not let '{}', which it mimics, "
                      "move at all, so they are ignored",
                      follower.where, follower.joint, own.joint));
      continue;
    }
    total = both;
    remarks.push_back(
        fmt::format("{}: the limits of '{}' keep '{}', which it mimics, between "
                    "{:.6g} and {:.6g}",
                    follower.where, follower.joint, own.joint, total.lower, total.upper));
  }

  Joint joint{own.joint, total.lower, total.upper};
  joint.angular = own.angular;
  joint.max_velocity = std::isfinite(total.velocity) ? total.velocity : 0;
  if (total.is_bounded()) return joint;

  constexpr int most_turns = 200;
  const std::optional<int> period = turns_in_period(followers, most_turns);
  joint.wraps = period.has_value();
  joint.upper = std::numbers::pi * period.value_or(most_turns);
  joint.lower = -joint.upper;
  if (!joint.wraps) {
    remarks.push_back(
        fmt::format("{}: the joints that mimic '{}' never repeat their pose, so it is "
                    "kept within {} turns of 0; robot.limits can give it a range",
                    own.where, own.joint, most_turns / 2));
  }
  return joint;
}

}  // namespace vernier::models
