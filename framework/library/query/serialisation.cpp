// Each function takes its struct apart with a structured binding. A member that is added to the
// struct then stops this file from compiling, until it is written and read here.
#include "query/serialisation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <span>

#include "config/json.hpp"
#include "io/words.hpp"
#include "query/change_table.hpp"
#include "query/moveit_request.hpp"
#include "query/query_table.hpp"
#include "text/region_numbers.hpp"
#include "text/status_names.hpp"

namespace vernier::host {
namespace {

using text::json_id;
using text::status_names;

template <class Items, class Write>
Json json_array(const Items& items, Write write) {
  Json array = Json::array();
  for (const auto& item : items) array.push_back(write(item));
  return array;
}

template <class Number>
Json json_rows(const std::vector<Number>& values, std::size_t width) {
  Json::array_t rows;
  rows.reserve(values.size() / std::max<std::size_t>(width, 1));
  for (std::size_t i = 0; i < values.size(); i += width)
    rows.emplace_back(Json::array_t(values.begin() + i, values.begin() + i + width));
  return rows;
}

/// Returns an empty object with room for many keys. One that had to grow would copy its values.
Json roomy_object() {
  Json::object_t object;
  object.reserve(20);
  return object;
}

Json json_pose(const PoseGoal& pose) {
  const auto& [position, quaternion, link, position_tolerance, orientation_tolerance, free_axis] =
      pose;
  Json json{{"link", link}};
  if (position) json["position"] = *position;
  if (quaternion) json["quaternion"] = *quaternion;
  if (free_axis) json["free_axis"] = *free_axis;
  json["position_tolerance"] = position_tolerance;
  json["orientation_tolerance"] = orientation_tolerance;
  return json;
}

Json json_tool_path(const ToolPath& path) {
  const auto& [poses, file, unit, frame, position, quaternion, link, free_axis, position_tolerance,
               orientation_tolerance, approach, breaks] = path;
  Json json = roomy_object();
  json.update({{"unit", unit},
               {"frame", frame},
               {"link", link},
               {"position_tolerance", position_tolerance},
               {"orientation_tolerance", orientation_tolerance},
               {"approach", approach},
               {"breaks", breaks}});
  if (!file.empty()) json["file"] = file;
  if (!poses.empty()) json["poses"] = json_array(poses, json_pose);
  if (position) json["position"] = *position;
  if (quaternion) json["quaternion"] = *quaternion;
  if (free_axis) json["free_axis"] = *free_axis;
  return json;
}

Json json_stretch(const Stretch& stretch) {
  const auto& [kind, begin, end, speed] = stretch;
  Json json{{"kind", kind}, {"begin", begin}, {"end", end}};
  if (kind == "slow") json["speed"] = speed;
  return json;
}

/// Visits an Endpoint or an AnyGoal.
struct EndWriter {
  Json operator()(const auto& state) const { return state; }
  Json operator()(const PoseGoals& poses) const { return json_array(poses, json_pose); }
};

Json json_cone(const AxisCone& cone) {
  const auto& [axis, along, within, link] = cone;
  return {{"axis", axis}, {"along", along}, {"within", within}, {"link", link}};
}

Json json_link_pose(const LinkPose& pose) {
  const auto& [link, position, quaternion] = pose;
  return {{"link", link}, {"position", position}, {"quaternion", quaternion}};
}

Json json_regions(const std::vector<NamedRegion>& regions) {
  return json_array(regions, [](NamedRegion named) -> Json {
    auto& [link, frame, region] = named;
    return {{"link", link},
            {"frame", frame},
            {"form", region.form},
            {"region", json_array(numbers_of(region), [](const double* x) { return *x; })}};
  });
}

Json json_change(const Change& change) {
  const auto& [from, to, cost, polygon] = change;
  const Json spelt_cost = cost == blocked ? Json("blocked") : Json(cost);
  if (polygon.empty()) return {{"box", {from.x, from.y, to.x, to.y}}, {"cost", spelt_cost}};
  return {{"polygon", json_array(polygon, [](Point corner) { return Json{corner.x, corner.y}; })},
          {"cost", spelt_cost}};
}

/// An added object's paths stay as they were written, so `origin` says where that was.
Json json_scene_change(const SceneChange& change) {
  const auto& [operation, name, position, quaternion, link, touch, keys, points] = change;
  Json json;
  if (keys) {
    json["origin"] = {{"where", keys->where}, {"folders", keys->directories}};
    json["add"] = json_node(*keys);
    if (points) json["add"]["points"] = json_rows(*points, 3);
    return json;
  }
  json[operation_keys.at(static_cast<std::size_t>(operation))] = name;
  if (position) json["position"] = *position;
  if (quaternion) json["quaternion"] = *quaternion;
  if (!link.empty()) json["link"] = link;
  if (!touch.empty()) json["touch"] = touch;
  return json;
}

Json json_request(const MoveItRequest& request) {
  const auto& [file, group, start_state, changes_scene, velocity_scale, acceleration_scale,
               goal_regions, path_regions, speed_link, warnings] = request;
  return {{"file", file},
          {"group", group},
          {"start_state", start_state},
          {"changes_scene", changes_scene},
          {"velocity_scale", velocity_scale},
          {"acceleration_scale", acceleration_scale},
          {"goal_regions", json_array(goal_regions, json_regions)},
          {"path_regions", json_regions(path_regions)},
          {"speed_link", speed_link},
          {"warnings", warnings}};
}

Json json_stage(const StageResult& stage) {
  const auto& [name, time_s, length] = stage;
  return {{"name", name}, {"time_s", time_s}, {"length", length}};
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

/// Returns the numbers of a list, or of a list of rows.
std::vector<double> numbers_in(const ConfigNode& list) {
  std::vector<double> numbers;
  for (const ConfigNode& item : list.items) {
    if (item.is_number()) numbers.push_back(item.number);
    for (const ConfigNode& cell : item.items) numbers.push_back(cell.number);
  }
  return numbers;
}

Path states_in(const ConfigNode& rows) {
  Path path{rows.items.empty() ? 0 : rows.items.front().items.size(), numbers_in(rows)};
  if (path.values.size() != path.dimension * rows.items.size())
    throw InputError("a result's states differ in size");
  return path;
}

std::vector<NamedRegion> regions_from(const ConfigNode& list) {
  std::vector<NamedRegion> regions;
  for (const ConfigNode& json : list.items) {
    regions.push_back({member(json, "link").text, member(json, "frame").text, {}});
    regions.back().region.form = static_cast<PoseRegion::Form>(member(json, "form").number);
    const std::vector<double> values = numbers_in(member(json, "region"));
    const std::vector<double*> numbers = numbers_of(regions.back().region);
    if (values.size() != numbers.size())
      json.refuse(fmt::format("'region' must hold {} numbers", numbers.size()));
    // JSON has no infinity, so a tolerance that is unbounded arrives as NaN.
    for (std::size_t i = 0; i < numbers.size(); ++i)
      *numbers[i] = std::isnan(values[i]) ? unbounded : values[i];
  }
  return regions;
}

LinkPose link_pose_from(const ConfigNode& json) {
  const std::vector<double> p = numbers_in(member(json, "position"));
  const std::vector<double> q = numbers_in(member(json, "quaternion"));
  if (p.size() != 3 || q.size() != 4) throw InputError("a result's tool has no whole pose");
  return {member(json, "link").text, {p[0], p[1], p[2]}, {q[0], q[1], q[2], q[3]}};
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

std::string to_string(Status status) { return std::string(text::name_of(status)); }

Json json_node(const ConfigNode& node) {
  if (node.type == ConfigNode::Type::text) return node.text;
  if (node.type == ConfigNode::Type::list) return json_array(node.items, json_node);
  if (!node.is_table()) return node.is_number() ? Json(node.number) : Json(node.number != 0);
  Json table = Json::object();
  for (const ConfigNode& item : node.items) table[item.key] = json_node(item);
  return table;
}

std::string to_json(const QueryId& id) { return json_line(json_id(id)); }

namespace {

Json json_query(const Query& query) {
  const auto& [start, goal, changes, id, request, goals, linear, keep, tool_speed, scene_changes,
               hold, tolerance, motion, steps, blend, set, through, via, start_velocity,
               start_acceleration, yaw_tolerance] = query;
  const auto json_end = [](const auto& end) { return std::visit(EndWriter(), end); };
  Json json = roomy_object();
  if (start != Endpoint()) json["start"] = json_end(start);
  if (start_velocity != Endpoint()) json["start_velocity"] = json_end(start_velocity);
  if (start_acceleration != Endpoint()) json["start_acceleration"] = json_end(start_acceleration);
  if (goal != Endpoint()) json["goal"] = json_end(goal);
  if (!goals.empty()) json["goals"] = json_array(goals, json_end);
  if (linear || !motion.empty()) json["motion"] = motion.empty() ? "linear" : motion;
  if (!keep.empty()) json["keep"] = json_array(keep, json_cone);
  if (tool_speed) json["tool_speed"] = *tool_speed;
  for (const Change& change : changes) json["changes"].push_back(json_change(change));
  for (const SceneChange& change : scene_changes)
    json["changes"].push_back(json_scene_change(change));
  if (tolerance != 0) json["tolerance"] = tolerance;
  if (yaw_tolerance != 0) json["yaw_tolerance"] = yaw_tolerance;
  if (!hold.empty()) json["hold"] = hold;
  if (id != QueryId()) json["id"] = json_id(id);
  if (request) json["request"] = json_request(*request);
  if (!steps.empty()) json["steps"] = json_array(steps, json_query);
  if (through) json["through"] = json_tool_path(*through);
  if (via) json["via"] = json_pose(*via);
  if (blend != 0) json["blend"] = blend;
  for (const auto& [key, value] : set)
    json["set"][key] = std::visit([](const auto& any) { return Json(any); }, value);
  return json;
}

Json json_step(const StepResult& step) {
  const auto& [end, goal_index, id] = step;
  Json json{{"end", end}};
  if (goal_index) json["goal_index"] = *goal_index;
  if (id != QueryId()) json["id"] = json_id(id);
  return json;
}

std::optional<std::size_t> index_in(const ConfigNode& table, std::string_view key) {
  const ConfigNode* index = table.find(key);
  if (index == nullptr) return std::nullopt;
  if (!(index->number >= 0 && index->number < 1e15))
    index->refuse(fmt::format("'{}' is not an index", key));
  return static_cast<std::size_t>(index->number);
}

}  // namespace

std::string to_json(const Query& query) { return json_line(json_query(query)); }

Query query_from_json(std::string_view text, const Limits& limits) {
  return query_from_tree(parse_json(text, "the query", limits, JsonNull::not_a_number));
}

Query query_from_tree(ConfigNode json) {
  // Users give a request as a file of its own, so their tables have no such key.
  std::shared_ptr<const MoveItRequest> request;
  if (const ConfigNode* found = json.find("request")) {
    request = std::make_shared<MoveItRequest>(request_from(*found));
    json.erase("request");
  }
  for (ConfigNode* changes : changes_in(json)) {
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
               id, goal_index, tool, directions, steps, failed_step, stretches, rejected_path,
               reports, heights] = result;
  const auto& [dimension, values, times, velocities, accelerations] = path;
  Json json = roomy_object();
  json["status"] = to_string(status);
  if (id != QueryId()) json["id"] = json_id(id);
  if (!result.solved()) json["message"] = to_utf8(message);
  json["planner"] = planner;
  if (!joints.empty()) json["joints"] = joints;
  if (!path.empty()) {
    json["path"] = json_rows(values, dimension);
    json["length"] = length;
    json["cost"] = cost;
  }
  if (!directions.empty()) json["directions"] = directions;
  if (!heights.empty()) json["heights"] = heights;
  if (goal_index) json["goal_index"] = *goal_index;
  if (!steps.empty()) json["steps"] = json_array(steps, json_step);
  if (failed_step) json["failed_step"] = *failed_step;
  if (!stretches.empty()) json["stretches"] = json_array(stretches, json_stretch);
  if (!rejected_path.empty())
    json["rejected_path"] = json_rows(rejected_path.values, rejected_path.dimension);
  for (const ReportedCost& each : reports)
    json["reports"].push_back({{"time_s", each.time_s}, {"cost", each.cost}});
  if (tool) json["tool"] = json_link_pose(*tool);
  if (!times.empty()) {
    json["times"] = times;
    json["velocities"] = json_rows(velocities, dimension);
    json["accelerations"] = json_rows(accelerations, dimension);
  }
  json["time_s"] = time_s;
  json["setup_s"] = setup_s;
  if (!stages.empty()) json["stages"] = json_array(stages, json_stage);
  json["stats"] = stats;
  return json_line(json);
}

Result result_from_json(std::string_view text) {
  return result_from_tree(parse_json(text, "the result", Limits(), JsonNull::not_a_number));
}

Result result_from_tree(const ConfigNode& json) {
  Result result;
  auto& [status, message, planner, joints, path, length, cost, time_s, setup_s, stats, stages, id,
         goal_index, tool, directions, steps, failed_step, stretches, rejected_path, reports,
         heights] = result;
  const auto* name = std::ranges::find(status_names, member(json, "status").text);
  if (name == status_names.end()) throw InputError("a result has no known status");
  status = static_cast<Status>(name - status_names.begin());
  id = read_id(json);
  message = member(json, "message").text;
  planner = member(json, "planner").text;
  joints = texts_in(member(json, "joints"));
  path = states_in(member(json, "path"));
  path.times = numbers_in(member(json, "times"));
  path.velocities = numbers_in(member(json, "velocities"));
  path.accelerations = numbers_in(member(json, "accelerations"));
  rejected_path = states_in(member(json, "rejected_path"));
  for (const ConfigNode& each : member(json, "reports").items)
    reports.push_back({member(each, "time_s").number, member(each, "cost").number});
  const std::size_t rates = path.times.empty() ? 0 : path.values.size();
  if (path.times.size() * path.dimension != rates || path.velocities.size() != rates ||
      path.accelerations.size() != rates || (path.dimension == 0 && !path.times.empty()))
    throw InputError("a result's states, times and rates differ in size");
  goal_index = index_in(json, "goal_index");
  failed_step = index_in(json, "failed_step");
  for (const ConfigNode& step : member(json, "steps").items) {
    steps.push_back(
        {index_in(step, "end").value_or(0), index_in(step, "goal_index"), read_id(step)});
    if (steps.back().end >= path.size()) throw InputError("a result's step ends past its path");
  }
  for (const ConfigNode& each : member(json, "stretches").items) {
    stretches.push_back({member(each, "kind").text, index_in(each, "begin").value_or(0),
                         index_in(each, "end").value_or(0), member(each, "speed").number});
  }
  if (const ConfigNode* pose = json.find("tool")) tool = link_pose_from(*pose);
  for (const double each : numbers_in(member(json, "directions")))
    directions.push_back(static_cast<int>(each));
  heights = numbers_in(member(json, "heights"));
  if (!heights.empty() && heights.size() != path.size())
    throw InputError("a result's states and heights differ in size");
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
