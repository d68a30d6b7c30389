// The HTML viewers: a map to pan and zoom, or an arm that moves through its scene.
#include <fmt/format.h>

#include <set>

#include "io/words.hpp"
#include "output/assets.hpp"
#include "output/escape.hpp"
#include "picture/map_view.hpp"
#include "picture/model.hpp"
#include "picture/scene_view.hpp"
#include "run/ends.hpp"

namespace vernier::host {
namespace {

std::string json_list(const std::vector<std::string>& items) {
  return "[" + join(items, ",") + "]";
}

template <class Numbers>
std::string json_numbers(const Numbers& numbers) {
  return fmt::format("[{:.9g}]", fmt::join(numbers, ","));
}

std::string json_spots(const std::vector<Spot>& spots) {
  std::string text;
  for (const Spot& spot : spots) text += fmt::format("{:.2f},{:.2f} ", spot.x, spot.y);
  return '"' + text + '"';
}

std::string swatch(Colour colour) {
  return R"(<i style="background:)" + css_colour(colour) + R"("></i>)";
}

std::string viewer_page(const Subject& subject, const std::string& stage,
                        const std::string& controls, const std::string& data,
                        const std::vector<std::string>& scripts) {
  std::string body = fmt::format(
      R"(<main class="viewer"><header><h1>{}</h1><p>{}</p></header><div id="stage">{}</div>)"
      R"(<div id="player" hidden><select id="query" aria-label="query" hidden></select><button id="play">Play</button>)"
      R"(<input id="time" type="range" min="0" max="1" step="any" value="1" aria-label="time"><span id="clock"></span></div>)"
      R"(<p class="legend">{}</p></main><script id="data" type="application/json">{}</script>)",
      xml_text(subject.title()), xml_text(subject.subtitle()), stage, controls, data);
  for (const std::string& script : scripts) body += "\n<script>\n" + asset(script) + "</script>";
  return html_page(subject.title(), body);
}

/// The route and the instants of a drive, in the view's pixels; null after a plan.
std::string drive_data(const Subject& subject) {
  if (subject.trace.moments.empty()) return "null";
  const Environment& environment = subject.environment;
  const MapProjection project(environment.map_grid->view());
  std::vector<std::string> moments;
  moments.reserve(subject.trace.moments.size());
  for (const Trace::Moment& moment : subject.trace.moments) {
    moments.push_back(fmt::format(R"({{"travelled":{:.9g},"scan":{},"plan":{}}})", moment.travelled,
                                  json_spots(project(moment.scan)),
                                  json_spots(project(moment.plan))));
  }
  const Result& result = subject.answers.back().result;
  return fmt::format(R"({{"length":{},"radius":{:.2f},"route":{},"moments":{}}})", result.length,
                     environment.space.radius * project.scale(),
                     json_spots(project(result.path.values)), json_list(moments));
}

std::string map_page(const Subject& subject) {
  const View view = draw_map(subject);
  std::string controls;
  std::set<std::string> listed{""};
  for (const Layer& layer : view.layers) {
    if (!listed.insert(layer.name).second) continue;
    controls += fmt::format(
        R"(<label><input type="checkbox" checked data-layer="{0}">{1}{0}</label> )",
        xml_text(layer.name), &layer == view.layers.data() ? "" : swatch(legend_colour(layer)));
  }
  for (const auto& [name, colour] : view.key)
    controls += "<span>" + swatch(colour) + xml_text(name) + "</span> ";
  controls += "<span>Drag to pan, scroll to zoom, double-click to reset.</span>";
  const std::string svg =
      fmt::format(R"(<svg id="map" viewBox="0 0 {:.2f} {:.2f}">{}</svg>)", view.width, view.height,
                  to_svg_groups(view.layers, view.width, view.height));
  return viewer_page(subject, svg, controls, drive_data(subject), {"player.js", "map_viewer.js"});
}

std::string part_data(const Model::Part& part, bool moves) {
  constexpr std::array roles{"link", "carried", "scenery"};
  std::vector<float> corners;
  for (const Vector3& corner : part.corners)
    corners.insert(corners.end(), corner.begin(), corner.end());
  const Body& body = part.body;
  return fmt::format(
      R"({{"role":"{}","moves":{},"parent":{},"rotation":{},"translation":{},"turns":{},"slides":{},"axis":{},)"
      R"("variable":{},"multiplier":{},"offset":{},"corners":"{}"}})",
      roles.at(static_cast<std::size_t>(part.role)), moves, part.parent,
      json_numbers(body.origin.rotation), json_numbers(body.origin.translation),
      body.motion == Motion::revolute, body.motion == Motion::prismatic, json_numbers(body.axis),
      body.variable, body.multiplier, body.offset,
      base64({reinterpret_cast<const char*>(corners.data()), corners.size() * sizeof(float)}));
}

/// A query that was not solved shows its start and its goal.
std::string motion_data(const Answer& answer, std::size_t number, const Environment& environment) {
  Path path = answer.result.path;
  if (path.empty()) {
    const Ends ends = resolve_ends(answer.query, environment);
    path.add(ends.start);
    path.add(ends.goal);
  }
  std::vector<std::string> states;
  std::vector<double> distances;
  for (std::size_t i = 0; i < path.size(); ++i) {
    states.push_back(json_numbers(path[i]));
    distances.push_back(
        i == 0 ? 0 : distances.back() + environment.space.distance(path[i - 1], path[i]));
  }
  const bool timed = !path.times.empty();
  return fmt::format(R"({{"label":"query {}: {}","solved":{},"timed":{},"marks":{},"states":{}}})",
                     number, to_string(answer.result.status), answer.result.solved(), timed,
                     json_numbers(timed ? path.times : distances), json_list(states));
}

std::string scene_page(const Subject& subject) {
  const Model model(subject.environment);
  std::vector<std::string> parts;
  parts.reserve(model.parts().size());
  for (std::size_t i = 0; i < model.parts().size(); ++i)
    parts.push_back(part_data(model.parts()[i], model.moves(i)));
  std::vector<std::string> motions;
  std::size_t number = subject.count - subject.answers.size();
  for (const Answer& answer : subject.answers) {
    ++number;
    if (answer.result.status != Status::invalid_query)
      motions.push_back(motion_data(answer, number, subject.environment));
  }
  // The still picture stays on show in a browser without WebGL.
  const View still = draw_scene(subject);
  const std::string svg =
      fmt::format(R"(<svg id="still" viewBox="0 0 {} {}">{}</svg>)", still.width, still.height,
                  to_svg_groups(still.layers, still.width, still.height));
  const std::string data = fmt::format(R"({{"azimuth":{},"tips":[{}],"parts":{},"motions":{}}})",
                                       viewing_azimuth(subject), fmt::join(model.tips(), ","),
                                       json_list(parts), json_list(motions));
  return viewer_page(
      subject, svg,
      R"(<label><input type="checkbox" checked id="ends">start (green) and goal (violet)</label> )"
      "<span>Drag to turn, right-drag to pan, scroll to zoom.</span>",
      data,
      {"three_licence.js", "three.min.js", "OrbitControls.js", "player.js", "scene_viewer.js"});
}

}  // namespace

std::string to_viewer(const Subject& subject) {
  return subject.environment.map_grid ? map_page(subject) : scene_page(subject);
}

}  // namespace vernier::host
