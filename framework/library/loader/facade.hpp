// An object that stands in front of a plugin's instance.
#pragma once

#include <cstring>
#include <utility>
#include <vector>
#include <vernier/setup.hpp>

namespace vernier::host {

/// Offers some interfaces itself, and every other one as the instance behind it does.
class Facade {
 public:
  explicit Facade(Object behind) : behind_(behind.raw()) {}
  Facade(const Facade&) = delete;
  Facade& operator=(const Facade&) = delete;

  /// The implementation must outlive the facade's users.
  template <class Interface>
  void offer(const Interface& implementation) {
    own_.emplace_back(detail::Bridge<Interface>::id, detail::lend(implementation));
  }

  /// Offers an interface as another object does, or not at all if that object lacks it.
  void pass_on(Object other, const char* id) {
    own_.emplace_back(id, other.raw().find(other.raw().self, id));
  }

  Object object() { return Object({this, find}); }

 private:
  static vernier_interface find(void* self, const char* id) noexcept {
    const auto& facade = *static_cast<const Facade*>(self);
    for (const auto& [own_id, interface] : facade.own_) {
      if (std::strcmp(id, own_id) == 0) return interface;
    }
    const vernier_object& behind = facade.behind_;
    return behind.find != nullptr ? behind.find(behind.self, id) : vernier_interface{};
  }

  vernier_object behind_;
  std::vector<std::pair<const char*, vernier_interface>> own_;
};

}  // namespace vernier::host
