#include "config/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "io/words.hpp"

namespace vernier::host {

CheckedValue::CheckedValue(std::int32_t value_type, const ConfigNode& source,
                           std::string value_text)
    : vernier_value{sizeof(vernier_value), value_type, {}, {}, source.number, {}, {}, 0},
      key_(source.key),
      where_(source.where),
      text_(std::move(value_text)) {
  key = key_.c_str();
  where = where_.c_str();
  text = text_.c_str();
}

void CheckedValue::add(std::shared_ptr<const CheckedValue> item) {
  pointers_.push_back(item.get());
  owned_.push_back(std::move(item));
  items = pointers_.data();
  count = pointers_.size();
}

Declarations declarations(const vernier_parameter* const* list) {
  Declarations all;
  for (; list != nullptr && *list != nullptr; ++list) all.push_back(*list);
  return all;
}

namespace {

bool has_flag(const vernier_parameter& parameter, std::uint32_t flag) {
  return (parameter.flags & flag) != 0;
}

bool takes_any_key(const vernier_parameter& parameter) {
  return std::string_view(parameter.name) == "*";
}

std::string describe_range(const vernier_parameter& parameter) {
  if (!has_flag(parameter, VERNIER_PARAMETER_RANGED)) return "";
  const double low = parameter.minimum;
  const double high = parameter.maximum;
  if (has_flag(parameter, VERNIER_PARAMETER_ABOVE)) {
    return fmt::format(" above {}", low) +
           (std::isinf(high) ? "" : fmt::format(", up to {}", high));
  }
  if (std::isinf(high)) return fmt::format(" of at least {}", low);
  return std::isinf(low) ? fmt::format(" up to {}", high)
                         : fmt::format(" from {} to {}", low, high);
}

std::string describe_item(const vernier_parameter& parameter, bool plural) {
  const auto noun = [&](const std::string& article, const std::string& word) {
    return plural ? word + "s" : article + " " + word;
  };
  switch (parameter.type) {
    case VERNIER_TYPE_BOOLEAN:
      return "true or false";
    case VERNIER_TYPE_INTEGER:
      return noun("an", "integer") + describe_range(parameter);
    case VERNIER_TYPE_REAL:
      return noun("a", "number") + describe_range(parameter);
    case VERNIER_TYPE_PATH:
      return noun("a", "path");
    case VERNIER_TYPE_SLOT:
      return noun("a", parameter.choices);
    case VERNIER_TYPE_TABLE:
      return noun("a", "table");
    case VERNIER_TYPE_POINTS:
      return noun("a", "list") + " of [x, y]";
    default:
      break;
  }
  if (parameter.choices == nullptr) return noun("a", "string");
  return '"' + join(split(parameter.choices, '|'), "\" or \"") + '"';
}

bool is_allowed_number(const ConfigNode& node, const vernier_parameter& parameter) {
  constexpr double largest_exact = 9007199254740992.0;
  const double value = node.number;
  if (!node.is_number() || !std::isfinite(value)) return false;
  if (parameter.type == VERNIER_TYPE_INTEGER &&
      (value != std::floor(value) || std::abs(value) > largest_exact)) {
    return false;
  }
  if (!has_flag(parameter, VERNIER_PARAMETER_RANGED)) return true;
  if (has_flag(parameter, VERNIER_PARAMETER_ABOVE) && value == parameter.minimum) return false;
  return value >= parameter.minimum && value <= parameter.maximum;
}

/// Checks one key's value.
struct ValueChecker {
  const vernier_parameter& parameter;
  const std::string& key;
  const std::string& owner;
  const SlotChecker& check_slot;
  const ConfigNode* standard;

  [[noreturn]] void refuse(const ConfigNode& node, const std::string& found) const {
    node.refuse(
        fmt::format("'{}' of {} must be {}, not {}", key, owner, describe_type(parameter), found));
  }

  std::string text_of(const ConfigNode& node) const {
    const bool scalar = node.is_number() || node.type == ConfigNode::Type::boolean;
    if (scalar && takes_any_key(parameter) && std::isfinite(node.number)) return node.spelling();
    if (node.type != ConfigNode::Type::text && node.text.empty()) refuse(node, node.spelling());
    if (parameter.choices == nullptr) return node.text;
    const std::vector<std::string> choices = split(parameter.choices, '|');
    for (const std::string& choice : choices) {
      if (lower_case(choice) == lower_case(node.text)) return choice;
    }
    node.refuse(fmt::format("'{}' of {} cannot be {}{}", key, owner, node.spelling(),
                            suggest(node.text, choices)));
  }

  /// Reads the list of points that a string holds. As in Nav2, a number may be written as .5 or 1.
  ConfigNode unquoted(const ConfigNode& node) const {
    ConfigNode list{ConfigNode::Type::list, node.key, node.where};
    std::string_view rest = trimmed(node.text);
    const auto take = [&](char mark) {
      if (!rest.starts_with(mark)) return false;
      rest = trimmed(rest.substr(1));
      return true;
    };
    if (!take('[')) refuse(node, node.spelling());
    for (; take('['); take(',')) {
      const std::size_t end = rest.find(']');
      if (end == rest.npos) refuse(node, node.spelling());
      ConfigNode& point =
          list.items.emplace_back(ConfigNode{ConfigNode::Type::list, "", node.where});
      for (const std::string& word : split(rest.substr(0, end), ',')) {
        const std::optional<double> number = parse_number(trimmed(word));
        if (!number) refuse(node, node.spelling());
        point.items.push_back(
            {.type = ConfigNode::Type::real, .where = node.where, .number = *number});
      }
      rest = trimmed(rest.substr(end + 1));
    }
    if (!take(']') || !rest.empty()) refuse(node, node.spelling());
    return list;
  }

  std::shared_ptr<CheckedValue> points(const ConfigNode& node) const {
    if (node.type != ConfigNode::Type::list) refuse(node, node.spelling());
    auto list = std::make_shared<CheckedValue>(VERNIER_TYPE_LIST, node);
    for (const ConfigNode& point : node.items) {
      const auto is_coordinate = [&](const ConfigNode& each) {
        return is_allowed_number(each, parameter);
      };
      if (point.type != ConfigNode::Type::list || point.items.size() != 2 ||
          !std::ranges::all_of(point.items, is_coordinate))
        refuse(point, fmt::format("one whose item {} is no pair of numbers", list->count + 1));
      auto pair = std::make_shared<CheckedValue>(VERNIER_TYPE_LIST, point);
      for (const ConfigNode& each : point.items)
        pair->add(std::make_shared<CheckedValue>(VERNIER_TYPE_REAL, each));
      list->add(std::move(pair));
    }
    return list;
  }

  std::shared_ptr<CheckedValue> item(const ConfigNode& node) const {
    const auto require = [&](bool holds) {
      if (!holds) refuse(node, node.spelling());
    };
    std::string text;
    switch (parameter.type) {
      case VERNIER_TYPE_BOOLEAN:
        require(node.type == ConfigNode::Type::boolean);
        break;
      case VERNIER_TYPE_INTEGER:
      case VERNIER_TYPE_REAL:
        require(is_allowed_number(node, parameter));
        break;
      case VERNIER_TYPE_TEXT:
        text = text_of(node);
        break;
      case VERNIER_TYPE_PATH:
        require(!node.text.empty());
        if (node.text.starts_with("package://")) {
          node.refuse(
              "a config takes a file's path; package:// is read only inside robot and scene files");
        }
        text = node.path();
        break;
      case VERNIER_TYPE_SLOT:
        require(node.is_table() || node.type == ConfigNode::Type::text);
        return check_slot(node, parameter.choices, standard);
      case VERNIER_TYPE_POINTS:
        return points(node.type == ConfigNode::Type::text ? unquoted(node) : node);
      default:
        require(node.is_table());
    }
    auto checked = std::make_shared<CheckedValue>(parameter.type, node, std::move(text));
    if (parameter.type == VERNIER_TYPE_TABLE) {
      check_table(node, declarations(parameter.fields), fmt::format("'{}' of {}", key, owner),
                  check_slot, *checked);
    }
    return checked;
  }

  std::shared_ptr<CheckedValue> operator()(const ConfigNode& node) const {
    if (!has_flag(parameter, VERNIER_PARAMETER_LIST)) return item(node);
    const std::vector<ConfigNode> items = node.as_list();
    if (parameter.length != 0 && items.size() != parameter.length) {
      refuse(node, node.type == ConfigNode::Type::list ? fmt::format("{} of them", items.size())
                                                       : node.spelling());
    }
    auto list = std::make_shared<CheckedValue>(VERNIER_TYPE_LIST, node);
    for (const ConfigNode& each : items) list->add(item(each));
    return list;
  }
};

}  // namespace

std::optional<ConfigNode> default_of(const vernier_parameter& parameter, const ConfigNode& table,
                                     const std::string& owner) {
  if (parameter.default_value == nullptr) return std::nullopt;
  try {
    const std::string toml = fmt::format("value = {}", parameter.default_value);
    ConfigNode value = parse_toml(toml, "", "", Limits()).items.at(0);
    value.key = parameter.name;
    value.relocate(table.where, table.directories);
    return value;
  } catch (const InputError&) {
    throw Error(Status::plugin_error, fmt::format("{}: the default of '{}' is not a TOML value: {}",
                                                  owner, parameter.name, parameter.default_value));
  }
}

std::string describe_type(const vernier_parameter& parameter) {
  if (!has_flag(parameter, VERNIER_PARAMETER_LIST)) return describe_item(parameter, false);
  const std::string count = parameter.length == 0 ? "" : fmt::format("{} ", parameter.length);
  return "a list of " + count + describe_item(parameter, true);
}

void check_table(const ConfigNode& table, const Declarations& declared, const std::string& owner,
                 const SlotChecker& check_slot, CheckedValue& into) {
  if (!table.is_table()) table.refuse(owner + " must be a table, not " + table.spelling());
  const vernier_parameter* any_key = nullptr;
  std::vector<std::string> names;
  for (const vernier_parameter* parameter : declared) {
    if (takes_any_key(*parameter)) {
      any_key = parameter;
    } else {
      names.emplace_back(parameter->name);
    }
  }

  for (const ConfigNode& entry : table.items) {
    if (entry.left_over || std::find(names.begin(), names.end(), entry.key) != names.end())
      continue;
    if (any_key == nullptr) {
      entry.refuse(
          fmt::format("{} has no key '{}'{}", owner, entry.key, suggest(entry.key, names)));
    }
    into.add(ValueChecker{*any_key, entry.key, owner, check_slot, nullptr}(entry));
  }

  for (const vernier_parameter* parameter : declared) {
    if (parameter == any_key) continue;
    const std::string name = parameter->name;
    const std::optional<ConfigNode> standard = default_of(*parameter, table, owner);
    const ConfigNode* fallback = standard ? &*standard : nullptr;
    const ConfigNode* given = table.find(name);
    if (given != nullptr || fallback != nullptr) {
      const ValueChecker check{*parameter, name, owner, check_slot, fallback};
      into.add(check(given != nullptr ? *given : *fallback));
    } else if (has_flag(*parameter, VERNIER_PARAMETER_REQUIRED)) {
      table.refuse(
          fmt::format("{} needs the key '{}': {}", owner, name, describe_type(*parameter)));
    }
  }
}

}  // namespace vernier::host
