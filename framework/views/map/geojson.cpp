#include "map/geojson.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numbers>
#include <utility>
#include <vernier/elevation.hpp>
#include <vernier/geography.hpp>

#include "text/encoding.hpp"
#include "text/json.hpp"
#include "text/status_names.hpp"

namespace vernier::host {
namespace {

using text::Json;

/// The height is in metres, and is NaN if none is to be written.
struct Position : Point {
  double height = NAN;
};
using Polyline = std::vector<Position>;

/// Converts a path to degrees. Its longitudes run on past 180 rather than jump.
class LonLatLine {
 public:
  LonLatLine(const Geography& geography, const Frame& frame, const std::string& file)
      : geography_(geography), frame_(frame), file_(file) {}

  Polyline convert(const Polyline& path) {
    line_ = {in_degrees(path.front(), std::nullopt)};
    for (std::size_t i = 1; i < path.size(); ++i) add_motion(path[i - 1], path[i], 0);
    return line_;
  }

 private:
  Position in_degrees(Position point, std::optional<double> near_longitude) const {
    const std::optional<Point> result = geography_.to_geojson(point);
    if (!result) {
      throw InputError(fmt::format(
          "{}: the point ({}, {}) has no longitude and latitude in the map's coordinate system",
          file_, point.x, point.y));
    }
    const double turns = std::round((near_longitude.value_or(result->x) - result->x) / 360);
    return {{result->x + 360 * turns, result->y}, point.height};
  }

  /// A motion that is straight on a projected map is curved in degrees, so it is halved until its
  /// chords stay near it.
  void add_motion(Position from, Position to, int depth) {
    constexpr double tolerance_in_cells = 0.05;
    constexpr int deepest = 16;
    const Position half{{(from.x + to.x) / 2, (from.y + to.y) / 2}, (from.height + to.height) / 2};
    const Point first = line_.back();
    const Point middle = in_degrees(half, first.x);
    const Position last = in_degrees(to, middle.x);
    const double shrink = std::cos(middle.y * std::numbers::pi / 180);
    const double chord = std::hypot((last.x - first.x) * shrink, last.y - first.y);
    const double stray =
        std::hypot(((first.x + last.x) / 2 - middle.x) * shrink, (first.y + last.y) / 2 - middle.y);
    const double cells =
        std::hypot((to.x - from.x) / frame_.step_x, (to.y - from.y) / frame_.step_y);
    if (stray * cells <= tolerance_in_cells * chord || depth == deepest)
      return line_.push_back(last);
    add_motion(from, half, depth + 1);
    add_motion(half, to, depth + 1);
  }

  const Geography& geography_;
  const Frame& frame_;
  const std::string& file_;
  Polyline line_;
};

/// Cuts a line into pieces with longitudes from -180 to 180, as section 3.1.9 of the RFC asks.
std::vector<Polyline> cut_at_antimeridian(const Polyline& line) {
  const auto turn_of = [](double longitude) {
    return std::abs(longitude) <= 180 ? 0 : std::round(longitude / 360);
  };
  double turn = turn_of(line.front().x);
  std::vector<Polyline> pieces{{line.front()}};
  pieces[0][0].x -= 360 * turn;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Position from = line[i - 1];
    const Position to = line[i];
    while (std::abs(to.x - 360 * turn) > 180) {
      const double side = std::copysign(180, to.x - 360 * turn);
      const double share = (360 * turn + side - from.x) / (to.x - from.x);
      const double latitude = std::lerp(from.y, to.y, share);
      const double height = std::lerp(from.height, to.height, share);
      pieces.back().push_back({{side, latitude}, height});
      pieces.push_back({Position{{-side, latitude}, height}});
      turn += side / 180;
    }
    pieces.back().push_back({{to.x - 360 * turn, to.y}, to.height});
  }
  return pieces;
}

Json json_geometry(const std::vector<Polyline>& pieces) {
  Json lines;
  for (const Polyline& piece : pieces) {
    Json& line = lines.emplace_back();
    for (const Position& point : piece) {
      line.push_back(Json{point.x, point.y});
      if (!std::isnan(point.height)) line.back().push_back(point.height);
    }
  }
  if (lines.size() == 1) return {{"type", "LineString"}, {"coordinates", lines.front()}};
  return {{"type", "MultiLineString"}, {"coordinates", lines}};
}

std::shared_ptr<const Geography> geography_of(const ShownWorld& world) {
  return world.map.find<Geography>();
}

/// Names the map's coordinate system. The name is empty for WGS 84 and for an unknown system.
std::string crs_of(const ShownWorld& world) {
  constexpr int wgs84 = 4326;
  if (const auto geography = geography_of(world)) return geography->geojson_crs();
  const int epsg = world.grid->frame().epsg;
  return epsg == 0 || epsg == wgs84 ? "" : fmt::format("urn:ogc:def:crs:EPSG::{}", epsg);
}

bool is_written_in_degrees(const Geography& geography) {
  return geography.coordinates() == Geography::Coordinates::geographic ||
         (geography.coordinates() == Geography::Coordinates::projected &&
          *geography.geojson_crs() == '\0');
}

class GeoJson final : public ViewFormat {
 public:
  GeoJson(std::string path, Log log) : path_(std::move(path)), log_(std::move(log)) {}

  std::string add(const Query& query, const Result& result, ShownRun& run) override {
    Json properties{{"query", ++count_},         {"status", text::name_of(result.status)},
                    {"planner", result.planner}, {"length", result.length},
                    {"cost", result.cost},       {"message", text::to_utf8(result.message)}};
    if (result.id != QueryId()) properties["id"] = text::json_id(result.id);
    if (result.failed_step) properties["failed_step"] = *result.failed_step;
    write_feature(result.path.empty() ? Json() : geometry_of(result, grid_of(run)), properties);
    for (std::size_t i = 0; i < query.steps.size() && result.status != Status::invalid_query; ++i)
      write_step(query.steps[i], i, result, grid_of(run));
    return std::exchange(text_, {});
  }

  std::string finish(ShownRun& run) override {
    const ShownWorld world = grid_of(run);
    text_ += "\n]";
    // GIS programs take other coordinate systems through this member of the 2008 specification.
    if (const std::string crs = crs_of(world); !crs.empty()) {
      text_ +=
          R"(, "crs": )" + text::json_line({{"type", "name"}, {"properties", {{"name", crs}}}});
    } else if (const auto geography = geography_of(world);
               geography && !is_written_in_degrees(*geography)) {
      log_(path_ +
           ": the map names no coordinate system, so GIS programs will take its x and y for "
           "longitude and latitude; a .prj file beside the map would place it");
    }
    return text_ + "}\n";
  }

 private:
  void write_feature(const Json& geometry, const Json& properties) {
    text_ +=
        (std::exchange(has_feature_, true) ? ",\n" : "\n") +
        text::json_line({{"type", "Feature"}, {"geometry", geometry}, {"properties", properties}});
  }

  /// Writes a point where a step ends. If the job failed, the point is the step's first goal.
  void write_step(const Query& step, std::size_t index, const Result& result,
                  const ShownWorld& world) {
    Point point;
    try {
      point = index < result.steps.size() ? place_of(result.path[result.steps[index].end])
                                          : place_of(world.resolve(step).goals.at(0).state);
      point = in_file_coordinates({Position{point}}, world).front().front();
    } catch (const Error&) {
      // The step has no goal, or the job failed before a fault in that goal was found.
      return;
    }
    Json properties{{"query", count_}, {"step", index}};
    if (step.id != QueryId()) properties["id"] = text::json_id(step.id);
    write_feature({{"type", "Point"}, {"coordinates", Json{point.x, point.y}}}, properties);
  }

  ShownWorld grid_of(ShownRun& run) const {
    if (ShownWorld world = run.world(); world.grid != nullptr) return world;
    throw InputError(path_ + ": GeoJSON is for paths on a 2-D map");
  }

  Json geometry_of(const Result& result, const ShownWorld& world) const {
    Polyline line;
    for (std::size_t i = 0; i < result.path.size(); ++i) line.push_back({place_of(result.path[i])});
    if (const auto elevation = world.map.find<Elevation>();
        elevation && (elevation->flags() & VERNIER_ELEVATION_IN_GEOJSON) != 0 &&
        std::ranges::all_of(result.heights, [](double each) { return std::isfinite(each); })) {
      const double metres = geography_of(world) ? geography_of(world)->length_unit() : 1;
      for (std::size_t i = 0; i < result.heights.size(); ++i)
        line[i].height = metres * result.heights[i];
    }
    // A line string needs two positions, even for a robot that stays where it is.
    if (line.size() == 1) line.push_back(line.front());
    return json_geometry(in_file_coordinates(std::move(line), world));
  }

  /// Converts a line from the map's coordinates. The antimeridian may cut it into several pieces.
  std::vector<Polyline> in_file_coordinates(Polyline line, const ShownWorld& world) const {
    const auto geography = geography_of(world);
    if (geography == nullptr) return {line};
    if (is_written_in_degrees(*geography))
      return cut_at_antimeridian(LonLatLine(*geography, world.grid->frame(), path_).convert(line));
    for (Point& point : line) point = geography->to_geojson(point).value_or(point);
    return {line};
  }

  std::string path_;
  Log log_;
  /// This text has not been returned yet.
  std::string text_ = R"({"type": "FeatureCollection", "features": [)";
  std::size_t count_ = 0;
  bool has_feature_ = false;
};

}  // namespace

std::unique_ptr<ViewFormat> open_geojson(const std::string& path, Log log) {
  return std::make_unique<GeoJson>(path, std::move(log));
}

}  // namespace vernier::host
