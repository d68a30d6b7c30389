#include "searchers/jps/jump_search.hpp"

#include "lib/search/effort.hpp"

namespace vernier::jps {

[[gnu::flatten]] std::optional<std::vector<Cell>> JumpSearch::search(Cell start, Cell goal,
                                                                     Context context) {
  if (start == goal) return std::vector{start};
  search::Effort effort(context, 64);
  graph_.begin(start, goal);
  records_.begin(graph_.size());
  records_.improve(JumpGraph::start, 0, 0);
  open_.reset(octile_.distance(start, goal), 256 * octile_.diagonal);
  open_.push({octile_.distance(start, goal), {JumpGraph::start, Arrival::none}});
  while (!open_.empty()) {
    const auto [id, arrival] = open_.pop().item;
    if (!records_.close(id)) continue;
    if (id == JumpGraph::goal) return turns();
    const Cell cell = graph_.cell(id);
    effort.expand(cell);

    const double so_far = records_.cost(id);
    const auto [hops, reach_goal] = graph_.successors(id, arrival);
    records_.make_room(graph_.size());
    for (const JumpGraph::Hop& hop : hops) {
      const double cost = so_far + octile_.distance(cell, hop.cell);
      if (records_.improve(hop.to, cost, id)) {
        open_.push({cost + octile_.distance(hop.cell, goal), {hop.to, hop.arrival}});
      }
    }
    if (!reach_goal) continue;
    const double cost = so_far + octile_.distance(cell, goal);
    if (records_.improve(JumpGraph::goal, cost, id)) {
      open_.push({cost, {JumpGraph::goal, Arrival::none}});
    }
  }
  return std::nullopt;
}

std::vector<Cell> JumpSearch::turns() const {
  std::vector<Cell> cells;
  cells.reserve(128);
  cells.push_back(graph_.cell(JumpGraph::goal));
  for (JumpGraph::Id id = JumpGraph::goal; id != JumpGraph::start;) {
    id = records_.parent(id);
    const Cell parent = graph_.cell(id);
    const Cell bend = bend_between(parent, cells.back());
    if (bend != cells.back()) cells.push_back(bend);
    if (parent != cells.back()) cells.push_back(parent);
  }
  std::reverse(cells.begin(), cells.end());
  return cells;
}

}  // namespace vernier::jps
