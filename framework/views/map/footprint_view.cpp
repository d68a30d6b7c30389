#include "map/footprint_view.hpp"

namespace vernier::host {
namespace {

constexpr Colour footprint_colour{0x1f5fa8};
constexpr Colour reversing_colour{0xf08a00};

std::vector<Spot> placed(std::span<const Point> shape, StateView state,
                         const MapProjection& project) {
  const double cos = std::cos(state[2]);
  const double sin = std::sin(state[2]);
  std::vector<Spot> spots;
  spots.reserve(shape.size());
  for (const auto [x, y] : shape)
    spots.push_back(project(Point{state[0] + cos * x - sin * y, state[1] + sin * x + cos * y}));
  return spots;
}

/// `spacing` is in the space's metric.
std::vector<State> states_to_show(const Result& result, const Space& space, double spacing) {
  const Path& path = result.path;
  std::vector<State> states{{path.front().begin(), path.front().end()}};
  double until_next = spacing;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double length = space.distance(path[i - 1], path[i]);
    for (; until_next < length; until_next += spacing)
      states.push_back(interpolate(path[i - 1], path[i], until_next / length));
    until_next -= length;
    if (i + 1 == path.size() || result.directions[i - 1] * result.directions[i] < 0) {
      states.emplace_back(path[i].begin(), path[i].end());
      until_next = spacing;
    }
  }
  return states;
}

}  // namespace

Layer draw_footprints(const ShownWorld& world, std::span<const Point> footprint,
                      const Subject& subject, const MapProjection& project) {
  // In pixels. Outlines that are closer than this run together.
  constexpr double least_spacing = 12;
  const double spacing = subject.answers.size() > 10
                             ? unbounded
                             : std::max(1.2 * world.space.radius, least_spacing / project.scale());
  const double size = world.space.radius / 6;
  const std::vector<Point> arrowhead{{2 * size, 0}, {0, size}, {0, -size}};
  Layer layer{.name = "footprint",
              .fill = footprint_colour.faded(0.1),
              .stroke = footprint_colour.faded(0.7)};
  for (const Answer& answer : subject.answers) {
    std::vector<State> states;
    if (!answer.result.path.empty()) {
      states = states_to_show(answer.result, world.space, spacing);
    } else {
      Stops stops = stops_of(answer, world);
      if (!stops.start.empty()) states.push_back(stops.start);
      stops.goals.insert(stops.goals.end(), stops.vias.begin(), stops.vias.end());
      for (const MotionGoal& goal : stops.goals) {
        if (!goal.takes_any_heading) states.push_back(goal.state);
      }
    }
    for (const State& state : states) {
      layer.figures.push_back(placed(footprint, state, project));
      layer.figures.push_back(placed(arrowhead, state, project));
    }
  }
  return layer;
}

Layer draw_reversing(const Subject& subject, const MapProjection& project) {
  Layer layer{.name = "in reverse",
              .stroke = reversing_colour,
              .line_width = subject.answers.size() > 10 ? 1.4 : 2.8};
  for (const Answer& answer : subject.answers) {
    const Result& result = answer.result;
    for (std::size_t i = 0; i + 1 < result.path.size(); ++i) {
      if (result.directions[i] >= 0) continue;
      if (i == 0 || result.directions[i - 1] >= 0)
        layer.figures.push_back({project(to_point(result.path[i]))});
      layer.figures.back().push_back(project(to_point(result.path[i + 1])));
    }
  }
  return layer;
}

}  // namespace vernier::host
