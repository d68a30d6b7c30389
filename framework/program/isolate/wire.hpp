// Messages as bytes, between two processes of one program. Nothing stored uses this format.
//
// Queries and results go inside them as JSON text. A trace does not: it may hold millions of
// numbers.
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <vernier/query_reader.hpp>

#include "loader/trace.hpp"

namespace vernier::host::wire {

/// Walks a value once, for both directions, so that the two cannot disagree. The structured
/// bindings stop compiling when a struct gains a member. Any other struct ties its `fields()`.
class Transfer {
 public:
  Transfer() = default;
  explicit Transfer(std::string_view bytes) : reading_(true), unread_(bytes) {}

  void operator()(Trace& trace) {
    auto& [layers, moments] = trace;
    each(layers, moments);
  }
  void operator()(Trace::Layer& layer) {
    auto& [name, shape, numbers, ends] = layer;
    each(name, shape, numbers, ends);
  }
  void operator()(Trace::Moment& moment) {
    auto& [travelled, pose, scan, plan, people, doors] = moment;
    each(travelled, pose, scan, plan, people, doors);
  }
  void operator()(QueryEntry& entry) {
    auto& [line, json, fault] = entry;
    each(line, json, fault);
  }
  template <class Value>
  void operator()(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      raw(&value, sizeof value);
    } else if constexpr (requires { value.fields(); }) {
      std::apply([&](auto&... field) { each(field...); }, value.fields());
    } else if constexpr (requires { value.second; }) {
      each(value.first, value.second);
    } else {
      std::size_t count = value.size();
      raw(&count, sizeof count);
      value.resize(count);
      if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
        if (count > 0) raw(value.data(), count * sizeof value[0]);
      } else {
        for (auto& item : value) (*this)(item);
      }
    }
  }

  std::string written;

 private:
  template <class... Value>
  void each(Value&... values) {
    ((*this)(values), ...);
  }
  void raw(void* place, std::size_t size) {
    if (!reading_) {
      written.append(static_cast<const char*>(place), size);
      return;
    }
    if (size > unread_.size()) throw std::runtime_error("a worker's message is cut short");
    std::memcpy(place, unread_.data(), size);
    unread_.remove_prefix(size);
  }

  bool reading_ = false;
  std::string_view unread_;
};

template <class... Value>
std::string pack(Value... values) {
  Transfer transfer;
  (transfer(values), ...);
  return std::move(transfer.written);
}

template <class... Value>
std::tuple<Value...> unpack(std::string_view bytes) {
  std::tuple<Value...> values;
  Transfer transfer(bytes);
  std::apply([&](auto&... value) { (transfer(value), ...); }, values);
  return values;
}

}  // namespace vernier::host::wire
