#include "run/last_end.hpp"

#include "io/words.hpp"
#include "world/endpoints.hpp"

namespace vernier::host {

const Query& LastEnd::with_start(const Query& query) {
  // The last end must not undo what is held from now on.
  if (auto* by_name = std::get_if<JointValues>(&end_)) {
    std::erase_if(*by_name,
                  [&](const auto& each) { return find_value(query.hold, each.first).has_value(); });
  }
  if (!is_absent(query.start)) return query;
  completed_ = query;
  completed_.start = end_;
  return completed_;
}

void LastEnd::note(const Query& query, const Result& result) {
  if (!result.solved() || result.path.empty()) return;
  const StateView end = result.path.back();
  const auto* by_name = std::get_if<JointValues>(&query.start);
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
