// The limits on the joints' efforts and on the tool's acceleration, from the stage's keys.
#pragma once

#include <set>
#include <vernier/description.hpp>
#include <vernier/load_check.hpp>

namespace vernier::retime {

/// Loads are only sampled, and may peak in between. So each part of the work leaves some room for
/// the next. These are the shares of a limit that holding still may take, that a timing aims for,
/// and, as a share of speed, that the finished states may reach.
inline constexpr double most_to_hold = 0.997;
inline constexpr double most_to_fit = 0.9985;
inline constexpr double most_when_sampled = 0.9997;

void declare_load_limits(Parameters& keys);
/// Fills in the rules on loads. Throws InputError if the robot lacks what they need.
void read_load_limits(const Setup& setup, TimingRules& rules);

/// Warns of each carried object that has no mass and is not yet in `named`, and adds it there.
void warn_of_massless_loads(Object map, std::set<std::string>& named, Context context);

/// Throws Error, naming the joint, if the robot could not hold still at some point of a path.
void require_holdable(const Path& path, const LoadCheck& loads, const Space& space, bool only_ends);

}  // namespace vernier::retime
