#include "gaps.hpp"

#include <cpl_minixml.h>
#include <fmt/format.h>

#include <vernier/grid.hpp>

#include "maps/raster/raster.hpp"

namespace vernier::raster {
namespace {

/// Sets the cells of `part` to a value. `items` holds the cells of `box`, row by row.
template <class Items, class Value>
void fill_part(Items& items, Box box, Box part, Value value) {
  const int left = std::max(part.x0, box.x0);
  const int right = std::min(part.x1, box.x1);
  for (int y = std::max(part.y0, box.y0); y < std::min(part.y1, box.y1) && left < right; ++y)
    std::fill_n(items.begin() + area_of({box.x0, box.y0, box.x1, y}) + (left - box.x0),
                right - left, value);
}

Box cells_of_source(const CPLXMLNode* source, Box whole) {
  const CPLXMLNode* const rectangle = CPLGetXMLNode(source, "DstRect");
  if (rectangle == nullptr) return whole;
  const auto number = [&](const char* name) {
    return CPLAtof(CPLGetXMLValue(rectangle, name, "0"));
  };
  const auto line = [](double at, int most) {
    return at > 0 ? static_cast<int>(std::min<double>(std::round(at), most)) : 0;
  };
  return {line(number("xOff"), whole.x1), line(number("yOff"), whole.y1),
          line(number("xOff") + number("xSize"), whole.x1),
          line(number("yOff") + number("ySize"), whole.y1)};
}

}  // namespace

Mosaic read_mosaic(GDALRasterBand& band) {
  Mosaic mosaic;
  const CSLConstList sources = band.GetMetadata("vrt_sources");
  mosaic.may_hide_gaps = mosaic.rescales = sources == nullptr;
  for (CSLConstList entry = sources; entry != nullptr && *entry != nullptr; ++entry) {
    const CPLXMLTreeCloser source(CPLParseXMLString(CPLParseNameValue(*entry, nullptr)));
    if (!source) continue;
    mosaic.sources.push_back(
        cells_of_source(source.get(), {0, 0, band.GetXSize(), band.GetYSize()}));
    mosaic.may_hide_gaps |=
        EQUAL(CPLGetExtension(CPLGetXMLValue(source.get(), "SourceFilename", "")), "vrt");
    for (const char* tag : {"ScaleRatio", "Exponent", "LUT"})
      mosaic.rescales |= CPLGetXMLNode(source.get(), tag) != nullptr;
  }
  return mosaic;
}

bool block_missing_tiles(GDALRasterBand& geotiff_band, Box box, std::span<double> values) {
  if (std::ranges::find(values, 0.0) == values.end()) return false;
  int width = 0;
  int height = 0;
  geotiff_band.GetBlockSize(&width, &height);
  bool found = false;
  for (int row = box.y0 / height; row <= (box.y1 - 1) / height; ++row) {
    for (int column = box.x0 / width; column <= (box.x1 - 1) / width; ++column) {
      const Cell corner{column * width, row * height};
      const Box tile{corner.x, corner.y, corner.x + std::min(width, box.x1 - corner.x),
                     corner.y + std::min(height, box.y1 - corner.y)};
      // This test comes first. GDAL reads a large file of one strip as if each row were a block,
      // and asking for such a block's offset upsets its count of them.
      const int status = geotiff_band.GetDataCoverageStatus(tile.x0, tile.y0, tile.x1 - tile.x0,
                                                            tile.y1 - tile.y0);
      if (status != GDAL_DATA_COVERAGE_STATUS_EMPTY) continue;
      const std::string key = fmt::format("BLOCK_OFFSET_{}_{}", column, row);
      if (geotiff_band.GetMetadataItem(key.c_str(), "TIFF") != nullptr) continue;
      fill_part(values, box, tile, blocked);
      found = true;
    }
  }
  return found;
}

bool block_uncovered(const Mosaic& mosaic, Box box, std::span<double> values) {
  if (mosaic.sources.empty()) return false;
  std::vector<bool> is_covered(values.size());
  for (const Box source : mosaic.sources) fill_part(is_covered, box, source, true);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!is_covered[i]) values[i] = blocked;
  }
  return std::find(is_covered.begin(), is_covered.end(), false) != is_covered.end();
}

}  // namespace vernier::raster
