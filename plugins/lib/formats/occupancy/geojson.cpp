#include "lib/formats/occupancy/geojson.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace vernier::occupancy {
namespace {

using Json = nlohmann::json;

class GeoJsonReader {
 public:
  explicit GeoJsonReader(const std::string& path) : path_(path) {}

  void read_object(const Json& object) {
    const Json& named = member(object, "type");
    const std::string type = named.is_string() ? named.get<std::string>() : "";
    if (type == "FeatureCollection" || type == "GeometryCollection") {
      for (const Json& each : list(member(object, type[0] == 'F' ? "features" : "geometries"), 0))
        read_object(each);
    } else if (type == "Feature") {
      if (!member(object, "geometry").is_null()) read_object(object["geometry"]);
    } else if (type.starts_with("Multi")) {
      for (const Json& each : list(member(object, "coordinates"), 0))
        read_figure(type.substr(5), each);
    } else if (object.contains("coordinates")) {
      read_figure(type, object["coordinates"]);
    } else {
      refuse(fmt::format(
          "an object of type '{:.60}' is not a Feature or a collection, and has no 'coordinates'",
          type));
    }
  }

  std::vector<Figure> figures;

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(path_ + ": " + cause);
  }

  const Json& member(const Json& object, const char* key) const {
    if (!object.is_object() || !object.contains(key))
      refuse(fmt::format("a GeoJSON object needs '{}'", key));
    return object[key];
  }

  const Json& list(const Json& value, std::size_t least) const {
    if (!value.is_array() || value.size() < least) {
      refuse(fmt::format("expected a list of at least {} items, not {:.60}", least,
                         value.dump(-1, ' ', true)));
    }
    return value;  // NOLINT(bugprone-return-const-ref-from-parameter): all are parts of one
                   // document.
  }

  Point position(const Json& numbers) const {
    const auto coordinate = [&](std::size_t i) {
      const Json& value = list(numbers, 2)[i];
      if (!value.is_number() || std::abs(value.get<double>()) > 1e12)
        refuse(fmt::format("a position must be [x, y], not {:.60}", numbers.dump(-1, ' ', true)));
      return value.get<double>();
    };
    return {coordinate(0), coordinate(1)};
  }

  std::vector<Point> positions(const Json& items, std::size_t least) const {
    std::vector<Point> points;
    for (const Json& each : list(items, least)) points.push_back(position(each));
    return points;
  }

  void read_figure(const std::string& type, const Json& coordinates) {
    if (type == "Point") {
      figures.push_back({{{position(coordinates)}}});
    } else if (type == "LineString") {
      figures.push_back({{positions(coordinates, 2)}});
    } else if (type == "Polygon") {
      Figure& polygon = figures.emplace_back(Figure{{}, true});
      for (const Json& ring : list(coordinates, 0)) {
        if (!list(ring, 1)[0].is_array())
          refuse("a Polygon is a list of rings, as in [[[0, 0], [1, 0], [1, 1], [0, 0]]]");
        polygon.parts.push_back(positions(ring, 3));
      }
    } else {
      refuse(fmt::format("'{:.60}' is not a type of GeoJSON geometry", type));
    }
  }

  const std::string& path_;
};

}  // namespace

GeoJson read_geojson(const std::string& path, Files files, Context context) {
  const auto limit_nesting = [&](int depth, Json::parse_event_t event, const Json& /*value*/) {
    if (event == Json::parse_event_t::array_start || event == Json::parse_event_t::object_start)
      files.check_limit("nesting", depth, path, context);
    return true;
  };
  GeoJsonReader reader(path);
  std::string crs;
  try {
    const Json root = Json::parse(files.read_text(path, context), limit_nesting);
    reader.read_object(root);
    const Json::json_pointer name("/crs/properties/name");
    if (root.contains(name) && root[name].is_string()) crs = root[name];
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    throw InputError(
        fmt::format("{}: not valid JSON: {:.200}", path, cause.substr(cause.find(' ') + 1)));
  }
  return {std::move(reader.figures), crs};
}

}  // namespace vernier::occupancy
