// With this header you can define an interface of your own, which one plugin offers and another
// asks for. examples/own_interface is a complete example.
//
// An interface is an abstract class, with a specialisation of InterfaceTraits that carries its
// calls across the C boundary:
//
//   template <>
//   struct vernier::InterfaceTraits<Mine> {
//     static constexpr const char* id = "acme.mine/1";   // a new revision for any other contract
//     static constexpr MineTable table{...};             // C functions that call a Mine at `self`
//     struct Proxy : Mine, ProxyBase<MineTable> {...};   // a Mine that calls `table_` with `self_`
//   };
//
// A plugin offers it by deriving from it, and declaring `using OwnInterfaces =
// InterfaceList<Mine>`. Another plugin finds it in the usual way: `setup.map().find<Mine>()`.
#pragma once

#include <vernier/detail/bridge.hpp>

namespace vernier {

template <class... Interface>
struct InterfaceList {};

/// A proxy's constructor takes a vernier_interface, which ProxyBase keeps as `self_` and `table_`.
template <class Table>
using ProxyBase = detail::Remote<Table>;

/// Runs `body`, and turns an exception into a status and a message. Use it in a table's functions.
template <class Body>
vernier_status to_status(const vernier_context* context, Body body) noexcept {
  return detail::guarded(context, body);
}

/// Throws an Error unless the status is VERNIER_OK. Use it in a proxy's functions.
inline void throw_if_failed(vernier_status status) { detail::raise(status); }

}  // namespace vernier
