#include "coarse_search.hpp"

#include <cmath>

namespace vernier::field {

using incremental::unreached;

CoarseSearch::CoarseSearch(const CoarseLevel& level)
    : level_(level),
      lengths_{level.side() * level.frame().cell_width(),
               level.side() * level.frame().cell_height()} {}

void CoarseSearch::expand(PartId id, Labels& labels) {
  const Part& here = level_.part(id);
  const double cost = labels[id].cost;
  const double diagonal = std::sqrt(lengths_[0] * lengths_[0] + lengths_[1] * lengths_[1]);
  const auto offer = [&](PartId to, double total, PartId corner) {
    if (total >= labels[to].cost) return;
    labels[to] = {total, id, corner};
    open_.push({total, to});
  };
  // These are the cheapest settled neighbours along x and along y.
  std::array<PartId, 2> behind{no_part, no_part};
  for (Direction direction = 0; direction < 4; ++direction) {
    PartId& best = behind[direction % 2];
    level_.for_each_neighbour(here, direction, [&](PartId other) {
      if (labels[other].is_settled && labels[other].cost < labels[best].cost) best = other;
    });
  }
  for (Direction direction = 0; direction < 4; ++direction) {
    const double along = lengths_[direction % 2];
    const double across = lengths_[1 - direction % 2];
    const PartId beside = behind[1 - direction % 2];
    level_.for_each_neighbour(here, direction, [&](PartId next) {
      if (labels[next].is_settled) return;
      const Part& ahead = level_.part(next);
      // This is Rectangle::through_edge.
      const double level = across * (here.cost / 2.0 + ahead.cost / 2.0);
      const double fall =
          std::min(std::max(0.0, cost - labels[beside].cost), level * across / diagonal);
      const double root = std::sqrt(level * level - fall * fall);
      offer(next, cost + root * along / across, no_part);
      for (const Direction turn : {left_of(direction), right_of(direction)}) {
        level_.for_each_neighbour(ahead, turn, [&](PartId far) {
          if (!labels[far].is_settled)
            offer(far, cost + diagonal * (here.cost / 2.0 + level_.part(far).cost / 2.0), next);
        });
      }
    });
  }
}

template <class Judge>
void CoarseSearch::spread(PartId source, Labels& labels, Judge judge, Context context) {
  labels.assign(level_.part_count(), {});
  labels[source].cost = 0;
  open_.reset(0, 4 * lengths_[0] * level_.part(source).cost);
  open_.push({0, source});
  std::size_t expansions = 0;
  while (!open_.empty()) {
    const auto [cost, id] = open_.pop();
    if (labels[id].is_settled) continue;
    const Verdict verdict = judge(id, cost);
    if (verdict == Verdict::stop) break;
    labels[id].is_settled = true;
    if (verdict == Verdict::skip) continue;
    if (++expansions % 4096 == 0) context.throw_if_stopped();
    expand(id, labels);
  }
  context.count("coarse_expansions", expansions);
}

std::vector<Cell> CoarseSearch::find_rivals(Cell start, Cell goal, double share, double least,
                                            Context context) {
  const PartId first = level_.part_at(start);
  const PartId last = level_.part_at(goal);
  if (first == no_part || last == no_part) return {};

  // An end may lie anywhere in its block.
  const double slack =
      std::max(lengths_[0], lengths_[1]) * (0.0 + level_.part(first).cost + level_.part(last).cost);
  double limit = unreached;
  const auto until_limit = [&](PartId id, double cost) {
    if (id == last) {
      best_cost_ = cost;
      limit = share * std::max(cost, least) + slack;
    }
    return cost > limit ? Verdict::stop : Verdict::expand;
  };
  spread(first, from_start_, until_limit, context);
  if (!from_start_[last].is_settled) return {};

  std::vector<Cell> blocks;
  const auto among_rivals = [&](PartId id, double cost) {
    if (from_start_[id].cost + cost > limit) return Verdict::skip;
    blocks.push_back(level_.part(id).block);
    return Verdict::expand;
  };
  spread(last, from_goal_, among_rivals, context);
  // Interpolation is not quite the same both ways, so the rivals alone might have a gap.
  for (PartId id = last; id != no_part; id = from_start_[id].parent) {
    for (const PartId each : {id, from_start_[id].corner}) {
      if (each != no_part) blocks.push_back(level_.part(each).block);
    }
  }
  return blocks;
}

}  // namespace vernier::field
