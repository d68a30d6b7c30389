// An SRTM tile is a square of big-endian 16-bit heights, placed by the file's name.
#include <fmt/format.h>

#include <filesystem>
#include <fstream>

#include "formats.hpp"

namespace vernier::raster {
namespace {

/// Returns the position of the south-west sample, from a code such as n44w072 in the name.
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

class HgtFile final : public RasterFile {
 public:
  explicit HgtFile(const Source& source) : source_(source) {
    const double bytes = source.bytes();
    const double side = std::round(std::sqrt(bytes / 2));
    if (side < 2 || 2 * side * side != bytes) {
      source.refuse(fmt::format(
          "{} bytes are no square of 16-bit heights, such as 1201 x 1201: is the file cut short?",
          bytes));
    }
    const auto corner =
        corner_in_name(text::lower_case(std::filesystem::path(source.path).filename().string()));
    if (!corner) source.refuse("only its name places an SRTM tile, so it must be like N44W072.hgt");

    header.width = header.height = static_cast<int>(side);
    // Samples lie on the tile's borders, so their cells reach half a step past them.
    const double step = 1 / (side - 1);
    header.placement = {{corner->x - step / 2, corner->y + 1 + step / 2}, {step, 0}, {0, -step}};
    header.system = {.axes = Axes::degrees, .epsg = 4326};
    header.no_data = -32768;
  }

  std::vector<float> read(Box box) override {
    std::ifstream file(source_.path, std::ios::binary);
    std::string row(2 * static_cast<std::size_t>(box.x1 - box.x0), '\0');
    std::vector<float> samples;
    samples.reserve(area_of(box));
    for (int y = box.y0; y < box.y1; ++y) {
      file.seekg(2 * (std::streamoff{y} * header.width + box.x0));
      if (!file.read(row.data(), std::ssize(row))) source_.refuse("it cannot be read");
      for (std::size_t i = 0; i < row.size(); i += 2) {
        samples.push_back(static_cast<float>(static_cast<std::int8_t>(row[i]) * 256 +
                                             static_cast<std::uint8_t>(row[i + 1])));
      }
    }
    return samples;
  }

 private:
  const Source& source_;
};

}  // namespace

std::unique_ptr<RasterFile> open_hgt(const Source& source) {
  return std::make_unique<HgtFile>(source);
}

}  // namespace vernier::raster
