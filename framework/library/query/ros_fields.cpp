#include "query/ros_fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vernier/error.hpp>

#include "io/words.hpp"

namespace vernier::host {

bool has_items(const YamlNode& node) {
  if (node.kind == YamlNode::Kind::list) return !node.items.empty();
  return std::ranges::any_of(node.items, has_items);
}

std::string RosFields::at(const YamlNode& node, const std::string& text) const {
  return fmt::format("{}:{}: {}", file_, node.line, text);
}

void RosFields::refuse(const YamlNode& node, const std::string& cause) const {
  throw InputError(at(node, cause));
}

void RosFields::warn(const YamlNode& node, const std::string& remark) {
  if (remarks_.insert(remark).second) warnings_.push_back(at(node, remark));
}

void RosFields::expect_fields(const YamlNode& table, Names known) {
  if (table.empty()) return;
  if (table.kind != YamlNode::Kind::map) refuse(table, "a table is expected here");
  if (table.has_foreign_tag())
    warn(table, "the YAML tag '" + table.tag + "' is not known, and is ignored");
  for (std::size_t i = 0; i < table.items.size(); i += 2) {
    const YamlNode& key = table.items[i];
    if (std::ranges::find(known, key.text) != known.end()) continue;
    warn(key, "the field '" + key.text + "' is not known, and is ignored");
  }
}

const YamlNode& RosFields::child(const YamlNode& parent, const char* key) const {
  if (parent[key].kind == YamlNode::Kind::null) {
    refuse(parent, fmt::format("'{}' is missing here", key));
  }
  return parent[key];
}

const std::vector<YamlNode>& RosFields::items(const YamlNode& list) const {
  if (!list.empty() && list.kind != YamlNode::Kind::list) refuse(list, "a list is expected here");
  if (!list.empty() && list.items.back().text == "...") {
    refuse(list.items.back(),
           "the list was cut short; save it with `ros2 topic echo --full-length`");
  }
  return list.items;
}

double RosFields::number(const YamlNode& node) const {
  if (node.has_foreign_tag()) refuse(node, "the YAML tag '" + node.tag + "' is not known");
  const auto value = parse_number(node.text);
  if (!value) refuse(node, fmt::format("'{:.40}' is not a finite number", node.text));
  return *value;
}

void RosFields::read_coordinates(const YamlNode& node, std::span<double> values) {
  const bool is_listed = node.kind == YamlNode::Kind::list;
  if (is_listed && node.items.size() != values.size()) {
    refuse(node, fmt::format("{} numbers are expected here", values.size()));
  }
  if (!is_listed && values.size() == 3) expect_fields(node, {"x", "y", "z"});
  if (!is_listed && values.size() == 4) expect_fields(node, {"x", "y", "z", "w"});
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = number_or_zero(is_listed ? node.items[i] : node[std::string(1, "xyzw"[i])]);
  }
}

std::string RosFields::frame_of(const YamlNode& header) {
  expect_fields(header, {"seq", "stamp", "frame_id"});
  if (header["stamp"].kind == YamlNode::Kind::map) {
    expect_fields(header["stamp"], {"secs", "nsecs", "sec", "nanosec"});
  }
  const std::string& name = header["frame_id"].text;
  return name.substr(name.starts_with('/') ? 1 : 0);
}

}  // namespace vernier::host
