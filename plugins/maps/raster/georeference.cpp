#include "georeference.hpp"

#include <numbers>

#include "gdal_module.hpp"

namespace vernier::raster {
namespace {

constexpr double degree = std::numbers::pi / 180;

/// Places the box with the coordinates' own unit as the unit of length, even if that is a degree.
Georeference in_own_units(const Header& header, Box box) {
  const auto [corner, along, down] = *header.placement;
  const bool top_down = along.x * down.y - along.y * down.x < 0;
  return {{.width = box.x1 - box.x0,
           .height = box.y1 - box.y0,
           .origin = header.placement->at(box.x0, top_down ? box.y1 : box.y0),
           .step_x = std::hypot(along.x, along.y),
           .step_y = std::hypot(down.x, down.y),
           .yaw = std::atan2(along.y, along.x),
           .epsg = header.system.epsg},
          top_down};
}

/// `unit` is the number of degrees in one unit of the frame's coordinates.
bool fits_the_globe(const Frame& frame, double unit) {
  // Cells centred on a pole or on the date line reach a little past it.
  const Point low = frame.to_world(GridPoint{1, 1});
  const Point high = frame.to_world(GridPoint{frame.width - 1.0, frame.height - 1.0});
  return frame.yaw == 0 && low.x * unit >= -361 && high.x * unit <= 361 && low.y * unit >= -90 &&
         high.y * unit <= 90;
}

/// Cells under a hundredth of a unit, away from the origin, are hardly metres.
bool looks_like_degrees(const Frame& frame) {
  return frame.step_x < 0.01 && frame.origin != Point{} && fits_the_globe(frame, 1) &&
         frame.origin.x + frame.step_x >= -181;
}

void measure_degrees(Frame& frame, const CoordinateSystem& system, const Source& source) {
  const double radians = system.angle_unit * degree;
  const double south = frame.origin.y * radians;
  const double north = south + frame.height * frame.step_y * radians;
  const double middle = (south + north) / 2;
  if (!fits_the_globe(frame, system.angle_unit) || std::abs(middle) >= 90 * degree) {
    source.refuse("its coordinates should be degrees, but are no upright part of the globe");
  }
  const auto [equator, eccentricity_squared] = system.ellipsoid;
  const double w = 1 - eccentricity_squared * std::sin(middle) * std::sin(middle);
  frame.unit_x = radians * equator * std::cos(middle) / std::sqrt(w);
  frame.unit_y = radians * equator * (1 - eccentricity_squared) / (w * std::sqrt(w));

  const double error = std::max(std::abs(std::cos(south) / std::cos(middle) - 1),
                                std::abs(std::cos(north) / std::cos(middle) - 1));
  if (error > 0.1) {
    source.warn(fmt::format(
        "it spans so much latitude that east-west lengths are off by up to {:.0f}%; project it",
        100 * error));
  }
}

void warn_of_stretch(const Frame& frame, const CoordinateSystem& system, const Source& source) {
  // Ordinary projections stay well within this over the land that they are meant for.
  constexpr double tolerance = 0.05;
  const GridPoint middle{frame.width / 2.0, frame.height / 2.0};
  for (const GridPoint next : {GridPoint{middle.x + 1, middle.y}, {middle.x, middle.y + 1}}) {
    const double factor =
        gdal(source).stretch(system, frame.to_world(middle), frame.to_world(next)).value_or(1);
    if (std::abs(factor - 1) <= tolerance) continue;
    return source.warn(
        fmt::format("its projection stretches lengths {:.2f} times here, and so changes slopes; "
                    "warp it to a local projection or to degrees",
                    factor));
  }
}

}  // namespace

void settle_placement(Header& header, const Source& source) {
  const auto [corner, along, down] = *header.placement;
  const Frame frame = in_own_units(header, {0, 0, header.width, header.height}).frame;
  const double reach = std::abs(corner.x) + std::abs(corner.y) + frame.step_x * frame.width +
                       frame.step_y * frame.height;
  if (!(reach < 1e15 && std::min(frame.step_x, frame.step_y) > std::max(1e-12 * reach, 1e-12))) {
    source.refuse(fmt::format("cells of {} x {} at ({}, {}) make no usable grid", frame.step_x,
                              frame.step_y, corner.x, corner.y));
  }
  if (std::abs(along.x * down.x + along.y * down.y) > 1e-6 * frame.step_x * frame.step_y) {
    source.refuse("its cells are sheared: warp it to a grid of rectangles first");
  }
  if (header.system.axes != Axes::unknown) return;
  header.system.axes = looks_like_degrees(frame) ? Axes::degrees : Axes::lengths;
  if (header.system.axes == Axes::degrees) {
    source.warn(
        "it names no coordinate system, and its cells are so small that they are taken as "
        "degrees; map.coordinates says which");
  }
}

Box cells_in_window(const Header& header, Point corner, Point opposite, const Source& source) {
  const auto [whole, top_down] = in_own_units(header, {0, 0, header.width, header.height});
  const GridPoint a = whole.to_grid(corner);
  const GridPoint b = whole.to_grid(opposite);
  const GridPoint c = whole.to_grid({corner.x, opposite.y});
  const GridPoint d = whole.to_grid({opposite.x, corner.y});
  const auto [left, right] = std::minmax({a.x, b.x, c.x, d.x});
  const auto [bottom, top] = std::minmax({a.y, b.y, c.y, d.y});
  const auto line = [](double at, int most) {
    return static_cast<int>(std::clamp<double>(at, 0, most));
  };
  const Box box{line(std::floor(left), whole.width), line(std::floor(bottom), whole.height),
                line(std::ceil(right), whole.width), line(std::ceil(top), whole.height)};
  if (is_empty(box)) {
    const Point far = whole.to_world(GridPoint{1.0 * whole.width, 1.0 * whole.height});
    source.refuse(fmt::format(
        "map.window holds none of it; give [x0, y0, x1, y1] in the map's coordinates, within "
        "[{:.10g}, {:.10g}, {:.10g}, {:.10g}]",
        whole.origin.x, whole.origin.y, far.x, far.y));
  }
  return top_down ? Box{box.x0, whole.height - box.y1, box.x1, whole.height - box.y0} : box;
}

Georeference georeference(const Header& header, Box box, const Source& source) {
  Georeference place = in_own_units(header, box);
  if (header.system.axes == Axes::degrees) measure_degrees(place.frame, header.system, source);
  if (header.system.axes == Axes::lengths && !header.system.wkt.empty())
    warn_of_stretch(place.frame, header.system, source);
  return place;
}

}  // namespace vernier::raster
