// A picture as layers of shapes, and the ways to make and write one.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "picture/subject.hpp"

namespace vernier::host {

struct Colour {
  std::uint32_t rgb = 0;
  double alpha = 1;

  double channel(int index) const { return (rgb >> (16 - 8 * index) & 0xff) / 255.0; }
  Colour faded(double opacity) const { return {rgb, opacity}; }
  /// Packs the colour as Cairo stores it: alpha in the top byte, and the channels multiplied by it.
  std::uint32_t pixel() const;
};
Colour mix(Colour a, Colour b, double share_of_b);

namespace palette {
inline constexpr Colour none{0, 0};
inline constexpr Colour paper{0xffffff};
inline constexpr Colour ink{0x22272e};
inline constexpr Colour faint_ink{0x5c6670};
inline constexpr Colour path{0xd7263d};
inline constexpr Colour start{0x1a9850};
inline constexpr Colour goal{0x6a3fb5};
inline constexpr Colour rejected{0xe8590c};
/// A trace's layers take these colours in turn.
inline constexpr std::array<Colour, 6> traces{
    {{0x2b83d6}, {0x12a594}, {0xf29e1f}, {0x1d3f8f}, {0xc2529b}, {0x7a8b2c}}};
}  // namespace palette

struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint32_t> pixels{};

  Image() = default;
  Image(int columns, int rows, Colour colour);
  std::uint32_t& at(int x, int y) {
    return pixels[static_cast<std::size_t>(y) * static_cast<std::size_t>(width) +
                  static_cast<std::size_t>(x)];
  }
};

/// A spot is measured in pixels from the top left of the view.
struct Spot {
  double x = 0;
  double y = 0;
};

struct Layer {
  /// The layer's entry in the legend. A layer with no name has no entry.
  std::string name{};
  Colour fill = palette::none;
  Colour stroke = palette::none;
  double line_width = 1;
  /// Each figure is a polyline, which is closed if the layer has a fill.
  std::vector<std::vector<Spot>> figures{};
  std::vector<Spot> dots{};
  double dot_radius = 0;
  /// The image is stretched over the whole view, under the figures and dots.
  std::optional<Image> image{};
};

struct Label {
  std::string text;
  Spot baseline;
  double size = 13;
  Colour colour = palette::faint_ink;
  bool bold = false;
};

/// An Axis gives the values at the left and the right of a view, or at its bottom and its top.
struct Axis {
  double first = 0;
  double last = 0;
};

/// A map or a scene with its paths.
struct View {
  double width = 0;
  double height = 0;
  std::vector<Layer> layers{};
  /// The number of pixels in a unit of length, or 0 if the view has no single scale.
  double scale = 0;
  /// Entries for the legend that explain the first layer's colours.
  std::vector<std::pair<std::string, Colour>> key{};
  /// The unit of length is this many metres, or 0 if that is not known.
  double metres = 0;
  /// These are the coordinates to write along the view's sides.
  std::optional<std::array<Axis, 2>> coordinates{};
  /// This is the ground along a path: x is the distance from its start, and y is the height.
  std::vector<Spot> profile{};
};

/// A view on a page, with a title and a legend around it.
struct Picture {
  int width = 0;
  int height = 0;
  Spot view_corner{};
  View view{};
  std::vector<Layer> furniture{};
  std::vector<Label> labels{};
};

Picture compose(const Subject& subject, View drawn);
/// Returns the colour of a layer's entry in a legend.
Colour legend_colour(const Layer& layer);

std::string to_png(const Image& image);
std::string to_png(const Picture& picture);
std::string to_svg(const Picture& picture);
/// Writes one `g` element for each layer, in the view's own coordinates.
std::string to_svg_groups(const std::vector<Layer>& layers, double width, double height);
std::string css_colour(Colour colour);

}  // namespace vernier::host
