#include "verify/venues.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace vernier::host {
namespace {

/// Says whether a plugin of this kind can serve in more than one kind of world.
bool serves_any_world(const Plugin& plugin) {
  if (plugin.kind == "planner") return plugin.offers(VERNIER_PLANNER_ID);
  return plugin.kind == "stage" || plugin.kind == "checker" || plugin.kind == "motion" ||
         plugin.kind == "job";
}

}  // namespace

const char* describe(Venue venue) {
  constexpr std::array words{"", "on a map of cells", "with an arm in a scene",
                             "with a car on a map of cells", "in the config's own world"};
  return words.at(static_cast<std::size_t>(venue));
}

const char* why_not_in(Venue venue, const Plugin& plugin) {
  if (!serves_any_world(plugin)) {
    const bool is_for_arms = plugin.kind == "ik" || plugin.has(VERNIER_NEEDS_SCENE) ||
                             plugin.offers(VERNIER_GEOMETRY_ID);
    return venue == (is_for_arms ? Venue::arm : Venue::grid) ? nullptr : "it is of another kind";
  }
  if (venue == Venue::arm)
    return plugin.has(VERNIER_NEEDS_GRID) ? "it needs a map of cells" : nullptr;
  if (plugin.has(VERNIER_NEEDS_SCENE)) return "it needs a scene";
  if (venue == Venue::grid) return nullptr;
  if (plugin.kind == "motion" || plugin.kind == "job") return "there is no sample for its kind";
  return plugin.has(VERNIER_CLAIMS_VEHICLES | VERNIER_CLAIMS_STEERING)
             ? nullptr
             : "it claims neither vehicles nor steering";
}

std::vector<std::string> untried_of(const Plugin& plugin) {
  std::vector<std::string> untried;
  for (const Venue venue : {Venue::grid, Venue::arm, Venue::vehicle}) {
    const char* const cause = serves_any_world(plugin) ? why_not_in(venue, plugin) : nullptr;
    if (cause != nullptr) untried.push_back(fmt::format("{}, since {}", describe(venue), cause));
  }
  // Beside the main interfaces, these have checks, or are used by those of a pipeline.
  constexpr std::array<std::string_view, 12> tried{
      VERNIER_GOAL_SET_PLANNER_ID, VERNIER_GRID_EDITOR_ID,    VERNIER_SCREEN_ID,
      VERNIER_TUBE_CHECKER_ID,     VERNIER_DISTANCES_ID,      VERNIER_STEERING_ID,
      VERNIER_RATE_LIMITS_ID,      VERNIER_LIMITER_ID,        VERNIER_VEHICLE_ID,
      VERNIER_ARTICULATED_ID,      VERNIER_PLANNING_SCENE_ID, VERNIER_GOAL_SAMPLER_ID};
  for (const char* const* id = plugin.raw->interfaces; *id != nullptr; ++id) {
    const auto is_this = [&](const auto& each) { return each.second == std::string_view(*id); };
    const bool is_main = std::ranges::any_of(main_interfaces, is_this) && plugin.kind != "query";
    if (!is_main && std::ranges::count(tried, *id) == 0)
      untried.push_back(fmt::format("its interface {}", *id));
  }
  return untried;
}

}  // namespace vernier::host
