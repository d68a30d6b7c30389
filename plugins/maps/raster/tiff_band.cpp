// The samples of a TIFF's first band, from strips or tiles of any compression that libtiff has.
#include <fmt/core.h>

#include <cstring>
#include <vernier/grid.hpp>

#include "tiff_file.hpp"

namespace vernier::raster {
namespace {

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

/// A bound on the bytes of samples that one byte of data can hold, even where the ground is flat.
double greatest_ratio(int compression, bool sparse) {
  constexpr double any = 1e5;
  if (sparse) return any;
  switch (compression) {
    case COMPRESSION_NONE:
      return 1;
    case COMPRESSION_PACKBITS:
      return 64;
    case COMPRESSION_ADOBE_DEFLATE:
    case COMPRESSION_DEFLATE:
      return 1032;
    case COMPRESSION_LZW:
      return 4096;
    default:
      return any;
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
    const double ratio = greatest_ratio(tiff_.number<std::uint16_t>(TIFFTAG_COMPRESSION), sparse);
    const double promised =
        std::max(static_cast<double>(width_ * height_), piece) * static_cast<double>(stride_);
    if (promised > ratio * held) {
      source_.refuse(fmt::format(
          "the header promises {:.0f} bytes of values, more than its {:.0f} bytes of data can hold",
          promised, held));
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

void read_first_band(const TiffFile& tiff, const Source& source, Raster& raster) {
  BandReader(tiff, source, raster).read();
}

}  // namespace vernier::raster
