// PBM, PGM and PPM, plain (P1, P2, P3) and raw (P4, P5, P6).
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "lib/formats/image/formats.hpp"
#include "text/text.hpp"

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

  /// The digits of a plain PBM need nothing between them.
  bool take_bit() {
    if (at_end() || (rest_[0] != '0' && rest_[0] != '1'))
      refuse("a pixel must be 0 or 1, and there must be one for each");
    return std::exchange(rest_, rest_.substr(1))[0] == '1';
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
  bool at_separator() const { return rest_[0] == '#' || text::is_blank(rest_[0]); }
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

/// A set bit is black. In the raw form, each row begins a new byte.
void read_bitmap(const Source& source, PnmNumbers& numbers, bool plain, Image& image) {
  const auto width = static_cast<std::size_t>(image.width);
  const std::size_t row_bytes = plain ? width : (width + 7) / 8;
  source.admit(image.width, image.height, static_cast<double>(row_bytes) * image.height);
  const std::string_view raster = plain ? "" : numbers.raster(row_bytes * image.height);
  if (!plain && raster.size() < row_bytes * image.height)
    source.refuse("the file ends before its last pixel");
  image.bytes.resize(image.sample_count());
  for (std::size_t i = 0; i < image.bytes.size(); ++i) {
    const bool is_black =
        plain ? numbers.take_bit()
              : (raster[i / width * row_bytes + i % width / 8] & 0x80 >> i % width % 8) != 0;
    image.bytes[i] = is_black ? 0 : 255;
  }
  if (plain && !numbers.at_end()) numbers.refuse("there are more pixels than the header has");
}

}  // namespace

Image decode_pnm(const Source& source) {
  const std::string_view magic = source.bytes.substr(0, 2);
  if (magic < "P1" || magic > "P6")
    source.refuse("this is not a PBM, PGM or PPM image: it must begin with one of P1 to P6");
  const bool plain = magic <= "P3";
  constexpr unsigned longest_side = 0x7FFFFFFF;
  PnmNumbers numbers(source);
  Image image;
  image.channels = magic == "P3" || magic == "P6" ? 3 : 1;
  image.width = static_cast<int>(numbers.take("the width", longest_side));
  image.height = static_cast<int>(numbers.take("the height", longest_side));
  if (magic == "P1" || magic == "P4") {
    read_bitmap(source, numbers, plain, image);
    return image;
  }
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
