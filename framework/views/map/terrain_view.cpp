#include "map/terrain_view.hpp"

#include <algorithm>
#include <cmath>
#include <vernier/elevation.hpp>
#include <vernier/geography.hpp>

namespace vernier::host {
namespace {

/// Lights the ground from the picture's top left. Slopes are scaled by their mean, so that a marsh
/// shows its relief as clearly as mountains do.
void add_hillshade(const Elevation& elevation, const MapProjection& projection, Image& image) {
  const Box& crop = projection.crop();
  const double across = 1.0 * (crop.x1 - crop.x0) / image.width;
  const double down = 1.0 * (crop.y1 - crop.y0) / image.height;
  std::vector<GridPoint> corners(image.width + 1);
  std::vector<double> above(corners.size());
  std::vector<double> below(corners.size());
  std::vector<float> rises;
  rises.reserve(image.pixels.size());
  double sum = 0;
  for (int row = 0; row <= image.height; ++row) {
    const double y = projection.frame().y_down ? crop.y0 + row * down : crop.y1 - row * down;
    for (int x = 0; x <= image.width; ++x)
      corners[x] = {std::min<double>(crop.x0 + x * across, crop.x1),
                    std::clamp<double>(y, crop.y0, crop.y1)};
    above.swap(below);
    elevation.heights(corners, below.data());
    for (int x = 0; row > 0 && x < image.width; ++x) {
      const auto rise = static_cast<float>(below[x + 1] - above[x]);
      sum += std::abs(rises.emplace_back(std::isfinite(rise) ? rise : 0));
    }
  }
  if (sum == 0) return;
  const double scale = 0.4 * static_cast<double>(rises.size()) / sum;
  for (std::size_t i = 0; i < rises.size(); ++i) {
    const double shadow = 0.2 * (1 - std::tanh(scale * rises[i]));
    image.pixels[i] = mix({image.pixels[i] & 0xffffffU}, palette::ink, shadow).pixel();
  }
}

std::vector<Spot> profile_of(const Path& path, const ShownWorld& world) {
  constexpr double most_samples = 20000;
  const Frame& frame = world.grid->frame();
  const double spacing = std::max(frame.cell_width() / 2, world.length(path) / most_samples);
  Path samples;
  samples.add(place_of(path.front()));
  std::vector<double> distances{0};
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double length =
        frame.length(frame.to_grid(place_of(path[i - 1])), frame.to_grid(place_of(path[i])));
    const int count = static_cast<int>(std::ceil(length / spacing));
    for (int k = 1; k <= count; ++k) {
      samples.add(place_of(interpolate(path[i - 1], path[i], 1.0 * k / count)));
      distances.push_back(distances.back() + length / count);
    }
  }
  const std::vector<double> heights = world.heights(samples);
  std::vector<Spot> profile;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    if (std::isfinite(heights[i])) profile.push_back({distances[i], heights[i]});
  }
  return profile.size() > 1 ? profile : std::vector<Spot>();
}

}  // namespace

void add_terrain(const ShownWorld& world, const Subject& subject, const MapProjection& projection,
                 View& view) {
  if (const auto geography = world.map.find<Geography>()) {
    view.metres = geography->length_unit();
    const Frame& frame = projection.frame();
    const Box& crop = projection.crop();
    Point low = frame.to_world(GridPoint{crop.x0 + 0.0, crop.y0 + 0.0});
    Point high = frame.to_world(GridPoint{crop.x1 + 0.0, crop.y1 + 0.0});
    if (frame.y_down) std::swap(low.y, high.y);
    if (frame.yaw == 0) view.coordinates = {{{low.x, high.x}, {low.y, high.y}}};
  }
  const auto elevation = world.map.find<Elevation>();
  if (!elevation || (elevation->flags() & VERNIER_ELEVATION_KNOWN) == 0) return;
  add_hillshade(*elevation, projection, *view.layers.front().image);
  if (subject.answers.size() == 1 && !subject.answers[0].result.path.empty())
    view.profile = profile_of(subject.answers[0].result.path, world);
}

}  // namespace vernier::host
