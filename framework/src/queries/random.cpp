#include "queries/random.hpp"

#include <random>

namespace vernier::host {
namespace {

/// Moves cut no corner, so cells that are connected at all are connected through their sides.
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

/// Of the reasons why some states are blocked, the commonest is the likeliest to hold everywhere.
template <class Draw>
[[noreturn]] void refuse_blocked(const Environment& environment, Draw draw, const Call& call) {
  std::map<std::string, int> counts;
  for (int i = 0; i < 20; ++i) ++counts[environment.checker->why_blocked(draw(), call.context())];
  const auto commonest =
      std::ranges::max_element(counts, {}, [](auto& each) { return each.second; });
  throw Error(Status::invalid_query,
              "the robot is free nowhere: a typical state " + commonest->first);
}

}  // namespace

std::vector<Query> random_queries(const Environment& environment, std::size_t count,
                                  std::uint64_t seed) {
  constexpr int most_tries = 100000;
  const Grid* grid = environment.inflated ? environment.inflated.get() : environment.map_grid.get();
  const std::vector<Cell> cells =
      grid != nullptr ? largest_region(grid->view()) : std::vector<Cell>();
  if (grid != nullptr && cells.empty())
    throw Error(Status::invalid_query, "the robot is free nowhere");
  std::mt19937_64 random(seed);
  const auto draw = [&]() -> State {
    if (grid != nullptr) {
      const Point point = grid->frame().to_world(cells[random() % cells.size()]);
      return {point.x, point.y};
    }
    State state;
    for (const Joint& joint : environment.space.joints) {
      state.push_back(std::lerp(joint.lower, joint.upper, random_unit(random)));
    }
    return state;
  };

  const Hooks hooks;
  const Call call(hooks);
  std::vector<State> states;
  for (int tries = 0; states.size() < 2 * count; ++tries) {
    if (tries == most_tries) refuse_blocked(environment, draw, call);
    State state = draw();
    if (!environment.checker->is_free(state, call.context())) continue;
    states.push_back(std::move(state));
    tries = 0;
  }
  std::vector<Query> queries;
  queries.reserve(count);
  for (std::size_t i = 0; i < count; ++i) queries.push_back({states[2 * i], states[2 * i + 1]});
  return queries;
}

}  // namespace vernier::host
