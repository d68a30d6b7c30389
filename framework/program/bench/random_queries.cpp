#include "bench/random_queries.hpp"

#include <numbers>

namespace vernier::host {
namespace {

/// Moves cut no corner, so cells that are connected at all are connected through their sides. The
/// cells come in the order of a flood fill. Any other order would change the queries that a seed
/// draws, and a stored benchmark could no longer be resumed.
std::vector<Cell> largest_region(const GridView& grid) {
  std::vector<bool> reached(grid.frame.cell_count());
  std::vector<Cell> largest;
  std::vector<Cell> region;
  const auto enter = [&](Cell cell) {
    if (!grid.is_free(cell) || reached[grid.frame.index(cell)]) return;
    reached[grid.frame.index(cell)] = true;
    region.push_back(cell);
  };
  for (int y = 0; y < grid.frame.height; ++y) {
    for (int x = 0; x < grid.frame.width; ++x) {
      enter({x, y});
      for (std::size_t next = 0; next != region.size();) {
        const auto [cx, cy] = region[next++];
        for (const Cell beside : {Cell{cx + 1, cy}, {cx - 1, cy}, {cx, cy + 1}, {cx, cy - 1}})
          enter(beside);
      }
      if (region.size() > largest.size()) largest.swap(region);
      region.clear();
    }
  }
  return largest;
}

class StateSampler {
 public:
  StateSampler(const World& world, std::uint64_t seed) : world_(world), random_(seed) {
    if (!world.has_point_on_map()) return;
    cells_ = largest_region(world.planning_grid()->view());
    if (cells_.empty()) throw Error(Status::invalid_query, "the robot is free nowhere");
  }

  State free_state() {
    constexpr int most_tries = 100000;
    const Checker& checker = world_.checker();
    for (int tries = 0; tries < most_tries; ++tries) {
      if (State state = any_state(); checker.is_free(state, call_.context())) return state;
    }
    // Of the reasons why some states are blocked, the commonest is the likeliest to hold
    // everywhere.
    std::map<std::string, int> counts;
    for (int i = 0; i < 20; ++i) ++counts[checker.why_blocked(any_state(), call_.context())];
    const auto commonest =
        std::ranges::max_element(counts, {}, [](auto& each) { return each.second; });
    throw Error(Status::invalid_query,
                "the robot is free nowhere: a typical state " + commonest->first);
  }

 private:
  State any_state() {
    State state;
    if (cells_.empty()) {
      for (const Joint& joint : world_.space().joints)
        state.push_back(std::lerp(joint.lower, joint.upper, random_unit(random_)));
      return state;
    }
    const Point point = world_.grid()->frame().to_world(cells_[random_() % cells_.size()]);
    state = {point.x, point.y};
    if (world_.space().dimension() == 3)
      state.push_back(std::numbers::pi * (2 * random_unit(random_) - 1));
    return state;
  }

  const World& world_;
  std::mt19937_64 random_;
  const CallContext call_{quiet_hooks()};
  std::vector<Cell> cells_;
};

}  // namespace

std::vector<Query> random_queries(const World& world, std::size_t count, std::uint64_t seed) {
  StateSampler sampler(world, seed);
  std::vector<Query> queries;
  queries.reserve(count);
  while (queries.size() < count) queries.push_back({sampler.free_state(), sampler.free_state()});
  return queries;
}

}  // namespace vernier::host
