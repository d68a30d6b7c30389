#include "maps/ros_map/occupancy.hpp"

#include <cmath>
#include <optional>

namespace vernier::ros_map {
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

float price(std::optional<int> value, Pricing pricing) {
  if (!value) return pricing.unknown;
  if (*value == fully_occupied) return blocked;
  return static_cast<float>(1 + pricing.occupancy_weight * *value / fully_occupied);
}

unsigned colour_sum(const image::Image& image, std::size_t pixel) {
  const unsigned first = image.sample(pixel);
  return image.colours() == 1 ? first : first + image.sample(pixel, 1) + image.sample(pixel, 2);
}

unsigned white_sum(const image::Image& image) { return image.max * image.colours(); }

}  // namespace

std::vector<float> cell_costs(const image::Image& image, const Metadata& metadata,
                              Pricing pricing) {
  std::vector<float> cost_of_sum(white_sum(image) + 1);
  for (unsigned sum = 0; sum < cost_of_sum.size(); ++sum) {
    const double shade = static_cast<double>(sum) / white_sum(image);
    cost_of_sum[sum] = price(occupancy(shade, metadata), pricing);
  }
  const bool heeds_alpha = image.has_alpha() && metadata.mode != Mode::raw;
  const auto width = static_cast<std::size_t>(image.width);
  std::vector<float> costs(width * image.height);
  float* cost = costs.data();
  for (std::size_t row = image.height; row-- > 0;) {
    for (std::size_t pixel = row * width; pixel < (row + 1) * width; ++pixel) {
      const bool clear = heeds_alpha && !image.is_opaque(pixel);
      *cost++ = clear ? pricing.unknown : cost_of_sum[colour_sum(image, pixel)];
    }
  }
  return costs;
}

bool frees_unknown_grey(const image::Image& image, const Metadata& metadata) {
  constexpr unsigned unknown_grey = 205;
  if (occupancy(unknown_grey / 255.0, metadata) != 0) return false;
  for (std::size_t pixel = 0, count = image.sample_count() / image.channels; pixel < count;
       ++pixel) {
    if (colour_sum(image, pixel) * 255 == unknown_grey * white_sum(image) &&
        image.is_opaque(pixel)) {
      return true;
    }
  }
  return false;
}

}  // namespace vernier::ros_map
