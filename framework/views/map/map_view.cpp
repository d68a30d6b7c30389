#include "map/map_view.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vernier/block_causes.hpp>
#include <vernier/vehicle.hpp>

#include "map/footprint_view.hpp"
#include "map/terrain_view.hpp"
#include "text/escape.hpp"

namespace vernier::host {
namespace {

constexpr Colour floor_colour{0xfcfcfa};
constexpr Colour wall_colour{0x2f363f};
constexpr Colour solid_colour{0x9aa3ad};
constexpr Colour barrier_colour{0x24527a};
constexpr Colour via_colour{0x1d3f8f};
constexpr Colour inflation_colour{0xdde1e6};
/// By BlockCause. An obstacle has this colour at its surface, and `solid_colour` within.
constexpr std::array<std::pair<const char*, Colour>, 6> cause_keys{
    {{"obstacle", wall_colour},
     {"unknown", {0xb9c8c4}},
     {"keep-out", {0xeeaaa8}},
     {"too steep", {0x5a3d2b}},
     {"no data", {0xaebfe0}},
     {"too close for the robot", inflation_colour}}};
constexpr std::array<Colour, 4> cost_ramp{{{0xfcfcf2}, {0xe9e3b5}, {0xcdb078}, {0x94714e}}};

Box free_extent(const GridView& map) {
  Box extent{map.frame.width, map.frame.height, 0, 0};
  for (int y = 0; y < map.frame.height; ++y) {
    for (int x = 0; x < map.frame.width; ++x) {
      if (!map.is_free({x, y})) continue;
      extent = {std::min(extent.x0, x), std::min(extent.y0, y), std::max(extent.x1, x + 1), y + 1};
    }
  }
  if (is_empty(extent)) return map.frame.bounds();
  const int margin = 3 + std::max(extent.x1 - extent.x0, extent.y1 - extent.y0) / 30;
  return map.frame.clip(
      {extent.x0 - margin, extent.y0 - margin, extent.x1 + margin, extent.y1 + margin});
}

/// An image of the cropped map, with one pixel for a square of cells.
struct CellImage {
  CellImage(const MapProjection& projection, Colour colour)
      : crop(projection.crop()),
        y_down(projection.frame().y_down),
        side((std::max(crop.x1 - crop.x0, crop.y1 - crop.y0) - 1) / 2400 + 1),
        image((crop.x1 - crop.x0 - 1) / side + 1, (crop.y1 - crop.y0 - 1) / side + 1, colour) {}

  std::uint32_t& at(Cell cell) {
    const int row = (cell.y - crop.y0) / side;
    return image.at((cell.x - crop.x0) / side, y_down ? row : image.height - 1 - row);
  }

  void paint(GridPoint low, GridPoint high, std::uint32_t pixel) {
    const auto x = [&](double at) {
      return static_cast<int>(std::clamp<double>(at, crop.x0, crop.x1));
    };
    const auto y = [&](double at) {
      return static_cast<int>(std::clamp<double>(at, crop.y0, crop.y1));
    };
    if (!std::isfinite(low.x + low.y + high.x + high.y)) return;
    for (int row = y(low.y); row < y(std::ceil(high.y)); row += side) {
      for (int column = x(low.x); column < x(std::ceil(high.x)); column += side)
        at({column, row}) = pixel;
    }
  }

  Box crop;
  bool y_down;
  int side;
  Image image;
};

/// Shades costs on a logarithmic scale, leaving out the costliest few cells so that they do not
/// wash out the rest.
class CostShading {
 public:
  explicit CostShading(const GridView& map) {
    std::vector<float> sample;
    const std::size_t count = map.frame.cell_count();
    for (std::size_t i = 0; i < count; i += count / 100003 + 1) {
      if (map.costs[i] < blocked) sample.push_back(map.costs[i]);
    }
    if (sample.empty()) return;
    std::sort(sample.begin(), sample.end());
    low = sample.front();
    high = sample[sample.size() * 99 / 100];
    if (high == low) high = sample.back();
  }

  Colour operator()(float cost) const {
    if (cost >= far_above * high) return barrier_colour;
    if (cost <= low && high == low) return floor_colour;
    const double share =
        cost >= high ? 1 : std::max(0.0, std::log(cost / low) / std::log(high / low));
    const double place = share * (cost_ramp.size() - 1);
    const auto step = std::min(static_cast<std::size_t>(place), cost_ramp.size() - 2);
    return mix(cost_ramp[step], cost_ramp[step + 1], place - static_cast<double>(step));
  }

  /// A cell that is this many times as costly as the ramp's end, such as a river's, stands out.
  static constexpr double far_above = 10;
  double low = 1;
  double high = 1;
};

BlockCause shown_cause(const BlockCauses* causes, Cell cell) {
  const BlockCause cause = causes != nullptr ? causes->cause_at(cell) : BlockCause::obstacle;
  return static_cast<std::size_t>(cause) < cause_keys.size() ? cause : BlockCause::obstacle;
}

/// Why a square of cells is blocked. Any blocked cell counts, and an obstacle before all others, so
/// that a thin wall survives on a large map.
std::optional<BlockCause> cause_in(const BlockCauses* causes, const GridView& map, Box square) {
  std::optional<BlockCause> first;
  for (int y = square.y0; y < square.y1; ++y) {
    for (int x = square.x0; x < square.x1; ++x) {
      if (!map.is_free({x, y}))
        first = std::min(first.value_or(BlockCause::inflation), shown_cause(causes, {x, y}));
    }
  }
  return first;
}

void add_map(const ShownWorld& world, const MapProjection& projection, View& view) {
  const GridView map = world.grid->view();
  const GridView inflated = world.planning_grid->view();
  const auto causes = world.map.find<BlockCauses>();
  const CostShading shade(inflated);
  CellImage cells(projection, floor_colour);
  std::array<bool, cause_keys.size()> is_shown{};
  const Box& crop = projection.crop();
  const int reach = cells.side;
  const auto is_within_obstacle = [&](Cell cell) {
    for (int i = 0; i < 9; ++i) {
      const Cell beside{cell.x + (i % 3 - 1) * reach, cell.y + (i / 3 - 1) * reach};
      if (map.is_free(beside) ||
          (map.frame.contains(beside) && shown_cause(causes.get(), beside) != BlockCause::obstacle))
        return false;
    }
    return true;
  };
  for (int y = crop.y0; y < crop.y1; y += reach) {
    for (int x = crop.x0; x < crop.x1; x += reach) {
      auto cause = cause_in(causes.get(), map,
                            {x, y, std::min(x + reach, crop.x1), std::min(y + reach, crop.y1)});
      if (!cause && !inflated.is_free({x, y})) cause = BlockCause::inflation;
      Colour colour = cause ? cause_keys[static_cast<std::size_t>(*cause)].second
                            : shade(inflated.cost({x, y}));
      if (cause == BlockCause::obstacle && is_within_obstacle({x, y})) colour = solid_colour;
      if (cause) is_shown[static_cast<std::size_t>(*cause)] = true;
      cells.at({x, y}) = colour.pixel();
    }
  }
  view.layers.push_back({.name = "map", .image = std::move(cells.image)});
  for (std::size_t i = 0; i < cause_keys.size(); ++i) {
    if (is_shown[i]) view.key.emplace_back(cause_keys[i]);
  }
  if (shade.high > shade.low) {
    view.key.emplace_back("cost " + text::spell_number(shade.low), cost_ramp.front());
    view.key.emplace_back("cost " + text::spell_number(shade.high) + " and up", cost_ramp.back());
  }
  if (std::ranges::count(view.layers.back().image->pixels, barrier_colour.pixel()) > 0)
    view.key.emplace_back(
        "cost " + text::spell_number(CostShading::far_above * shade.high) + " and up",
        barrier_colour);
}

/// Turns a layer of states or motions into one of points or lines.
Trace::Layer as_places(const Trace::Layer& traced, std::size_t dimension) {
  Trace::Layer places{traced.name,
                      traced.shape == TraceShape::states ? TraceShape::points : TraceShape::lines};
  for (std::size_t i = 0; i + dimension <= traced.numbers.size(); i += dimension) {
    const Point place = place_of({&traced.numbers[i], dimension});
    places.numbers.insert(places.numbers.end(), {place.x, place.y});
  }
  return places;
}

Layer draw_trace(const Trace::Layer& traced, Colour colour, const MapProjection& project) {
  // Past this many, shapes are smaller than a pixel and only make the file large.
  constexpr std::size_t most_figures = 60000;
  const std::span<const double> numbers = traced.numbers;
  Layer layer{traced.name};
  const auto as_image = [&](std::size_t stride, double opacity, auto paint) {
    layer.fill = colour.faded(opacity);
    CellImage cells(project, palette::none);
    const std::uint32_t pixel = layer.fill.pixel();
    for (std::size_t i = 0; i + stride <= numbers.size(); i += stride)
      paint(cells, &numbers[i], pixel);
    layer.image = std::move(cells.image);
  };
  switch (traced.shape) {
    case TraceShape::states:
    case TraceShape::motions:
      break;
    case TraceShape::points:
      if (numbers.size() > most_figures / 5) {
        as_image(2, 0.35, [&](CellImage& cells, const double* n, std::uint32_t pixel) {
          const GridPoint at = project.frame().to_grid({n[0], n[1]});
          cells.paint(at, {std::floor(at.x) + 1, std::floor(at.y) + 1}, pixel);
        });
        break;
      }
      layer.fill = colour.faded(0.85);
      layer.dots = project(numbers);
      layer.dot_radius = layer.dots.size() < 400 ? 2.6 : 1.4;
      break;
    case TraceShape::lines:
      layer.stroke = colour.faded(0.7);
      for (std::size_t i = 0; i + 4 <= numbers.size() && i < 4 * most_figures; i += 4) {
        layer.figures.push_back(project(numbers.subspan(i, 4)));
      }
      break;
    case TraceShape::polygon:
      layer.fill = colour.faded(0.16);
      layer.stroke = colour.faded(0.45);
      layer.line_width = 0.8;
      for (std::size_t i = 0, begin = 0; i < std::min(traced.ends.size(), most_figures);
           begin = traced.ends[i++]) {
        layer.figures.push_back(project(numbers.subspan(begin, traced.ends[i] - begin)));
      }
      break;
    case TraceShape::cells:
      as_image(4, 0.3, [](CellImage& cells, const double* n, std::uint32_t pixel) {
        cells.paint({n[0], n[1]}, {n[2], n[3]}, pixel);
      });
      break;
    case TraceShape::outlines: {
      // Thin lines in a light colour vanish against cost shading.
      layer.stroke = wall_colour.faded(0.4);
      layer.line_width = 0.5;
      const double least = numbers.size() > 4 * most_figures ? 4 : 0;
      for (std::size_t i = 0; i + 4 <= numbers.size(); i += 4) {
        const Spot a = project(GridPoint{numbers[i], numbers[i + 1]});
        const Spot b = project(GridPoint{numbers[i + 2], numbers[i + 3]});
        if (std::abs(b.x - a.x) >= least)
          layer.figures.push_back({a, {b.x, a.y}, b, {a.x, b.y}, a});
      }
    }
  }
  return layer;
}

void add_answers(const ShownWorld& world, const Subject& subject, const MapProjection& project,
                 View& view) {
  const bool few = subject.answers.size() <= 10;
  Layer halo{.stroke = palette::paper.faded(0.75), .line_width = few ? 5.0 : 0.0};
  Layer paths{.name = subject.trace.moments.empty() ? "path" : "route",
              .stroke = palette::path.faded(few ? 1 : 0.7),
              .line_width = few ? 2.4 : 1.2};
  const auto marker = [&](const char* name, Colour colour) {
    return Layer{.name = name,
                 .fill = colour,
                 .stroke = palette::paper,
                 .line_width = few ? 2.0 : 0.5,
                 .dot_radius = few ? 7.0 : 3.0};
  };
  Layer starts = marker("start", palette::start);
  Layer goals = marker("goal", palette::goal);
  Layer vias = marker("via point", via_colour);
  vias.dot_radius *= 0.75;
  Layer failed{.name = "goal of the failed step",
               .stroke = palette::path,
               .line_width = 2.5,
               .dot_radius = 12};
  Layer rejected{.name = "rejected path", .stroke = palette::rejected, .line_width = 2.4};
  Layer contacts{
      .name = "where it is blocked", .stroke = palette::path, .line_width = 2.5, .dot_radius = 9};
  const auto add_path = [&](Layer& layer, const Path& path) {
    if (!path.empty()) layer.figures.emplace_back();
    for (std::size_t i = 0; i < path.size(); ++i)
      layer.figures.back().push_back(project(place_of(path[i])));
  };
  const auto add_dots = [&](Layer& layer, const std::vector<MotionGoal>& places) {
    for (const MotionGoal& goal : places) layer.dots.push_back(project(place_of(goal.state)));
  };
  for (const Answer& answer : subject.answers) {
    const Path& path = answer.result.path;
    add_path(paths, path);
    std::optional<State> blocked_at;
    add_path(rejected, rejected_path(answer.result, world, blocked_at));
    if (blocked_at) contacts.dots.push_back(project(place_of(*blocked_at)));
    const Stops stops = stops_of(answer, world);
    const StateView start = path.empty() ? stops.start : path.front();
    if (!start.empty()) starts.dots.push_back(project(place_of(start)));
    add_dots(vias, stops.vias);
    add_dots(goals, stops.goals);
    add_dots(failed, stops.failed);
  }
  const auto vehicle = world.robot.find<Vehicle>();
  if (vehicle)
    view.layers.push_back(draw_footprints(world, vehicle->chassis().footprint, subject, project));
  if (!paths.figures.empty()) {
    halo.figures = paths.figures;
    if (few) view.layers.push_back(std::move(halo));
    view.layers.push_back(std::move(paths));
  }
  if (vehicle) {
    if (Layer reversing = draw_reversing(subject, project); !reversing.figures.empty())
      view.layers.push_back(std::move(reversing));
  }
  if (!rejected.figures.empty()) view.layers.push_back(std::move(rejected));
  if (!contacts.dots.empty()) view.layers.push_back(std::move(contacts));
  if (!vias.dots.empty()) view.layers.push_back(std::move(vias));
  if (!failed.dots.empty()) view.layers.push_back(std::move(failed));
  view.layers.push_back(std::move(starts));
  view.layers.push_back(std::move(goals));
}

}  // namespace

MapProjection::MapProjection(const GridView& map)
    : frame_(map.frame),
      crop_(free_extent(map)),
      scale_(std::min({1400 / ((crop_.x1 - crop_.x0) * frame_.cell_width()),
                       1000 / ((crop_.y1 - crop_.y0) * frame_.cell_height()),
                       60 / frame_.cell_width()})) {}

Spot MapProjection::operator()(GridPoint point) const {
  const double down = frame_.y_down ? point.y - crop_.y0 : crop_.y1 - point.y;
  const auto bounded = [](double at) { return std::isnan(at) ? -1e5 : std::clamp(at, -1e5, 1e5); };
  return {bounded((point.x - crop_.x0) * frame_.cell_width() * scale_),
          bounded(down * frame_.cell_height() * scale_)};
}

std::vector<Spot> MapProjection::operator()(std::span<const double> numbers) const {
  std::vector<Spot> spots;
  for (std::size_t i = 0; i + 2 <= numbers.size(); i += 2) {
    spots.push_back((*this)(Point{numbers[i], numbers[i + 1]}));
  }
  return spots;
}

Stops stops_of(const Answer& answer, const ShownWorld& world) {
  if (answer.result.status == Status::invalid_query) return {};
  const auto resolved = [&](const Query& query) {
    try {
      return world.resolve(query);
    } catch (const Error&) {
      // A step may have no goal, and a job may fail before a fault in a later step is found.
      return MotionRequest();
    }
  };
  const Query& query = answer.query;
  if (query.steps.empty()) {
    const MotionRequest step = resolved(query);
    return {step.start, {}, step.goals, {}};
  }
  Stops stops{resolved({query.start, query.start}).start, {}, {}, {}};
  for (std::size_t i = 0; i < query.steps.size(); ++i) {
    std::vector<MotionGoal> goals = resolved(query.steps[i]).goals;
    if (goals.empty()) continue;
    if (i < answer.result.steps.size())
      goals = {MotionGoal(goals.at(answer.result.steps[i].goal_index.value_or(0)))};
    if (answer.result.failed_step == i) stops.failed = goals;
    stops.vias.insert(stops.vias.end(), stops.goals.begin(), stops.goals.end());
    stops.goals = std::move(goals);
  }
  return stops;
}

View draw_map(const ShownWorld& world, const Subject& subject) {
  const MapProjection projection(world.grid->view());
  View view{projection.width(), projection.height(), {}, projection.scale()};
  add_map(world, projection, view);
  add_terrain(world, subject, projection, view);
  std::size_t count = 0;
  for (const Trace::Layer& traced : subject.trace.layers) {
    const Colour colour = palette::traces[count++ % palette::traces.size()];
    const bool has_states =
        traced.shape == TraceShape::states || traced.shape == TraceShape::motions;
    view.layers.push_back(draw_trace(
        has_states ? as_places(traced, world.space.dimension()) : traced, colour, projection));
  }
  add_answers(world, subject, projection, view);
  return view;
}

}  // namespace vernier::host
