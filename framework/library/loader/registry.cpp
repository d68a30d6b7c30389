#include "loader/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <set>

#include "config/checked_config.hpp"
#include "io/input.hpp"
#include "io/words.hpp"
#include "loader/shipped.hpp"

namespace vernier::host {
namespace {

std::vector<std::string> libraries_in(const std::string& place) {
  std::error_code error;
  if (std::filesystem::is_regular_file(place, error)) return {place};
  std::vector<std::string> files;
  for (const auto& entry : std::filesystem::directory_iterator(place, error)) {
    if (entry.path().extension() == ".so") files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

/// Only an order in which to ask, so that a small job does not load the heavy libraries.
std::vector<std::string> likely_readers(const std::string& extension) {
  if (extension == ".map") return {"movingai"};
  if (extension == ".yaml" || extension == ".yml") return {"ros_map", "scene"};
  return {"movingai", "ros_map", "raster", "scene"};
}

/// Makes a test of whether a plugin is of a kind and recognises a file.
auto recognises(std::string_view kind, const std::string& path, std::string content) {
  return [kind, extension = extension_of(path), start = std::move(content)](const auto& plugin) {
    return plugin->kind == kind && plugin->raw->reads != nullptr &&
           plugin->raw->reads(extension.c_str(), start.c_str()) != 0;
  };
}

}  // namespace

bool is_map_image(const std::string& extension) {
  return extension == ".pgm" || extension == ".bmp";
}

Registry::Registry(const CheckedConfig& config, Log log)
    : shipped_folder_(shipped_plugin_folder()), log_(std::move(log)) {
  for (const vernier_library* library : config.libraries()) {
    std::ranges::copy(plugins_of(*library), std::back_inserter(own_plugins_));
  }
  std::vector<std::string> plugin_path = config.plugin_path();
  if (const char* variable = std::getenv("VERNIER_PLUGIN_PATH")) {
    for (const std::string& place : split(variable, ':')) {
      if (!place.empty()) plugin_path.push_back(resolve_path(place, "."));
    }
  }
  for (const std::string& place : plugin_path) {
    if (!path_exists(place))
      log_((extension_of(place) == ".py" ? "the plugin file " : "the plugin folder ") + place +
           " does not exist");
    for (const std::string& file : libraries_in(place)) user_libraries_.push_back(file);
  }
}

const Plugins& Registry::open(const std::string& file) {
  const auto [entry, is_new] = opened_.try_emplace(file);
  if (is_new) {
    try {
      entry->second = load_library(file);
    } catch (const InputError& error) {
      log_(std::string("skipped ") + error.what());
    }
  }
  return entry->second;
}

template <class Suits>
std::shared_ptr<const Plugin> Registry::first_in(const std::vector<std::string>& files,
                                                 const Suits& suits) {
  for (const std::string& file : files) {
    for (const auto& plugin : open(file)) {
      if (suits(plugin)) return plugin;
    }
  }
  return nullptr;
}

template <class Suits>
std::shared_ptr<const Plugin> Registry::search(const std::vector<std::string>& likely,
                                               const Suits& suits) {
  if (const auto own = std::ranges::find_if(own_plugins_, suits); own != own_plugins_.end())
    return *own;
  std::vector<std::string> files = user_libraries_;
  for (const std::string& name : likely) {
    const std::string file = fmt::format("{}/{}.so", shipped_folder_, name);
    if (name.find('/') == std::string::npos && path_exists(file)) files.push_back(file);
  }
  const auto found = first_in(files, suits);
  return found ? found : first_in(libraries_in(shipped_folder_), suits);
}

Plugins Registry::all() {
  Plugins plugins;
  std::set<std::string> titles;
  search({}, [&](const auto& plugin) {
    if (titles.insert(plugin->title()).second) plugins.push_back(plugin);
    return false;
  });
  return plugins;
}

std::vector<std::string> Registry::names_of(const std::string& kind) {
  std::vector<std::string> names;
  for (const auto& plugin : all()) {
    if (plugin->kind == kind) names.push_back(plugin->name);
  }
  return names;
}

std::shared_ptr<const Plugin> Registry::find(const std::string& kind, const std::string& name) {
  return search({name}, [&](const auto& p) { return p->kind == kind && p->name == name; });
}

std::shared_ptr<const Plugin> Registry::named(const ConfigNode& name, const std::string& kind) {
  if (name.type != ConfigNode::Type::text) {
    name.refuse(fmt::format("'{}' must name a {}, not {}", name.key, kind, name.spelling()));
  }
  if (auto plugin = find(kind, name.text)) return plugin;
  std::string other_kind;
  for (const auto& plugin : all()) {
    if (plugin->name == name.text) other_kind = " (that is a " + plugin->kind + ")";
  }
  if (kind == "planner" && find("searcher", name.text)) {
    other_kind = " (that is a searcher: give it to grid_search as its `searcher`)";
  }
  name.refuse(fmt::format("{}: there is no {} '{}'{}{}", name.key, kind, name.text, other_kind,
                          suggest(name.text, names_of(kind))));
}

std::shared_ptr<const Plugin> Registry::reader_of(const std::string& path) {
  return search(likely_readers(extension_of(path)), recognises("map", path, read_start(path)));
}

std::shared_ptr<const Plugin> Registry::query_reader_of(const std::string& path,
                                                        bool among_shipped) {
  // A pipe can be read only once, so only its extension is shown.
  std::error_code error;
  const auto suits = recognises(
      "query", path, std::filesystem::is_regular_file(path, error) ? read_start(path) : "");
  if (const auto own = std::ranges::find_if(own_plugins_, suits); own != own_plugins_.end())
    return *own;
  std::vector<std::string> files = user_libraries_;
  std::erase_if(files, [](const std::string& file) { return extension_of(file) == ".py"; });
  if (auto found = first_in(files, suits); found || !among_shipped) return found;
  files = libraries_in(shipped_folder_);
  std::ranges::stable_partition(files, [](auto& file) { return file.ends_with("_queries.so"); });
  return first_in(files, suits);
}

std::shared_ptr<const Plugin> Registry::reader_for(const ConfigNode& file) {
  if (file.type != ConfigNode::Type::text)
    file.refuse("'file' must be a path, not " + file.spelling());
  const std::string path = file.path();
  if (!path_exists(path)) file.refuse("file: there is no file " + path);
  if (auto plugin = reader_of(path)) return plugin;
  const bool is_image = is_map_image(extension_of(path));
  file.refuse(fmt::format("file: no map plugin recognises {}; {}", path,
                          is_image ? "give the YAML file that describes this image"
                                   : "if it is a map, name its reader with plugin = \"...\""));
}

std::shared_ptr<CheckedValue> Registry::choose(const ConfigNode& slot, const std::string& kind,
                                               const std::string& standard) {
  // A slot whose default names its own plugin would never end.
  constexpr int deepest = 64;
  if (depth_ > deepest) slot.refuse("the slots are nested without end");

  ConfigNode table = slot;
  if (!slot.is_table()) {
    ConfigNode only = slot;
    if (kind == "map") only.key = "file";
    table = {ConfigNode::Type::table, slot.key, slot.where, slot.directories};
    if (kind == "map") table.items = {only};
  }
  std::shared_ptr<const Plugin> plugin;
  if (!slot.is_table() && kind != "map") {
    plugin = named(slot, kind);
  } else if (const ConfigNode* name = table.find("plugin")) {
    plugin = named(*name, kind);
  } else if (const ConfigNode* file = table.find("file"); file != nullptr && kind == "map") {
    plugin = reader_for(*file);
  } else if (!standard.empty()) {
    plugin = named(
        {.type = ConfigNode::Type::text, .key = slot.key, .where = slot.where, .text = standard},
        kind);
  } else {
    const std::string key = kind == "map" ? "file" : "plugin";
    for (const ConfigNode& entry : table.items) {
      if (!nearest_name(entry.key, {key})) continue;
      entry.refuse(
          fmt::format("the {} has no key '{}'{}", kind, entry.key, suggest(entry.key, {key})));
    }
    table.refuse(fmt::format("the {} needs the key '{}'", kind, key));
  }
  table.erase("plugin");
  return with_parameters(plugin, table);
}

void Registry::drop_left_overs(ConfigNode& node) {
  const std::string name = node.entry("plugin").text;
  std::erase_if(node.items, [&](const ConfigNode& item) {
    const auto is_key = [&](const vernier_parameter* key) { return item.key == key->name; };
    return item.left_over && item.key != "plugin" && !search({name}, [&](const auto& plugin) {
             return plugin->name == name && std::ranges::any_of(keys_of(*plugin->raw), is_key);
           });
  });
  for (ConfigNode& item : node.items) drop_left_overs(item);
}

std::shared_ptr<CheckedValue> Registry::with_parameters(const std::shared_ptr<const Plugin>& plugin,
                                                        const ConfigNode& table) {
  auto checked = std::make_shared<CheckedValue>(VERNIER_TYPE_SLOT, table, plugin->name);
  checked->plugin = plugin;
  const SlotChecker check_slot = [this](const ConfigNode& inner, const std::string& inner_kind,
                                        const ConfigNode* fallback) {
    const ConfigNode* name =
        fallback != nullptr && fallback->is_table() ? fallback->find("plugin") : fallback;
    return choose(inner, inner_kind, name != nullptr ? name->text : "");
  };
  ++depth_;
  const std::shared_ptr<void> leave(nullptr, [this](void*) { --depth_; });
  check_table(table, keys_of(*plugin->raw), plugin->title(), check_slot, *checked);
  return checked;
}

}  // namespace vernier::host
