#include "georeference.hpp"

#include <fmt/core.h>

#include <numbers>

namespace vernier::raster {
namespace {

constexpr double degree = std::numbers::pi / 180;

bool fits_the_globe(const Frame& frame) {
  // Cells centred on a pole or on the date line reach a little past it.
  const Point low = frame.to_world(GridPoint{1, 1});
  const Point high = frame.to_world(GridPoint{frame.width - 1.0, frame.height - 1.0});
  return frame.yaw == 0 && low.x >= -181 && high.x <= 361 && low.y >= -90 && high.y <= 90;
}

/// Cells under a hundredth of a unit, away from the origin, are hardly metres.
bool looks_like_degrees(const Frame& frame) {
  return frame.step_x < 0.01 && frame.origin != Point{} && fits_the_globe(frame);
}

void measure_degrees(Frame& frame, const Source& source) {
  const double south = frame.origin.y;
  const double north = south + frame.height * frame.step_y;
  const double middle = (south + north) / 2 * degree;
  if (!fits_the_globe(frame) || std::abs(middle) >= 90 * degree) {
    source.refuse("its coordinates should be degrees, but are no upright part of the globe");
  }
  constexpr double equator = 6378137;
  constexpr double eccentricity_squared = 6.69437999014e-3;
  const double w = 1 - eccentricity_squared * std::sin(middle) * std::sin(middle);
  frame.unit_x = degree * equator * std::cos(middle) / std::sqrt(w);
  frame.unit_y = degree * equator * (1 - eccentricity_squared) / (w * std::sqrt(w));

  const double error = std::max(std::abs(std::cos(south * degree) / std::cos(middle) - 1),
                                std::abs(std::cos(north * degree) / std::cos(middle) - 1));
  if (error > 0.1) {
    source.context.warn(fmt::format(
        "{}: it spans so much latitude that east-west lengths are off by up to {:.0f}%; project it",
        source.path, 100 * error));
  }
}

}  // namespace

Georeference georeference(const Raster& raster, const Source& source) {
  const auto [corner, along, down] = *raster.placement;
  Frame frame{.width = raster.width,
              .height = raster.height,
              .step_x = std::hypot(along.x, along.y),
              .step_y = std::hypot(down.x, down.y),
              .yaw = std::atan2(along.y, along.x),
              .epsg = raster.epsg};
  const double reach = std::abs(corner.x) + std::abs(corner.y) + frame.step_x * frame.width +
                       frame.step_y * frame.height;
  if (!(reach < 1e15 && std::min(frame.step_x, frame.step_y) > std::max(1e-12 * reach, 1e-12))) {
    source.refuse(fmt::format("cells of {} x {} at ({}, {}) make no usable grid", frame.step_x,
                              frame.step_y, corner.x, corner.y));
  }
  if (std::abs(along.x * down.x + along.y * down.y) > 1e-6 * frame.step_x * frame.step_y) {
    source.refuse("its cells are sheared: warp it to a grid of rectangles first");
  }
  const bool top_down = along.x * down.y - along.y * down.x < 0;
  const double rows = top_down ? raster.height : 0;
  frame.origin = {corner.x + rows * down.x, corner.y + rows * down.y};

  const bool guessed = raster.coordinates == Coordinates::unknown && looks_like_degrees(frame);
  if (guessed) {
    source.context.warn(source.path +
                        ": it names no coordinate system, and its cells are so small that they are "
                        "taken as degrees; map.coordinates says which");
  }
  if (guessed || raster.coordinates == Coordinates::degrees) measure_degrees(frame, source);
  constexpr int web_mercator = 3857;
  if (frame.epsg == web_mercator) {
    source.context.warn(source.path + ": Web Mercator stretches lengths, and so flattens slopes");
  }
  return {frame, top_down};
}

}  // namespace vernier::raster
