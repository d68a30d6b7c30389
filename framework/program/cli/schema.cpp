// The command `schema`: the JSON Schema of a config, from the plugins' own declarations.
//
// No key is required, since an included file or --set may give it.
#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "bench/experiment.hpp"
#include "cli/commands.hpp"
#include "io/words.hpp"
#include "query/serialisation.hpp"
#include "text/assets.hpp"

namespace vernier::host {
namespace {

Json reference(const std::string& name) { return {{"$ref", "#/definitions/" + name}}; }

/// The host takes a single item in place of a list.
Json one_or_list(const Json& item) {
  return {{"anyOf", {item, {{"type", "array"}, {"items", item}}}}};
}

Json table_schema(const Declarations& declared);

Json number_schema(const vernier_parameter& parameter) {
  Json schema{{"type", parameter.type == VERNIER_TYPE_INTEGER ? "integer" : "number"}};
  if ((parameter.flags & VERNIER_PARAMETER_RANGED) == 0) return schema;
  const bool is_above = (parameter.flags & VERNIER_PARAMETER_ABOVE) != 0;
  if (std::isfinite(parameter.minimum))
    schema[is_above ? "exclusiveMinimum" : "minimum"] = parameter.minimum;
  if (std::isfinite(parameter.maximum)) schema["maximum"] = parameter.maximum;
  return schema;
}

Json item_schema(const vernier_parameter& parameter) {
  switch (parameter.type) {
    case VERNIER_TYPE_BOOLEAN:
      return {{"type", "boolean"}};
    case VERNIER_TYPE_INTEGER:
    case VERNIER_TYPE_REAL:
      return number_schema(parameter);
    case VERNIER_TYPE_SLOT: {
      const bool is_known =
          std::ranges::count(plugin_kinds, std::string_view(parameter.choices)) > 0;
      return is_known ? Json{{"allOf", {reference(parameter.choices)}}} : Json::object();
    }
    case VERNIER_TYPE_TABLE:
      return table_schema(declarations(parameter.fields));
    case VERNIER_TYPE_POINTS:
      return {{"type", {"array", "string"}}, {"items", reference("point")}};
    default:
      break;
  }
  if (parameter.type == VERNIER_TYPE_TEXT && parameter.choices != nullptr)
    return {{"enum", split(parameter.choices, '|')}};
  const bool takes_scalars =
      parameter.type == VERNIER_TYPE_TEXT && parameter.name == std::string_view("*");
  return {{"type", takes_scalars ? Json{"string", "number", "boolean"} : Json("string")}};
}

Json parameter_schema(const vernier_parameter& parameter) {
  Json schema = item_schema(parameter);
  if ((parameter.flags & VERNIER_PARAMETER_LIST) != 0) {
    schema = parameter.length <= 1 ? one_or_list(schema)
                                   : Json{{"type", "array"},
                                          {"items", schema},
                                          {"minItems", parameter.length},
                                          {"maxItems", parameter.length}};
  }
  schema["description"] =
      std::string(parameter.help != nullptr ? parameter.help : "") +
      (parameter.unit != nullptr ? std::string(" (") + parameter.unit + ")" : "");
  if (const auto standard = default_of(parameter, {}, parameter.name))
    schema["default"] = json_node(*standard);
  return schema;
}

Json table_schema(const Declarations& declared) {
  Json schema{{"type", "object"}, {"properties", Json::object()}, {"additionalProperties", false}};
  for (const vernier_parameter* parameter : declared) {
    const bool takes_any_key = parameter->name == std::string_view("*");
    (takes_any_key ? schema["additionalProperties"] : schema["properties"][parameter->name]) =
        parameter_schema(*parameter);
  }
  return schema;
}

/// Adds a definition for the table of each plugin of a kind, and one named `name` for the choice
/// among them. Each table also takes the keys in `more`.
void define_kind(const std::string& name, const std::string& kind, const Plugins& plugins,
                 const Json& more, Json& definitions) {
  std::vector<std::string> names;
  Json choices = Json::array();
  Json rules = Json::array();
  for (const auto& plugin : plugins) {
    if (plugin->kind != kind) continue;
    // A reference is part of an address, which not every name can be.
    const std::string own =
        name + "." + (is_plugin_name(plugin->name) ? plugin->name : std::to_string(names.size()));
    names.push_back(plugin->name);
    Json table = table_schema(keys_of(*plugin->raw));
    table["description"] = plugin->raw->summary;
    table["properties"]["plugin"] = {{"const", plugin->name},
                                     {"description", plugin->raw->summary}};
    table["properties"].update(more);
    const Json is_named{{"type", "object"},
                        {"required", Json::array({"plugin"})},
                        {"properties", {{"plugin", {{"const", plugin->name}}}}}};
    // A plugin that takes any key would excuse every misspelling in a table that names no plugin.
    const bool takes_any_key = table["additionalProperties"].is_object();
    choices.push_back(takes_any_key ? Json{{"allOf", {is_named, reference(own)}}} : reference(own));
    rules.push_back({{"if", is_named}, {"then", reference(own)}});
    definitions[own] = std::move(table);
  }
  choices.push_back(kind == "map" || names.empty() ? Json{{"type", "string"}}
                                                   : Json{{"enum", names}});
  // Editors complete keys from the choices. The rules let a validator name the key that is wrong.
  definitions[name] = {{"anyOf", choices}};
  if (!rules.empty()) definitions[name]["allOf"] = rules;
}

Json bench_schema() {
  Json problem = table_schema(problem_keys());
  problem["properties"]["set"] = {{"type", "object"}};
  Json bench = table_schema(bench_keys());
  bench["properties"]["planner"] = one_or_list(reference("bench.planner"));
  bench["properties"]["problem"] = one_or_list(problem);
  return bench;
}

}  // namespace

Exit print_schema(const ConfigOptions& options, Console& console) {
  const Plugins plugins = Registry(CheckedConfig(options.load()), console.hooks().log).all();
  Json definitions = Json::parse(text::asset("query_schema.json"));
  for (const char* kind : plugin_kinds)
    define_kind(kind, kind, plugins, Json::object(), definitions);
  const Json any_table{{"type", "object"}};
  define_kind("bench.planner", "planner", plugins,
              {{"name", {{"type", "string"}}}, {"set", any_table}, {"sweep", any_table}},
              definitions);

  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
              {"title", "A Vernier config"}};
  schema.update(table_schema(top_keys()));
  Json& keys = schema["properties"];
  for (const char* kind : {"map", "robot", "checker", "ik", "planner", "job", "sensor"})
    keys[kind] = reference(kind);
  keys["stage"] = one_or_list(reference("stage"));
  keys["query"] = one_or_list(reference("a_query"));
  keys["include"] = one_or_list({{"type", "string"}});
  keys["drive"] = table_schema(drive_keys());
  keys["limits"] = table_schema(limit_keys());
  keys["bench"] = bench_schema();
  keys["motion"] = table_schema({});
  for (const auto& plugin : plugins) {
    if (plugin->kind == "motion")
      keys["motion"]["properties"][plugin->name] = table_schema(keys_of(*plugin->raw));
    // A change adds an object with the keys that the config gives one.
    for (const vernier_parameter* key : declarations(plugin->raw->parameters)) {
      if (plugin->kind != "map" || key->name != std::string_view("object")) continue;
      Json object = item_schema(*key);
      object["properties"]["points"] = {{"type", "array"}};
      definitions["added_object"]["anyOf"].push_back(std::move(object));
    }
  }
  schema["definitions"] = std::move(definitions);
  console.print(schema.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
  return all_solved;
}

}  // namespace vernier::host
