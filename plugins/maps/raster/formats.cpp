#include "formats.hpp"

#include <array>
#include <fstream>
#include <vernier/grid.hpp>

#include "extensions.hpp"
#include "gdal_module.hpp"

namespace vernier::raster {
namespace {

bool is_file(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::is_regular_file(path, error);
}

/// Tells whether a mask or metadata beside the file affects planning. An .aux.xml with only
/// statistics does not, and GIS programs leave such a file beside any raster that they show.
bool has_gdal_sidecar(const Source& source) {
  if (is_file(source.path + ".msk")) return true;
  if (!is_file(source.path + ".aux.xml")) return false;
  const std::string xml = source.files.read_text(source.path + ".aux.xml", source.context);
  return std::ranges::any_of(
      std::array{"<NoDataValue", "<Scale", "<Offset", "<UnitType", "<SRS", "<GeoTransform"},
      [&](const char* tag) { return xml.find(tag) != std::string::npos; });
}

/// Tests the first word, since extensions vary. Dropping non-ASCII bytes copes with UTF-16.
bool looks_like_esri_ascii(const Source& source) {
  std::string start(1024, '\0');
  std::ifstream(source.path, std::ios::binary).read(start.data(), std::ssize(start));
  if (start.starts_with("II") || start.starts_with("MM") || start.starts_with("\x89PNG"))
    return false;
  std::erase_if(start, [](unsigned char c) { return c == 0 || c > 127; });
  std::string_view rest = start;
  return is_esri_ascii_key(text::take_word(rest)) || source.extension() == ".asc";
}

/// Returns null if GDAL should read the file.
std::unique_ptr<RasterFile> open_with_own_reader(const Source& source, bool has_window) {
  // North of 50 degrees, tiles of one arc second may be half as wide. Only GDAL knows that shape.
  constexpr double northern_srtm_bytes = 1801.0 * 3601 * 2;
  // Our ASCII reader holds the whole text.
  constexpr double most_held_for_window = 1 << 28;
  if (source.extension() == ".hgt" && source.bytes() != northern_srtm_bytes)
    return open_hgt(source);
  if (!looks_like_esri_ascii(source) || (has_window && source.bytes() > most_held_for_window))
    return nullptr;
  return open_esri_ascii(source);
}

/// Combines our own reader's samples with the header and the mask that GDAL finds beside them.
class WithGdalSidecars final : public RasterFile {
 public:
  WithGdalSidecars(std::unique_ptr<RasterFile> own, std::unique_ptr<RasterFile> by_gdal)
      : own_(std::move(own)), by_gdal_(std::move(by_gdal)) {
    header = by_gdal_->header;
  }

  std::vector<float> read(Box box) override {
    std::vector<float> samples = own_->read(box);
    by_gdal_->header.no_data = header.no_data;
    const std::vector<float> masked = by_gdal_->read(box);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (masked[i] == blocked) samples[i] = blocked;
    }
    return samples;
  }

 private:
  std::unique_ptr<RasterFile> own_;
  std::unique_ptr<RasterFile> by_gdal_;
};

std::unique_ptr<RasterFile> add_gdal_sidecars(std::unique_ptr<RasterFile> own,
                                              const Source& source) {
  try {
    auto by_gdal = gdal(source).open_first_band(source);
    if (by_gdal->header.width == own->header.width && by_gdal->header.height == own->header.height)
      return std::make_unique<WithGdalSidecars>(std::move(own), std::move(by_gdal));
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): it is reported below.
  }
  source.warn("GDAL cannot read it, so the .aux.xml or .msk file beside it is not used");
  return own;
}

}  // namespace

bool is_raster(std::string_view extension, std::string_view content) {
  const bool is_pds4 =
      extension == ".xml" && content.find("<Product_Observational") != std::string_view::npos;
  const std::string first = text::lower_case(text::take_word(content).substr(0, 8));
  return has_raster_extension(extension) || extension == ".zip" || extension == ".gz" || is_pds4 ||
         first == "ncols" || first == "nrows";
}

std::unique_ptr<RasterFile> open_raster(const Source& source, bool has_window) {
  if (const double bytes = source.bytes(); !has_window) source.check_limit("file_bytes", bytes);
  auto own = open_with_own_reader(source, has_window);
  if (!own) return gdal(source).open_first_band(source);
  return has_gdal_sidecar(source) ? add_gdal_sidecars(std::move(own), source) : std::move(own);
}

}  // namespace vernier::raster
