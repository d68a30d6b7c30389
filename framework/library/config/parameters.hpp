// Checks a config table against a plugin's declared parameters.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>
#include <vernier/value.hpp>

#include "config/config_node.hpp"

namespace vernier::host {

struct Plugin;

/// A checked value, in the form in which a plugin receives it.
class CheckedValue : public vernier_value {
 public:
  CheckedValue(std::int32_t value_type, const ConfigNode& source, std::string value_text = "");
  CheckedValue(const CheckedValue&) = delete;
  CheckedValue& operator=(const CheckedValue&) = delete;

  Value value() const { return Value(this); }
  void add(std::shared_ptr<const CheckedValue> item);
  const std::vector<std::shared_ptr<const CheckedValue>>& owned() const { return owned_; }

  /// If the value is a slot, this is the plugin that it names, and the items are its parameters.
  std::shared_ptr<const Plugin> plugin;

 private:
  std::string key_;
  std::string where_;
  std::string text_;
  std::vector<std::shared_ptr<const CheckedValue>> owned_;
  std::vector<const vernier_value*> pointers_;
};

using Declarations = std::vector<const vernier_parameter*>;

/// Copies a list that ends with a null pointer. A null list is empty.
Declarations declarations(const vernier_parameter* const* list);

/// Checks a slot's node against the plugin that it names. `standard` is the slot's default.
using SlotChecker = std::function<std::shared_ptr<CheckedValue>(
    const ConfigNode& slot, const std::string& kind, const ConfigNode* standard)>;

/// Adds the table's entries to `into`, with defaults filled in. `owner` names the table in
/// messages. Throws InputError with file, line, key and, for a misspelling, the nearest valid name.
void check_table(const ConfigNode& table, const Declarations& declared, const std::string& owner,
                 const SlotChecker& check_slot, CheckedValue& into);

/// Returns a parameter's default, as if it stood in `table`. `owner` is for messages. Throws
/// `plugin_error` if the default is not TOML.
std::optional<ConfigNode> default_of(const vernier_parameter& parameter, const ConfigNode& table,
                                     const std::string& owner);

/// Says what a parameter takes, as in "a list of 3 numbers" or "an integer from 1 to 64".
std::string describe_type(const vernier_parameter& parameter);

}  // namespace vernier::host
