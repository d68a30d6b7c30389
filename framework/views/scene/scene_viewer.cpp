// The interactive page of an arm that moves through its scene.
#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "picture/viewer.hpp"
#include "scene/render_model.hpp"
#include "scene/scene_view.hpp"
#include "text/encoding.hpp"
#include "text/escape.hpp"
#include "text/json.hpp"
#include "text/status_names.hpp"

namespace vernier::host {
namespace {

using text::Json;

/// Writes numbers in single precision, as base64.
std::string packed(const std::vector<float>& numbers) {
  return text::base64(
      {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(float)});
}

std::string packed_points(const std::vector<Vector3>& points) {
  std::vector<float> numbers;
  for (const Vector3& point : points) numbers.insert(numbers.end(), point.begin(), point.end());
  return packed(numbers);
}

/// A JSON list that holds each value once, since motions share most of what they show.
class SharedList {
 public:
  /// `write` gives the item's JSON. It is not called again for an item that has been seen.
  template <class Write>
  std::size_t index_of(const void* item, const Write& write) {
    if (const auto seen = by_item_.find(item); seen != by_item_.end()) return seen->second;
    Json value = write();
    const auto [entry, is_new] = by_text_.try_emplace(value.dump(), list_.size());
    if (is_new) list_.push_back(std::move(value));
    return by_item_[item] = entry->second;
  }

  const Json& json() const { return list_; }

 private:
  std::map<const void*, std::size_t> by_item_;
  std::map<std::string, std::size_t> by_text_;
  Json list_ = Json::array();
};

/// SceneData holds the scenes in the order in which they are shown. Each scene lists the robot's
/// links. An object is listed once for a whole run of scenes, so a growing stack of boxes does not
/// make the page quadratic in size.
class SceneData {
 public:
  /// Returns the index of the model's scene.
  std::size_t add(const RenderModel& model) {
    if (std::exchange(last_, &model) == &model) return links_.size() - 1;
    const std::size_t scene = links_.size();
    links_.emplace_back();
    for (std::size_t i = 0; i < model.parts().size(); ++i) {
      const RenderModel::Part& part = *model.parts()[i];
      const std::size_t index =
          parts_.index_of(&part, [&] { return part_data(part, model.moves(i)); });
      if (part.role == RenderModel::Role::link) {
        links_.back().push_back(index);
      } else {
        add_object(index, scene);
      }
    }
    return scene;
  }

  Json json() const {
    Json objects = Json::array();
    for (const auto& [part, first, last] : stays_)
      objects.push_back({{"part", part}, {"first", first}, {"last", last}});
    return {{"surfaces", surfaces_.json()},
            {"parts", parts_.json()},
            {"links", links_},
            {"objects", objects}};
  }

 private:
  /// A Stay says that a part is in the scenes from `first` to `last` inclusive.
  struct Stay {
    std::size_t part;
    std::size_t first;
    std::size_t last;
  };

  void add_object(std::size_t part, std::size_t scene) {
    const auto latest = latest_stay_.find(part);
    if (latest != latest_stay_.end() && stays_[latest->second].last + 1 >= scene) {
      stays_[latest->second].last = scene;
    } else {
      latest_stay_[part] = stays_.size();
      stays_.push_back({part, scene, scene});
    }
  }

  Json part_data(const RenderModel::Part& part, bool moves) {
    constexpr std::array roles{"link", "carried", "scenery"};
    std::vector<std::size_t> indices;
    for (const Surface& surface : *part.surfaces) {
      indices.push_back(surfaces_.index_of(&surface, [&] {
        return Json{{"corners", packed_points(surface.corners)},
                    {"copies", packed_points(surface.copies)}};
      }));
    }
    const Body& body = part.body;
    return {{"role", roles.at(static_cast<std::size_t>(part.role))},
            {"moves", moves},
            {"parent", part.parent},
            {"rotation", body.origin.rotation},
            {"translation", body.origin.translation},
            {"turns", body.motion == Motion::revolute},
            {"slides", body.motion == Motion::prismatic},
            {"axis", body.axis},
            {"variable", body.variable},
            {"multiplier", body.multiplier},
            {"offset", body.offset},
            {"surfaces", indices}};
  }

  SharedList surfaces_;
  SharedList parts_;
  std::vector<std::vector<std::size_t>> links_;
  std::vector<Stay> stays_;
  /// For each part, this holds the index of its latest stay.
  std::map<std::size_t, std::size_t> latest_stay_;
  const RenderModel* last_ = nullptr;
};

/// Whether some query goes on from where the one before it ended.
bool is_chain(const std::vector<Answer>& answers) {
  return std::ranges::adjacent_find(answers, [](const Answer& first, const Answer& next) {
           return first.result.solved() && next.result.solved() &&
                  std::ranges::equal(first.result.path.back(), next.result.path.front());
         }) != answers.end();
}

/// Names a step by its index and its id, as in "step 2: lift".
std::string step_label(const Query& job, std::size_t index) {
  const QueryId id = index < job.steps.size() ? job.steps[index].id : QueryId();
  if (id == QueryId()) return fmt::format("step {}", index);
  const auto* text = std::get_if<std::string>(&id);
  return fmt::format("step {}: {}", index,
                     text != nullptr ? text::to_utf8(*text) : text::json_line(text::json_id(id)));
}

/// Describes a plain query or one step. A query that was not solved shows its rejected path, or
/// else its start and its goal.
Json motion_data(const Answer& answer, SceneData& scenes) {
  const auto& [model, space, marks] = *answer.snapshot;
  const bool is_rejected = !marks.rejected_path.empty();
  Path path = is_rejected ? marks.rejected_path : answer.result.path;
  if (path.empty()) {
    path.add(marks.ends.start);
    path.add(marks.ends.goal);
  }
  Json frames = Json::array();
  for (const Transform& frame : marks.goal_frames)
    frames.push_back({{"rotation", frame.rotation}, {"translation", frame.translation}});
  std::vector<double> distances{0};
  for (std::size_t i = 1; i < path.size(); ++i)
    distances.push_back(distances.back() + space.distance(path[i - 1], path[i]));
  Json detours = Json::array();
  for (const Stretch& stretch : answer.result.stretches) {
    if (stretch.kind != "slow") detours.push_back({stretch.begin, stretch.end});
  }
  const bool timed = !path.times.empty();
  return {{"solved", answer.result.solved()},
          {"rejected", is_rejected},
          {"blocked", marks.blocked_at ? Json(*marks.blocked_at) : Json()},
          {"timed", timed},
          {"marks", timed ? path.times : distances},
          {"states", packed({path.values.begin(), path.values.end()})},
          {"velocities", packed({path.velocities.begin(), path.velocities.end()})},
          {"tracked", marks.tracked},
          {"axis", marks.tool_axis ? Json(*marks.tool_axis) : Json()},
          {"detours", detours},
          {"speed", answer.query.tool_speed.value_or(0)},
          {"frames", frames},
          {"scene", scenes.add(*model)}};
}

Json query_data(const Answer& answer, std::size_t number, SceneData& scenes) {
  std::string outcome(text::name_of(answer.result.status));
  if (const auto failed = answer.result.failed_step)
    outcome += " at " + step_label(answer.query, *failed);
  Json joints = Json::array();
  for (const Joint& joint : answer.snapshot->space.joints)
    joints.push_back(
        {{"name", text::to_utf8(joint.name)}, {"unit", joint.angular ? "rad/s" : "m/s"}});
  Json motions = Json::array();
  for (const Answer& motion : answer.motions()) {
    Json data = motion_data(motion, scenes);
    if (!answer.steps.empty()) data["step"] = step_label(answer.query, motions.size());
    motions.push_back(std::move(data));
  }
  const std::vector<std::size_t> tips = answer.snapshot->model->tips();
  return {{"number", number},
          {"outcome", outcome},
          {"joints", joints},
          {"tool", tips.empty() ? Json() : Json(tips.back())},
          {"motions", std::move(motions)}};
}

}  // namespace

std::string scene_viewer(const ShownWorld& world, const Subject& subject) {
  SceneData scenes;
  Json queries = Json::array();
  std::size_t number = subject.count - subject.answers.size();
  for (const Answer& answer : subject.answers) {
    ++number;
    if (answer.result.status != Status::invalid_query)
      queries.push_back(query_data(answer, number, scenes));
  }
  // The still picture stays on show in a browser without WebGL.
  const View still = draw_scene(world, subject);
  const std::string svg =
      fmt::format(R"(<svg id="still" viewBox="0 0 {} {}">{}</svg>)", still.width, still.height,
                  to_svg_groups(still.layers, still.width, still.height));
  Json data = scenes.json();
  data["azimuth"] = queries.empty() ? 0 : viewing_azimuth(subject.answers.front());
  data["chain"] = is_chain(subject.answers);
  data["queries"] = std::move(queries);
  data["traces"] = Json::array();
  std::string switches;
  for (const auto& [name, colour, is_lines, points] : trace_of_tool(subject)) {
    switches += fmt::format(
        R"(<label><input type="checkbox" checked id="trace{}"><i style="background:{}"></i>{}</label> )",
        data["traces"].size(), css_colour(colour), text::xml_text(name));
    data["traces"].push_back(
        {{"colour", colour.rgb}, {"lines", is_lines}, {"points", packed_points(points)}});
  }
  if (std::ranges::any_of(subject.answers,
                          [](auto& each) { return !each.result.rejected_path.empty(); }))
    switches += "<span>Orange: a rejected path, and the robot where it is blocked.</span> ";
  return viewer_page(
      subject, svg,
      switches +
          R"(<label><input type="checkbox" checked id="ends">start (green) and goal (violet)</label> )"
          R"(<span id="speeds" hidden></span>)"
          "<span>Red: the tool's track. Drag to turn, right-drag to pan, scroll to zoom.</span>",
      text::json_line(data),
      {"three_licence.js", "three.min.js", "OrbitControls.js", "player.js", "motions.js",
       "speed_plots.js", "scene_viewer.js"});
}

}  // namespace vernier::host
