// Draws pictures as PNG. No other file uses Cairo.
#include <cairo.h>

#include <memory>
#include <numbers>

#include "picture/picture.hpp"
#include "text/encoding.hpp"

namespace vernier::host {
namespace {

using CairoSurface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

/// Cairo only reads the pixels of a source.
CairoSurface as_surface(const Image& image) {
  auto* bytes = reinterpret_cast<unsigned char*>(const_cast<std::uint32_t*>(image.pixels.data()));
  return {cairo_image_surface_create_for_data(bytes, CAIRO_FORMAT_ARGB32, image.width, image.height,
                                              4 * image.width),
          cairo_surface_destroy};
}

std::string encode_png(cairo_surface_t* surface) {
  std::string png;
  const cairo_status_t status = cairo_surface_write_to_png_stream(
      surface,
      [](void* into, const unsigned char* bytes, unsigned length) {
        static_cast<std::string*>(into)->append(reinterpret_cast<const char*>(bytes), length);
        return CAIRO_STATUS_SUCCESS;
      },
      &png);
  if (status != CAIRO_STATUS_SUCCESS) {
    throw InputError(std::string("cannot draw the picture: ") + cairo_status_to_string(status));
  }
  return png;
}

void use_colour(cairo_t* pen, Colour colour) {
  cairo_set_source_rgba(pen, colour.channel(0), colour.channel(1), colour.channel(2), colour.alpha);
}

void paint_image(cairo_t* pen, const Image& image, double width, double height) {
  const CairoSurface source = as_surface(image);
  cairo_save(pen);
  cairo_scale(pen, width / image.width, height / image.height);
  cairo_set_source_surface(pen, source.get(), 0, 0);
  const bool enlarged = 2 * image.width <= width;
  cairo_pattern_set_filter(cairo_get_source(pen),
                           enlarged ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);
  cairo_pattern_set_extend(cairo_get_source(pen), CAIRO_EXTEND_PAD);
  cairo_paint(pen);
  cairo_restore(pen);
}

void paint_layer(cairo_t* pen, const Layer& layer, double width, double height) {
  if (layer.image) paint_image(pen, *layer.image, width, height);
  for (const std::vector<Spot>& figure : layer.figures) {
    cairo_new_sub_path(pen);
    for (const Spot& spot : figure) cairo_line_to(pen, spot.x, spot.y);
    if (layer.fill.alpha > 0) cairo_close_path(pen);
  }
  for (const Spot& dot : layer.dots) {
    cairo_new_sub_path(pen);
    cairo_arc(pen, dot.x, dot.y, layer.dot_radius, 0, 2 * std::numbers::pi);
  }
  use_colour(pen, layer.fill);
  cairo_fill_preserve(pen);
  use_colour(pen, layer.stroke);
  cairo_set_line_width(pen, layer.line_width);
  cairo_stroke(pen);
}

}  // namespace

std::string to_png(const Image& image) { return encode_png(as_surface(image).get()); }

std::string to_png(const Picture& picture) {
  const CairoSurface surface(
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, picture.width, picture.height),
      cairo_surface_destroy);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> owner(cairo_create(surface.get()),
                                                                 cairo_destroy);
  cairo_t* pen = owner.get();
  use_colour(pen, palette::paper);
  cairo_paint(pen);
  cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);

  const View& view = picture.view;
  cairo_save(pen);
  cairo_translate(pen, picture.view_corner.x, picture.view_corner.y);
  cairo_rectangle(pen, 0, 0, std::round(view.width), std::round(view.height));
  cairo_clip(pen);
  for (const Layer& layer : view.layers) paint_layer(pen, layer, view.width, view.height);
  cairo_restore(pen);

  for (const Layer& layer : picture.furniture)
    paint_layer(pen, layer, picture.width, picture.height);
  for (const Label& label : picture.labels) {
    cairo_select_font_face(pen, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                           label.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(pen, label.size);
    use_colour(pen, label.colour);
    cairo_move_to(pen, label.baseline.x, label.baseline.y);
    cairo_show_text(pen, text::to_utf8(label.text).c_str());
  }
  return encode_png(surface.get());
}

}  // namespace vernier::host
