// Puts a title above a view, and a legend, a scale and any profile below it.
#include <algorithm>
#include <cmath>

#include "picture/axes.hpp"

namespace vernier::host {

std::uint32_t Colour::pixel() const {
  auto packed = static_cast<std::uint32_t>(std::lround(alpha * 255));
  for (int i = 0; i < 3; ++i) {
    packed = packed << 8 | static_cast<std::uint32_t>(std::lround(channel(i) * alpha * 255));
  }
  return packed;
}

Colour mix(Colour a, Colour b, double share_of_b) {
  std::uint32_t rgb = 0;
  for (int i = 0; i < 3; ++i) {
    const double level = std::lerp(a.channel(i), b.channel(i), share_of_b);
    rgb = rgb << 8 | static_cast<std::uint32_t>(std::lround(level * 255));
  }
  return {rgb, a.alpha};
}

Image::Image(int columns, int rows, Colour colour)
    : width(columns),
      height(rows),
      pixels(static_cast<std::size_t>(columns) * static_cast<std::size_t>(rows), colour.pixel()) {}

Colour legend_colour(const Layer& layer) {
  const Colour colour = layer.fill.alpha > 0 ? layer.fill : layer.stroke;
  return colour.faded(std::max(colour.alpha, 0.35));
}

namespace {

constexpr double page_margin = 20;
constexpr double legend_row = 22;

class Legend {
 public:
  Legend(Picture& picture, double top) : picture_(picture), at_{page_margin, top} {}

  void add_swatch(const std::string& name, Colour colour) {
    add(name, 12, [&](Spot at) {
      return Layer{.fill = colour,
                   .stroke = palette::ink.faded(0.35),
                   .figures = {{at, {at.x + 12, at.y}, {at.x + 12, at.y + 12}, {at.x, at.y + 12}}}};
    });
  }

  void add_scale(const View& view) {
    const double length = round_step(130 / view.scale);
    const double bar = length * view.scale;
    add((view.metres > 0 ? "" : "length ") + spell_length(length, view), bar, [&](Spot at) {
      return Layer{.stroke = palette::ink,
                   .line_width = 1.5,
                   .figures = {{{at.x, at.y + 3},
                                {at.x, at.y + 10},
                                {at.x + bar, at.y + 10},
                                {at.x + bar, at.y + 3}}}};
    });
  }

  double bottom() const { return at_.y + legend_row; }

 private:
  template <class MakeSymbol>
  void add(const std::string& name, double symbol_width, MakeSymbol make_symbol) {
    const double width = symbol_width + 6 + text_width(name);
    if (at_.x > page_margin && at_.x + width > picture_.width - page_margin) {
      at_ = {page_margin, at_.y + legend_row};
    }
    picture_.furniture.push_back(make_symbol(at_));
    picture_.labels.push_back({name, {at_.x + symbol_width + 6, at_.y + 11}});
    at_.x += width + 16;
  }

  Picture& picture_;
  Spot at_;
};

}  // namespace

Picture compose(const Subject& subject, View drawn) {
  constexpr double least_width = 640;
  Picture picture;
  picture.view = std::move(drawn);
  const View& view = picture.view;
  const Spot room = view.coordinates || !view.profile.empty() ? axis_room : Spot{};
  const double inner_width = std::max(view.width, least_width);
  picture.width = static_cast<int>(std::ceil(room.x + inner_width + 2 * page_margin));

  double top = page_margin + 14;
  picture.labels.push_back({subject.title(), {page_margin, top}, 18, palette::ink, true});
  const auto line_length =
      static_cast<std::size_t>((picture.width - 2 * page_margin) / text_width("m"));
  for (std::string rest = subject.subtitle(); !rest.empty();) {
    const std::size_t cut = rest.size() <= line_length ? rest.size() : rest.rfind(' ', line_length);
    top += 20;
    picture.labels.push_back({rest.substr(0, cut), {page_margin, top}});
    rest = cut < rest.size() ? rest.substr(cut + 1) : "";
  }
  picture.view_corner = {std::round((picture.width + room.x - view.width) / 2), top + 14};
  if (view.coordinates)
    add_axes(picture, picture.view_corner, {view.width, view.height}, *view.coordinates);

  Legend legend(picture, std::round(picture.view_corner.y + view.height + room.y + 14));
  for (const auto& [name, colour] : view.key) legend.add_swatch(name, colour);
  for (std::size_t i = 1; i < view.layers.size(); ++i) {
    if (!view.layers[i].name.empty())
      legend.add_swatch(view.layers[i].name, legend_colour(view.layers[i]));
  }
  if (view.scale > 0) legend.add_scale(view);
  double bottom = legend.bottom() + 6;
  if (!view.profile.empty())
    bottom = add_profile(picture, view, {page_margin + room.x, bottom}, inner_width);
  picture.height = static_cast<int>(bottom);
  return picture;
}

}  // namespace vernier::host
