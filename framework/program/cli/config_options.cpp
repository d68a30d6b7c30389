#include "cli/config_options.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "config/checked_config.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"
#include "loader/registry.hpp"

namespace vernier::host {
namespace {

/// This config finds the cheapest path between cells, which needs no preparation, and then
/// straightens the path wherever it can.
constexpr std::string_view config_for_any_map = R"(
[planner]
plugin = "grid_search"
searcher = { plugin = "jps", weighted = "astar" }
[[stage]]
plugin = "shortcut"
)";

/// A config may have any name, so a file is a map only when it shows itself to be one.
bool is_map(const std::string& path) {
  std::error_code missing;
  const std::string extension = extension_of(path);
  if (extension == ".toml" || !std::filesystem::is_regular_file(path, missing)) return false;
  Registry registry([](const std::string&) {});
  return registry.reader_of(path) != nullptr || is_map_image(extension);
}

ConfigNode typed_text(const std::string& text, const std::string& flag) {
  return {.type = ConfigNode::Type::text, .where = flag, .directories = {"."}, .text = text};
}

/// Reads text such as "lon=11,lat=47", with or without braces. Returns nullopt for other text.
std::optional<ConfigNode> typed_table(std::string_view text, const std::string& flag) {
  if (text.starts_with('{') && text.ends_with('}')) text = text.substr(1, text.size() - 2);
  ConfigNode table{.type = ConfigNode::Type::table, .where = flag};
  for (const std::string& part : split(text, ',')) {
    const std::vector<std::string> sides = split(part, '=');
    const auto number = sides.size() == 2 ? parse_number(trimmed(sides[1])) : std::nullopt;
    if (!number) return std::nullopt;
    table.items.push_back({.type = ConfigNode::Type::real,
                           .key = std::string(trimmed(sides[0])),
                           .where = flag,
                           .number = *number});
  }
  return table;
}

/// Reads numbers such as "1.5,2", with or without brackets, or values by name, or a state's name.
ConfigNode typed_end(const std::string& text, const std::string& flag) {
  std::string_view inner = trimmed(text);
  if (auto table = typed_table(inner, flag)) return *table;
  if ((inner.starts_with('[') && inner.ends_with(']')) ||
      (inner.starts_with('(') && inner.ends_with(')'))) {
    inner = inner.substr(1, inner.size() - 2);
  }
  const std::vector<std::string> parts = split(inner, ',');
  ConfigNode list{.type = ConfigNode::Type::list, .where = flag};
  for (const std::string& part : parts) {
    const auto number = parse_number(trimmed(part));
    if (!number && parts.size() == 1 && !parse_number(split(part, ' ').front()))
      return typed_text(text, flag);
    if (!number)
      list.refuse(fmt::format("write numbers with commas between them, as in {} 1.5,2", flag));
    list.items.push_back({.type = ConfigNode::Type::real, .where = flag, .number = *number});
  }
  return list;
}

/// One end alone replaces that end of each of the config's queries. With both, only the first query
/// is kept.
void set_ends(ConfigNode& root, const std::string& start, const std::string& goal) {
  std::vector<ConfigNode> queries = root.entry("query").as_list();
  const bool has_both = !start.empty() && !goal.empty();
  if (queries.empty() || has_both) queries.resize(1);
  for (ConfigNode& query : queries) {
    query.where = has_both || query.items.empty() ? "the command line"
                                                  : query.where + " and the command line";
    // A later query that goes on from the last still does so.
    const bool is_first = &query == &queries.front();
    if (!start.empty() && (is_first || query.find("start") != nullptr))
      assign(query, "start", typed_end(start, "--start"));
    if (!goal.empty()) {
      for (const char* key : {"goals", "steps", "through"}) query.erase(key);
      if (query.entry("motion").text == "follow") query.erase("motion");
      assign(query, "goal", typed_end(goal, "--goal"));
    }
    if (is_first && query.find("start") == nullptr) throw InputError("--start is needed too");
    if (std::ranges::none_of(std::array{"goal", "goals", "steps", "through"},
                             [&](const char* key) { return query.find(key) != nullptr; }))
      throw InputError("--goal is needed too");
  }
  assign(root, "query", {.type = ConfigNode::Type::list, .where = root.where, .items = queries});
}

}  // namespace

ConfigNode ConfigOptions::load(const std::vector<std::string>& outputs) const {
  const bool is_bare_map = may_be_map && is_map(resolve_path(file, "."));
  Config config = is_bare_map    ? Config::parse(config_for_any_map)
                  : file.empty() ? Config::parse("")
                                 : Config::load(file);
  for (const std::string& input : CheckedConfig::files(config))
    require_not_overwritten(input, outputs);
  for (const std::string& assignment : assignments) config = config.with(assignment);
  ConfigNode root = CheckedConfig::tree(config);
  if (is_bare_map) {
    assign(root, "map.file", typed_text(file, "the command line"));
    root.find("map")->where = "the command line";
  }
  if (!radius.empty()) {
    const auto number = parse_number(radius);
    if (!number) throw InputError("--radius takes a number, not '" + radius + "'");
    assign(root, "robot.radius",
           {.type = ConfigNode::Type::real, .where = "--radius", .number = *number});
  }
  if (!start.empty() || !goal.empty()) set_ends(root, start, goal);
  return root;
}

}  // namespace vernier::host
