#include "formats.hpp"

#include <array>
#include <fstream>

#include "gdal_module.hpp"

namespace vernier::raster {
namespace {

bool is_file(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::is_regular_file(path, error);
}

/// Whether GDAL keeps a mask or metadata beside the file that bear on planning. GIS programs also
/// leave an .aux.xml with mere statistics beside any raster that they show.
bool has_gdal_sidecar(const Source& source) {
  if (is_file(source.path + ".msk")) return true;
  if (!is_file(source.path + ".aux.xml")) return false;
  const std::string xml = source.files.read_text(source.path + ".aux.xml", source.context);
  return std::ranges::any_of(
      std::array{"<NoDataValue", "<Scale", "<Offset", "<UnitType", "<SRS", "<GeoTransform"},
      [&](const char* tag) { return xml.find(tag) != std::string::npos; });
}

/// By the first word, since extensions vary. Dropping what is not ASCII copes with UTF-16.
bool looks_like_esri_ascii(const Source& source) {
  std::string start(1024, '\0');
  std::ifstream(source.path, std::ios::binary).read(start.data(), std::ssize(start));
  if (start.starts_with("II") || start.starts_with("MM") || start.starts_with("\x89PNG"))
    return false;
  std::erase_if(start, [](unsigned char c) { return c == 0 || c > 127; });
  std::string_view rest = start;
  const std::string_view word = text::take_word(rest);
  const bool is_grass = word.find(':') != std::string_view::npos;
  return is_esri_ascii_key(word) || (source.extension() == ".asc" && !is_grass);
}

}  // namespace

bool is_raster(std::string_view extension, std::string_view content) {
  const std::string first = text::lower(text::take_word(content).substr(0, 8));
  return has_raster_extension(extension) || extension == ".zip" || extension == ".gz" ||
         first == "ncols" || first == "nrows";
}

std::unique_ptr<RasterFile> open_raster(const Source& source, bool has_window) {
  // Our ASCII reader holds the whole text.
  constexpr double most_held_for_window = 1 << 28;
  constexpr double northern_srtm_bytes = 1801.0 * 3601 * 2;
  const double bytes = source.bytes();
  if (!has_window) source.check_limit("file_bytes", bytes);
  if (!has_gdal_sidecar(source)) {
    if (source.extension() == ".hgt" && bytes != northern_srtm_bytes) return open_hgt(source);
    if (looks_like_esri_ascii(source) && !(has_window && bytes > most_held_for_window))
      return open_esri_ascii(source);
  }
  if (const auto yaml = std::filesystem::path(source.path).replace_extension(".yaml");
      source.extension() == ".png" && is_file(yaml)) {
    source.warn("it is read as terrain; if it is a ROS map's image, name " +
                yaml.filename().string() + " instead");
  }
  return gdal(source).open(source);
}

}  // namespace vernier::raster
