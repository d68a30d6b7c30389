// The checks that every plugin gets.
#include <fmt/format.h>

#include <algorithm>

#include "io/words.hpp"
#include "verify/trial.hpp"

namespace vernier::host {
namespace {

void check_parameters(const Declarations& declared) {
  for (const vernier_parameter* parameter : declared) {
    const std::string title = fmt::format("the parameter '{}'", parameter->name);
    if (parameter->help == nullptr || *parameter->help == '\0')
      fail(title + " has no help; say what it does");
    if ((parameter->flags & VERNIER_PARAMETER_RANGED) != 0 &&
        !(parameter->minimum <= parameter->maximum)) {
      fail(title + " has a minimum above its maximum");
    }
    if ((parameter->flags & VERNIER_PARAMETER_REQUIRED) != 0 &&
        parameter->default_value != nullptr) {
      fail(title + " is required and has a default; drop one of the two");
    }
    if (parameter->default_value != nullptr && parameter->type != VERNIER_TYPE_SLOT &&
        parameter->type != VERNIER_TYPE_TABLE) {
      try {
        const ConfigNode nothing{.where = "its default"};
        CheckedValue checked(VERNIER_TYPE_TABLE, nothing);
        check_table(nothing, {parameter}, "the plugin", {}, checked);
      } catch (const Error& error) {
        fail(std::string(error.what()) + "; make the default fit the declaration");
      }
    }
    check_parameters(declarations(parameter->fields));
  }
}

void check_descriptor(Trial& trial) {
  const Plugin& plugin = trial.plugin();
  std::vector<std::string> ids;
  for (const auto& [kind, id] : main_interfaces) {
    if (kind == plugin.kind) ids.emplace_back(id);
  }
  if (ids.empty()) {
    fail("'" + plugin.kind + "' is not a kind" +
         suggest(plugin.kind, {plugin_kinds.begin(), plugin_kinds.end()}));
  }
  if (std::ranges::none_of(ids, [&](auto& id) { return plugin.offers(id); }))
    fail(fmt::format("a {} must offer {}", plugin.kind, join(ids, " or ")));
  if (plugin.kind == "query" && plugin.raw->reads == nullptr)
    fail("give it the function `reads`, by which the host picks a reader for a file");
  if (!is_plugin_name(plugin.name))
    fail("begin the name with a letter, and use only letters, digits, _ and -");
  if (*plugin.raw->summary == '\0' || *plugin.raw->version == '\0')
    fail("give it a summary and a version");
  if (plugin.has(VERNIER_NEEDS_GRID) && plugin.has(VERNIER_NEEDS_SCENE)) {
    fail("no map is both a grid and a scene; a plugin that takes either needs neither");
  }
  const Declarations declared = declarations(plugin.raw->parameters);
  for (const vernier_parameter* parameter : declared) {
    const std::string name = parameter->name;
    if (name == "plugin" || (name == "time_limit" && plugin.kind == "planner")) {
      fail("the key '" + name + "' is the host's; do not declare it");
    }
  }
  check_parameters(declared);
}

}  // namespace

std::vector<Check> checks_for(const Plugin& plugin, Venue venue) {
  if (venue == Venue::none) return {{"descriptor", check_descriptor}};
  std::vector<Check> checks;
  for (const auto& more :
       {world_checks(plugin, venue), planning_checks(plugin, venue), ik_checks(plugin),
        motion_checks(plugin), venue == Venue::grid ? graph_checks(plugin) : std::vector<Check>()})
    checks.insert(checks.end(), more.begin(), more.end());
  return checks;
}

}  // namespace vernier::host
