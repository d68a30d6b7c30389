// A TIFF file open for reading, whose faults become InputError.
#pragma once

#include <tiffio.h>

#include <array>
#include <cstdio>
#include <memory>
#include <span>
#include <string_view>

#include "raster.hpp"

namespace vernier::raster {

class TiffFile {
 public:
  explicit TiffFile(const Source& source) : source_(source) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(
        TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
    if (!options) throw std::bad_alloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_first_message, &error_);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), keep_first_message, &warning_);
    // "m" reads the file instead of mapping it, which would count twice towards memory.
    tiff_.reset(TIFFOpenExt(source.path.c_str(), "rm", options.get()));
    if (!tiff_) fail();
  }
  // libtiff holds the addresses of the messages.
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  TIFF* get() const { return tiff_.get(); }

  [[noreturn]] void fail() const {
    const std::string cause = error_[0] != '\0' ? error_.data() : "its data is damaged";
    source_.refuse("the TIFF cannot be read: " + cause);
  }

  /// A standard tag of one number, or its default.
  template <class Number>
  Number number(std::uint32_t tag, Number otherwise = 0) const {
    TIFFGetFieldDefaulted(get(), tag, &otherwise);
    return otherwise;
  }

  /// A tag that libtiff need not know. Empty when it is absent or of another type.
  template <class Item>
  std::span<const Item> items(std::uint32_t tag, TIFFDataType type) const {
    const TIFFField* field = TIFFFindField(get(), tag, TIFF_ANY);
    if (field == nullptr || TIFFFieldDataType(field) != type) return {};
    const Item* first = nullptr;
    std::uint32_t count = 0;
    if (TIFFFieldPassCount(field) == 0) {
      if (type != TIFF_ASCII || TIFFGetField(get(), tag, &first) == 0) return {};
      while (first != nullptr && first[count] != 0) ++count;
    } else if (TIFFFieldReadCount(field) == TIFF_VARIABLE2) {
      TIFFGetField(get(), tag, &count, &first);
    } else {
      std::uint16_t few = 0;
      TIFFGetField(get(), tag, &few, &first);
      count = few;
    }
    return {first, first == nullptr ? 0 : count};
  }

  std::string_view text(std::uint32_t tag) const {
    const auto letters = items<char>(tag, TIFF_ASCII);
    const std::string_view all(letters.data(), letters.size());
    return all.substr(0, all.find('\0'));
  }

 private:
  using Message = std::array<char, 256>;

  static int keep_first_message(TIFF* /*tiff*/, void* kept, const char* /*module*/,
                                const char* format, va_list arguments) {
    Message& message = *static_cast<Message*>(kept);
    if (message[0] == '\0') std::vsnprintf(message.data(), message.size(), format, arguments);
    return 1;
  }

  const Source& source_;
  Message error_{};
  Message warning_{};
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

/// Fills in the samples of a raster that has the file's size.
void read_first_band(const TiffFile& tiff, const Source& source, Raster& raster);

}  // namespace vernier::raster
