#include "yaml/features.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <optional>
#include <set>
#include <vernier/error.hpp>

#include "text/text.hpp"

namespace vernier::yaml {
namespace {

using Kind = Node::Kind;

const std::string standard_tags = "tag:yaml.org,2002:";

[[noreturn]] void refuse_node(const Node& node, const std::string& path, const std::string& cause) {
  throw InputError(fmt::format("{}:{}: {}", path, node.line, cause));
}

/// Works out a product or quotient of numbers and pi, such as "-3*pi/4".
std::optional<double> evaluate(std::string_view text) {
  const std::size_t last = text.find_last_of("*/");
  if (last == std::string_view::npos) {
    text = text::trimmed(text);
    if (text == "pi" || text == "-pi") return text == "pi" ? std::numbers::pi : -std::numbers::pi;
    return text::parse_number(text);
  }
  const auto left = evaluate(text.substr(0, last));
  const auto right = evaluate(text.substr(last + 1));
  if (!left || !right) return std::nullopt;
  return text[last] == '*' ? *left * *right : *left / *right;
}

void apply_angle_tag(Node& node, const std::string& path) {
  constexpr std::size_t longest = 200;
  const auto value = node.text.size() <= longest ? evaluate(node.text) : std::nullopt;
  if (!value || !std::isfinite(*value)) {
    refuse_node(node, path, node.tag + " takes a number, or a product such as 3*pi/4");
  }
  node.text = fmt::format("{}", node.tag == "!degrees" ? *value * std::numbers::pi / 180 : *value);
  node.tag = "?";
}

/// A map's own keys win over merged ones, and an earlier merged map over a later one.
bool apply_merge_key(Node& map, const std::string& path) {
  std::set<std::string> keys;
  std::optional<std::size_t> merge;
  for (std::size_t i = 0; i < map.items.size(); i += 2) {
    if (map.items[i].text == "<<" && map.items[i].tag != "!") merge = i;
  }
  if (!merge) return false;
  Node value = std::move(map.items[*merge + 1]);
  map.items.erase(map.items.begin() + *merge, map.items.begin() + *merge + 2);
  for (std::size_t i = 0; i < map.items.size(); i += 2) keys.insert(map.items[i].text);
  std::vector<Node> sources =
      value.kind == Kind::list ? std::move(value.items) : std::vector{value};
  for (Node& source : sources) {
    if (source.kind != Kind::map)
      refuse_node(source, path, "<< takes a table, or a list of tables");
    for (std::size_t i = 0; i < source.items.size(); i += 2) {
      if (!keys.insert(source.items[i].text).second) continue;
      map.items.push_back(std::move(source.items[i]));
      map.items.push_back(std::move(source.items[i + 1]));
    }
  }
  return true;
}

}  // namespace

bool apply_features(Node& node, const std::string& path) {
  if (node.kind == Kind::map) return apply_merge_key(node, path);
  if (node.tag == "!degrees" || node.tag == "!radians") {
    apply_angle_tag(node, path);
    return true;
  }
  if (!node.tag.starts_with(standard_tags)) return false;
  const std::string_view type = std::string_view(node.tag).substr(standard_tags.size());
  if (type == "python/object/apply:array.array" && node.items.size() == 2) {
    // The first item is the type of the elements.
    node = Node(std::move(node.items[1]));
    return true;
  }
  if (type != "python/tuple" && type != "python/unicode" && type != "python/str") return false;
  node.tag = "!";
  return true;
}

}  // namespace vernier::yaml
