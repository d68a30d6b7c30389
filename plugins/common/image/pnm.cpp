// PGM and PPM, plain (P2, P3) and raw (P5, P6).
#include <fmt/core.h>

#include <algorithm>

#include "common/image/formats.hpp"
#include "common/text/text.hpp"

namespace vernier::image {
namespace {

/// Reads the whole numbers of a header or a plain raster, between blanks and comments.
class PnmNumbers {
 public:
  explicit PnmNumbers(const Source& source) : source_(source), rest_(source.bytes.substr(2)) {}

  unsigned take(const char* what, unsigned most) {
    while (!rest_.empty() && at_separator()) take_separator();
    if (rest_.empty()) refuse(fmt::format("the file ends where {} should be", what));
    unsigned number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    rest_.remove_prefix(end - rest_.data());
    if (error != std::errc() || number > most || (!rest_.empty() && !at_separator())) {
      refuse(fmt::format("{} must be a whole number from 0 to {}", what, most));
    }
    return number;
  }

  /// What follows the header: `size` bytes, if the file is whole.
  std::string_view raster(std::size_t size) {
    // One blank ends the header, but some programs on Windows write two.
    if (rest_.starts_with("\r\n") && rest_.size() >= size + 2) rest_.remove_prefix(1);
    if (!rest_.empty()) take_separator();
    return rest_.substr(0, size);
  }

  bool at_end() {
    while (!rest_.empty() && at_separator()) take_separator();
    return rest_.empty();
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    const auto line =
        1 + std::count(source_.bytes.begin(), source_.bytes.end() - rest_.size(), '\n');
    throw InputError(fmt::format("{}:{}: {}", source_.name, line, cause));
  }

 private:
  bool at_separator() const {
    return rest_[0] == '#' || text::blanks.find(rest_[0]) != std::string_view::npos;
  }
  /// A blank, or a comment with its line end.
  void take_separator() {
    const std::size_t last = rest_[0] == '#' ? rest_.find_first_of("\r\n") : 0;
    rest_.remove_prefix(std::min(last, rest_.size() - 1) + 1);
  }

  const Source& source_;
  std::string_view rest_;
};

void read_plain_raster(PnmNumbers& numbers, Image& image) {
  image.bytes.reserve(image.byte_count());
  for (std::size_t i = 0, count = image.sample_count(); i < count; ++i) {
    const unsigned sample = numbers.take("a pixel", image.max);
    if (image.max > 255) image.bytes.push_back(static_cast<std::uint8_t>(sample >> 8));
    image.bytes.push_back(static_cast<std::uint8_t>(sample));
  }
  if (!numbers.at_end()) {
    numbers.refuse(
        fmt::format("there are more pixels than the header's {} x {}", image.width, image.height));
  }
}

void read_raw_raster(const Source& source, PnmNumbers& numbers, Image& image) {
  const std::string_view raster = numbers.raster(image.byte_count());
  const std::size_t header = raster.data() - source.bytes.data();
  source.admit(image.width, image.height, static_cast<double>(header + image.byte_count()));
  image.bytes.assign(raster.begin(), raster.end());
  if (image.max == 255 || image.max == 65535) return;
  for (std::size_t i = 0, count = image.sample_count(); i < count; ++i) {
    const unsigned sample = image.sample(i / image.channels, static_cast<int>(i % image.channels));
    if (sample > image.max) {
      source.refuse(fmt::format("a pixel is {}, above the header's maximum {}", sample, image.max));
    }
  }
}

}  // namespace

Image decode_pnm(const Source& source) {
  const std::string_view magic = source.bytes.substr(0, 2);
  const bool plain = magic == "P2" || magic == "P3";
  if (!plain && magic != "P5" && magic != "P6") {
    source.refuse("this is not a PGM or PPM image: it must begin with P2, P3, P5 or P6");
  }
  constexpr unsigned longest_side = 0x7FFFFFFF;
  PnmNumbers numbers(source);
  Image image;
  image.channels = magic == "P3" || magic == "P6" ? 3 : 1;
  image.width = static_cast<int>(numbers.take("the width", longest_side));
  image.height = static_cast<int>(numbers.take("the height", longest_side));
  image.max = numbers.take("the maximum grey value", 65535);
  if (image.max == 0) numbers.refuse("the maximum grey value is 0");
  source.admit(image.width, image.height,
               (plain ? 2.0 : 1.0) * image.width * image.height * image.channels);
  if (plain) {
    read_plain_raster(numbers, image);
  } else {
    read_raw_raster(source, numbers, image);
  }
  return image;
}

}  // namespace vernier::image
