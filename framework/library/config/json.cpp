#include "config/json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <vernier/error.hpp>

namespace vernier::host {
namespace {

/// Builds the tree straight from the parser's events, so that the limits act before memory does.
class TreeFromJson final : public nlohmann::json_sax<nlohmann::json> {
 public:
  TreeFromJson(const std::string& where, const Limits& limits, JsonNull null)
      : where_(where), limits_(limits), null_(null) {}

  ConfigNode take() { return std::move(holder_.items.at(0)); }

  bool null() override {
    return (null_ == JsonNull::absent && open_.back()->is_table()) ||
           add(ConfigNode::Type::real, std::nan(""));
  }
  bool boolean(bool value) override { return add(ConfigNode::Type::boolean, value ? 1 : 0); }
  bool number_integer(number_integer_t value) override { return add_integer(value); }
  bool number_unsigned(number_unsigned_t value) override { return add_integer(value); }
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    return add(ConfigNode::Type::real, value);
  }
  bool string(string_t& text) override { return add(ConfigNode::Type::text, 0, std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool key(string_t& name) override {
    if (keys_.back().contains(name)) throw InputError(where_ + ": '" + name + "' is given twice");
    key_ = std::move(name);
    return true;
  }
  bool start_object(std::size_t /*size*/) override {
    open(ConfigNode::Type::table);
    keys_.emplace_back();
    return true;
  }
  bool start_array(std::size_t /*size*/) override { return open(ConfigNode::Type::list); }
  bool end_object() override {
    keys_.pop_back();
    return close();
  }
  bool end_array() override { return close(); }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(' ') + 1);
    throw InputError(fmt::format("{}: not valid JSON: {}", where_, cause.substr(0, 200)));
  }

 private:
  bool add(ConfigNode::Type type, double number, std::string text = "") {
    ConfigNode& parent = *open_.back();
    // Most lists are short rows of numbers, and nodes are slow to move.
    if (parent.items.empty()) parent.items.reserve(4);
    ConfigNode& node = parent.items.emplace_back();
    node.type = type;
    if (parent.is_table()) node.key = *keys_.back().insert(key_).first;
    node.where = where_;
    node.number = number;
    node.text = std::move(text);
    return true;
  }
  template <class Integer>
  bool add_integer(Integer value) {
    add(ConfigNode::Type::integer, static_cast<double>(value));
    open_.back()->items.back().digits = std::to_string(value);
    return true;
  }
  bool open(ConfigNode::Type type) {
    limits_.check("nesting", static_cast<double>(open_.size()), where_);
    add(type, 0);
    open_.push_back(&open_.back()->items.back());
    return true;
  }
  bool close() {
    open_.pop_back();
    return true;
  }

  const std::string& where_;
  const Limits& limits_;
  JsonNull null_;
  ConfigNode holder_{ConfigNode::Type::list};
  std::vector<ConfigNode*> open_{&holder_};
  /// The keys of each open table. Searching its items for a repeated key would take quadratic time.
  std::vector<std::set<std::string>> keys_;
  std::string key_;
};

}  // namespace

ConfigNode parse_json(std::string_view text, const std::string& where, const Limits& limits,
                      JsonNull null) {
  if (text.find('\0') != std::string_view::npos) throw InputError(where + ": it holds a zero byte");
  TreeFromJson builder(where, limits, null);
  nlohmann::json::sax_parse(text, &builder);
  return builder.take();
}

}  // namespace vernier::host
