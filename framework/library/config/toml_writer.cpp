// Writes a ConfigNode as TOML. toml++ would sort the keys, whose order matters to a sweep.
#include <fmt/format.h>

#include <algorithm>

#include "config/config_node.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

std::string toml_text(const std::string& text) {
  return replace_all(json_string(text), "\x7f", "\\u007f");
}

std::string toml_key(const std::string& key) {
  const bool is_bare = !key.empty() && lower_case(key).find_first_not_of(
                                           "abcdefghijklmnopqrstuvwxyz0123456789_-") == key.npos;
  return is_bare ? key : toml_text(key);
}

std::string toml_value(const ConfigNode& node) {
  using enum ConfigNode::Type;
  if (node.type == text) return toml_text(node.text);
  if (node.type == integer && !node.digits.empty()) return node.digits;
  if (node.type != list && node.type != table) {
    const std::string spelt = node.spelling();
    const bool looks_whole = spelt.find_first_not_of("-0123456789") == spelt.npos;
    return node.type == real && looks_whole ? spelt + ".0" : spelt;
  }
  std::vector<std::string> items;
  items.reserve(node.items.size());
  for (const ConfigNode& item : node.items)
    items.push_back((node.is_table() ? toml_key(item.key) + " = " : "") + toml_value(item));
  return node.is_table() ? "{ " + join(items) + " }" : "[" + join(items) + "]";
}

bool lists_tables(const ConfigNode& node) {
  return node.type == ConfigNode::Type::list && !node.items.empty() &&
         std::ranges::all_of(node.items, &ConfigNode::is_table);
}

/// Tables at the top, and lists of tables at any depth, get headers. Other tables stay on one line.
void write_table(const ConfigNode& table, const std::string& prefix, std::string& text) {
  const auto has_header = [&](const ConfigNode& item) {
    return lists_tables(item) || (item.is_table() && prefix.empty());
  };
  for (const ConfigNode& item : table.items) {
    if (!has_header(item)) text += fmt::format("{} = {}\n", toml_key(item.key), toml_value(item));
  }
  for (const ConfigNode& item : table.items) {
    if (!has_header(item)) continue;
    const std::string name = prefix + toml_key(item.key);
    for (const ConfigNode& each : item.as_list()) {
      text += item.is_table() ? "\n[" + name + "]\n" : "\n[[" + name + "]]\n";
      write_table(each, name + ".", text);
    }
  }
}

}  // namespace

std::string to_toml(const ConfigNode& root) {
  std::string text;
  write_table(root, "", text);
  return text.starts_with('\n') ? text.substr(1) : text;
}

}  // namespace vernier::host
