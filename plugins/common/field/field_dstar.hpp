// Field D* (Ferguson and Stentz, 2005) on cells of one size or of many.
//
// Departures from the paper, in both modes:
// - The start and the goal may be any points, not only nodes.
// - A pinch, where two blocked cells meet at a corner, is not a node: no path slips through it.
// - The Euclidean heuristic is scaled down until it is consistent under interpolation. At its full
//   size, nodes are expanded over and over.
// - Extraction has the safeguards that extraction.hpp lists.
// Outside paper mode, the extracted route is straightened too.
#pragma once

#include <optional>
#include <utility>
#include <vernier/planner.hpp>
#include <vernier/segment.hpp>

#include "common/field/extraction.hpp"
#include "common/field/straightening.hpp"
#include "common/incremental/search.hpp"

namespace vernier::field {

/// Beside what incremental::Search asks of it, a `Field` has:
///
///   const Frame& frame()
///   std::size_t node_count()
///   void catch_up(Search<Field>&, start, goal, Context)   follows the map, and updates nodes
///   double heuristic_rate()                               the `rate` of Search::settle
///   void find_patches(GridPoint, Patches&)
///   cells()                                               the `Cells` of segment_cost
///   void trace(const Labels&, Context)
template <class Field>
class FieldDStar {
 public:
  FieldDStar(Field field, bool straightens)
      : field_(std::move(field)),
        metric_(field_.frame()),
        search_(field_, field_.node_count()),
        straightens_(straightens) {}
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
    search_.set_goal(links_at(goal));
    search_.settle(start, links_at(start), field_.heuristic_rate(), margin_at(start), context);
    if (context.tracing()) field_.trace(search_.labels(), context);

    auto route = extract([&](GridPoint point) { return settled_patches(point); }, metric_, start,
                         goal, query.horizon, context);
    if (!route) {
      context.explain("no chain of free cells joins the start to the goal");
      return std::nullopt;
    }
    if (straightens_) {
      const auto cells = field_.cells();
      route = straighten(
          *route, [&](GridPoint from, GridPoint to) { return segment_cost(cells, from, to).cost; },
          context);
    }
    return to_path(*route, query);
  }

 private:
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

  /// The ways between a point and the nodes of its cells: straight, or partly along an edge.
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

  /// How far past the start to search, so that the edges around it have both ends settled. It is no
  /// round multiple of a move's cost, which would leave nodes on the bound to rounding.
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
  bool straightens_;
  GridPoint goal_;
  Patches patches_;
};

}  // namespace vernier::field
