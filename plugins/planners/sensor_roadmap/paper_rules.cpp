#include "paper_rules.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::sensor_roadmap {
namespace {

/// Neighbouring rays form a dead angle if their lengths differ by more than this many sites.
constexpr double least_dead_angle = 4;

}  // namespace

std::optional<GridPoint> towards_goal(const Cell& cell, GridPoint goal) {
  const View& view = cell.view();
  const GridPoint direction =
      view.lattice().direction(angle_of(view.lattice().frame, view.origin(), goal));
  const GridPoint point = along(view.origin(), direction, cell.radius());
  if (!view.can_reach(point)) return std::nullopt;
  return point;
}

std::vector<GridPoint> arc_ends(const Cell& cell) {
  const std::size_t rays = cell.reaches().size();
  const auto is_arc = [&](std::size_t ray) { return cell.reaches()[ray % rays] == cell.radius(); };
  std::vector<GridPoint> points;
  for (std::size_t ray = 0; ray < rays; ++ray) {
    if (is_arc(ray) && !(is_arc(ray + 1) && is_arc(ray + rays - 1))) {
      points.push_back(cell.boundary(ray));
    }
  }
  return points;
}

std::vector<GridPoint> dead_angle_ends(const Cell& cell) {
  const std::span<const double> reaches = cell.reaches();
  std::vector<GridPoint> points;
  for (std::size_t ray = 0; ray < reaches.size(); ++ray) {
    const std::size_t next = (ray + 1) % reaches.size();
    if (std::abs(reaches[ray] - reaches[next]) > least_dead_angle * cell.view().lattice().step()) {
      points.insert(points.end(), {cell.boundary(ray), cell.boundary(next)});
    }
  }
  return points;
}

std::vector<Node> cells_holding(const Roadmap& roadmap, GridPoint point) {
  const Frame& frame = roadmap.frame();
  std::vector<Node> nodes = roadmap.near(point, roadmap.largest_radius());
  std::erase_if(nodes, [&](Node node) {
    const Place& place = roadmap[node];
    const double distance = frame.length(place.position, point);
    return distance >= place.cell.radius ||
           !place.cell.contains(distance, angle_of(frame, place.position, point));
  });
  return nodes;
}

Move PaperRules::decide(const View& view, Context context) {
  const Node current = target_ = locate(view);
  const Cell cell(view, errand_.limits);
  if (visited_.insert(current).second && !cell.contains(errand_.goal)) create_nodes(current, cell);
  roadmap_.set_cell(current, cell.outline());
  if (cell.contains(errand_.goal)) return finish(current);

  // A link that the scan contradicts is never dropped, but the robot does not drive into a wall.
  std::vector<Link> links = roadmap_.links(current);
  std::erase_if(links, [&](const Link& link) {
    const GridPoint to = roadmap_[link.to].position;
    if (view.can_reach(to)) return false;
    const bool is_unproven = link.confirmed == 0 && !roadmap_[link.to].is_visited();
    return is_unproven || !errand_.survey.walls.is_open(view.origin(), to);
  });
  SearchGraph graph(roadmap_, current, std::move(links), [&](const Place& place) {
    return roadmap_.frame().length(place.position, errand_.goal);
  });
  const auto next = graph.next_move(errand_.searcher, goal_node_, context);
  if (!next) {
    context.explain(
        "the paper's rules leave no node to visit; they can miss a route that the default mode "
        "finds");
    return {Move::Kind::give_up};
  }
  if (*next == goal_node_ && view.can_reach(errand_.goal)) return finish(current);
  target_ = *next;
  return {Move::Kind::drive, roadmap_[*next].position};
}

Node PaperRules::locate(const View& view) {
  const Survey& survey = errand_.survey;
  if (target_ != no_node && roadmap_.frame().length(view.position(), roadmap_[target_].position) <=
                                arrival_tolerance * survey.lattice.step()) {
    return target_;
  }
  const Node start = join_roadmap(view);
  gather_tree(start);
  attach_goal();
  return start;
}

Node PaperRules::join_roadmap(const View& view) {
  if (const auto known = node_at(errand_.survey, view.position(), same_spot)) return *known;
  const Node start = roadmap_.add(view.position());
  for (const Node holder : cells_holding(roadmap_, view.position())) {
    if (!view.can_reach(roadmap_[holder].position)) continue;
    roadmap_.link(start, holder, errand_.trip);
    break;
  }
  return start;
}

void PaperRules::gather_tree(Node root) {
  tree_ = {root};
  for (std::vector<Node> waiting{root}; !waiting.empty();) {
    const Node node = waiting.back();
    waiting.pop_back();
    for (const Link& link : roadmap_.links(node)) {
      if (tree_.insert(link.to).second) waiting.push_back(link.to);
    }
  }
}

void PaperRules::attach_goal() {
  goal_node_ = node_at(errand_.survey, errand_.goal, same_spot).value_or(no_node);
  if (tree_.contains(goal_node_)) return;
  const auto holder = holder_in_tree(errand_.goal, no_node);
  goal_node_ = holder ? add_child(*holder, errand_.goal, 0) : no_node;
}

std::optional<Node> PaperRules::holder_in_tree(GridPoint point, Node except) const {
  for (const Node holder : cells_holding(roadmap_, point)) {
    if (holder != except && tree_.contains(holder)) return holder;
  }
  return std::nullopt;
}

Node PaperRules::add_child(Node parent, GridPoint point, Trip confirmed) {
  const Node child = roadmap_.add(point);
  roadmap_.link(parent, child, confirmed);
  tree_.insert(child);
  return child;
}

void PaperRules::create_nodes(Node current, const Cell& cell) {
  std::vector<GridPoint> points;
  if (const auto point = towards_goal(cell, errand_.goal)) points.push_back(*point);
  if (!roadmap_[current].is_visited()) {
    std::ranges::copy(arc_ends(cell), std::back_inserter(points));
    std::ranges::copy(dead_angle_ends(cell), std::back_inserter(points));
  }
  for (const GridPoint point : points) {
    if (tree_.contains(node_at(errand_.survey, point, 1).value_or(no_node))) continue;
    if (!holder_in_tree(point, current)) add_child(current, point, errand_.trip);
  }
}

Move PaperRules::finish(Node current) {
  if (goal_node_ == no_node) add_child(current, errand_.goal, errand_.trip);
  return {Move::Kind::finish};
}

}  // namespace vernier::sensor_roadmap
