#include "searchers/jps/jump_graph.hpp"

namespace vernier::jps {

JumpGraph::JumpGraph(std::shared_ptr<const Grid> grid) : grid_(std::move(grid)), bits_(*grid_) {
  forget();
}

void JumpGraph::begin(Cell from, Cell to) {
  constexpr std::size_t most_hops_kept = std::size_t{1} << 21U;
  if (bits_.catch_up(*grid_) || hops_.size() > most_hops_kept) forget();
  points_[start].cell = from;
  points_[goal].cell = to;
}

void JumpGraph::forget() {
  constexpr std::size_t first_slot_count = 4096;
  points_.resize(2);
  scans_.clear();
  hops_.clear();
  slots_.assign(first_slot_count, unknown);
}

JumpGraph::Successors JumpGraph::from_start() {
  start_hops_.clear();
  const Box seen = scan_into(start_hops_, start, Arrival::none);
  return {start_hops_, reaches_goal(start, seen)};
}

std::uint32_t JumpGraph::add_scan(Id id, Arrival arrival) {
  const auto first = static_cast<std::uint32_t>(hops_.size());
  const Box seen = scan_into(hops_, id, arrival);
  const auto number = static_cast<std::uint32_t>(scans_.size());
  scans_.push_back({seen, first, static_cast<std::uint32_t>(hops_.size() - first)});
  points_[id].scans[static_cast<std::size_t>(arrival)] = number;
  return number;
}

Box JumpGraph::scan_into(std::vector<Hop>& hops, Id id, Arrival arrival) {
  const Box seen = scan(bits_, cell(id), arrival, sightings_);
  for (const Sighting& sighting : sightings_) {
    hops.push_back({sighting.cell, id_of(sighting.cell), sighting.arrival});
  }
  return seen;
}

std::size_t JumpGraph::slot_of(Cell cell) const {
  const std::uint64_t mixed = static_cast<std::uint64_t>(cell.x) * 0x9E3779B97F4A7C15 +
                              static_cast<std::uint64_t>(cell.y) * 0xC2B2AE3D27D4EB4F;
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = mixed >> std::countl_zero(mask);
  while (slots_[slot] != unknown && points_[slots_[slot]].cell != cell) slot = (slot + 1) & mask;
  return slot;
}

JumpGraph::Id JumpGraph::id_of(Cell cell) {
  if (4 * points_.size() > slots_.size()) {
    slots_.assign(2 * slots_.size(), unknown);
    for (Id id = goal + 1; id < points_.size(); ++id) slots_[slot_of(points_[id].cell)] = id;
  }
  Id& id = slots_[slot_of(cell)];
  if (id == unknown) {
    points_.push_back({cell});
    id = static_cast<Id>(points_.size() - 1);
  }
  return id;
}

}  // namespace vernier::jps
