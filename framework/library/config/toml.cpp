// Reads TOML into a ConfigNode. No other file uses toml++.
#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <vernier/error.hpp>

#include "config/config_node.hpp"

namespace vernier::host {
namespace {

struct TomlConverter {
  const std::string& name;
  const std::string& directory;
  const Limits& limits;

  ConfigNode convert(const toml::node& node, int depth) const {
    ConfigNode value;
    value.where = fmt::format("{}:{}", name, std::max(node.source().begin.line, 1U));
    value.directories = {directory};
    limits.check("nesting", depth, value.where);
    if (const auto* table = node.as_table()) {
      // toml++ sorts keys by name. Faults are reported, and sweeps run, in the order written.
      std::vector<std::pair<const toml::key*, const toml::node*>> entries;
      for (const auto& [key, child] : *table) entries.emplace_back(&key, &child);
      std::stable_sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
        return a.second->source().begin < b.second->source().begin;
      });
      for (const auto& [key, child] : entries) {
        value.items.push_back(convert(*child, depth + 1));
        value.items.back().key = key->str();
      }
    } else if (const auto* array = node.as_array()) {
      value.type = ConfigNode::Type::list;
      for (const toml::node& item : *array) value.items.push_back(convert(item, depth + 1));
    } else if (const auto* text = node.as_string()) {
      value.type = ConfigNode::Type::text;
      value.text = text->get();
      if (value.text.find('\0') != std::string::npos) value.refuse("text holds a zero byte");
    } else if (const auto* integer = node.as_integer()) {
      value.type = ConfigNode::Type::integer;
      value.number = static_cast<double>(integer->get());
      value.digits = std::to_string(integer->get());
    } else if (const auto* real = node.as_floating_point()) {
      value.type = ConfigNode::Type::real;
      value.number = real->get();
    } else if (const auto* boolean = node.as_boolean()) {
      value.type = ConfigNode::Type::boolean;
      value.number = boolean->get() ? 1 : 0;
    } else {
      value.refuse("no key takes a date or a time; put text in quotes");
    }
    return value;
  }
};

/// toml++ bounds the nesting of brackets but not of dotted keys, and recurses through both.
void check_dotted_keys(std::string_view text, const std::string& name, const Limits& limits) {
  const double most = limits["nesting"];
  std::size_t line = 1;
  int dots = 0;
  char quote = 0;
  bool escaped = false;
  for (const char c : text) {
    if (c == '\n') {
      ++line;
      dots = 0;
      quote = 0;
    } else if (quote != 0) {
      if (c == quote && quote != '#' && !escaped) quote = 0;
    } else if (c == '"' || c == '\'' || c == '#') {
      quote = c;
    } else if (c == ',' || c == '=') {
      dots = 0;
    } else if (c == '.' && ++dots > most) {
      limits.check("nesting", dots, fmt::format("{}:{}", name, line));
    }
    escaped = quote == '"' && c == '\\' && !escaped;
  }
}

}  // namespace

ConfigNode parse_toml(std::string_view text, const std::string& name, const std::string& directory,
                      const Limits& limits) {
  check_dotted_keys(text, name, limits);
  try {
    ConfigNode root = TomlConverter{name, directory, limits}.convert(toml::parse(text), 0);
    root.where = name;
    return root;
  } catch (const toml::parse_error& error) {
    std::string cause(error.description());
    if (cause.find("escape sequence") != std::string::npos ||
        cause.find("unicode scalar sequence") != std::string::npos) {
      cause += "; write a path with / or in 'single quotes'";
    }
    throw InputError(
        fmt::format("{}:{}: not valid TOML: {}", name, error.source().begin.line, cause));
  }
}

}  // namespace vernier::host
