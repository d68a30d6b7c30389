#include "mesh_field.hpp"

#include <algorithm>
#include <utility>

namespace vernier::field {

MeshField::MeshField(std::shared_ptr<const Grid> grid, Resolution resolution, FineEdges fine_edges,
                     Context context)
    : frame_(grid->frame()),
      metric_(frame_),
      refiner_(std::move(grid), resolution, context),
      fine_edges_(fine_edges),
      least_rise_(Rectangle(frame_.cell_width(), frame_.cell_height()).least_cosine()),
      rim_(4 * static_cast<std::size_t>(resolution.coarse_factor)) {
  for (int side = 1; side <= resolution.coarse_factor; ++side) {
    const Rectangle shape(side * frame_.cell_width(), side * frame_.cell_height());
    squares_.push_back({shape, shape.turned()});
    four_squares_.emplace_back(side * frame_.cell_width(), side * frame_.cell_height());
  }
}

void MeshField::catch_up(incremental::Search<MeshField>& search, GridPoint start, GridPoint goal,
                         Context context) {
  constexpr std::size_t between_checks = 1024;
  refiner_.catch_up(start, goal, context);
  search.reserve(node_count());
  const std::size_t reached = search.labels().touched();
  if (!refiner_.mesh().take_edits(reached == 0 ? 0 : reached + between_checks, edits_)) {
    search.restart();
    return;
  }
  for (const NodeId id : edits_.removed) search.forget(id);
  const std::vector<NodeId>& touched = edits_.touched;
  for (std::size_t i = 0; i < touched.size(); ++i) {
    search.update(touched[i]);
    if ((i + 1) % between_checks == 0 && context.stopped()) {
      search.restart();
      return;
    }
  }
}

double MeshField::heuristic_rate() const { return least_rise_ * min_cost(); }

inline double MeshField::to_node(const Stop& from, const Stop& before, const Stop& after,
                                 const Stop& to, double c) const {
  double cost = c * metric_.distance(from.at(), to.at());
  const auto run_first = [&](const Stop& end, double beyond) {
    if (beyond >= c) return;
    if (const auto cut = run_then_cut(metric_.sight(to.at(), from.at(), end.at()), c, beyond)) {
      cost = std::min(cost, cut->total);
    }
  };
  if (&to == &before || &to == &after) return cost;
  run_first(after, from.beyond());
  run_first(before, before.beyond());
  return cost;
}

inline double MeshField::to_edge(const Stop& from, const Stop& first, double g_first,
                                 const Stop& second, double g_second, double c) const {
  if (&from == &first || &from == &second) return unreached;
  const auto crossing =
      cross(metric_.sight(from.at(), first.at(), second.at()), c, g_first, g_second);
  if (!crossing || !interpolates(*first.node, first.onward)) return unreached;
  return std::max({crossing->total,
                   g_first + least_rise_ * c * metric_.distance(from.at(), first.at()),
                   g_second + least_rise_ * c * metric_.distance(from.at(), second.at())});
}

bool MeshField::interpolates(const MeshNode& first, Direction onward) const {
  // An edge is a whole side when the rim turns at both of its ends.
  return fine_edges_ == FineEdges::interpolate ||
         (first.next[left_of(onward)] != none &&
          mesh().node(first.next[onward]).next[left_of(onward)] != none);
}

[[gnu::flatten]] double MeshField::look_ahead(NodeId id, const Labels& labels) const {
  EightNodes around;
  if (const int side = four_squares_at(mesh(), mesh().node(id), around); side > 0)
    return kernel_.look_ahead(four_squares_[side - 1], mesh().node(id), around, labels);
  double least = unreached;
  if (mesh().node(id).is_pinch()) return least;
  const auto across_plain = [&](double c, const Plain& cell) {
    least = std::min(least, cell.shape.through_cell(
                                c, cell.own.beyond(), cell.before.beyond(), labels.g(cell.after.id),
                                labels.g(cell.before.id), labels.g(cell.opposite.id)));
  };
  const auto across_any = [&](double c, std::span<const Stop> rim) {
    double g_before = unreached;
    for (std::size_t i = 1; i < rim.size(); ++i) {
      const double g = labels.g(rim[i].id);
      if (g < least) least = std::min(least, to_node(rim[0], rim.back(), rim[1], rim[i], c) + g);
      if (std::max(g, g_before) < least) {
        least = std::min(least, to_edge(rim[0], rim[i - 1], g_before, rim[i], g, c));
      }
      g_before = g;
    }
  };
  for_each_cell(id, across_plain, across_any);
  return least;
}

void MeshField::find_patches(GridPoint point, Patches& patches) const {
  for_each_cell_at(point, [&](Cell cell) {
    const auto covers = [&](const Patch& patch) { return contains(patch.box, cell); };
    if (!frame_.contains(cell) || std::ranges::any_of(patches.all(), covers)) return;
    const Tile leaf = mesh().leaf_at(cell);
    if (leaf.cost == blocked) return;
    Patch& patch = patches.add(leaf.box, leaf.cost);
    mesh().walk_rim(leaf.corner, east, [&](NodeId id, Direction onward) {
      const MeshNode& node = mesh().node(id);
      patch.rim.push_back({.node = id,
                           .at = node.position(),
                           .beyond = node.cost[right_of(onward)],
                           .interpolates = interpolates(node, onward),
                           .pinch = node.is_pinch()});
    });
  });
}

void MeshField::trace(const Labels& /*labels*/, Context context) const {
  std::vector<double> boxes;
  for (NodeId id = 0; id < node_count(); ++id) {
    // A cell has one corner with edges to the east and the north.
    const MeshNode& node = mesh().node(id);
    if (node.next[east] == none || node.next[north] == none || node.cost[east] == blocked) continue;
    const Box box = mesh().leaf_at(node.at).box;
    boxes.insert(boxes.end(), {box.x0 + 0.0, box.y0 + 0.0, box.x1 + 0.0, box.y1 + 0.0});
  }
  context.trace("cells", TraceShape::outlines, boxes);
}

}  // namespace vernier::field
