#include <filesystem>
#include <fstream>
#include <utility>
#include <vernier/cost_grid.hpp>
#include <vernier/vernier.hpp>

#include "common/occupancy/keep_out.hpp"
#include "common/text/text.hpp"
#include "costs.hpp"

namespace vernier::raster {
namespace {

/// By the file's first bytes where the format has a mark, since extensions vary.
Raster read_raster(const Source& source) {
  source.bytes();
  if (text::lower(std::filesystem::path(source.path).extension().string()) == ".hgt") {
    return read_hgt(source);
  }
  std::string mark(4, '\0');
  std::ifstream(source.path, std::ios::binary).read(mark.data(), std::ssize(mark));
  if (mark.starts_with("II") || mark.starts_with("MM")) return read_geotiff(source);
  if (mark.ends_with("PNG")) return read_png(source);
  return read_esri_ascii(source);
}

/// What the config says goes before what the file says.
void apply_overrides(const Setup& setup, const Source& source, Raster& raster) {
  if (setup.has("no_data")) raster.no_data = narrow(setup["no_data"].real());
  if (setup.has("scale")) {
    raster.scale = setup["scale"].real();
    raster.vertical_unit = 1;
  }
  if (const std::string kind = setup["coordinates"].text(); kind != "auto") {
    raster.coordinates = kind == "degrees" ? Coordinates::degrees : Coordinates::lengths;
  }
  if (raster.placement) {
    if (setup.has("cell_size")) setup["cell_size"].refuse("the file gives its own cell size");
    return;
  }
  if (!setup.has("cell_size") && setup["values"].text() == "elevation") {
    source.context.warn(
        source.path + ": it has no georeferencing, so slopes assume 1 m cells; set map.cell_size");
  }
  const double size = setup.has("cell_size") ? setup["cell_size"].real() : 1;
  raster.placement = {{0, size * raster.height}, {size, 0}, {0, -size}};
  if (raster.coordinates == Coordinates::unknown) raster.coordinates = Coordinates::lengths;
}

CostGrid load(const Setup& setup) {
  const Source source{setup["file"].text(), setup.files(), setup.context()};
  Raster raster = read_raster(source);
  read_sidecars(source, raster);
  apply_overrides(setup, source, raster);
  const Georeference place = georeference(raster, source);
  if (setup["values"].text() == "cost") {
    return costs_from_values(std::move(raster), place, source);
  }
  const SlopeCosts slopes{setup["max_slope"].real(), setup["steep_cost"].real()};
  return costs_from_slopes(std::move(raster), place, slopes);
}

class RasterPlugin final : public ros_map::ZonedGrid {
 public:
  static void describe(Description& about) {
    about.name = "raster";
    about.summary = "Elevations or costs from GeoTIFF, ESRI ASCII, SRTM .hgt or PNG";
    about.path("file", "The raster. A world file and a .prj beside it are read too").required();
    about.choice("values", "elevation|cost",
                 "Whether the values are heights, whose slopes set the costs, or the costs "
                 "themselves, per unit of length");
    about.real("max_slope", SlopeCosts{}.max_slope, "For elevations: anything steeper is blocked")
        .above(0)
        .at_most(89.9)
        .unit("degrees");
    about
        .real("steep_cost", SlopeCosts{}.steep_cost,
              "For elevations: the cost at max_slope. Level ground costs 1, and cost rises in step "
              "with the gradient")
        .between(1, 1e6);
    about
        .real("scale",
              "Multiplies each stored value, in place of the file's own scale: 0.01 for "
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
    ZonedGrid::declare(about);
  }

  static bool reads(std::string_view extension, std::string_view content) {
    const std::string first = text::lower(text::take_word(content).substr(0, 8));
    return extension == ".tif" || extension == ".tiff" || extension == ".asc" ||
           extension == ".hgt" || extension == ".png" || first == "ncols" || first == "nrows";
  }

  explicit RasterPlugin(const Setup& setup) : ZonedGrid(load(setup), setup) {}

  const char* key_of(BlockCause cause) const override {
    if (cause == BlockCause::too_steep) return "map.max_slope";
    return cause == BlockCause::no_data ? "map.no_data" : ZonedGrid::key_of(cause);
  }
};

}  // namespace
}  // namespace vernier::raster

VERNIER_PLUGIN(vernier::raster::RasterPlugin)
