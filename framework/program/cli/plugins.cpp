// The command `plugins`: everything here comes from the plugins' own declarations.
#include <fmt/format.h>

#include <algorithm>

#include "bench/experiment.hpp"
#include "cli/commands.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

struct ParameterRow {
  std::string name;
  std::string type;
  std::string standard;
  std::string help;
};

void list_parameters(const Declarations& declared, const std::string& prefix,
                     std::vector<ParameterRow>& rows) {
  for (const vernier_parameter* parameter : declared) {
    const std::string name =
        prefix + (std::string_view(parameter->name) == "*" ? "ANY" : parameter->name);
    std::string type = describe_type(*parameter);
    if (parameter->unit != nullptr) type += fmt::format(" ({})", parameter->unit);
    const bool required = (parameter->flags & VERNIER_PARAMETER_REQUIRED) != 0;
    const char* standard = parameter->default_value;
    rows.push_back({name, type,
                    required              ? "required"
                    : standard != nullptr ? standard
                                          : "",
                    parameter->help != nullptr ? parameter->help : ""});
    list_parameters(declarations(parameter->fields), name + ".", rows);
  }
}

std::vector<ParameterRow> parameter_rows(const Declarations& declared) {
  std::vector<ParameterRow> rows;
  list_parameters(declared, "", rows);
  return rows;
}

std::vector<std::string> traits(const Plugin& plugin) {
  std::vector<std::string> words;
  if (plugin.has(VERNIER_NEEDS_GRID)) words.emplace_back("needs a map of cells");
  if (plugin.has(VERNIER_NEEDS_SCENE)) words.emplace_back("needs a 3-D scene");
  if (plugin.has(VERNIER_CLAIMS_OPTIMAL)) words.emplace_back("optimal");
  if (plugin.has(VERNIER_CLAIMS_INCREMENTAL)) words.emplace_back("incremental");
  if (plugin.has(VERNIER_CLAIMS_UNREPEATABLE)) words.emplace_back("not repeatable");
  for (const char* const* id = plugin.raw->interfaces; *id != nullptr; ++id) {
    words.push_back(std::string("offers ") + *id);
  }
  return words;
}

std::string describe(const Plugin& plugin) {
  std::string text =
      fmt::format("{} {} ({})\n  {}\n  {}\n  {}\n", plugin.name, plugin.raw->version, plugin.kind,
                  plugin.raw->summary, join(traits(plugin), "; "), plugin.file);
  for (const ParameterRow& row : parameter_rows(keys_of(*plugin.raw))) {
    const std::string standard = row.standard.empty()         ? ""
                                 : row.standard == "required" ? "; required"
                                                              : "; default " + row.standard;
    text += fmt::format("\n  {}: {}{}\n      {}\n", row.name, row.type, standard, row.help);
  }
  return text;
}

std::string markdown_table(const Declarations& declared) {
  if (declared.empty()) return "";
  std::string text = "\n| Key | Takes | Default | Meaning |\n|---|---|---|---|\n";
  const auto cell = [](const std::string& words) { return replace_all(words, "|", "\\|"); };
  for (const ParameterRow& row : parameter_rows(declared)) {
    const bool is_value = !row.standard.empty() && row.standard != "required";
    text += fmt::format("| `{}` | {} | {} | {} |\n", row.name, cell(row.type),
                        is_value ? '`' + row.standard + '`' : row.standard, cell(row.help));
  }
  return text;
}

std::string markdown(const Plugins& plugins) {
  std::string text =
      "# Parameters\n\n`vernier plugins --markdown` writes this page from the declarations in the "
      "plugins.\n\n## The host\n";
  text += "\n### Every planner\n" + markdown_table(host_keys("planner"));
  text += "\n### Every robot\n" + markdown_table(host_keys("robot"));
  text += "\n### Every stage\n" + markdown_table(host_keys("stage"));
  text += "\n### `[drive]`\n" + markdown_table(drive_keys());
  text += "\n### `[bench]`\n" + markdown_table(bench_keys());
  text += "\n### `[limits]`\n" + markdown_table(limit_keys());
  std::string kind;
  for (const auto& plugin : plugins) {
    if (std::exchange(kind, plugin->kind) != plugin->kind)
      text += fmt::format("\n## Kind `{}`\n", kind);
    text += fmt::format("\n### `{}`\n\n{}\n\n*{}*\n", plugin->name, plugin->raw->summary,
                        join(traits(*plugin), "; ")) +
            markdown_table(declarations(plugin->raw->parameters));
  }
  return text;
}

}  // namespace

Exit show_plugins(const PluginsOptions& options, Console& console) {
  Plugins plugins = Registry(console.hooks().log).all();
  const auto order = [](const auto& plugin) {
    return std::pair(std::find(plugin_kinds.begin(), plugin_kinds.end(), plugin->kind),
                     plugin->name);
  };
  std::sort(plugins.begin(), plugins.end(),
            [&](const auto& a, const auto& b) { return order(a) < order(b); });

  std::vector<std::string> names;
  std::size_t width = 0;
  for (const auto& plugin : plugins) {
    names.push_back(plugin->name);
    width = std::max(width, plugin->name.size());
  }
  if (!options.name.empty()) {
    std::erase_if(plugins, [&](const auto& plugin) { return plugin->name != options.name; });
    if (plugins.empty())
      throw InputError("there is no plugin '" + options.name + "'" + suggest(options.name, names));
  }
  std::string text;
  for (const auto& plugin : plugins) {
    text += options.name.empty() ? fmt::format("{:<9}{:<{}}  {}\n", plugin->kind, plugin->name,
                                               width, plugin->raw->summary)
                                 : describe(*plugin);
  }
  console.print(options.markdown ? markdown(plugins) : text);
  return all_solved;
}

}  // namespace vernier::host
