#include <utility>
#include <vernier/vernier.hpp>

#include "costs.hpp"
#include "formats.hpp"
#include "height_unit.hpp"
#include "lib/formats/occupancy/keep_out.hpp"
#include "raster_geography.hpp"
#include "slopes.hpp"

namespace vernier::raster {
namespace {

bool is_elevation(const Setup& setup) { return setup["values"].text() == "elevation"; }

/// The config's keys override the file's header.
void apply_overrides(const Setup& setup, const Source& source, Header& header) {
  if (setup.has("no_data")) header.no_data = narrow(setup["no_data"].real());
  if (setup.has("scale")) header.scale = setup["scale"].real();
  CoordinateSystem& system = header.system;
  if (const std::string kind = setup["coordinates"].text(); kind != "auto") {
    const Axes axes = kind == "degrees" ? Axes::degrees : Axes::lengths;
    if (axes != system.axes)
      system = {.axes = axes,
                .epsg = system.epsg,
                .ellipsoid = system.ellipsoid,
                .height_unit = system.height_unit};
  }
  if (header.placement) {
    if (setup.has("cell_size")) setup["cell_size"].refuse("the file gives its own cell size");
    return;
  }
  if (!setup.has("cell_size") && is_elevation(setup))
    source.warn("it has no georeferencing, so slopes assume 1 m cells; set map.cell_size");
  const double size = setup.has("cell_size") ? setup["cell_size"].real() : 1;
  header.placement = {{0, size * header.height}, {size, 0}, {0, -size}};
  if (system.axes == Axes::unknown) system.axes = Axes::lengths;
}

/// Returns the columns and rows to read. Throws Error if they exceed the limit on cells.
Box wanted_cells(const Setup& setup, const Header& header, const Source& source) {
  Box box{0, 0, header.width, header.height};
  if (setup.has("window")) {
    std::vector<double> n;
    for (const Value& number : setup["window"].items()) n.push_back(number.real());
    box = cells_in_window(header, {n[0], n[1]}, {n[2], n[3]}, source);
  }
  source.files.check_limit("cells", static_cast<double>(area_of(box)),
                           source.path + " (map.window reads a part of it)", source.context);
  return box;
}

SlopeCosts slope_costs(const Setup& setup, const Header& header, const Source& source) {
  SlopeCosts slopes{setup["max_slope"].real(), setup["steep_cost"].real()};
  if (const char* key = Slopes::directed_key(setup)) {
    if (slopes.steep_cost != SlopeCosts{}.steep_cost && slopes.steep_cost != 1)
      source.warn(fmt::format("with map.{}, steep_cost is not used; set uphill_cost instead", key));
    slopes.steep_cost = 1;
    slopes.blocks_steep_cells = false;
  }
  if (setup.has("max_step")) slopes.max_step = setup["max_step"].real();
  if (!setup.has("scale")) slopes.height_factor = height_factor(header, source);
  return slopes;
}

ValueCosts value_costs(const Setup& setup) {
  ValueCosts rules;
  if (setup.has("min_cost")) rules.min_cost = setup["min_cost"].real();
  if (setup.has("barrier_cost")) rules.barrier_cost = setup["barrier_cost"].real();
  return rules;
}

void refuse_keys_of_other_values(const Setup& setup) {
  const auto refuse_any = [&](std::initializer_list<const char*> keys, const char* needed) {
    for (const char* key : keys) {
      if (key != nullptr && setup.has(key))
        setup[key].refuse(fmt::format(R"(it needs values = "{}")", needed));
    }
  };
  if (is_elevation(setup)) return refuse_any({"min_cost", "barrier_cost"}, "cost");
  refuse_any({"max_step", Slopes::directed_key(setup),
              setup["geojson_heights"].boolean() ? "geojson_heights" : nullptr},
             "elevation");
}

struct Terrain {
  Ground ground;
  CoordinateSystem system;
};

Source source_of(const Setup& setup) {
  return {setup["file"].text(), setup.files(), setup.context()};
}

void warn_if_ros_image(const Source& source) {
  const auto yaml = std::filesystem::path(source.path).replace_extension(".yaml");
  if (std::error_code error; source.extension() == ".png" && std::filesystem::exists(yaml, error))
    source.warn("it is read as terrain; if it is a ROS map's image, name " +
                yaml.filename().string() + " instead");
}

Terrain load(const Setup& setup) {
  refuse_keys_of_other_values(setup);
  const Source source = source_of(setup);
  const auto file = open_raster(source, setup.has("window"));
  warn_if_ros_image(source);
  Header& header = file->header;
  read_sidecars(source, header);
  apply_overrides(setup, source, header);
  settle_placement(header, source);
  const Box box = wanted_cells(setup, header, source);
  return {is_elevation(setup)
              ? costs_from_slopes(*file, box, slope_costs(setup, header, source), source)
              : costs_from_values(*file, box, value_costs(setup), source),
          header.system};
}

Point middle_of(const Frame& frame) {
  return frame.to_world(GridPoint{frame.width / 2.0, frame.height / 2.0});
}

class RasterPlugin final : public RasterGeography, public occupancy::ZonedGrid, public Slopes {
 public:
  static void describe(Description& about) {
    about.name = "raster";
    about.summary = "Elevations or costs from GeoTIFF, ESRI ASCII, SRTM, PNG and other GIS formats";
    about.path("file", "The raster. A world file, .prj, .aux.xml or mask beside it is read too")
        .required();
    about.real("window", "Reads only the cells in [x0, y0, x1, y1], in the map's coordinates")
        .list(4)
        .between(-1e15, 1e15);
    about.choice("values", "elevation|cost",
                 "Whether the values are heights, whose slopes set the costs, or the costs "
                 "themselves, per unit of length");
    about
        .real("max_slope", SlopeCosts{}.max_slope,
              "For elevations: anything steeper is blocked. Where costs depend on direction, it "
              "only stands in for the three limits below")
        .above(0)
        .at_most(89.9)
        .unit("degrees");
    about
        .real("steep_cost", SlopeCosts{}.steep_cost,
              "For elevations: the cost at max_slope. Level ground costs 1, and cost rises in step "
              "with the gradient. It is not used where costs depend on direction")
        .between(1, 1e6);
    about
        .real("max_step",
              "For elevations: neighbouring cells whose heights differ by more are blocked. In the "
              "unit of the map's lengths")
        .at_least(0);
    Slopes::declare(about);
    about
        .real("barrier_cost",
              "For costs: a line of cells that cost at least this, such as a river, has its "
              "diagonal steps filled in, so that no path crosses it for free")
        .above(0);
    about.real("min_cost", "For costs: raises any lower cost, 0 included, to this value")
        .between(1e-30, 1e30);
    about
        .real("scale",
              "Multiplies each stored value, in place of the file's own scale and unit: 0.01 for "
              "heights in centimetres")
        .above(0);
    about.real("no_data", "The stored value that marks a blocked cell, in place of the file's own");
    about
        .real("cell_size",
              "The side of a cell in a file with no georeferencing; otherwise 1. The "
              "bottom left corner is then (0, 0)")
        .above(0)
        .unit("m");
    about.choice("coordinates", "auto|lengths|degrees",
                 "Whether x and y are lengths, or longitude and latitude. `auto` asks the file");
    about.choice("geojson", "auto|wgs84",
                 "The coordinates of GeoJSON results. `auto` is the map's own if they have an EPSG "
                 "code, and otherwise WGS 84");
    ZonedGrid::declare(about);
  }

  static bool reads(std::string_view extension, std::string_view content) {
    return is_raster(extension, content);
  }

  explicit RasterPlugin(const Setup& setup) : RasterPlugin(load(setup), setup) {}

  const char* key_of(BlockCause cause) const override {
    if (cause == BlockCause::too_steep) return steepness_keys_.c_str();
    return cause == BlockCause::no_data ? "map.no_data" : ZonedGrid::key_of(cause);
  }

 private:
  RasterPlugin(Terrain terrain, const Setup& setup)
      : RasterGeography(terrain.system, middle_of(terrain.ground.grid.frame()),
                        setup["geojson"].text() == "wgs84", source_of(setup)),
        ZonedGrid(std::move(terrain.ground.grid), setup, this),
        Slopes(std::move(terrain.ground.surface), setup),
        steepness_keys_(fmt::format("map.max_slope = {}{}", setup["max_slope"].real(),
                                    setup.has("max_step") ? " and map.max_step" : "")) {}

  std::string steepness_keys_;
};

}  // namespace
}  // namespace vernier::raster

VERNIER_PLUGIN(vernier::raster::RasterPlugin)
