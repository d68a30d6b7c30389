#include "run/joining.hpp"

#include <algorithm>
#include <cmath>
#include <vernier/error.hpp>

namespace vernier::host {

void append_path(Path& whole, const Path& next) {
  if (whole.times.empty() != next.times.empty())
    throw Error(Status::invalid_path, "only a part of the path is timed");
  const auto is_near = [](double a, double b) { return std::abs(a - b) < 1e-9; };
  if (!whole.times.empty() &&
      !std::ranges::equal(std::span(whole.velocities).last(next.dimension),
                          std::span(next.velocities).first(next.dimension), is_near))
    throw Error(Status::invalid_path, "the velocity jumps where two parts of the path meet");
  const auto replace_last = [](std::vector<double>& rows, const std::vector<double>& more,
                               std::size_t width) {
    rows.resize(rows.size() - width);
    rows.insert(rows.end(), more.begin(), more.end());
  };
  replace_last(whole.values, next.values, next.dimension);
  if (whole.times.empty()) return;
  replace_last(whole.velocities, next.velocities, next.dimension);
  replace_last(whole.accelerations, next.accelerations, next.dimension);
  const double delay = whole.times.back();
  whole.times.pop_back();
  for (const double time : next.times) whole.times.push_back(delay + time);
}

void append_result(Result& whole, Result part) {
  const std::size_t first = whole.path.empty() ? 0 : whole.path.size() - 1;
  if (whole.path.empty()) {
    whole.path = std::move(part.path);
  } else {
    append_path(whole.path, part.path);
  }
  for (const Stretch& next : part.stretches) {
    Stretch* const last = whole.stretches.empty() ? nullptr : &whole.stretches.back();
    if (last != nullptr && last->kind == next.kind && last->end == first + next.begin) {
      last->end = first + next.end;
    } else {
      whole.stretches.push_back({next.kind, first + next.begin, first + next.end, next.speed});
    }
  }
  std::vector<StageResult>& stages = whole.stages;
  for (std::size_t i = 0; i < part.stages.size(); ++i) {
    // The first is the planner or the motion, which may differ from part to part.
    const bool is_known = i < stages.size() && (i == 0 || stages[i].name == part.stages[i].name);
    StageResult& sum = is_known ? stages[i] : stages.emplace_back(StageResult{part.stages[i].name});
    sum.time_s += part.stages[i].time_s;
    sum.length += part.stages[i].length;
  }
}

}  // namespace vernier::host
