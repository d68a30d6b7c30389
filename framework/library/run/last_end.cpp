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
  if (result.solved() && !result.path.empty()) note_path(query.start, result);
  // The last end must not undo what is held from now on.
  if (auto* by_name = std::get_if<JointValues>(&end_); by_name != nullptr && has_made_changes) {
    std::erase_if(*by_name,
                  [&](const auto& each) { return find_value(query.hold, each.first).has_value(); });
  }
}

void LastEnd::note_path(const Endpoint& start, const Result& result) {
  const StateView end = result.path.back();
  const auto* by_name = std::get_if<JointValues>(&start);
  if (by_name == nullptr || result.joints.size() != end.size()) {
    end_ = State(end.begin(), end.end());
    return;
  }
  // A start by name may also have set joints that were not planned for, and those stay.
  JointValues joints = *by_name;
  for (std::size_t i = 0; i < end.size(); ++i) {
    if (!joints.contains(result.joints[i])) {
      std::erase_if(joints, [&](const auto& each) {
        return lower_case(each.first) == lower_case(result.joints[i]);
      });
    }
    joints[result.joints[i]] = end[i];
  }
  end_ = std::move(joints);
}

}  // namespace vernier::host
