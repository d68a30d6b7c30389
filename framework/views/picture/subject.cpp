#include "picture/subject.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/escape.hpp"
#include "text/status_names.hpp"

namespace vernier::host {

std::string Subject::title() const {
  if (answers.empty()) return "no queries";
  const Result& last = answers.back().result;
  // A job's other motions are not its planner's work.
  const auto planned = std::ranges::find_if(
      answers, [](const Answer& each) { return !each.query.linear && each.query.motion.empty(); });
  if (count > 1)
    return fmt::format("{}: {} of {} solved",
                       (planned != answers.end() ? planned->result : last).planner, solved, count);
  return fmt::format("{}: {}", last.planner, text::name_of(last.status));
}

std::string Subject::subtitle() const {
  if (answers.size() < count) return fmt::format("the last {} queries are shown", answers.size());
  if (count != 1) return "";
  const Result& result = answers.back().result;
  if (!result.solved()) return result.message;
  const std::size_t steps = result.steps.size();
  return (steps > 1 ? fmt::format("{} steps, ", steps) : "") +
         fmt::format("length {}, cost {}, {} waypoints", text::spell_number(result.length),
                     text::spell_number(result.cost), result.path.size());
}

Path rejected_path(const Result& result, const ShownWorld& world,
                   std::optional<State>& blocked_at) {
  const Path& path = result.rejected_path;
  const auto is_sensible = [](double value) { return std::abs(value) < 1e15; };
  if (path.size() < 2 || path.dimension != world.space.dimension() ||
      !std::ranges::all_of(path.values, is_sensible))
    return {};
  // The host never asks a checker about states far outside the limits.
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (world.space.joint_past_limit(path[i]) != nullptr) return path;
  }
  if (const auto contact = world.find_contact(path)) {
    const std::size_t motion = std::min(contact->segment, path.size() - 2);
    blocked_at = interpolate(path[motion], path[motion + 1], contact->fraction);
  }
  return path;
}

}  // namespace vernier::host
