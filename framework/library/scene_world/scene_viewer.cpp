// The interactive page of an arm that moves through its scene.
#include <fmt/format.h>

#include <map>

#include "io/escape.hpp"
#include "picture/viewer.hpp"
#include "scene_world/render_model.hpp"
#include "scene_world/scene_view.hpp"

namespace vernier::host {
namespace {

template <class Numbers>
std::string json_numbers(const Numbers& numbers) {
  return fmt::format("[{:.9g}]", fmt::join(numbers, ","));
}

std::string packed_points(const std::vector<Vector3>& points) {
  std::vector<float> numbers;
  for (const Vector3& point : points) numbers.insert(numbers.end(), point.begin(), point.end());
  return base64({reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(float)});
}

/// A JSON list that holds each text once, since the queries of a job share most of what they show.
class SharedList {
 public:
  /// `write` gives the item's text. It is not called again for an item that has been seen.
  template <class Write>
  std::size_t index_of(const void* item, const Write& write) {
    if (const auto seen = by_item_.find(item); seen != by_item_.end()) return seen->second;
    const std::size_t count = by_text_.size();
    return by_item_[item] = by_text_.emplace(write(), count).first->second;
  }

  std::string json() const {
    std::vector<std::string> texts(by_text_.size());
    for (const auto& [text, index] : by_text_) texts[index] = text;
    return json_list(texts);
  }

 private:
  std::map<const void*, std::size_t> by_item_;
  std::map<std::string, std::size_t> by_text_;
};

/// A scene is a list of parts, and a part has a list of surfaces.
struct SceneData {
  std::size_t add(const RenderModel& model) {
    return scenes.index_of(&model, [&] {
      std::vector<std::size_t> indices;
      indices.reserve(model.parts().size());
      for (const auto& part : model.parts())
        indices.push_back(parts.index_of(
            part.get(), [&] { return part_data(*part, model.moves(indices.size())); }));
      return fmt::format("[{}]", fmt::join(indices, ","));
    });
  }

  std::string part_data(const RenderModel::Part& part, bool moves) {
    constexpr std::array roles{"link", "carried", "scenery"};
    std::vector<std::size_t> indices;
    for (const Surface& surface : *part.surfaces) {
      indices.push_back(surfaces.index_of(&surface, [&] {
        return fmt::format(R"({{"corners":"{}","copies":"{}"}})", packed_points(surface.corners),
                           packed_points(surface.copies));
      }));
    }
    const Body& body = part.body;
    return fmt::format(
        R"({{"role":"{}","moves":{},"parent":{},"rotation":{},"translation":{},"turns":{},"slides":{},"axis":{},)"
        R"("variable":{},"multiplier":{},"offset":{},"surfaces":[{}]}})",
        roles.at(static_cast<std::size_t>(part.role)), moves, part.parent,
        json_numbers(body.origin.rotation), json_numbers(body.origin.translation),
        body.motion == Motion::revolute, body.motion == Motion::prismatic, json_numbers(body.axis),
        body.variable, body.multiplier, body.offset, fmt::join(indices, ","));
  }

  SharedList surfaces;
  SharedList parts;
  SharedList scenes;
};

/// Whether some query goes on from where the one before it ended.
bool is_job(const std::vector<Answer>& answers) {
  return std::ranges::adjacent_find(answers, [](const Answer& first, const Answer& next) {
           return first.result.solved() && next.result.solved() &&
                  std::ranges::equal(first.result.path.back(), next.result.path.front());
         }) != answers.end();
}

/// A query that was not solved shows its start and its goal.
std::string motion_data(const Answer& answer, std::size_t number, std::size_t scene) {
  const Marks& marks = answer.snapshot->marks;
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
    distances.push_back(
        i == 0 ? 0 : distances.back() + answer.snapshot->space.distance(path[i - 1], path[i]));
  }
  const bool timed = !path.times.empty();
  return fmt::format(R"({{"label":"query {}: {}","solved":{},"timed":{},"marks":{},"states":{},)"
                     R"("tracked":[{}],"frames":{},"scene":{}}})",
                     number, to_string(answer.result.status), answer.result.solved(), timed,
                     json_numbers(timed ? path.times : distances), json_list(states),
                     fmt::join(marks.tracked, ","), json_list(frames), scene);
}

}  // namespace

std::string scene_viewer(const World& world, const Subject& subject) {
  SceneData shown;
  std::vector<std::string> motions;
  std::size_t number = subject.count - subject.answers.size();
  for (const Answer& answer : subject.answers) {
    ++number;
    if (answer.result.status != Status::invalid_query)
      motions.push_back(motion_data(answer, number, shown.add(*answer.snapshot->model)));
  }
  // The still picture stays on show in a browser without WebGL.
  const View still = draw_scene(world, subject);
  const std::string svg =
      fmt::format(R"(<svg id="still" viewBox="0 0 {} {}">{}</svg>)", still.width, still.height,
                  to_svg_groups(still.layers, still.width, still.height));
  const std::string data =
      fmt::format(R"({{"azimuth":{},"surfaces":{},"parts":{},"scenes":{},"motions":{},"job":{}}})",
                  motions.empty() ? 0 : viewing_azimuth(*subject.answers.front().snapshot),
                  shown.surfaces.json(), shown.parts.json(), shown.scenes.json(),
                  json_list(motions), is_job(subject.answers));
  return viewer_page(
      subject, svg,
      R"(<label><input type="checkbox" checked id="ends">start (green) and goal (violet)</label> )"
      "<span>Red: the tool's track. Drag to turn, right-drag to pan, scroll to zoom.</span>",
      data,
      {"three_licence.js", "three.min.js", "OrbitControls.js", "player.js", "scene_viewer.js"});
}

}  // namespace vernier::host
