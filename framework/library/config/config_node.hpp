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
  /// The node's name in the table that holds it.
  std::string key{};
  /// The place where the node was written: "file:line", or the `--set` that gave it.
  std::string where{};
  /// The folders that a relative path is tried against, in order.
  std::vector<std::string> directories{};
  double number = 0;
  std::string text{};
  std::vector<ConfigNode> items{};
  /// This marks a key of a plugin that was since replaced. The new plugin need not know the key.
  bool left_over = false;
  /// An integer's exact digits. `number` is exact only up to 2^53.
  std::string digits{};

  bool is_table() const { return type == Type::table; }
  bool is_number() const { return type == Type::integer || type == Type::real; }
  const ConfigNode* find(std::string_view name) const;
  ConfigNode* find(std::string_view name);
  /// Returns a table's entry, or else an empty table with the same `where`.
  ConfigNode entry(std::string_view name) const;
  void erase(std::string_view name);
  /// Returns a list's items, or else the value as the only item.
  std::vector<ConfigNode> as_list() const;

  /// Sets `where` and `directories` of the node and of all that it holds.
  void relocate(const std::string& place, const std::vector<std::string>& folders);

  /// Resolves the text against each directory. Returns the first path that exists, or else the
  /// first.
  std::string path() const;
  /// Returns the value as a message would quote it. A list is just "a list", and a table "a table".
  std::string spelling() const;
  /// Returns the value as `spelling` does, but with all that a list or a table holds.
  std::string full_spelling() const;
  [[noreturn]] void refuse(const std::string& cause) const;
};

/// Parses a TOML document. `name` is for messages. Throws InputError.
ConfigNode parse_toml(std::string_view text, const std::string& name, const std::string& directory,
                      const Limits& limits);

/// Writes a table as a TOML document, with its keys in their order.
std::string to_toml(const ConfigNode& root);

/// Lays `top` over `base`. Tables merge key by key; anything else is replaced.
void overlay(ConfigNode& base, ConfigNode top);
/// Overlays the value at a dotted key, such as "planner.fine.weight" or "stage.0.plugin".
void assign(ConfigNode& root, std::string_view dotted_key, const ConfigNode& value);

}  // namespace vernier::host
