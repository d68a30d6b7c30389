// SRTM tiles: a square of big-endian 16-bit heights, placed by the file's name.
#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "common/text/text.hpp"
#include "raster.hpp"

namespace vernier::raster {
namespace {

/// The south-west sample of a tile whose name holds something like N44W072.
std::optional<Point> corner_in_name(const std::string& name) {
  constexpr std::size_t length = 7;
  for (std::size_t at = 0; at + length <= name.size(); ++at) {
    const std::string_view code = std::string_view(name).substr(at, length);
    const auto latitude = text::parse<unsigned>(code.substr(1, 2));
    const auto longitude = text::parse<unsigned>(code.substr(4, 3));
    if (latitude && longitude && (code[0] == 'n' || code[0] == 's') &&
        (code[3] == 'e' || code[3] == 'w')) {
      return Point{(code[3] == 'w' ? -1.0 : 1.0) * *longitude,
                   (code[0] == 's' ? -1.0 : 1.0) * *latitude};
    }
  }
  return std::nullopt;
}

}  // namespace

Raster read_hgt(const Source& source) {
  const auto bytes = static_cast<double>(source.bytes());
  const double side = std::round(std::sqrt(bytes / 2));
  if (side < 2 || 2 * side * side != bytes) {
    source.refuse(fmt::format(
        "{} bytes are no square of 16-bit heights, such as 1201 x 1201: is the file cut short?",
        bytes));
  }
  const auto corner =
      corner_in_name(text::lower(std::filesystem::path(source.path).filename().string()));
  if (!corner) source.refuse("only its name places an SRTM tile, so it must be like N44W072.hgt");

  Raster raster = source.sized(side, side);
  // Samples lie on the tile's borders, so their cells reach half a step past them.
  const double step = 1 / (side - 1);
  raster.placement = {{corner->x - step / 2, corner->y + 1 + step / 2}, {step, 0}, {0, -step}};
  raster.coordinates = Coordinates::degrees;
  raster.epsg = 4326;
  raster.no_data = -32768;

  std::ifstream file(source.path, std::ios::binary);
  std::string row(2 * static_cast<std::size_t>(raster.width), '\0');
  raster.samples.reserve(static_cast<std::size_t>(side * side));
  for (int y = 0; y < raster.height; ++y) {
    if (!file.read(row.data(), std::ssize(row))) source.refuse("it cannot be read");
    for (std::size_t i = 0; i < row.size(); i += 2) {
      raster.samples.push_back(static_cast<float>(static_cast<std::int8_t>(row[i]) * 256 +
                                                  static_cast<std::uint8_t>(row[i + 1])));
    }
  }
  return raster;
}

}  // namespace vernier::raster
