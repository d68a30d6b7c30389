// What the decoders share.
#pragma once

#include "lib/formats/image/image.hpp"

namespace vernier::image {

struct Source {
  std::string_view bytes;
  std::string name;
  Files files;
  Context context;

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(name + ": " + cause);
  }
  /// Refuses a size that is empty, is past the limit, or needs a longer file than this one.
  void admit(std::int64_t width, std::int64_t height, double least_file_bytes) const;
};

Image decode_bmp(const Source& source);
Image decode_jpeg(const Source& source);
Image decode_png(const Source& source);
Image decode_pnm(const Source& source);
/// The result has 8 bits a sample.
Image decode_tiff(const Source& source);

}  // namespace vernier::image
