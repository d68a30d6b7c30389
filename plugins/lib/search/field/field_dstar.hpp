// Field D* (Ferguson and Stentz, 2005) on cells of one size or of many.
//
// Departures from the paper, in both modes:
// - The start and the goal may be any points, not only nodes.
// - A pinch, where two blocked cells meet at a corner, is not a node: no path slips through it.
// - The Euclidean heuristic is scaled down until it is consistent under interpolation. At its full
//   size, nodes are expanded over and over.
// - Extraction has the safeguards that extraction.hpp lists.
// Outside paper mode:
// - The first move may cross the start's cell to an edge and follow that edge.
// - The extracted route is straightened.
// - Unless a lower bound shows that the route is within 5% of the 8-connected optimum, A* looks for
//   an 8-connected route that is cheaper by that much. See `guard_cost`.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vernier/planner.hpp>
#include <vernier/segment.hpp>

#include "lib/search/cost_guard.hpp"
#include "lib/search/field/cell_search.hpp"
#include "lib/search/field/extraction.hpp"
#include "lib/search/field/straightening.hpp"
#include "lib/search/incremental/search.hpp"
#include "lib/search/window_search.hpp"

namespace vernier::field {

/// Beside what incremental::Search asks of it, a `Field` has:
///
///   static bool merges_cells
///   const Frame& frame()
///   std::size_t node_count()
///   void catch_up(Search<Field>&, start, goal, Context)   follows the map, and updates nodes
///   bool grows(Search<Field>&, Context)                   may add nodes to a settled search
///   double heuristic_rate()                               the `rate` of Search::settle
///   double min_cost()                                     no cell costs less
///   void find_patches(GridPoint, Patches&)
///   cells()                                               the `Cells` of segment_cost
///   void trace(const Labels&, Context)
template <class Field>
class FieldDStar {
 public:
  FieldDStar(Field field, bool paper_mode)
      : field_(std::move(field)),
        metric_(field_.frame()),
        search_(field_, field_.node_count()),
        paper_mode_(paper_mode) {}
  // The search refers to the field.
  FieldDStar(const FieldDStar&) = delete;
  FieldDStar& operator=(const FieldDStar&) = delete;

  const Field& field() const { return field_; }

  /// Repairs the last search when the goal is the same.
  std::optional<Path> plan(const Query& query, Context context) {
    const GridPoint start = field_.frame().to_grid(to_point(query.start));
    const GridPoint goal = field_.frame().to_grid(to_point(query.goal));
    if (start == goal) return to_path({{start}, {goal}}, query);
    if (std::exchange(goal_, goal) != goal) search_.restart();

    field_.catch_up(search_, start, goal, context);
    const std::vector<incremental::Link> start_links = links_at(start);
    do {
      search_.set_goal(links_at(goal));
      search_.settle(start, start_links, field_.heuristic_rate(), margin_at(start), context);
    } while (field_.grows(search_, context));
    if (context.tracing()) field_.trace(search_.labels(), context);

    auto route =
        extract([&](GridPoint point) { return settled_patches(point); }, metric_, start, goal,
                query.horizon, paper_mode_ ? FirstMove::straight : FirstMove::may_bend, context);
    if (!route) {
      context.explain("no chain of free cells joins the start to the goal");
      return std::nullopt;
    }
    if (paper_mode_) return to_path(*route, query);

    Route best = straightened(*route, context);
    if (best.back().at == goal) {
      search::run_cost_guard(context,
                             [&](Context limited) { guard_cost(best, start_links, limited); });
    }
    return to_path(best, query);
  }

 private:
  static constexpr double allowed_over_bound = 1.05;

  /// Replaces a complete route with a cheaper one if it is too far above the 8-connected optimum.
  void guard_cost(Route& route, std::span<const incremental::Link> start_links, Context context) {
    const GridPoint start = route.front().at;
    // The route is good enough unless the optimum is below this.
    const double limit = route.back().spent / allowed_over_bound;
    if (limit <= field_.min_cost() * metric_.distance(start, goal_)) return;
    const double bound = grid_lower_bound(start, start_links);
    if (limit <= bound - merging_error(start) - merging_error(goal_)) return;
    if constexpr (Field::merges_cells) {
      if (limit <= bound && windows_rule_out(start, limit, context)) return;
    }

    context.count("full_searches", 1);
    const auto cells = field_.cells();
    if (const auto other =
            CellSearch(cells, field_.min_cost()).cheaper_route(start, goal_, limit, context)) {
      Route straight = straightened(*other, context);
      if (straight.back().spent < route.back().spent) route = std::move(straight);
    }
  }

  Route straightened(const Route& route, Context context) const {
    const auto cells = field_.cells();
    return straighten(
        route, [&](GridPoint from, GridPoint to) { return segment_cost(cells, from, to).cost; },
        context);
  }

  /// Returns a lower bound on the cost of the 8-connected route through the centres of cells.
  ///
  /// That route leaves each cell at a corner or at the middle of an edge. Replace each middle by
  /// one end of its edge, and by the other end in a second route. Across any one cell, the two cost
  /// no more on average than the original. They run from node to node, and interpolation only
  /// lowers a node's cost, so the start's cost to the goal is at most theirs. Only in the first and
  /// the last cell can they cost more: half a diagonal in place of half a side.
  ///
  /// Merged cells lack some of those nodes, so among them the bound is only an estimate.
  double grid_lower_bound(GridPoint start, std::span<const incremental::Link> start_links) const {
    const Frame& frame = field_.frame();
    const double detour =
        (metric_.distance({0, 0}, {1, 1}) - std::min(frame.cell_width(), frame.cell_height())) / 2;
    return least_through(start_links, search_) - detour * (cost_at(start) + cost_at(goal_));
  }

  /// Returns how much merged cells may raise `grid_lower_bound` around an end in an expensive
  /// region. A lone expensive cell among unmerged ones is no such region.
  double merging_error(GridPoint end) {
    if (!Field::merges_cells) return 0;
    double cheapest = cost_at(end);
    double costliest_merged = 0;
    for (const double dy : {-1, 0, 1}) {
      for (const double dx : {-1, 0, 1}) {
        for (const Patch& patch : patches_at({end.x + dx, end.y + dy})) {
          const Box& box = patch.box;
          if (box.x1 - box.x0 > 1 || box.y1 - box.y0 > 1) {
            costliest_merged = std::max(costliest_merged, patch.cost);
          }
          if (dx == 0 || dy == 0) cheapest = std::min(cheapest, patch.cost);
        }
      }
    }
    const double region_cost = std::min(cost_at(end), std::max(cheapest, costliest_merged));
    return 2 * metric_.distance({0, 0}, {1, 1}) * (region_cost - field_.min_cost());
  }

  /// Returns whether the optimum is at least `limit`, going by exact costs in a window around each
  /// end and a second search of the field between the windows. That needs no `merging_error`.
  bool windows_rule_out(GridPoint start, double limit, Context context) {
    const auto cells = field_.cells();
    const auto first = free_cell_at(cells, start);
    const auto last = free_cell_at(cells, goal_);
    for (const int radius : search::window_radii) {
      if (!first || !last || !search::windows_fit_between(*first, *last, radius)) break;
      context.count("window_searches", 1);
      const auto start_links = links_out_of(*first, radius, context);
      incremental::Search<Field> between(field_, field_.node_count());
      between.set_goal(links_out_of(*last, radius, context));
      between.settle(centre(*first), start_links, field_.heuristic_rate(), margin_at(start),
                     context);
      if (limit <= least_through(start_links, between)) return true;
    }
    return false;
  }

  /// Returns the ways from a cell, across the border of its window, to the nodes there.
  std::vector<incremental::Link> links_out_of(Cell end, int radius, Context context) {
    const double unit = std::min(field_.frame().cell_width(), field_.frame().cell_height());
    std::map<NodeId, double> least;
    for (const search::Exit& exit :
         search::search_window(field_.cells(), end, radius, context).exits) {
      for (const Patch& patch : patches_at(centre(exit.cell))) {
        // A path need not pass a node, and may leave the patch this far from the nearest one.
        const double slack = metric_.distance({patch.box.x0 + 0.0, patch.box.y0 + 0.0},
                                              {patch.box.x1 + 0.0, patch.box.y1 + 0.0}) /
                             2;
        for (const RimNode& rim : patch.rim) {
          if (rim.pinch) continue;
          const double onward = std::max(metric_.distance(centre(exit.cell), rim.at) - slack, 0.0);
          // The search's heuristic must not overestimate a link.
          const double cost = std::max(unit * exit.cost + patch.cost * onward,
                                       field_.min_cost() * metric_.distance(centre(end), rim.at));
          double& known = least.try_emplace(rim.node, cost).first->second;
          known = std::min(known, cost);
        }
      }
    }
    std::vector<incremental::Link> links;
    links.reserve(least.size());
    for (const auto& [node, cost] : least) links.push_back({node, cost});
    return links;
  }

  static double least_through(std::span<const incremental::Link> links,
                              const incremental::Search<Field>& search) {
    double least = unreached;
    for (const incremental::Link& link : links) {
      least = std::min(least, link.cost + search.settled(link.node));
    }
    return least;
  }

  double cost_at(GridPoint point) const {
    const auto cells = field_.cells();
    const auto cell = free_cell_at(cells, point);
    return cell ? cells.cost(*cell) : field_.min_cost();
  }

  std::span<Patch> patches_at(GridPoint point) {
    patches_.clear();
    field_.find_patches(point, patches_);
    return patches_.all();
  }

  std::span<const Patch> settled_patches(GridPoint point) {
    const std::span<Patch> patches = patches_at(point);
    for (Patch& patch : patches) {
      for (RimNode& rim : patch.rim) rim.g = search_.settled(rim.node);
    }
    return patches;
  }

  /// Returns the ways between a point and the nodes of its cells: straight, or partly along an
  /// edge.
  std::vector<incremental::Link> links_at(GridPoint point) {
    std::vector<incremental::Link> links;
    for (const Patch& patch : patches_at(point)) {
      const std::vector<RimNode>& rim = patch.rim;
      for (std::size_t i = 0; i < rim.size(); ++i) {
        if (rim[i].pinch) continue;
        double cost = patch.cost * metric_.distance(point, rim[i].at);
        const auto run_first = [&](GridPoint end, double beyond) {
          const auto cut = run_then_cut(metric_.sight(point, rim[i].at, end), patch.cost, beyond);
          if (cut) cost = std::min(cost, cut->total);
        };
        const RimNode& before = rim[(i + rim.size() - 1) % rim.size()];
        run_first(before.at, before.beyond);
        run_first(rim[(i + 1) % rim.size()].at, rim[i].beyond);
        links.push_back({rim[i].node, cost});
      }
    }
    return links;
  }

  /// Returns how far past the start to search, so that the edges around it have both ends settled.
  /// It is no round multiple of a move's cost, which would leave nodes on the bound to rounding.
  double margin_at(GridPoint start) {
    double least = unreached;
    for (const Patch& patch : patches_at(start)) {
      const Box box = patch.box;
      least = std::min(least, patch.cost * metric_.distance({box.x0 + 0.0, box.y0 + 0.0},
                                                            {box.x1 + 0.0, box.y1 + 0.0}));
    }
    return 0.7391 * least;
  }

  Path to_path(const Route& route, const Query& query) const {
    const Frame& frame = field_.frame();
    Path path;
    path.add(query.start);
    for (std::size_t i = 1; i + 1 < route.size(); ++i) path.add(frame.to_world(route[i].at));
    const Point goal = to_point(query.goal);
    path.add(route.back().at == frame.to_grid(goal) ? goal : frame.to_world(route.back().at));
    return path;
  }

  Field field_;
  Metric metric_;
  incremental::Search<Field> search_;
  bool paper_mode_;
  GridPoint goal_;
  Patches patches_;
};

}  // namespace vernier::field
