// TIFF as a picture, through libtiff. Rasters of numbers are the `raster` plugin's.
#if WITH_TIFF
#include <dlfcn.h>
#include <tiffio.h>
#endif

#include <array>
#include <cstdio>
#include <memory>

#include "lib/formats/image/formats.hpp"

namespace vernier::image {

#if WITH_TIFF
namespace {

/// One of libtiff's functions. The library brings six others with it, so it is loaded only once a
/// map needs it.
template <class Function>
Function* from_libtiff(const char* name, const Source& source) {
  static void* const library = dlopen(TIFF_LIBRARY, RTLD_NOW | RTLD_LOCAL);
  void* const function = library != nullptr ? dlsym(library, name) : nullptr;
  if (function == nullptr)
    source.refuse("reading a TIFF needs " TIFF_LIBRARY ", which is not installed");
  return reinterpret_cast<Function*>(function);
}
#define LIBTIFF(name) from_libtiff<decltype(name)>(#name, source)

using TiffMessage = std::array<char, 1024>;

[[gnu::format(printf, 4, 0)]] int keep_tiff_message(TIFF* /*file*/, void* message,
                                                    const char* /*module*/, const char* format,
                                                    va_list values) {
  TiffMessage& text = *static_cast<TiffMessage*>(message);
  if (text[0] == '\0') std::vsnprintf(text.data(), text.size(), format, values);
  return 1;
}

}  // namespace

Image decode_tiff(const Source& source) {
  TiffMessage error{};
  TiffMessage warning{};
  const auto require = [&](bool holds) {
    if (!holds)
      source.refuse(std::string("the TIFF cannot be read: ") +
                    (error[0] != '\0' ? error.data() : "its data is damaged"));
  };
  const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(
      LIBTIFF(TIFFOpenOptionsAlloc)(), LIBTIFF(TIFFOpenOptionsFree));
  if (!options) throw std::bad_alloc();
  LIBTIFF(TIFFOpenOptionsSetErrorHandlerExtR)(options.get(), keep_tiff_message, &error);
  LIBTIFF(TIFFOpenOptionsSetWarningHandlerExtR)(options.get(), keep_tiff_message, &warning);
  // No compression that is used for pictures does better than this.
  constexpr double most_pixels_a_byte = 20000;
  LIBTIFF(TIFFOpenOptionsSetMaxSingleMemAlloc)(
      options.get(),
      static_cast<tmsize_t>(1e6 + most_pixels_a_byte * static_cast<double>(source.bytes.size())));
  const std::unique_ptr<TIFF, void (*)(TIFF*)> tiff(
      LIBTIFF(TIFFOpenExt)(source.name.c_str(), "rm", options.get()), LIBTIFF(TIFFClose));
  require(tiff != nullptr);

  std::uint32_t width = 0;
  std::uint32_t height = 0;
  LIBTIFF(TIFFGetField)(tiff.get(), TIFFTAG_IMAGEWIDTH, &width);
  LIBTIFF(TIFFGetField)(tiff.get(), TIFFTAG_IMAGELENGTH, &height);
  source.admit(width, height, static_cast<double>(width) * height / most_pixels_a_byte);
  std::vector<std::uint32_t> pixels(std::size_t{width} * height);
  require(LIBTIFF(TIFFReadRGBAImageOriented)(tiff.get(), width, height, pixels.data(),
                                             ORIENTATION_TOPLEFT, 1) != 0);
  Image image{static_cast<int>(width), static_cast<int>(height), 4};
  image.bytes.reserve(image.byte_count());
  for (const std::uint32_t pixel : pixels) {
    for (const int shift : {0, 8, 16, 24})
      image.bytes.push_back(static_cast<std::uint8_t>(pixel >> shift));
  }
  return image;
}
#else
Image decode_tiff(const Source& source) {
  source.refuse("this build has no libtiff; save the image as PNG");
}
#endif

}  // namespace vernier::image
