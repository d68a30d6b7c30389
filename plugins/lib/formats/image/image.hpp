// Reads PBM, PGM, PPM, PNG, BMP, JPEG and TIFF images, with no gamma or colour correction.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/files.hpp>

namespace vernier::image {

/// Pixels are numbered row by row from the top. Palettes are already looked up.
struct Image {
  int width = 0;
  int height = 0;
  /// 1 is grey, 2 grey and alpha, 3 RGB, and 4 RGB and alpha.
  int channels = 1;
  /// This sample means white, or opaque.
  unsigned max = 255;
  /// A sample takes one byte. When `max` is above 255 it takes two, with the high byte first.
  std::vector<std::uint8_t> bytes{};

  bool has_alpha() const { return channels % 2 == 0; }
  int colours() const { return channels < 3 ? 1 : 3; }
  std::size_t sample_count() const {
    return static_cast<std::size_t>(width) * static_cast<std::size_t>(height) * channels;
  }
  std::size_t byte_count() const { return sample_count() * (max > 255 ? 2 : 1); }

  unsigned sample(std::size_t pixel, int channel = 0) const {
    const std::size_t at = pixel * channels + channel;
    return max > 255 ? bytes[2 * at] * 256U + bytes[2 * at + 1] : bytes[at];
  }
  bool is_opaque(std::size_t pixel) const {
    return !has_alpha() || sample(pixel, channels - 1) == max;
  }
};

/// Tells the format from the content. Throws InputError for a damaged file, and refuses one that is
/// past the limit on cells, or promises more pixels than it holds, before allocating them.
Image read(const std::string& path, Files files, Context context);

/// Does the same, for the bytes of a file called `name`.
Image decode(std::string_view bytes, const std::string& name, Files files, Context context);

}  // namespace vernier::image
