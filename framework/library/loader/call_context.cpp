#include "loader/call_context.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/output_file.hpp"

namespace vernier::host {

namespace {

constexpr const char* call_context_id = "vernier.host.call_context";

constexpr vernier_reports reports_table{
    sizeof(vernier_reports), [](void* self, vernier_states path) noexcept {
      const auto& take = detail::as<CallContext>(self).on_report;
      if (take) take({path.values, path.count, path.dimension});
    }};

}  // namespace

void Hooks::warn(const std::string& message) const { host::warn(log, message); }

CallContext::CallContext(const Hooks& hooks, std::uint64_t seed, const std::atomic<bool>* cancelled,
                         Trace* trace)
    : hooks_(hooks), cancelled_(cancelled), trace_(trace) {
  using detail::as;
  forget_stops();
  raw_.size = sizeof raw_;
  raw_.tracing = trace != nullptr ? 1 : 0;
  raw_.seed = seed;
  raw_.self = this;
  raw_.stop_reason = [](void* self) noexcept -> vernier_status {
    const auto& call = as<CallContext>(self);
    for (const std::atomic<bool>* flag : {call.cancelled_, call.hooks_.interrupt}) {
      if (flag != nullptr && *flag) return VERNIER_CANCELLED;
    }
    return call.time_left() > 0 ? VERNIER_OK : VERNIER_TIMEOUT;
  };
  raw_.time_left = [](void* self) noexcept { return as<CallContext>(self).time_left(); };
  raw_.explain = [](void* self, const char* message) noexcept {
    const std::scoped_lock lock(as<CallContext>(self).mutex_);
    as<CallContext>(self).message_ = message != nullptr ? message : "";
  };
  raw_.warn = [](void* self, const char* message) noexcept {
    const std::scoped_lock lock(as<CallContext>(self).mutex_);
    as<CallContext>(self).hooks_.warn(message);
  };
  raw_.progress = [](void* self, double fraction) noexcept {
    auto& call = as<CallContext>(self);
    const std::scoped_lock lock(call.mutex_);
    if (call.hooks_.progress) call.hooks_.progress(fraction);
  };
  raw_.count = [](void* self, const char* name, double amount) noexcept {
    const std::scoped_lock lock(as<CallContext>(self).mutex_);
    as<CallContext>(self).stats_[name] += amount;
  };
  raw_.trace = [](void* self, const char* layer, std::int32_t shape, const double* numbers,
                  std::size_t count) noexcept {
    as<CallContext>(self).draw(layer, static_cast<TraceShape>(shape), {numbers, count});
  };
  raw_.find = [](void* self, const char* id) noexcept -> vernier_interface {
    if (id == std::string_view(VERNIER_REPORTS_ID)) return {self, &reports_table};
    if (id == std::string_view(VERNIER_ROLLING_START_ID))
      return {self, as<CallContext>(self).rolling_start};
    return id == std::string_view(call_context_id) ? vernier_interface{self, self}
                                                   : vernier_interface{};
  };
}

CallContext* CallContext::behind(Context context) {
  return static_cast<CallContext*>(context.find(call_context_id).self);
}

double CallContext::time_left() const {
  if (std::isinf(deadline_)) return deadline_;
  const bool is_stopped = hooks_.stops != nullptr && *hooks_.stops > stops_seen_;
  return is_stopped ? 0 : std::max(0.0, deadline_ - elapsed());
}

void CallContext::draw(const char* layer, TraceShape shape, std::span<const double> numbers) {
  // More than any picture can show.
  constexpr std::size_t most_numbers = 1 << 24;
  if (trace_ == nullptr || numbers.empty()) return;
  const std::scoped_lock lock(mutex_);
  auto& layers = trace_->layers;
  auto found = std::find_if(layers.begin(), layers.end(), [&](const Trace::Layer& each) {
    return each.name == layer && each.shape == shape;
  });
  if (found == layers.end()) found = layers.insert(found, {layer, shape});
  if (found->numbers.size() > most_numbers) return;
  found->numbers.insert(found->numbers.end(), numbers.begin(), numbers.end());
  if (shape == TraceShape::polygon) found->ends.push_back(found->numbers.size());
}

std::string CallContext::take_message() { return std::exchange(message_, {}); }

std::string CallContext::cause(const Error& error) {
  std::string explained = take_message();
  return *error.what() != '\0' ? error.what() : explained;
}

Error CallContext::attribute(const Error& error, const std::string& title) {
  std::string message = cause(error);
  if (error.status() == Status::plugin_error ||
      (error.status() == Status::bad_input && message.empty())) {
    message = title + " failed: " + (message.empty() ? "it gave no cause" : message);
  }
  return {error.status(), std::move(message)};
}

Error failure_of(const std::string& title, const Error& error, const Subcontext& inner) {
  const std::string cause = *error.what() != '\0' ? error.what() : inner.message();
  const bool failed = error.status() == Status::plugin_error;
  return {error.status(), failed ? title + " failed: " + cause : cause};
}

}  // namespace vernier::host
