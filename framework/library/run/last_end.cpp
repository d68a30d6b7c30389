#include "run/last_end.hpp"

#include "io/words.hpp"
#include "world/endpoints.hpp"

namespace vernier::host {

std::optional<Query> LastEnd::with_start(const Query& query) const {
  if (!is_absent(query.start)) return std::nullopt;
  Query completed = query;
  completed.start = end_;
  return completed;
}

void LastEnd::note(const Query& query, const Result& result, bool has_made_changes) {
  if (result.solved() && !result.path.empty())
    end_ = moved_to(query.start, result.joints, result.path.back());
  if (!has_made_changes) return;
  forget_held(end_, query.hold);
  for (const Query& step : query.steps) forget_held(end_, step.hold);
}

void forget_held(Endpoint& start, const JointValues& hold) {
  if (auto* by_name = std::get_if<JointValues>(&start))
    std::erase_if(*by_name,
                  [&](const auto& each) { return find_value(hold, each.first).has_value(); });
}

Endpoint moved_to(const Endpoint& start, const std::vector<std::string>& names, StateView end) {
  const auto* by_name = std::get_if<JointValues>(&start);
  if (by_name == nullptr || names.size() != end.size()) return to_state(end);
  // A start by name may also have set joints that were not planned for, and those stay.
  JointValues joints = *by_name;
  for (std::size_t i = 0; i < end.size(); ++i) {
    if (!joints.contains(names[i])) {
      std::erase_if(
          joints, [&](const auto& each) { return lower_case(each.first) == lower_case(names[i]); });
    }
    joints[names[i]] = end[i];
  }
  return joints;
}

}  // namespace vernier::host
