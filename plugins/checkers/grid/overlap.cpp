#include "checkers/grid/overlap.hpp"

#include <utility>

#include "lib/geometry/plane/outline.hpp"

namespace vernier::grid_checker {
namespace {

std::optional<Footprint> core_at(StateView start, const Chassis& chassis,
                                 const ClearanceMap& clearance) {
  const std::vector<Point>& body = chassis.body.empty() ? chassis.footprint : chassis.body;
  const auto shrunk_by = [&](double depth) -> std::optional<Footprint> {
    auto corners = plane::grown(body, -depth);
    if (!corners) return std::nullopt;
    return Footprint(std::move(*corners), !chassis.holonomic, clearance);
  };
  const double cell = std::min(clearance.frame().step_x, clearance.frame().step_y);
  const double deepest = plane::widest_circle(body).radius / 2;
  for (int step = 0; step <= 32; ++step) {
    const double depth = deepest * step / 32;
    auto core = shrunk_by(depth);
    if (!core) break;
    if (core->touched_cell(start)) continue;
    // A vehicle that lies along a wall must swing its tail a little to leave.
    auto roomier = step > 0 ? shrunk_by(depth + cell / 2) : std::nullopt;
    return roomier ? roomier : core;
  }
  return std::nullopt;
}

std::vector<Footprint> footprints_past_overlap(StateView start, const Chassis& chassis,
                                               const ClearanceMap& clearance) {
  std::optional<Footprint> core = core_at(start, chassis, clearance);
  if (!core) return {};
  const Frame& frame = clearance.frame();
  Footprint whole(chassis.footprint, !chassis.holonomic, clearance);
  const double reach = plane::circumscribed_radius(chassis.footprint);
  std::vector<Cell> ring;
  bool is_over_edge = false;
  while (const std::optional<Cell> touched = whole.touched_cell(start)) {
    if (frame.contains(*touched)) {
      whole.excuse(ring.emplace_back(*touched));
    } else {
      if (std::exchange(is_over_edge, true)) return {};
      whole.excuse_edge_near(to_point(start), 1.5 * reach + 2 * (frame.step_x + frame.step_y));
    }
  }
  // A vehicle that lies along a wall passes over some more of it as it leaves.
  for (int i = 0; i * std::max(frame.step_x, frame.step_y) < reach / 2; ++i) {
    for (const Cell cell : std::exchange(ring, {})) {
      for (int k = 0; k < 9; ++k) {
        const Cell next{cell.x + k % 3 - 1, cell.y + k / 3 - 1};
        if (frame.contains(next) && clearance.is_solid(next) && whole.excuse(next))
          ring.push_back(next);
      }
    }
  }
  return {std::move(whole), std::move(*core)};
}

}  // namespace

bool Overlap::excuse(StateView start, bool is_free, const Chassis& chassis,
                     const ClearanceMap& clearance) {
  forget();
  if (!is_free) past_overlap_ = footprints_past_overlap(start, chassis, clearance);
  if (!chassis.body.empty()) {
    past_padding_ = std::vector(past_overlap_);
    if (past_padding_.empty())
      past_padding_.emplace_back(chassis.footprint, !chassis.holonomic, clearance);
    past_padding_.emplace_back(chassis.body, !chassis.holonomic, clearance)
        .excuse_as(past_padding_[0]);
    past_padding_[0].excuse_near(
        to_point(start),
        3 * plane::circumscribed_radius(chassis.footprint) + chassis.turning_radius);
  }
  return !past_overlap_.empty();
}

void Overlap::forget() {
  uses_padding_ = false;
  past_overlap_.clear();
  past_padding_.clear();
}

}  // namespace vernier::grid_checker
