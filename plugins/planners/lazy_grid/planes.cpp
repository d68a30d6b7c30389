#include "planners/lazy_grid/planes.hpp"

namespace vernier::lazy_grid {
namespace {

void enable(Axis& axis, std::int32_t plane) {
  const auto place = std::ranges::lower_bound(axis.enabled, plane);
  if (place == axis.enabled.end() || *place != plane) axis.enabled.insert(place, plane);
}

std::int32_t plane_from(const Axis& axis, double value) {
  const auto plane = std::ranges::lower_bound(axis.values, value) - axis.values.begin();
  return std::min(static_cast<std::int32_t>(plane), axis.size() - 1);
}

/// Returns the weighted gap and the index of the plane that is farthest from any enabled plane.
std::pair<double, std::int32_t> loneliest(const Axis& axis) {
  std::pair<double, std::int32_t> best{-1, -1};
  std::size_t next = 0;
  for (std::int32_t plane = 0; plane < axis.size(); ++plane) {
    const std::size_t count = axis.enabled.size();
    if (next < count && axis.enabled[next] == plane) {
      ++next;
      continue;
    }
    const double gap =
        std::min(std::abs(axis.change(plane, axis.enabled[next % count])),
                 std::abs(axis.change(plane, axis.enabled[(next + count - 1) % count])));
    if (axis.weight * gap > best.first) best = {axis.weight * gap, plane};
  }
  return best;
}

}  // namespace

double Axis::change(std::int32_t from, std::int32_t to) const {
  const double direct = values[to] - values[from];
  return turn == 0 ? direct : direct - turn * std::round(direct / turn);
}

std::int32_t Axis::steps(std::int32_t from, std::int32_t to) const {
  if (change(from, to) * (to - from) >= 0) return to - from;
  return to - from + (to < from ? size() : -size());
}

Planes::Planes(const Problem& problem, std::size_t count) {
  constexpr std::size_t major_joints = 3;
  constexpr int first_planes = 6;
  for (std::size_t j = 0; j < problem.start.size(); ++j) {
    const Joint& joint = problem.space.joints[j];
    const double range = joint.upper - joint.lower;
    const double from = problem.start[j];
    const double to = problem.goal[j];
    const double lower = joint.wraps ? (from + to - range) / 2 : joint.lower;
    Axis& axis = axes.emplace_back(Axis{{from, to}, {}, joint.wraps ? range : 0, joint.weight});
    const double spacing = range / static_cast<double>(joint.wraps ? count : count - 1);
    for (std::size_t i = 0; i < count; ++i) {
      const double value = lower + spacing * static_cast<double>(i);
      axis.values.push_back(joint.wraps ? value : std::min(value, joint.upper));
    }
    std::ranges::sort(axis.values);
    axis.values.erase(std::ranges::unique(axis.values).begin(), axis.values.end());

    start.push_back(plane_from(axis, from));
    goal.push_back(plane_from(axis, to));
    enable(axis, start.back());
    enable(axis, goal.back());
    for (int i = 0; j < major_joints && i < first_planes; ++i) {
      if (const std::int32_t plane = loneliest(axis).second; plane >= 0) enable(axis, plane);
    }
  }
}

bool Planes::refine() {
  std::pair<double, std::int32_t> best{-1, -1};
  Axis* chosen = nullptr;
  for (Axis& axis : axes) {
    if (const auto candidate = loneliest(axis); candidate.first > best.first) {
      best = candidate;
      chosen = &axis;
    }
  }
  if (chosen != nullptr) enable(*chosen, best.second);
  return chosen != nullptr;
}

void Planes::append_state(CoordinateView node, std::vector<double>& values) const {
  for (std::size_t j = 0; j < axes.size(); ++j) values.push_back(axes[j].values[node[j]]);
}

std::int32_t Planes::steps(CoordinateView from, CoordinateView to) const {
  std::int32_t most = 0;
  for (std::size_t j = 0; j < axes.size(); ++j) {
    most = std::max(most, std::abs(axes[j].steps(from[j], to[j])));
  }
  return most;
}

void Planes::covered(CoordinateView from, CoordinateView to, std::int32_t step,
                     Coordinates& node) const {
  const double fraction = static_cast<double>(step) / steps(from, to);
  node.resize(axes.size());
  for (std::size_t j = 0; j < axes.size(); ++j) {
    const Axis& axis = axes[j];
    const auto moved =
        static_cast<std::int32_t>(std::lround(fraction * axis.steps(from[j], to[j])));
    node[j] = (from[j] + moved + axis.size()) % axis.size();
  }
}

}  // namespace vernier::lazy_grid
