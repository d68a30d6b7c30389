#include "paper_rules.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::sensor_roadmap {
namespace {

/// A larger jump between neighbouring rays is a dead angle, in sites.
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

std::optional<Node> cell_holding(const Roadmap& roadmap, GridPoint point, Node except) {
  const Frame& frame = roadmap.frame();
  for (const Node node : roadmap.near(point, roadmap.largest_radius())) {
    const Place& place = roadmap[node];
    const double distance = frame.length(place.position, point);
    if (node != except && distance < place.cell.radius &&
        place.cell.contains(distance, angle_of(frame, place.position, point))) {
      return node;
    }
  }
  return std::nullopt;
}

PaperRules::PaperRules(const Errand& errand) : errand_(errand), roadmap_(errand.survey.roadmap) {
  if (const auto known = node_at(errand.survey, errand.goal, same_spot)) {
    goal_node_ = *known;
  } else if (const auto holder = cell_holding(roadmap_, errand.goal, no_node)) {
    goal_node_ = roadmap_.add(errand.goal);
    roadmap_.link(*holder, goal_node_, 0);
  }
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
    return !roadmap_[link.to].is_visited() || !errand_.survey.walls.is_open(view.origin(), to);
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
  if (const auto known = node_at(survey, view.position(), same_spot)) return *known;
  const Node start = roadmap_.add(view.position());
  const auto holder = cell_holding(roadmap_, view.position(), start);
  if (holder && view.can_reach(roadmap_[*holder].position))
    roadmap_.link(start, *holder, errand_.trip);
  return start;
}

void PaperRules::create_nodes(Node current, const Cell& cell) {
  std::vector<GridPoint> points;
  if (const auto point = towards_goal(cell, errand_.goal)) points.push_back(*point);
  if (!roadmap_[current].is_visited()) {
    std::ranges::copy(arc_ends(cell), std::back_inserter(points));
    std::ranges::copy(dead_angle_ends(cell), std::back_inserter(points));
  }
  for (const GridPoint point : points) {
    if (node_at(errand_.survey, point, 1) || cell_holding(roadmap_, point, current)) continue;
    roadmap_.link(current, roadmap_.add(point), errand_.trip);
  }
}

Move PaperRules::finish(Node current) {
  if (goal_node_ == no_node) {
    goal_node_ = roadmap_.add(errand_.goal);
    roadmap_.link(current, goal_node_, errand_.trip);
  }
  return {Move::Kind::finish};
}

}  // namespace vernier::sensor_roadmap
