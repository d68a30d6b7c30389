// GeoTIFF. libtiff decodes the samples. The few GeoTIFF keys that matter are read here, because
// libgeotiff would load PROJ and forty more libraries into every run that looks at this plugin.
#include <fmt/core.h>

#include <cstring>
#include <vernier/grid.hpp>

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

/// Converts `count` samples that lie `stride` bytes apart.
using Convert = void (*)(const std::byte* from, std::size_t stride, std::size_t count, float* to);

template <class Sample>
void convert(const std::byte* from, std::size_t stride, std::size_t count, float* to) {
  for (std::size_t i = 0; i < count; ++i) {
    Sample sample;
    std::memcpy(&sample, from + i * stride, sizeof sample);
    to[i] = std::is_same_v<Sample, double> ? narrow(static_cast<double>(sample))
                                           : static_cast<float>(sample);
  }
}

/// Null for a type that is not supported.
Convert converter(int format, int bits) {
  const auto by_size = [bits](Convert of_8, Convert of_16, Convert of_32, Convert of_64) {
    return bits == 8    ? of_8
           : bits == 16 ? of_16
           : bits == 32 ? of_32
           : bits == 64 ? of_64
                        : nullptr;
  };
  switch (format) {
    case SAMPLEFORMAT_UINT:
      return by_size(convert<std::uint8_t>, convert<std::uint16_t>, convert<std::uint32_t>,
                     convert<std::uint64_t>);
    case SAMPLEFORMAT_INT:
      return by_size(convert<std::int8_t>, convert<std::int16_t>, convert<std::int32_t>,
                     convert<std::int64_t>);
    case SAMPLEFORMAT_IEEEFP:
      return by_size(nullptr, nullptr, convert<float>, convert<double>);
    default:
      return nullptr;
  }
}

/// Reads the first band in pieces: tiles, or the rows of strips.
class BandReader {
 public:
  BandReader(const TiffFile& tiff, const Source& source, Raster& raster)
      : tiff_(tiff),
        source_(source),
        raster_(raster),
        tiled_(TIFFIsTiled(tiff.get()) != 0),
        width_(raster.width),
        height_(raster.height),
        piece_width_(tiled_ ? tiff.number<std::uint32_t>(TIFFTAG_TILEWIDTH) : width_),
        piece_height_(tiled_ ? tiff.number<std::uint32_t>(TIFFTAG_TILELENGTH) : 1) {
    const int bits = tiff.number<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    const int bands = tiff.number<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    convert_ = converter(tiff.number<std::uint16_t>(TIFFTAG_SAMPLEFORMAT), bits);
    if (convert_ == nullptr) {
      source.refuse(
          fmt::format("its {}-bit samples are not supported: save it with integers of 8 "
                      "to 64 bits, or floats of 32 or 64",
                      bits));
    }
    const auto colours = tiff.number<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    if (colours != PHOTOMETRIC_MINISBLACK && colours != PHOTOMETRIC_MINISWHITE &&
        colours != PHOTOMETRIC_PALETTE) {
      source.refuse("it is a colour picture, not a band of elevations or costs");
    }
    if (bands > 1)
      source.context.warn(fmt::format("{}: reading the first of {} bands", source.path, bands));
    const bool interleaved =
        tiff.number<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG;
    stride_ = static_cast<std::size_t>(bits / 8) * (interleaved ? bands : 1);
  }

  void read() {
    check_promises();
    piece_bytes_ = piece_width_ * piece_height_ * stride_;
    // Left uninitialised, so that a size which the data does not bear out takes no memory.
    const auto piece = std::make_unique_for_overwrite<std::byte[]>(piece_bytes_);
    for (std::size_t y = 0; y < height_; y += piece_height_) {
      source_.context.throw_if_stopped();
      const std::size_t rows = std::min(piece_height_, height_ - y);
      for (std::size_t x = 0; x < width_; x += piece_width_) {
        const bool present = decode(x, y, piece.get());
        raster_.samples.reserve(width_ * height_);
        raster_.samples.resize((y + rows) * width_, blocked);
        for (std::size_t row = 0; row < rows && present; ++row) {
          convert_(piece.get() + row * piece_width_ * stride_, stride_,
                   std::min(piece_width_, width_ - x), &raster_.samples[(y + row) * width_ + x]);
        }
      }
    }
  }

 private:
  void check_promises() const {
    TIFF* const tiff = tiff_.get();
    const std::uintmax_t size = source_.bytes();
    const double piece = static_cast<double>(piece_width_) * static_cast<double>(piece_height_);
    source_.files.check_limit("file_bytes", piece * static_cast<double>(stride_), source_.path,
                              source_.context);
    double held = 0;
    bool sparse = false;
    const std::uint32_t parts = tiled_ ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    for (std::uint32_t part = 0; part < parts; ++part) {
      int missing = 0;
      const std::uint64_t bytes = TIFFGetStrileByteCountWithErr(tiff, part, &missing);
      if (missing != 0 || bytes > size || TIFFGetStrileOffset(tiff, part) > size - bytes) {
        source_.refuse("its data runs past the end of the file: is the file cut short?");
      }
      held += static_cast<double>(bytes);
      sparse = sparse || bytes == 0;
    }
    // No compression of TIFF's packs terrain tighter than this, even when it is all flat.
    const double ratio =
        tiff_.number<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_NONE ? 1 : 1e5;
    const double promised = static_cast<double>(width_ * height_) * static_cast<double>(stride_);
    if (promised > (sparse ? 1e5 : ratio) * held) {
      source_.refuse(
          fmt::format("the header promises {} x {} values, but the file holds only {} "
                      "bytes of data",
                      width_, height_, held));
    }
  }

  /// Returns false for a piece that a sparse file leaves out.
  bool decode(std::size_t x, std::size_t y, std::byte* piece) const {
    TIFF* const tiff = tiff_.get();
    const auto row = static_cast<std::uint32_t>(y);
    const std::uint32_t part = tiled_
                                   ? TIFFComputeTile(tiff, static_cast<std::uint32_t>(x), row, 0, 0)
                                   : TIFFComputeStrip(tiff, row, 0);
    if (TIFFGetStrileByteCount(tiff, part) == 0) return false;
    const auto bytes = static_cast<tmsize_t>(piece_bytes_);
    const bool read =
        tiled_ ? TIFFReadEncodedTile(tiff, part, piece, bytes) == bytes
               : TIFFScanlineSize(tiff) == bytes && TIFFReadScanline(tiff, piece, row, 0) == 1;
    if (!read) tiff_.fail();
    return true;
  }

  const TiffFile& tiff_;
  const Source& source_;
  Raster& raster_;
  bool tiled_;
  std::size_t width_;
  std::size_t height_;
  std::size_t piece_width_;
  std::size_t piece_height_;
  std::size_t piece_bytes_ = 0;
  std::size_t stride_ = 0;
  Convert convert_ = nullptr;
};

}  // namespace

Raster read_geotiff(const Source& source) {
  source.bytes();
  const TiffFile tiff(source);
  Raster raster = source.sized(tiff.number<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                               tiff.number<std::uint32_t>(TIFFTAG_IMAGELENGTH));
  read_tags(tiff, source, raster);
  BandReader(tiff, source, raster).read();
  return raster;
}

}  // namespace vernier::raster
