// This header turns C++ interfaces into C tables and back. Nothing in `detail` is public.
#pragma once

#include <vernier/abi/plugin.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <new>
#include <string>
#include <type_traits>
#include <vernier/context.hpp>

namespace vernier {

/// Specialise InterfaceTraits to define an interface of your own, as interface.hpp shows.
template <class Interface>
struct InterfaceTraits;

}  // namespace vernier

namespace vernier::detail {

/// Each of the SDK's interfaces specialises Bridge with its `id`, the plugin `kind` that it
/// implies, a `table` that calls a C++ implementation, and a `Proxy` that implements it by calling
/// a table. `Lazy` keeps the specialisations templates, so that a file compiles only those that it
/// uses.
template <class Interface, class Lazy = void>
struct Bridge : InterfaceTraits<Interface> {};

template <class Interface>
vernier_interface lend(const Interface& implementation) {
  return {const_cast<Interface*>(&implementation), &Bridge<Interface>::table};
}

template <class Interface>
std::shared_ptr<Interface> borrow(vernier_interface raw) {
  if (raw.table == nullptr) return nullptr;
  return std::make_shared<typename Bridge<Interface>::Proxy>(raw);
}

template <class Type>
Type& as(void* self) {
  return *static_cast<Type*>(self);
}

template <class Table>
class Remote {
 public:
  explicit Remote(vernier_interface raw)
      : self_(raw.self), table_(static_cast<const Table*>(raw.table)) {}

 protected:
  void* self_;
  const Table* table_;
};

/// Runs a body that returns a status or nothing, and stops any exception at the boundary.
template <class Body>
vernier_status guarded(const vernier_context* context, Body body) noexcept {
  try {
    if constexpr (std::is_void_v<decltype(body())>) {
      body();
      return VERNIER_OK;
    } else {
      return body();
    }
  } catch (const Error& error) {
    if (*error.what() != '\0') context->explain(context->self, error.what());
    return static_cast<vernier_status>(error.status());
  } catch (const std::bad_alloc&) {
    context->explain(context->self, "out of memory");
  } catch (const std::exception& error) {
    context->explain(context->self, error.what());
  } catch (...) {
    context->explain(context->self, "threw something that is not a std::exception");
  }
  return VERNIER_PLUGIN_ERROR;
}

inline void raise(vernier_status status) {
  if (status == VERNIER_OK) return;
  const bool known = status > VERNIER_OK && status <= VERNIER_BAD_INPUT;
  if (!known) throw Error(Status::plugin_error, "returned the status " + std::to_string(status));
  throw Error(static_cast<Status>(status), "");
}

/// Returns true for VERNIER_OK and false for VERNIER_NO_PATH. Throws Error for any other status.
inline bool found(vernier_status status) {
  if (status == VERNIER_NO_PATH) return false;
  raise(status);
  return true;
}

/// A search that comes back empty after its time ran out has not shown that there is no path.
inline vernier_status not_found(const vernier_context* context) {
  const vernier_status reason = context->stop_reason(context->self);
  return reason == VERNIER_OK ? vernier_status{VERNIER_NO_PATH} : reason;
}

/// Fills as much of a caller's struct as its size allows.
template <class Struct>
void fill_sized(Struct* out, Struct value) {
  value.size = std::min<std::uint32_t>(out->size, sizeof(Struct));
  std::memcpy(out, &value, value.size);
}

inline vernier_text_sink text_sink(std::string& text) {
  return {&text, [](void* self, const char* bytes, std::size_t length) noexcept {
            as<std::string>(self).assign(bytes, length);
          }};
}

}  // namespace vernier::detail
