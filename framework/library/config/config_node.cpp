#include "config/config_node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vernier/error.hpp>

#include "io/input.hpp"
#include "io/words.hpp"

namespace vernier::host {

const ConfigNode* ConfigNode::find(std::string_view name) const {
  if (!is_table()) return nullptr;
  const auto found = std::find_if(items.begin(), items.end(),
                                  [&](const ConfigNode& item) { return item.key == name; });
  return found == items.end() ? nullptr : &*found;
}

ConfigNode* ConfigNode::find(std::string_view name) {
  return const_cast<ConfigNode*>(std::as_const(*this).find(name));
}

ConfigNode ConfigNode::entry(std::string_view name) const {
  const ConfigNode* found = find(name);
  return found != nullptr ? *found : ConfigNode{Type::table, std::string(name), where, directories};
}

void ConfigNode::erase(std::string_view name) {
  std::erase_if(items, [&](const ConfigNode& item) { return item.key == name; });
}

std::vector<ConfigNode> ConfigNode::as_list() const {
  return type == Type::list ? items : std::vector{*this};
}

void ConfigNode::relocate(const std::string& place, const std::vector<std::string>& folders) {
  where = place;
  directories = folders;
  for (ConfigNode& item : items) item.relocate(place, folders);
}

std::string ConfigNode::path() const {
  for (const std::string& directory : directories) {
    if (std::string found = resolve_path(text, directory); path_exists(found)) return found;
  }
  return resolve_path(text, directories.empty() ? "." : directories.front());
}

std::string ConfigNode::spelling() const {
  switch (type) {
    case Type::boolean:
      return number != 0 ? "true" : "false";
    case Type::integer:
      return fmt::format("{:.0f}", number);
    case Type::real:
      return fmt::format("{}", number);
    case Type::text:
      return '"' + text + '"';
    case Type::list:
      return "a list";
    case Type::table:
      break;
  }
  return "a table";
}

std::string ConfigNode::full_spelling() const {
  if (type != Type::list && !is_table()) return spelling();
  std::vector<std::string> spelt;
  spelt.reserve(items.size());
  for (const ConfigNode& item : items)
    spelt.push_back((is_table() ? item.key + " = " : "") + item.full_spelling());
  return is_table() ? "{" + join(spelt) + "}" : "[" + join(spelt) + "]";
}

void ConfigNode::refuse(const std::string& cause) const { throw InputError(where + ": " + cause); }

namespace {

/// A slot written as a name stands for a table with that plugin.
void make_table(ConfigNode& slot) {
  ConfigNode plugin = slot;
  plugin.key = "plugin";
  slot.type = ConfigNode::Type::table;
  slot.items = {std::move(plugin)};
}

}  // namespace

void overlay(ConfigNode& base, ConfigNode top) {
  if (!base.is_table() || !top.is_table()) {
    top.key = base.key;
    base = std::move(top);
    return;
  }
  const ConfigNode* old_plugin = base.find("plugin");
  const ConfigNode* new_plugin = top.find("plugin");
  if (old_plugin != nullptr && new_plugin != nullptr && old_plugin->text != new_plugin->text) {
    for (ConfigNode& item : base.items) item.left_over = true;
  }
  for (ConfigNode& item : top.items) {
    if (ConfigNode* existing = base.find(item.key)) {
      existing->left_over = false;
      overlay(*existing, std::move(item));
    } else {
      base.items.push_back(std::move(item));
    }
  }
}

void assign(ConfigNode& root, std::string_view dotted_key, const ConfigNode& value) {
  const std::vector<std::string> keys =
      split(replace_all(replace_all(std::string(dotted_key), "[", "."), "]", ""), '.');
  const ConfigNode blank{ConfigNode::Type::table, "", value.where, value.directories};
  ConfigNode* node = &root;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::string key(trimmed(keys[i]));
    const bool last = i + 1 == keys.size();
    if (key.empty()) value.refuse("the key has an empty part");
    const bool is_index =
        key.size() < 9 && key.find_first_not_of("0123456789") == std::string::npos;
    if (is_index && node->is_table() && node->items.empty()) node->type = ConfigNode::Type::list;

    if (node->type == ConfigNode::Type::list) {
      const std::size_t index = is_index ? std::stoul(key) : SIZE_MAX;
      if (index > node->items.size()) {
        value.refuse(fmt::format("'{}' is a list, so '{}' must be an index from 0 to {}", node->key,
                                 key, node->items.size()));
      }
      if (index == node->items.size()) node->items.push_back(blank);
      node = &node->items[index];
      if (last) overlay(*node, value);
      continue;
    }
    if (node->type == ConfigNode::Type::text) make_table(*node);
    if (!node->is_table()) value.refuse("'" + node->key + "' is not a table");
    ConfigNode layer = blank;
    layer.items = {last ? value : blank};
    layer.items.front().key = key;
    if (last || node->find(key) == nullptr) overlay(*node, std::move(layer));
    node = node->find(key);
    node->left_over = false;
  }
}

}  // namespace vernier::host
