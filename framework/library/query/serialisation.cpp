// Each function takes its struct apart with a structured binding. A member that is added to the
// struct then stops this file from compiling, until it is written and read here.
#include "query/serialisation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "config/json.hpp"
#include "io/words.hpp"
#include "query/change_table.hpp"
#include "query/moveit_request.hpp"
#include "query/query_table.hpp"

namespace vernier::host {
namespace {

constexpr std::array<std::string_view, 10> status_names{
    "solved",       "no_path",       "timeout",      "cancelled",    "invalid_start",
    "invalid_goal", "invalid_query", "invalid_path", "plugin_error", "bad_input"};

class JsonObject {
 public:
  JsonObject& add(std::string_view key, const std::string& json) {
    text_ += (text_.empty() ? "" : ", ") + json_string(key) + ": " + json;
    return *this;
  }
  std::string text() const { return "{" + text_ + "}"; }

 private:
  std::string text_;
};

template <class Items, class Write>
std::string json_array(const Items& items, Write write) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + write(item);
  return "[" + text + "]";
}

template <class Numbers>
std::string json_table(const Numbers& numbers) {
  JsonObject object;
  for (const auto& [name, value] : numbers) object.add(name, json_number(value));
  return object.text();
}

std::string json_rows(const std::vector<double>& values, std::size_t width) {
  std::string text = "[";
  for (std::size_t i = 0; i < values.size(); i += width) {
    fmt::format_to(std::back_inserter(text), "{}[{}]", i == 0 ? "" : ", ",
                   fmt::join(std::span(values).subspan(i, width), ", "));
  }
  return text + "]";
}

template <class Numbers>
std::string json_vector(const Numbers& numbers) {
  return json_array(numbers, json_number);
}

std::string json_pose(const PoseGoal& pose) {
  const auto& [position, quaternion, link, position_tolerance, orientation_tolerance, free_axis] =
      pose;
  JsonObject json;
  json.add("link", json_string(link));
  if (position) json.add("position", json_vector(*position));
  if (quaternion) json.add("quaternion", json_vector(*quaternion));
  if (free_axis) json.add("free_axis", json_vector(*free_axis));
  return json.add("position_tolerance", json_number(position_tolerance))
      .add("orientation_tolerance", json_number(orientation_tolerance))
      .text();
}

/// Visits an Endpoint or an AnyGoal.
struct EndWriter {
  std::string operator()(const State& state) const { return json_vector(state); }
  std::string operator()(const std::string& name) const { return json_string(name); }
  std::string operator()(const JointValues& joints) const { return json_table(joints); }
  std::string operator()(const PoseGoals& poses) const { return json_array(poses, json_pose); }
};

std::string json_cone(const AxisCone& cone) {
  const auto& [axis, along, within, link] = cone;
  return JsonObject()
      .add("axis", json_vector(axis))
      .add("along", json_vector(along))
      .add("within", json_number(within))
      .add("link", json_string(link))
      .text();
}

std::string json_link_pose(const LinkPose& pose) {
  const auto& [link, position, quaternion] = pose;
  return JsonObject()
      .add("link", json_string(link))
      .add("position", json_vector(position))
      .add("quaternion", json_vector(quaternion))
      .text();
}

/// Every number of a region, in one order for writing and for reading. Its link and form go apart.
std::vector<double*> numbers_of(PoseRegion& region) {
  auto& [link, point, centre, half_core, form, orientation, axis, tolerance] = region;
  auto& [distance, tilt, spin] = tolerance;
  std::vector<double*> numbers{&distance, &tilt, &spin};
  for (const std::span<double> part : std::initializer_list<std::span<double>>{
           point, centre.rotation, centre.translation, half_core, orientation.rotation, axis}) {
    for (double& number : part) numbers.push_back(&number);
  }
  return numbers;
}

std::string json_regions(const std::vector<NamedRegion>& regions) {
  return json_array(regions, [](NamedRegion named) {
    auto& [link, frame, region] = named;
    return JsonObject()
        .add("link", json_string(link))
        .add("frame", json_string(frame))
        .add("form", std::to_string(static_cast<int>(region.form)))
        .add("region",
             json_array(numbers_of(region), [](const double* x) { return json_number(*x); }))
        .text();
  });
}

std::string json_change(const Change& change) {
  const auto& [from, to, cost, polygon] = change;
  const auto json_corner = [](Point corner) { return json_vector(std::array{corner.x, corner.y}); };
  return JsonObject()
      .add(polygon.empty() ? "box" : "polygon",
           polygon.empty() ? json_vector(std::array{from.x, from.y, to.x, to.y})
                           : json_array(polygon, json_corner))
      .add("cost", cost == blocked ? R"("blocked")" : json_number(cost))
      .text();
}

std::string json_node(const ConfigNode& node) {
  if (node.type == ConfigNode::Type::text) return json_string(node.text);
  if (node.type == ConfigNode::Type::list) return json_array(node.items, json_node);
  if (!node.is_table()) return node.is_number() ? json_number(node.number) : node.spelling();
  JsonObject table;
  for (const ConfigNode& item : node.items) table.add(item.key, json_node(item));
  return table.text();
}

/// An added object's paths stay as they were written, so `origin` says where that was.
std::string json_scene_change(const SceneChange& change) {
  const auto& [operation, name, position, quaternion, link, touch, keys, points] = change;
  JsonObject json;
  if (keys) {
    JsonObject object;
    for (const ConfigNode& item : keys->items) object.add(item.key, json_node(item));
    std::vector<std::string> rows;
    for (std::size_t i = 0; points && i < points->size(); i += 3)
      rows.push_back(json_vector(std::span(*points).subspan(i, 3)));
    if (points) object.add("points", "[" + join(rows) + "]");
    json.add("origin", JsonObject()
                           .add("where", json_string(keys->where))
                           .add("folders", json_array(keys->directories, json_string))
                           .text());
    return json.add("add", object.text()).text();
  }
  json.add(operation_keys.at(static_cast<std::size_t>(operation)), json_string(name));
  if (position) json.add("position", json_vector(*position));
  if (quaternion) json.add("quaternion", json_vector(*quaternion));
  if (!link.empty()) json.add("link", json_string(link));
  if (!touch.empty()) json.add("touch", json_array(touch, json_string));
  return json.text();
}

std::string json_request(const MoveItRequest& request) {
  const auto& [file, group, start_state, changes_scene, velocity_scale, acceleration_scale,
               goal_regions, path_regions, speed_link, warnings] = request;
  return JsonObject()
      .add("file", json_string(file))
      .add("group", json_string(group))
      .add("start_state", json_string(start_state))
      .add("changes_scene", changes_scene ? "true" : "false")
      .add("velocity_scale", json_number(velocity_scale))
      .add("acceleration_scale", json_number(acceleration_scale))
      .add("goal_regions", json_array(goal_regions, json_regions))
      .add("path_regions", json_regions(path_regions))
      .add("speed_link", json_string(speed_link))
      .add("warnings", json_array(warnings, json_string))
      .text();
}

std::string json_stage(const StageResult& stage) {
  const auto& [name, time_s, length] = stage;
  return JsonObject()
      .add("name", json_string(name))
      .add("time_s", json_number(time_s))
      .add("length", json_number(length))
      .text();
}

/// A key that is absent reads as 0, or as empty.
const ConfigNode& member(const ConfigNode& table, std::string_view key) {
  static const ConfigNode absent;
  const ConfigNode* found = table.find(key);
  return found != nullptr ? *found : absent;
}

std::vector<std::string> texts_in(const ConfigNode& list) {
  std::vector<std::string> texts;
  texts.reserve(list.items.size());
  for (const ConfigNode& item : list.items) texts.push_back(item.text);
  return texts;
}

/// Those of a list, or of a list of rows.
std::vector<double> numbers_in(const ConfigNode& list) {
  std::vector<double> numbers;
  for (const ConfigNode& item : list.items) {
    if (item.is_number()) numbers.push_back(item.number);
    for (const ConfigNode& cell : item.items) numbers.push_back(cell.number);
  }
  return numbers;
}

std::vector<NamedRegion> regions_from(const ConfigNode& list) {
  std::vector<NamedRegion> regions;
  for (const ConfigNode& json : list.items) {
    regions.push_back({member(json, "link").text, member(json, "frame").text, {}});
    regions.back().region.form = static_cast<PoseRegion::Form>(member(json, "form").number);
    const std::vector<double> values = numbers_in(member(json, "region"));
    const std::vector<double*> numbers = numbers_of(regions.back().region);
    // JSON has no infinity, so a tolerance that is unbounded arrives as NaN.
    for (std::size_t i = 0; i < numbers.size(); ++i)
      *numbers[i] = std::isnan(values.at(i)) ? unbounded : values[i];
  }
  return regions;
}

LinkPose link_pose_from(const ConfigNode& json) {
  const std::vector<double> p = numbers_in(member(json, "position"));
  const std::vector<double> q = numbers_in(member(json, "quaternion"));
  return {
      member(json, "link").text, {p.at(0), p.at(1), p.at(2)}, {q.at(0), q.at(1), q.at(2), q.at(3)}};
}

MoveItRequest request_from(const ConfigNode& json) {
  MoveItRequest request;
  auto& [file, group, start_state, changes_scene, velocity_scale, acceleration_scale, goal_regions,
         path_regions, speed_link, warnings] = request;
  file = member(json, "file").text;
  group = member(json, "group").text;
  start_state = member(json, "start_state").text;
  changes_scene = member(json, "changes_scene").number != 0;
  velocity_scale = member(json, "velocity_scale").number;
  acceleration_scale = member(json, "acceleration_scale").number;
  for (const ConfigNode& goal : member(json, "goal_regions").items)
    goal_regions.push_back(regions_from(goal));
  path_regions = regions_from(member(json, "path_regions"));
  speed_link = member(json, "speed_link").text;
  warnings = texts_in(member(json, "warnings"));
  return request;
}

}  // namespace

std::string to_string(Status status) {
  return std::string(status_names.at(static_cast<std::size_t>(status)));
}

std::string to_json(const QueryId& id) {
  if (const auto* text = std::get_if<std::string>(&id)) return json_string(*text);
  if (const auto* whole = std::get_if<std::int64_t>(&id)) return std::to_string(*whole);
  const auto* real = std::get_if<double>(&id);
  return real != nullptr ? json_number(*real) : "null";
}

std::string to_json(const Query& query) {
  const auto& [start, goal, changes, id, request, goals, linear, keep, tool_speed, scene_changes,
               hold, tolerance] = query;
  const auto json_end = [](const auto& end) { return std::visit(EndWriter(), end); };
  JsonObject json;
  if (start != Endpoint()) json.add("start", json_end(start));
  if (goal != Endpoint()) json.add("goal", json_end(goal));
  if (!goals.empty()) json.add("goals", json_array(goals, json_end));
  if (linear) json.add("motion", R"("linear")");
  if (!keep.empty()) json.add("keep", json_array(keep, json_cone));
  if (tool_speed) json.add("tool_speed", json_number(*tool_speed));
  std::vector<std::string> all_changes;
  std::ranges::transform(changes, std::back_inserter(all_changes), json_change);
  std::ranges::transform(scene_changes, std::back_inserter(all_changes), json_scene_change);
  if (!all_changes.empty()) json.add("changes", "[" + join(all_changes) + "]");
  if (tolerance != 0) json.add("tolerance", json_number(tolerance));
  if (!hold.empty()) json.add("hold", json_table(hold));
  if (id != QueryId()) json.add("id", to_json(id));
  if (request) json.add("request", json_request(*request));
  return json.text();
}

Query query_from_json(std::string_view text, const Limits& limits) {
  ConfigNode json = parse_json(text, "the query", limits, JsonNull::not_a_number);
  // Users give a request as a file of its own, so their tables have no such key.
  std::shared_ptr<const MoveItRequest> request;
  if (const ConfigNode* found = json.find("request")) {
    request = std::make_shared<MoveItRequest>(request_from(*found));
    json.erase("request");
  }
  if (ConfigNode* changes = json.find("changes")) {
    for (ConfigNode& change : changes->items) {
      if (change.find("origin") == nullptr) continue;
      const ConfigNode origin = change.entry("origin");
      change.erase("origin");
      change.relocate(member(origin, "where").text, texts_in(member(origin, "folders")));
    }
  }
  Query query = read_query(json);
  query.request = std::move(request);
  return query;
}

std::string to_json(const Result& result) {
  const auto& [status, message, planner, joints, path, length, cost, time_s, setup_s, stats, stages,
               id, goal_index, tool, directions] = result;
  const auto& [dimension, values, times, velocities, accelerations] = path;
  JsonObject json;
  json.add("status", json_string(to_string(status)));
  if (id != QueryId()) json.add("id", to_json(id));
  if (!result.solved()) json.add("message", json_string(message));
  json.add("planner", json_string(planner));
  if (!joints.empty()) json.add("joints", json_array(joints, json_string));
  if (!path.empty()) {
    json.add("path", json_rows(values, dimension));
    json.add("length", json_number(length)).add("cost", json_number(cost));
  }
  if (!directions.empty())
    json.add("directions", json_array(directions, [](int each) { return std::to_string(each); }));
  if (goal_index) json.add("goal_index", std::to_string(*goal_index));
  if (tool) json.add("tool", json_link_pose(*tool));
  if (!times.empty()) {
    json.add("times", json_array(times, json_number));
    json.add("velocities", json_rows(velocities, dimension));
    json.add("accelerations", json_rows(accelerations, dimension));
  }
  json.add("time_s", json_number(time_s)).add("setup_s", json_number(setup_s));
  if (!stages.empty()) json.add("stages", json_array(stages, json_stage));
  return json.add("stats", json_table(stats)).text();
}

Result result_from_json(std::string_view text) {
  const ConfigNode json = parse_json(text, "", Limits::none(), JsonNull::not_a_number);
  Result result;
  auto& [status, message, planner, joints, path, length, cost, time_s, setup_s, stats, stages, id,
         goal_index, tool, directions] = result;
  const auto* name = std::ranges::find(status_names, member(json, "status").text);
  if (name == status_names.end()) throw InputError("a result has no known status");
  status = static_cast<Status>(name - status_names.begin());
  id = read_id(json);
  message = member(json, "message").text;
  planner = member(json, "planner").text;
  joints = texts_in(member(json, "joints"));
  const ConfigNode& states = member(json, "path");
  path = {states.items.empty() ? 0 : states.items.front().items.size(), numbers_in(states),
          numbers_in(member(json, "times")), numbers_in(member(json, "velocities")),
          numbers_in(member(json, "accelerations"))};
  if (const ConfigNode* index = json.find("goal_index"))
    goal_index = static_cast<std::size_t>(index->number);
  if (const ConfigNode* pose = json.find("tool")) tool = link_pose_from(*pose);
  for (const double each : numbers_in(member(json, "directions")))
    directions.push_back(static_cast<int>(each));
  length = member(json, "length").number;
  cost = member(json, "cost").number;
  time_s = member(json, "time_s").number;
  setup_s = member(json, "setup_s").number;
  for (const ConfigNode& stage : member(json, "stages").items) {
    stages.push_back({member(stage, "name").text, member(stage, "time_s").number,
                      member(stage, "length").number});
  }
  for (const ConfigNode& stat : member(json, "stats").items) stats[stat.key] = stat.number;
  return result;
}

}  // namespace vernier::host
