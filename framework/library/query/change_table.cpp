#include "query/change_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <limits>

#include "config/checked_config.hpp"
#include "io/words.hpp"
#include "query/pose_table.hpp"

namespace vernier::host {
namespace {

std::vector<Point> read_polygon(const ConfigNode& list) {
  const auto is_corner = [](const ConfigNode& item) {
    return item.type == ConfigNode::Type::list && item.items.size() == 2;
  };
  if (list.type != ConfigNode::Type::list || list.items.size() < 3 ||
      !std::ranges::all_of(list.items, is_corner)) {
    list.refuse("'polygon' must be a list of three or more [x, y]");
  }
  std::vector<Point> corners;
  corners.reserve(list.items.size());
  for (const ConfigNode& item : list.items)
    corners.push_back(to_point(read_numbers(item, "polygon")));
  return corners;
}

Change read_area(const ConfigNode& change) {
  if (const ConfigNode* polygon = change.find("polygon")) {
    if (change.find("box") != nullptr) polygon->refuse("give 'box' or 'polygon', not both");
    return {{}, {}, blocked, read_polygon(*polygon)};
  }
  const ConfigNode& box = required_entry(change, "a change", "box");
  if (box.type != ConfigNode::Type::list || box.items.size() != 4)
    box.refuse("'box' must be [x0, y0, x1, y1]");
  const std::vector<double> corners = read_numbers(box, "box");
  return {{corners[0], corners[1]}, {corners[2], corners[3]}};
}

Change read_cell_change(const ConfigNode& change) {
  require_known_keys(change, "a change", {"box", "polygon", "cost"});
  Change area = read_area(change);
  const ConfigNode& cost = required_entry(change, "a change", "cost");
  const bool blocks = cost.type == ConfigNode::Type::text && lower_case(cost.text) == "blocked";
  if (!blocks && !cost.is_number()) {
    cost.refuse("'cost' must be a number or \"blocked\", not " + cost.spelling());
  }
  if (!blocks) area.cost = cost.number;
  return area;
}

std::string read_name(const ConfigNode& value, const std::string& key) {
  if (value.type != ConfigNode::Type::text || value.text.empty()) {
    value.refuse(fmt::format("'{}' must be {}, not {}", key,
                             key == "diff" ? "a file's path" : "a name", value.spelling()));
  }
  return value.text;
}

std::vector<float> read_points(const ConfigNode& list) {
  const auto is_point = [](const ConfigNode& row) {
    return row.type == ConfigNode::Type::list && row.items.size() == 3 &&
           std::ranges::all_of(row.items, &ConfigNode::is_number);
  };
  if (list.type != ConfigNode::Type::list || !std::ranges::all_of(list.items, is_point))
    list.refuse("'points' must be a list of [x, y, z]");
  std::vector<float> points;
  for (const ConfigNode& row : list.items) {
    for (const ConfigNode& coordinate : row.items) {
      if (std::isfinite(coordinate.number) &&
          std::abs(coordinate.number) > std::numeric_limits<float>::max())
        coordinate.refuse("a point is too far away");
      points.push_back(static_cast<float>(coordinate.number));
    }
  }
  return points;
}

SceneChange adding(ConfigNode keys) {
  if (!keys.is_table())
    keys.refuse("'add' must be a table with the keys of a [[map.object]], not " + keys.spelling());
  SceneChange change{.operation = SceneChange::Operation::add};
  if (const ConfigNode* points = keys.find("points")) {
    change.points = std::make_shared<std::vector<float>>(read_points(*points));
    keys.erase("points");
  }
  change.keys = std::make_shared<ConfigNode>(std::move(keys));
  return change;
}

/// `key` is the key that names the change's operation.
SceneChange read_scene_change(const ConfigNode& table, const std::string& key) {
  const ConfigNode& value = *table.find(key);
  const std::string owner = fmt::format("a change with '{}'", key);
  if (key == "move") {
    require_known_keys(table, owner, {key, "position", "quaternion", "rpy"});
    if (table.items.size() == 1) table.refuse(owner + " needs 'position', 'quaternion' or 'rpy'");
    return SceneChange::move(read_name(value, key), read_position(table), read_orientation(table));
  }
  if (key == "attach") {
    require_known_keys(table, owner, {key, "link", "touch"});
    SceneChange change = SceneChange::attach(read_name(value, key), read_link(table));
    if (const ConfigNode* touch = table.find("touch")) {
      for (const ConfigNode& link : touch->as_list())
        change.touch.push_back(read_name(link, "touch"));
    }
    return change;
  }
  if (key == "add") {
    SceneChange change = adding(value);
    require_known_keys(table, owner, {key});
    return change;
  }
  require_known_keys(table, owner, {key});
  const std::string name = read_name(value, key);
  if (key == "diff") return SceneChange::diff(value.path());
  return key == "remove" ? SceneChange::remove(name) : SceneChange::detach(name);
}

}  // namespace

void read_change(const ConfigNode& table, Query& query) {
  const auto has = [&](const char* key) { return table.find(key) != nullptr; };
  const auto* const key = std::ranges::find_if(operation_keys, has);
  if (std::ranges::count_if(operation_keys, has) > 1)
    table.refuse("a change does one thing; list several changes for more");
  if (key != operation_keys.end()) {
    query.scene_changes.push_back(read_scene_change(table, *key));
    return;
  }
  if (has("hold")) table.refuse("'hold' is a key of the query, beside 'changes'");
  if (!has("box") && !has("cost")) {
    require_known_keys(
        table, "a change",
        {"box", "polygon", "cost", "add", "move", "remove", "attach", "detach", "diff"});
  }
  query.changes.push_back(read_cell_change(table));
}

std::vector<std::string> files_of(const SceneChange& change) {
  if (change.operation == SceneChange::Operation::diff) return {change.name};
  std::vector<std::string> paths;
  if (!change.keys) return paths;
  // Only the map knows which keys are paths.
  for (const ConfigNode& value : change.keys->items) {
    if (value.type == ConfigNode::Type::text && value.key != "name") paths.push_back(value.path());
  }
  return paths;
}

std::string object_name(const SceneChange& change) {
  if (!change.keys) return change.name;
  if (const ConfigNode* name = change.keys->find("name")) return name->text;
  for (const std::filesystem::path path : files_of(change)) {
    if (path.has_extension()) return path.stem();
  }
  return "";
}

SceneChange SceneChange::add(std::string_view keys, const std::string& directory) {
  return adding(parse_toml(keys, "the added object", directory, Limits()));
}

SceneChange SceneChange::add_cloud(std::string_view keys, std::vector<float> points) {
  if (points.size() % 3 != 0)
    throw InputError(fmt::format("a cloud has three numbers for each point, and so cannot have {}",
                                 points.size()));
  SceneChange change = add(keys);
  change.points = std::make_shared<std::vector<float>>(std::move(points));
  return change;
}

SceneChange SceneChange::move(std::string name, std::optional<Vector3> position,
                              std::optional<Quaternion> quaternion) {
  return {Operation::move, std::move(name), position, quaternion};
}

SceneChange SceneChange::attach(std::string name, std::string link,
                                std::vector<std::string> touch) {
  return {Operation::attach, std::move(name), {}, {}, std::move(link), std::move(touch)};
}

SceneChange SceneChange::remove(std::string name) { return {Operation::remove, std::move(name)}; }
SceneChange SceneChange::detach(std::string name) { return {Operation::detach, std::move(name)}; }
SceneChange SceneChange::diff(std::string path) { return {Operation::diff, std::move(path)}; }

}  // namespace vernier::host
