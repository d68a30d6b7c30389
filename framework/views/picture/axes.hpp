// The parts of a picture that measure: coordinates along its sides, and a profile of heights.
#pragma once

#include "picture/picture.hpp"

namespace vernier::host {

/// The values of an axis need this many pixels to the left of a view, and below it.
inline constexpr Spot axis_room{64, 18};

/// Estimates the width in pixels generously, because the reader's browser chooses the font.
inline double text_width(const std::string& text) { return 7.4 * static_cast<double>(text.size()); }

/// Returns the greatest of 1, 2 and 5 times a power of ten that is at most `about`.
double round_step(double about);
/// Spells a length in a view, with its unit if that is known.
std::string spell_length(double length, const View& view);

/// Frames a rectangle, and writes the values of two axes below it and to its left.
void add_axes(Picture& picture, Spot corner, Spot size, const std::array<Axis, 2>& axes);
/// Draws a view's profile as a chart with a title. Returns the y just below it.
double add_profile(Picture& picture, const View& view, Spot corner, double width);

}  // namespace vernier::host
