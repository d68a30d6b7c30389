// The interactive page of a map, to pan and zoom, with a time slider for a drive.
#include <fmt/format.h>

#include <set>

#include "map/map_view.hpp"
#include "picture/axes.hpp"
#include "picture/viewer.hpp"
#include "text/escape.hpp"

namespace vernier::host {
namespace {

std::string json_spots(const std::vector<Spot>& spots) {
  std::string text;
  for (const Spot& spot : spots) text += fmt::format("{:.2f},{:.2f} ", spot.x, spot.y);
  return '"' + text + '"';
}

std::string swatch(Colour colour) {
  return R"(<i style="background:)" + css_colour(colour) + R"("></i>)";
}

/// The route and the instants of a drive, in the view's pixels; null after a plan.
std::string drive_data(const ShownWorld& world, const Subject& subject) {
  if (subject.trace.moments.empty()) return "null";
  const MapProjection project(world.grid->view());
  std::vector<std::string> moments;
  moments.reserve(subject.trace.moments.size());
  for (const Trace::Moment& moment : subject.trace.moments) {
    moments.push_back(fmt::format(
        R"({{"travelled":{:.9g},"scan":{},"plan":{},"people":{},"doors":{}}})", moment.travelled,
        json_spots(project(moment.scan)), json_spots(project(moment.plan)),
        json_spots(project(moment.people)), json_spots(project(moment.doors))));
  }
  const Result& result = subject.answers.back().result;
  return fmt::format(R"({{"length":{},"radius":{:.2f},"person":{:.2f},"route":{},"moments":{}}})",
                     result.length, world.space.radius * project.scale(),
                     Trace::person_radius * project.scale(),
                     json_spots(project(result.path.values)), json_list(moments));
}

}  // namespace

std::string map_viewer(const ShownWorld& world, const Subject& subject) {
  const View view = draw_map(world, subject);
  std::string controls;
  std::set<std::string> listed{""};
  for (const Layer& layer : view.layers) {
    if (!listed.insert(layer.name).second) continue;
    controls +=
        fmt::format(R"(<label><input type="checkbox" checked data-layer="{0}">{1}{0}</label> )",
                    text::xml_text(layer.name),
                    &layer == view.layers.data() ? "" : swatch(legend_colour(layer)));
  }
  for (const auto& [name, colour] : view.key)
    controls += "<span>" + swatch(colour) + text::xml_text(name) + "</span> ";
  controls += "<span>Drag to pan, scroll to zoom, double-click to reset.</span>";
  const std::string svg =
      fmt::format(R"(<svg id="map" viewBox="0 0 {:.2f} {:.2f}">{}</svg>)", view.width, view.height,
                  to_svg_groups(view.layers, view.width, view.height));
  if (!view.profile.empty()) {
    Picture chart{.width = 1200};
    chart.height = static_cast<int>(add_profile(chart, view, {axis_room.x, 0}, 1120));
    controls += R"(<span id="profile">)" + to_svg(chart) + "</span>";
  }
  return viewer_page(subject, svg, controls, drive_data(world, subject),
                     {"player.js", "map_viewer.js"});
}

}  // namespace vernier::host
