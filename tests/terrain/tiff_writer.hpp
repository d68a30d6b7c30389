// Writes GeoTIFFs for tests and benchmarks.
#pragma once

#include <tiffio.h>

#include <array>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace vernier::terrain {

struct TiffLayout {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  /// The side of a tile, or 0 for strips.
  std::uint32_t tile = 0;
  int compression = COMPRESSION_NONE;
  int predictor = PREDICTOR_NONE;
  /// As for TIFFOpen: "wb" is big-endian and "w8" is BigTIFF.
  std::string mode = "w";
  std::vector<double> pixel_scale{1, 1, 0};
  std::vector<double> tie_point{0, 0, 0, 0, 0, 0};
  std::vector<double> transformation{};
  /// Pairs of a GeoTIFF key and its code.
  std::vector<std::array<std::uint16_t, 2>> keys{{1024, 1}, {3072, 32632}};
  std::string no_data{};
  std::string gdal_metadata{};
};

inline void write_geo_tags(TIFF* tiff, const TiffLayout& layout) {
  static std::string name = "GeoTIFF";
  const auto declare = [&](std::uint32_t tag, TIFFDataType type) {
    const TIFFFieldInfo info{tag, -1, -1, type, FIELD_CUSTOM, 1, type != TIFF_ASCII, name.data()};
    TIFFMergeFieldInfo(tiff, &info, 1);
  };
  const auto set_list = [&](std::uint32_t tag, TIFFDataType type, const auto& items) {
    declare(tag, type);
    if (!items.empty()) TIFFSetField(tiff, tag, static_cast<int>(items.size()), items.data());
  };
  const auto set_text = [&](std::uint32_t tag, const std::string& text) {
    declare(tag, TIFF_ASCII);
    if (!text.empty()) TIFFSetField(tiff, tag, text.c_str());
  };
  std::vector<std::uint16_t> directory{1, 1, 0, static_cast<std::uint16_t>(layout.keys.size())};
  for (const auto& [key, code] : layout.keys) directory.insert(directory.end(), {key, 0, 1, code});
  set_list(33550, TIFF_DOUBLE, layout.pixel_scale);
  set_list(33922, TIFF_DOUBLE, layout.tie_point);
  set_list(34264, TIFF_DOUBLE, layout.transformation);
  set_list(34735, TIFF_SHORT, directory);
  set_text(42112, layout.gdal_metadata);
  set_text(42113, layout.no_data);
}

/// `value(column, row)` gives each sample, with row 0 at the top.
template <class Sample, class Value>
void write_tiff(const std::string& path, const TiffLayout& layout, const Value& value) {
  const std::unique_ptr<TIFF, void (*)(TIFF*)> file(TIFFOpen(path.c_str(), layout.mode.c_str()),
                                                    TIFFClose);
  TIFF* const tiff = file.get();
  if (tiff == nullptr) throw std::runtime_error("cannot write " + path);
  TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, layout.width);
  TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, layout.height);
  TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, static_cast<int>(8 * sizeof(Sample)));
  TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT,
               std::is_floating_point_v<Sample> ? SAMPLEFORMAT_IEEEFP
               : std::is_signed_v<Sample>       ? SAMPLEFORMAT_INT
                                                : SAMPLEFORMAT_UINT);
  TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  TIFFSetField(tiff, TIFFTAG_COMPRESSION, layout.compression);
  if (layout.predictor != PREDICTOR_NONE) TIFFSetField(tiff, TIFFTAG_PREDICTOR, layout.predictor);
  write_geo_tags(tiff, layout);

  const bool tiled = layout.tile > 0;
  const std::uint32_t columns = tiled ? layout.tile : layout.width;
  const std::uint32_t rows = tiled ? layout.tile : 1;
  if (tiled) TIFFSetField(tiff, TIFFTAG_TILEWIDTH, columns);
  TIFFSetField(tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, tiled ? rows : 7);
  std::vector<Sample> piece(std::size_t{columns} * rows);
  for (std::uint32_t y = 0; y < layout.height; y += rows) {
    for (std::uint32_t x = 0; x < layout.width; x += columns) {
      for (std::uint32_t i = 0; i < piece.size(); ++i) {
        piece[i] = static_cast<Sample>(value(x + i % columns, y + i / columns));
      }
      const auto written = tiled ? TIFFWriteTile(tiff, piece.data(), x, y, 0, 0)
                                 : TIFFWriteScanline(tiff, piece.data(), y, 0);
      if (written < 0) throw std::runtime_error("cannot write " + path);
    }
  }
}

}  // namespace vernier::terrain
