// The interactive page of an arm that moves through its scene.
#include <fmt/format.h>

#include "io/escape.hpp"
#include "picture/viewer.hpp"
#include "scene_world/scene_model.hpp"
#include "scene_world/scene_view.hpp"

namespace vernier::host {
namespace {

template <class Numbers>
std::string json_numbers(const Numbers& numbers) {
  return fmt::format("[{:.9g}]", fmt::join(numbers, ","));
}

std::string part_data(const SceneModel::Part& part, bool moves) {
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
std::string motion_data(const Answer& answer, std::size_t number, const World& world,
                        const SceneModel& model) {
  const Marks marks = marks_of(&answer, world, model);
  Path path = answer.result.path;
  if (path.empty()) {
    path.add(marks.ends.start);
    path.add(marks.ends.goal);
  }
  std::vector<std::string> frames;
  frames.reserve(marks.goal_frames.size());
  for (const Transform& frame : marks.goal_frames) {
    frames.push_back(fmt::format(R"({{"rotation":{},"translation":{}}})",
                                 json_numbers(frame.rotation), json_numbers(frame.translation)));
  }
  std::vector<std::string> states;
  std::vector<double> distances;
  for (std::size_t i = 0; i < path.size(); ++i) {
    states.push_back(json_numbers(path[i]));
    distances.push_back(i == 0 ? 0
                               : distances.back() + world.space().distance(path[i - 1], path[i]));
  }
  const bool timed = !path.times.empty();
  return fmt::format(R"({{"label":"query {}: {}","solved":{},"timed":{},"marks":{},"states":{},)"
                     R"("tracked":[{}],"frames":{}}})",
                     number, to_string(answer.result.status), answer.result.solved(), timed,
                     json_numbers(timed ? path.times : distances), json_list(states),
                     fmt::join(marks.tracked, ","), json_list(frames));
}

}  // namespace

std::string scene_viewer(const World& world, const Subject& subject) {
  const SceneModel model(world);
  std::vector<std::string> parts;
  parts.reserve(model.parts().size());
  for (std::size_t i = 0; i < model.parts().size(); ++i)
    parts.push_back(part_data(model.parts()[i], model.moves(i)));
  std::vector<std::string> motions;
  std::size_t number = subject.count - subject.answers.size();
  for (const Answer& answer : subject.answers) {
    ++number;
    if (answer.result.status != Status::invalid_query)
      motions.push_back(motion_data(answer, number, world, model));
  }
  // The still picture stays on show in a browser without WebGL.
  const View still = draw_scene(world, subject);
  const std::string svg =
      fmt::format(R"(<svg id="still" viewBox="0 0 {} {}">{}</svg>)", still.width, still.height,
                  to_svg_groups(still.layers, still.width, still.height));
  const std::string data =
      fmt::format(R"({{"azimuth":{},"parts":{},"motions":{}}})", viewing_azimuth(world, subject),
                  json_list(parts), json_list(motions));
  return viewer_page(
      subject, svg,
      R"(<label><input type="checkbox" checked id="ends">start (green) and goal (violet)</label> )"
      "<span>Red: the tool's track. Drag to turn, right-drag to pan, scroll to zoom.</span>",
      data,
      {"three_licence.js", "three.min.js", "OrbitControls.js", "player.js", "scene_viewer.js"});
}

}  // namespace vernier::host
