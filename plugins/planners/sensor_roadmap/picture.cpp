#include "picture.hpp"

#include <vector>

namespace vernier::sensor_roadmap {

void draw(const Roadmap& roadmap, Context context) {
  const Lattice lattice(roadmap.frame(), true, 0);
  const auto append = [&](std::vector<double>& numbers, GridPoint point) {
    const Point world = lattice.frame.to_world(point);
    numbers.insert(numbers.end(), {world.x, world.y});
  };

  std::vector<double> links;
  std::vector<double> nodes;
  for (const Node node : roadmap.nodes()) {
    const Place& place = roadmap[node];
    append(nodes, place.position);
    for (const Link& link : roadmap.links(node)) {
      if (link.to < node) continue;
      append(links, place.position);
      append(links, roadmap[link.to].position);
    }
    if (!place.is_visited()) continue;
    std::vector<double> outline;
    for (std::size_t sector = 0; sector < CellOutline::sectors; ++sector) {
      const double angle = (static_cast<double>(sector) + 0.5) * full_turn / CellOutline::sectors;
      append(outline, along(place.position, lattice.direction(angle), place.cell.reach(sector)));
    }
    context.trace("cells", TraceShape::polygon, outline);
  }
  context.trace("links", TraceShape::lines, links);
  context.trace("nodes", TraceShape::points, nodes);
}

}  // namespace vernier::sensor_roadmap
