// A Value is a parameter's value, which the host has already checked against its declaration.
#pragma once

#include <vernier/abi/parameters.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/error.hpp>

namespace vernier {

/// A Value is valid only while the plugin is being constructed.
class Value {
 public:
  explicit Value(const vernier_value* raw) : raw_(raw) {}

  const vernier_value* raw() const { return raw_; }
  std::string key() const { return raw_->key; }
  /// Returns "file:line", for messages.
  std::string where() const { return raw_->where; }

  bool boolean() const { return raw_->number != 0; }
  std::int64_t integer() const { return static_cast<std::int64_t>(raw_->number); }
  double real() const { return raw_->number; }
  /// Returns text, a resolved path, or the name of a slot's plugin.
  std::string text() const { return raw_->text; }

  /// Returns the items of a list, or the entries of a table.
  std::vector<Value> items() const {
    return std::vector<Value>(raw_->items, raw_->items + raw_->count);
  }
  std::vector<double> reals() const {
    std::vector<double> numbers;
    numbers.reserve(raw_->count);
    for (std::size_t i = 0; i < raw_->count; ++i) numbers.push_back(raw_->items[i]->number);
    return numbers;
  }

  bool has(std::string_view key) const { return find(key) != nullptr; }
  /// Returns a table's entry, and throws Error if it is absent. So call `has` first for an optional
  /// parameter with no default.
  Value operator[](std::string_view key) const {
    if (const vernier_value* entry = find(key)) return Value(entry);
    throw Error(Status::plugin_error, "read the parameter '" + std::string(key) +
                                          "', which is not declared or has no value");
  }

  /// Throws an InputError that names this value. Use it for faults that a declaration cannot catch.
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(where() + ": " + (key().empty() ? "" : key() + ": ") + cause);
  }

 private:
  const vernier_value* find(std::string_view key) const {
    for (std::size_t i = 0; i < raw_->count; ++i) {
      if (key == raw_->items[i]->key) return raw_->items[i];
    }
    return nullptr;
  }

  const vernier_value* raw_;
};

}  // namespace vernier
