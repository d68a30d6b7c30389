#include "frontier.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace vernier::sensor_roadmap {
namespace {

/// A stretch is this long, in radii of its cell.
constexpr double stretch_in_radii = 0.9;
/// The frontier is checked against new walls up to this many sites outside a new cell.
constexpr int trim_margin = 16;
/// The node of rule A-1 keeps this many sites from the walls, where that costs little.
constexpr int stand_off = 2;

GridPoint middle_of(const std::vector<GridPoint>& points) { return points[points.size() / 2]; }

bool is_near_wall(const View& view, Site site) {
  return !(
      view.is_clear({site.x - stand_off, site.y}) && view.is_clear({site.x + stand_off, site.y}) &&
      view.is_clear({site.x, site.y - stand_off}) && view.is_clear({site.x, site.y + stand_off}));
}

/// Chooses a point by rule A-1. `points` must not be empty.
GridPoint most_promising(const std::vector<GridPoint>& points, const View& view,
                         const Frontier::Estimate& estimate) {
  const Lattice& lattice = view.lattice();
  GridPoint best = points.front();
  double least = std::numeric_limits<double>::infinity();
  for (const GridPoint point : points) {
    const double cost =
        lattice.frame.length(view.origin(), point) + estimate(point) +
        (is_near_wall(view, site_of(point)) ? 0.25 * stand_off * lattice.step() : 0);
    if (cost < least) {
      least = cost;
      best = point;
    }
  }
  return best;
}

/// Returns the sites of a box that lie beside an open site which is not covered.
Bitmap beside_unexplored(Box box, const Layer& covered, const Walls& walls, const Frame& frame) {
  Bitmap explored = covered.read(grown(box, 1));
  explored |= walls.closed().read(grown(box, 1));
  explored.fill_outside(frame.bounds());
  return (~explored).dilated(Footprint(Frame(), 1));
}

}  // namespace

void Frontier::clear() {
  std::vector<Node> nodes;
  nodes.reserve(stretches_.size());
  for (const auto& entry : stretches_) nodes.push_back(entry.first);
  std::ranges::sort(nodes);
  for (const Node node : nodes) retire(node);
  covered_ = {};
}

void Frontier::cover(Node node, const Cell& cell, const Walls& walls, const Estimate& estimate) {
  const Frame& frame = roadmap_->frame();
  const Box window = cell.sites().window();
  Bitmap covered = covered_.read(window);
  covered |= cell.sites();
  covered_.write(covered, window);
  const Box surroundings = grown(window, trim_margin);
  const Bitmap frontier = beside_unexplored(surroundings, covered_, walls, frame);
  trim(node, cell, [&](Site site) { return holds(surroundings, site) && !frontier[site]; });

  const Site own = site_of(cell.view().origin());
  std::vector<GridPoint> points;
  for (const GridPoint point : cell.points()) {
    if (frontier[site_of(point)] && site_of(point) != own) points.push_back(point);
  }
  if (points.empty()) return;

  const GridPoint best = most_promising(points, cell.view(), estimate);
  const double length = stretch_in_radii * cell.radius();
  widest_ = std::max(widest_, 2 * length);
  for (auto first = points.begin(); first != points.end();) {
    const auto last = std::find_if(
        first, points.end(), [&](GridPoint point) { return frame.length(*first, point) > length; });
    std::vector<GridPoint> stretch(first, last);
    const GridPoint position = std::find(first, last, best) != last ? best : middle_of(stretch);
    open({node, std::move(stretch)}, position);
    first = last;
  }
}

void Frontier::trim(Node node, const Cell& cell, const std::function<bool(Site)>& is_explored) {
  const GridPoint here = (*roadmap_)[node].position;
  const auto is_done = [&](GridPoint point) {
    return is_explored(site_of(point)) || site_of(point) == site_of(here);
  };
  const double distance = cell.radius() + widest_ + trim_margin * cell.view().lattice().step();

  std::vector<Node> nodes = roadmap_->near(here, distance, Among::unvisited);
  nodes.push_back(node);
  std::vector<Stretch> displaced;
  for (const Node near : nodes) {
    const auto found = stretches_.find(near);
    if (found == stretches_.end()) continue;
    Stretch& stretch = found->second;
    // The node's own stretches are about to be cut afresh from its cell.
    const bool is_own = stretch.parent == node;
    std::erase_if(stretch.points, [&](GridPoint point) {
      return is_done(point) || (is_own && cell.sites()[site_of(point)]);
    });
    if (!is_own && !is_done((*roadmap_)[near].position)) continue;
    if (!stretch.points.empty()) displaced.push_back(std::move(stretch));
    retire(near);
  }
  for (Stretch& stretch : displaced) {
    const GridPoint position = middle_of(stretch.points);
    open(std::move(stretch), position);
  }
}

void Frontier::open(Stretch stretch, GridPoint position) {
  const Node node = roadmap_->add(position);
  roadmap_->link(stretch.parent, node, trip_);
  stretches_.emplace(node, std::move(stretch));
}

void Frontier::retire(Node node) {
  stretches_.erase(node);
  if (!(*roadmap_)[node].is_visited()) roadmap_->remove(node);
}

}  // namespace vernier::sensor_roadmap
