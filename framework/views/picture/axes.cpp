#include "picture/axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/escape.hpp"

namespace vernier::host {
namespace {

/// Calls `visit(share of the axis, text)` for about `count` round values.
template <class Visit>
void for_each_tick(Axis axis, double count, Visit visit) {
  const auto [low, high] = std::minmax(axis.first, axis.last);
  if (!(high > low) || !std::isfinite(high - low)) return;
  const double step = round_step(2.5 * (high - low) / std::max(count, 3.0));
  const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
  const double first = std::ceil(low / step);
  for (int i = 0; i < 100 && (first + i) * step <= high; ++i) {
    const double value = (first + i) * step;
    visit((value - axis.first) / (axis.last - axis.first), fmt::format("{:.{}f}", value, decimals));
  }
}

}  // namespace

double round_step(double about) {
  const double power = std::pow(10, std::floor(std::log10(about)));
  return power * (about >= 5 * power ? 5 : about >= 2 * power ? 2 : 1);
}

std::string spell_length(double length, const View& view) {
  if (view.metres == 1)
    return length < 1000 ? text::spell_number(length) + " m"
                         : text::spell_number(length / 1000) + " km";
  return text::spell_number(length) + (std::abs(view.metres - 0.3048) < 1e-4 ? " ft" : "");
}

void add_axes(Picture& picture, Spot corner, Spot size, const std::array<Axis, 2>& axes) {
  const Spot far{corner.x + size.x, corner.y + size.y};
  Layer frame{.stroke = palette::faint_ink,
              .figures = {{corner, {far.x, corner.y}, far, {corner.x, far.y}, corner}}};
  for_each_tick(axes[0], size.x / 110, [&](double share, const std::string& text) {
    const double x = corner.x + share * size.x;
    frame.figures.push_back({{x, far.y}, {x, far.y + 4}});
    if (x + text_width(text) / 2 < picture.width)
      picture.labels.push_back({text, {x - 0.45 * text_width(text), far.y + 16}, 11});
  });
  for_each_tick(axes[1], size.y / 60 + 2, [&](double share, const std::string& text) {
    const double y = far.y - share * size.y;
    frame.figures.push_back({{corner.x - 4, y}, {corner.x, y}});
    picture.labels.push_back({text, {corner.x - 7 - 0.95 * text_width(text), y + 4}, 11});
  });
  picture.furniture.push_back(std::move(frame));
}

double add_profile(Picture& picture, const View& view, Spot corner, double width) {
  constexpr double height = 110;
  const std::vector<Spot>& profile = view.profile;
  double ascent = 0;
  for (std::size_t i = 1; i < profile.size(); ++i)
    ascent += std::max(0.0, profile[i].y - profile[i - 1].y);
  const double descent = std::max(0.0, ascent - (profile.back().y - profile.front().y));
  const double digit = std::pow(10, std::floor(std::log10(std::max({ascent, descent, 1e-3}))) - 2);
  const auto spell = [&](double rise) {
    return spell_length(digit * std::round(rise / digit), view);
  };
  picture.labels.push_back(
      {fmt::format("height along the path of {}: {} up, {} down",
                   spell_length(profile.back().x, view), spell(ascent), spell(descent)),
       {corner.x, corner.y + 12}});
  corner.y += 20;

  const auto [low, high] = std::ranges::minmax(profile, {}, &Spot::y);
  const double margin = 0.08 * std::max(high.y - low.y, 1e-3 * profile.back().x);
  const std::array<Axis, 2> axes{{{0, profile.back().x}, {low.y - margin, high.y + margin}}};
  std::vector<Spot> line;
  line.reserve(profile.size() + 2);
  for (const auto [distance, level] : profile) {
    line.push_back({corner.x + width * distance / axes[0].last,
                    corner.y + height * (axes[1].last - level) / (axes[1].last - axes[1].first)});
  }
  Layer path{.stroke = palette::path, .line_width = 1.6, .figures = {line}};
  line.insert(line.end(), {{corner.x + width, corner.y + height}, {corner.x, corner.y + height}});
  picture.furniture.push_back({.fill = {0xe9e3b5}, .figures = {std::move(line)}});
  picture.furniture.push_back(std::move(path));
  add_axes(picture, corner, {width, height}, axes);
  return corner.y + height + axis_room.y + 8;
}

}  // namespace vernier::host
