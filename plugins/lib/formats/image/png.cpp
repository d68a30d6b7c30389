// PNG, through libpng.
#include <png.h>

#include <array>
#include <csetjmp>
#include <cstring>

#include "lib/formats/image/formats.hpp"

namespace vernier::image {
namespace {

class PngReader {
 public:
  explicit PngReader(const Source& source)
      : source_(source),
        rest_(source.bytes),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, ignore)),
        info_(png_create_info_struct(png_)) {}
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

  Image read() {
    if (info_ == nullptr) throw std::bad_alloc();
    guard([&] {
      png_set_read_fn(png_, this, supply);
      png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
      // Text and colour profiles are skipped unread, whatever size they claim.
      png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
      png_read_info(png_, info_);
    });
    Image image{static_cast<int>(png_get_image_width(png_, info_)),
                static_cast<int>(png_get_image_height(png_, info_))};
    constexpr double best_deflate_ratio = 1032;
    const auto packed_row = static_cast<double>(png_get_rowbytes(png_, info_));
    source_.admit(image.width, image.height, packed_row * image.height / best_deflate_ratio);

    int passes = 1;
    guard([&] {
      png_set_expand(png_);
      passes = png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
    });
    image.channels = png_get_channels(png_, info_);
    image.max = png_get_bit_depth(png_, info_) == 16 ? 65535 : 255;
    const std::size_t row = image.byte_count() / image.height;
    for (int pass = 0; pass < passes; ++pass) {
      for (int y = 0; y < image.height; ++y) {
        // Memory follows the rows that arrive, since packed data may stop anywhere.
        if (pass == 0) image.bytes.resize((y + 1) * row);
        guard([&] { png_read_row(png_, &image.bytes[y * row], nullptr); });
      }
    }
    return image;
  }

 private:
  /// libpng fails by a long jump, so `calls` must hold nothing that has a destructor.
  template <class Calls>
  void guard(Calls calls) {
    if (setjmp(png_jmpbuf(png_)) != 0) {
      source_.refuse(std::string("the PNG is damaged: ") + cause_.data());
    }
    calls();
  }

  static void fail(png_structp png, const char* cause) {
    auto& kept = static_cast<PngReader*>(png_get_error_ptr(png))->cause_;
    std::string_view(cause).copy(kept.data(), kept.size() - 1);
    png_longjmp(png, 1);
  }
  static void ignore(png_structp /*png*/, const char* /*warning*/) {}
  static void supply(png_structp png, png_bytep out, std::size_t count) {
    std::string_view& rest = static_cast<PngReader*>(png_get_io_ptr(png))->rest_;
    if (count > rest.size()) png_error(png, "the file is cut short");
    std::memcpy(out, rest.data(), count);
    rest.remove_prefix(count);
  }

  const Source& source_;
  std::string_view rest_;
  std::array<char, 256> cause_{};
  png_structp png_;
  png_infop info_;
};

}  // namespace

Image decode_png(const Source& source) { return PngReader(source).read(); }

}  // namespace vernier::image
