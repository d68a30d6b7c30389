// GeoTIFF. libtiff decodes the samples. The few GeoTIFF keys that matter are read here, because
// libgeotiff would load PROJ and forty more libraries into every run that looks at this plugin.
#include <fmt/core.h>

#include "numbers.hpp"
#include "tiff_file.hpp"

namespace vernier::raster {
namespace {

constexpr std::uint32_t pixel_scale_tag = 33550;
constexpr std::uint32_t tie_points_tag = 33922;
constexpr std::uint32_t transformation_tag = 34264;
constexpr std::uint32_t geo_keys_tag = 34735;
constexpr std::uint32_t gdal_metadata_tag = 42112;
constexpr std::uint32_t gdal_no_data_tag = 42113;

enum class GeoKey : std::uint16_t {
  model_type = 1024,
  raster_type = 1025,
  geographic_system = 2048,
  projected_system = 3072,
  linear_units = 3076,
  vertical_units = 4099,
};

/// The value of a key that holds one code; 0 when it is absent or user-defined.
int geo_key(const TiffFile& tiff, GeoKey key) {
  constexpr int user_defined = 32767;
  const auto keys = tiff.items<std::uint16_t>(geo_keys_tag, TIFF_SHORT);
  for (std::size_t i = 4; i + 4 <= keys.size(); i += 4) {
    if (GeoKey{keys[i]} == key && keys[i + 1] == 0 && keys[i + 3] != user_defined)
      return keys[i + 3];
  }
  return 0;
}

/// 0 for an EPSG unit other than the metre and the two feet.
double metres_in(int unit) {
  return unit == 9001 ? 1 : unit == 9002 ? 0.3048 : unit == 9003 ? 1200.0 / 3937 : 0;
}

std::optional<Placement> placement_of(const TiffFile& tiff, const Source& source) {
  const auto scale = tiff.items<double>(pixel_scale_tag, TIFF_DOUBLE);
  const auto tie = tiff.items<double>(tie_points_tag, TIFF_DOUBLE);
  const auto matrix = tiff.items<double>(transformation_tag, TIFF_DOUBLE);
  Placement place;
  if (scale.size() >= 2 && tie.size() >= 6) {
    place = {
        {tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1]}, {scale[0], 0}, {0, -scale[1]}};
  } else if (matrix.size() == 16) {
    place = {{matrix[3], matrix[7]}, {matrix[0], matrix[4]}, {matrix[1], matrix[5]}};
  } else if (!tie.empty()) {
    source.refuse("it is placed by control points alone: warp it to a regular grid first");
  } else {
    return std::nullopt;
  }
  constexpr int pixel_is_point = 2;
  if (geo_key(tiff, GeoKey::raster_type) == pixel_is_point) {
    place.corner.x -= (place.along.x + place.down.x) / 2;
    place.corner.y -= (place.along.y + place.down.y) / 2;
  }
  return place;
}

/// The first band's scale or offset, from <Item ... sample="0" role="scale">0.1</Item>.
std::optional<double> gdal_item(const TiffFile& tiff, std::string_view role) {
  std::string_view xml = tiff.text(gdal_metadata_tag);
  const std::string opening = fmt::format("sample=\"0\" role=\"{}\">", role);
  const std::size_t at = xml.find(opening);
  if (at == std::string_view::npos) return std::nullopt;
  xml.remove_prefix(at + opening.size());
  return parse_number(text::trim(xml.substr(0, xml.find('<'))));
}

void read_tags(const TiffFile& tiff, const Source& source, Raster& raster) {
  raster.placement = placement_of(tiff, source);
  const int model = geo_key(tiff, GeoKey::model_type);
  const int projected = geo_key(tiff, GeoKey::projected_system);
  const int geographic = geo_key(tiff, GeoKey::geographic_system);
  double horizontal = metres_in(geo_key(tiff, GeoKey::linear_units));
  if (model == 1 || (model == 0 && projected != 0)) {
    raster.coordinates = Coordinates::lengths;
    raster.epsg = projected;
  } else if (model == 2 || geographic != 0) {
    raster.coordinates = Coordinates::degrees;
    raster.epsg = geographic;
    horizontal = 1;
  }
  const double vertical = metres_in(geo_key(tiff, GeoKey::vertical_units));
  if (vertical > 0 && horizontal > 0) raster.vertical_unit = vertical / horizontal;

  if (const auto word = text::trim(tiff.text(gdal_no_data_tag)); !word.empty()) {
    const auto value = parse_number(word);
    if (!value) source.refuse("its no-data value is not a number");
    raster.no_data = narrow(*value);
  }
  raster.scale = gdal_item(tiff, "scale").value_or(1);
  raster.offset = gdal_item(tiff, "offset").value_or(0);
}

}  // namespace

Raster read_geotiff(const Source& source) {
  source.bytes();
  const TiffFile tiff(source);
  Raster raster = source.sized(tiff.number<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                               tiff.number<std::uint32_t>(TIFFTAG_IMAGELENGTH));
  read_tags(tiff, source, raster);
  read_first_band(tiff, source, raster);
  return raster;
}

}  // namespace vernier::raster
