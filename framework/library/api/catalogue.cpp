// `list_plugins` copies what the plugins declare, so that its answer outlives their libraries.
#include <vernier/host/config.hpp>

#include "loader/call_context.hpp"
#include "loader/registry.hpp"

namespace vernier::host {
namespace {

std::vector<ParameterInfo> parameter_infos(const Declarations& declared) {
  const auto if_given = [](const char* text) {
    return text != nullptr ? std::optional<std::string>(text) : std::nullopt;
  };
  std::vector<ParameterInfo> infos;
  for (const vernier_parameter* each : declared) {
    infos.push_back({each->name, describe_type(*each), if_given(each->help).value_or(""),
                     if_given(each->unit), if_given(each->default_value),
                     (each->flags & VERNIER_PARAMETER_REQUIRED) != 0,
                     parameter_infos(declarations(each->fields))});
  }
  return infos;
}

}  // namespace

std::vector<PluginInfo> list_plugins(const Config& config, Log log) {
  const Hooks hooks{std::move(log)};
  Registry registry(CheckedConfig(config), [&](const std::string& text) { hooks.warn(text); });
  std::vector<PluginInfo> infos;
  for (const auto& plugin : registry.all()) {
    infos.push_back({plugin->kind, plugin->name, plugin->raw->version, plugin->raw->summary,
                     parameter_infos(keys_of(*plugin->raw))});
  }
  return infos;
}

}  // namespace vernier::host
