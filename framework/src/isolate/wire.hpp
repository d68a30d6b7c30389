// Values as bytes, between two processes of one program. Nothing stored uses this format.
#pragma once

#include <cstring>
#include <map>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <variant>
#include <vector>

#include "loader/call.hpp"
#include "run/request.hpp"

namespace vernier::host::wire {

inline auto fields(Query& v) { return std::tie(v.start, v.goal, v.changes, v.request); }
inline auto fields(MoveItRequest& v) {
  return std::tie(v.file, v.group, v.start_state, v.changes_scene, v.velocity_scale,
                  v.acceleration_scale, v.warnings);
}
inline auto fields(StageResult& v) { return std::tie(v.name, v.time_s, v.length); }
inline auto fields(Path& v) {
  return std::tie(v.dimension, v.values, v.times, v.velocities, v.accelerations);
}
inline auto fields(Trace::Layer& v) { return std::tie(v.name, v.shape, v.numbers, v.ends); }
inline auto fields(Trace::Moment& v) { return std::tie(v.travelled, v.pose, v.scan, v.plan); }
inline auto fields(Trace& v) { return std::tie(v.layers, v.moments); }
inline auto fields(Result& v) {
  return std::tie(v.status, v.message, v.planner, v.joints, v.path, v.length, v.cost, v.time_s,
                  v.setup_s, v.stats, v.stages);
}

/// Walks a value once, for both directions, so that the two cannot disagree.
class Transfer {
 public:
  Transfer() = default;
  explicit Transfer(std::string_view bytes) : reading_(true), unread_(bytes) {}

  template <class Value>
  void operator()(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      raw(&value, sizeof value);
    } else if constexpr (requires { value.resize(0); }) {
      value.resize(count(value.size()));
      for (auto& item : value) (*this)(item);
    } else if constexpr (requires { typename Value::mapped_type; }) {
      std::vector<std::pair<typename Value::key_type, typename Value::mapped_type>> entries(
          value.begin(), value.end());
      (*this)(entries);
      if (reading_) value = {entries.begin(), entries.end()};
    } else if constexpr (requires { value.second; }) {
      (*this)(value.first);
      (*this)(value.second);
    } else if constexpr (std::is_same_v<Value, std::shared_ptr<const MoveItRequest>>) {
      if (count(value ? 1 : 0) == 0) return;
      MoveItRequest request = value ? *value : MoveItRequest{};
      (*this)(request);
      value = std::make_shared<MoveItRequest>(std::move(request));
    } else if constexpr (std::is_same_v<Value, Endpoint>) {
      const std::size_t index = count(value.index());
      if (reading_ && index == 1) value.template emplace<1>();
      if (reading_ && index == 2) value.template emplace<2>();
      std::visit(*this, value);
    } else {
      std::apply([&](auto&... field) { ((*this)(field), ...); }, fields(value));
    }
  }

  std::string written;

 private:
  void raw(void* place, std::size_t size) {
    if (!reading_) {
      written.append(static_cast<const char*>(place), size);
      return;
    }
    if (size > unread_.size()) throw std::runtime_error("a worker's message is cut short");
    std::memcpy(place, unread_.data(), size);
    unread_.remove_prefix(size);
  }
  std::size_t count(std::size_t own) {
    raw(&own, sizeof own);
    return own;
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
