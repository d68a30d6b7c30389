#include "dstar_lite.hpp"

#include <array>
#include <utility>

namespace vernier::dstar_lite {

DStarLite::DStarLite(std::shared_ptr<const Grid> grid)
    : grid_(std::move(grid)),
      field_(grid_->view()),
      search_(field_, field_.node_count()),
      revision_(grid_->state().revision) {}

std::optional<std::vector<Cell>> DStarLite::search(Cell start, Cell goal, Context context) {
  if (std::exchange(goal_, goal) != goal) search_.restart();
  follow_changes(*grid_, revision_, field_, search_, context);
  search_.set_goal({{field_.node(goal), 0}});
  const std::array links{incremental::Link{field_.node(start), 0}};
  const bool reached =
      search_.settle(field_.position(links[0].node), links, grid_->state().min_cost, 0, context);
  incremental::trace_cells("expanded", grid_->frame(), context, [&](Cell cell) {
    return search_.labels().g(field_.node(cell)) < incremental::unreached;
  });
  if (reached) return descend(start, goal);
  context.explain("no chain of free cells joins the start to the goal");
  return std::nullopt;
}

std::vector<Cell> DStarLite::descend(Cell start, Cell goal) const {
  // Among moves that tie up to rounding, carrying straight on gives the fewest turns.
  constexpr double straight_on = 1 - 1e-14;
  const Labels& labels = search_.labels();
  std::vector<Cell> turns{start};
  Cell heading{};
  for (Cell at = start; at != goal;) {
    const double here = labels.g(field_.node(at));
    double least = incremental::unreached;
    Cell best{};
    field_.for_each_move(at, [&](Cell to, double cost) {
      const Cell step{to.x - at.x, to.y - at.y};
      const double there = labels.g(field_.node(to));
      const double total = (cost + there) * (step == heading ? straight_on : 1);
      if (there < here && total < least) {
        least = total;
        best = step;
      }
    });
    if (best == Cell{}) throw Error(Status::plugin_error, "costs do not fall towards the goal");
    if (best == heading) turns.pop_back();
    heading = best;
    at = {at.x + best.x, at.y + best.y};
    turns.push_back(at);
  }
  return turns;
}

}  // namespace vernier::dstar_lite
