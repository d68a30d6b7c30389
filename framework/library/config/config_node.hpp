// A config as a tree in which every value remembers where it was written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/limits.hpp"

namespace vernier::host {

struct ConfigNode {
  enum class Type { boolean, integer, real, text, list, table };

  Type type = Type::table;
  /// Its name in the table that holds it.
  std::string key{};
  /// "file:line", or the `--set` that gave it.
  std::string where{};
  /// The folders that a relative path is tried against, in order.
  std::vector<std::string> directories{};
  double number = 0;
  std::string text{};
  std::vector<ConfigNode> items{};
  /// Written for a plugin that was since replaced, so the new one need not know it.
  bool left_over = false;
  /// An integer exactly, which `number` is only up to 2^53.
  std::string digits{};

  bool is_table() const { return type == Type::table; }
  bool is_number() const { return type == Type::integer || type == Type::real; }
  const ConfigNode* find(std::string_view name) const;
  ConfigNode* find(std::string_view name);
  /// A table's entry, or else an empty table at the same place.
  ConfigNode entry(std::string_view name) const;
  void erase(std::string_view name);
  /// A list's items, or else the value itself.
  std::vector<ConfigNode> as_list() const;

  /// Gives it, and all that it holds, another place of origin.
  void relocate(const std::string& place, const std::vector<std::string>& folders);

  /// The text as a path: the first that exists, or else the first.
  std::string path() const;
  /// The value as a message would quote it.
  std::string spelling() const;
  /// The same, but with all that a list or a table holds.
  std::string full_spelling() const;
  [[noreturn]] void refuse(const std::string& cause) const;
};

/// Parses a TOML document. `name` is for messages. Throws InputError.
ConfigNode parse_toml(std::string_view text, const std::string& name, const std::string& directory,
                      const Limits& limits);

/// Lays `top` over `base`. Tables merge key by key; anything else is replaced.
void overlay(ConfigNode& base, ConfigNode top);
/// Overlays the value at a dotted key, such as "planner.fine.weight" or "stage.0.plugin".
void assign(ConfigNode& root, std::string_view dotted_key, const ConfigNode& value);

}  // namespace vernier::host
