#include "lib/formats/occupancy/occupancy.hpp"

#include <cmath>
#include <optional>

namespace vernier::occupancy {
namespace {

constexpr int fully_occupied = 100;

/// From 0 to 100 for a shade from 0 (black) to 1; nothing when it is unknown.
std::optional<int> occupancy(double shade, const Metadata& metadata) {
  if (metadata.mode == Mode::raw) {
    const auto grey = static_cast<int>(std::lround(shade * 255));
    return grey <= fully_occupied ? std::optional(grey) : std::nullopt;
  }
  const double p = metadata.negate ? shade : 1 - shade;
  if (p >= metadata.occupied_thresh) return fully_occupied;
  if (p <= metadata.free_thresh) return 0;
  if (metadata.mode == Mode::trinary) return std::nullopt;
  const double span = metadata.occupied_thresh - metadata.free_thresh;
  return static_cast<int>(std::rint((p - metadata.free_thresh) / span * fully_occupied));
}

std::size_t pixel_count(const image::Image& image) { return image.sample_count() / image.channels; }

/// From 0 to the image's `max`. Colours are weighed as in ITU-R BT.601.
unsigned grey_of(const image::Image& image, std::size_t pixel) {
  if (image.colours() == 1) return image.sample(pixel);
  return (299 * image.sample(pixel) + 587 * image.sample(pixel, 1) + 114 * image.sample(pixel, 2) +
          500) /
         1000;
}

}  // namespace

std::vector<std::int8_t> occupancies(const image::Image& image, const Metadata& metadata) {
  constexpr std::int8_t unknown = -1;
  std::vector<std::int8_t> of_grey(image.max + 1);
  for (unsigned grey = 0; grey <= image.max; ++grey) {
    of_grey[grey] = static_cast<std::int8_t>(
        occupancy(static_cast<double>(grey) / image.max, metadata).value_or(unknown));
  }
  const bool heeds_alpha = image.has_alpha() && metadata.mode != Mode::raw;
  const auto width = static_cast<std::size_t>(image.width);
  std::vector<std::int8_t> values(pixel_count(image));
  std::int8_t* value = values.data();
  for (std::size_t row = image.height; row-- > 0;) {
    for (std::size_t pixel = row * width; pixel < (row + 1) * width; ++pixel) {
      *value++ = heeds_alpha && !image.is_opaque(pixel) ? unknown : of_grey[grey_of(image, pixel)];
    }
  }
  return values;
}

bool frees_unknown_grey(const image::Image& image, const Metadata& metadata) {
  constexpr unsigned unknown_grey = 205;
  if (occupancy(unknown_grey / 255.0, metadata) != 0) return false;
  for (std::size_t pixel = 0, count = pixel_count(image); pixel < count; ++pixel) {
    if (grey_of(image, pixel) * 255 == unknown_grey * image.max && image.is_opaque(pixel))
      return true;
  }
  return false;
}

bool depends_on_luma(const image::Image& image, const Metadata& metadata) {
  for (std::size_t pixel = 0, count = image.colours() == 1 ? 0 : pixel_count(image); pixel < count;
       ++pixel) {
    const double sum = image.sample(pixel) + image.sample(pixel, 1) + image.sample(pixel, 2);
    const double grey = grey_of(image, pixel);
    if (sum != 3 * grey && image.is_opaque(pixel) &&
        occupancy(sum / 3 / image.max, metadata) != occupancy(grey / image.max, metadata))
      return true;
  }
  return false;
}

}  // namespace vernier::occupancy
