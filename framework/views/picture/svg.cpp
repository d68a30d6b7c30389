#include <fmt/format.h>

#include "picture/picture.hpp"
#include "text/escape.hpp"

namespace vernier::host {

std::string css_colour(Colour colour) {
  return fmt::format("#{:06x}{:02x}", colour.rgb, colour.pixel() >> 24);
}

namespace {

std::string svg_paint(const char* property, Colour colour) {
  if (colour.alpha == 0) return fmt::format(R"( {}="none")", property);
  return fmt::format(R"( {0}="#{1:06x}" {0}-opacity="{2}")", property, colour.rgb, colour.alpha);
}

}  // namespace

std::string to_svg_groups(const std::vector<Layer>& layers, double width, double height) {
  std::string svg;
  const auto out = std::back_inserter(svg);
  for (const Layer& layer : layers) {
    fmt::format_to(
        out,
        R"(<g data-layer="{}"{}{} stroke-width="{}" stroke-linejoin="round" stroke-linecap="round">)",
        text::xml_text(layer.name), svg_paint("fill", layer.fill),
        svg_paint("stroke", layer.stroke), layer.line_width);
    if (layer.image) {
      fmt::format_to(
          out,
          R"(<image width="{:.2f}" height="{:.2f}" preserveAspectRatio="none"{} xlink:href="data:image/png;base64,{}"/>)",
          width, height, layer.image->width <= width ? R"( style="image-rendering:pixelated")" : "",
          text::base64(to_png(*layer.image)));
    }
    if (!layer.figures.empty()) {
      svg += R"(<path d=")";
      for (const std::vector<Spot>& figure : layer.figures) {
        for (const Spot& spot : figure) {
          fmt::format_to(out, "{}{:.2f} {:.2f}", &spot == figure.data() ? 'M' : 'L', spot.x,
                         spot.y);
        }
        if (layer.fill.alpha > 0 && !figure.empty()) svg += 'Z';
      }
      svg += R"("/>)";
    }
    for (const Spot& dot : layer.dots) {
      fmt::format_to(out, R"(<circle cx="{:.2f}" cy="{:.2f}" r="{}"/>)", dot.x, dot.y,
                     layer.dot_radius);
    }
    svg += "</g>\n";
  }
  return svg;
}

std::string to_svg(const Picture& picture) {
  const View& view = picture.view;
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif">)"
      "\n"
      R"(<rect width="{0}" height="{1}" fill="#fff"/>)"
      "\n"
      R"(<svg x="{2}" y="{3}" width="{4:.2f}" height="{5:.2f}">)"
      "\n",
      picture.width, picture.height, picture.view_corner.x, picture.view_corner.y, view.width,
      view.height);
  svg += to_svg_groups(view.layers, view.width, view.height) + "</svg>\n";
  svg += to_svg_groups(picture.furniture, picture.width, picture.height);
  for (const Label& label : picture.labels) {
    svg +=
        fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{}"{}{}>{}</text>)"
                    "\n",
                    label.baseline.x, label.baseline.y, label.size, svg_paint("fill", label.colour),
                    label.bold ? R"( font-weight="bold")" : "", text::xml_text(label.text));
  }
  return svg + "</svg>\n";
}

}  // namespace vernier::host
