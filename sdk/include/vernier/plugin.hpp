// VERNIER_PLUGIN exports C++ classes as plugins.
//
// A plugin class derives from the interfaces that it offers, and has
//   static void describe(vernier::Description&);
//   explicit Class(const vernier::Setup&);
// A map may add `static bool reads(std::string_view extension, std::string_view content)`, so that
// a config need not name it. A query reader must have it.
#pragma once

#include <array>
#include <cstring>
#include <string_view>
#include <vector>
#include <vernier/block_causes.hpp>
#include <vernier/changing_scene.hpp>
#include <vernier/description.hpp>
#include <vernier/geography.hpp>
#include <vernier/goal_set.hpp>
#include <vernier/ik.hpp>
#include <vernier/interface.hpp>
#include <vernier/limiter.hpp>
#include <vernier/planner.hpp>
#include <vernier/planning_scene.hpp>
#include <vernier/query_reader.hpp>
#include <vernier/rate_limits.hpp>
#include <vernier/resting_contacts.hpp>
#include <vernier/scene_editor.hpp>
#include <vernier/screen.hpp>
#include <vernier/sensor.hpp>
#include <vernier/setup.hpp>
#include <vernier/vehicle.hpp>

namespace vernier {

// Few plugins offer these, so those that do include the headers themselves.
class Steering;
class MotionGenerator;
class GoalSampler;
class Blender;
class JobPlanner;
class Guard;
class DirectedCosts;
class Elevation;

}  // namespace vernier

namespace vernier::detail {

/// The first interface in this list that a class derives from decides the plugin's first kind.
using Interfaces =
    InterfaceList<Planner, Navigator, Stage, Sensor, GraphSearcher, GridSearcher, RealtimeSearcher,
                  Checker, Robot, Grid, GridEditor, Geometry, Articulated, PlanningScene, Limiter,
                  GoalSetPlanner, IkSolver, SceneEditor, RestingContacts, BlockCauses, Geography,
                  Screen, Vehicle, TubeChecker, RateLimits, Steering, MotionGenerator, GoalSampler,
                  QueryReader, Blender, JobPlanner, Distances, Guard, DirectedCosts, Elevation>;

template <class Class, class Visit, class... Interface>
void for_each_base(InterfaceList<Interface...> /*among*/, Visit visit) {
  [[maybe_unused]] const auto visit_if_base = [&]<class One> {
    if constexpr (std::is_base_of_v<One, Class>) visit.template operator()<One>();
  };
  (visit_if_base.template operator()<Interface>(), ...);
}

/// Visits the SDK's interfaces that a class offers, and then its own.
template <class Class, class Visit>
void for_each_interface(Visit visit) {
  for_each_base<Class>(Interfaces{}, visit);
  if constexpr (requires { typename Class::OwnInterfaces; })
    for_each_base<Class>(typename Class::OwnInterfaces{}, visit);
}

template <class Class>
vernier_object lend_object(Class& instance) {
  return {&instance, [](void* self, const char* id) noexcept {
            vernier_interface found{};
            for_each_interface<Class>([&]<class Interface> {
              if (std::strcmp(id, Bridge<Interface>::id) == 0) {
                found = lend<Interface>(as<Class>(self));
              }
            });
            return found;
          }};
}

template <class Class>
class Descriptor {
 public:
  Descriptor() {
    Class::describe(about_);
    for_each_base<Class>(Interfaces{}, [&]<class Interface> {
      if (raw_.kind == nullptr) raw_.kind = Bridge<Interface>::kind;
    });
    for_each_interface<Class>([&]<class Interface> { ids_.push_back(Bridge<Interface>::id); });
    ids_.push_back(nullptr);
    raw_.size = sizeof raw_;
    raw_.flags = (about_.needs_grid ? VERNIER_NEEDS_GRID : 0) |
                 (about_.needs_scene ? VERNIER_NEEDS_SCENE : 0) |
                 (about_.optimal ? VERNIER_CLAIMS_OPTIMAL : 0) |
                 (about_.incremental ? VERNIER_CLAIMS_INCREMENTAL : 0) |
                 (about_.repeatable ? 0 : VERNIER_CLAIMS_UNREPEATABLE) |
                 (about_.pads_links ? VERNIER_CLAIMS_LINK_PADDING : 0) |
                 (about_.follows_scene ? VERNIER_CLAIMS_FOLLOWS_SCENE : 0) |
                 (about_.takes_vehicles ? VERNIER_CLAIMS_VEHICLES : 0) |
                 (about_.steers ? VERNIER_CLAIMS_STEERING : 0) |
                 (about_.directed ? VERNIER_CLAIMS_DIRECTED : 0);
    raw_.name = about_.name.c_str();
    raw_.version = about_.version.c_str();
    raw_.summary = about_.summary.c_str();
    raw_.interfaces = ids_.data();
    raw_.parameters = about_.raw();
    raw_.create = [](const vernier_setup* setup, vernier_object* instance) noexcept {
      return guarded(setup->context, [&] {
        *instance = lend_object(*std::make_unique<Class>(Setup(setup)).release());
      });
    };
    raw_.destroy = [](void* self) noexcept { delete static_cast<Class*>(self); };
    if constexpr (requires { Class::reads(std::string_view(), std::string_view()); }) {
      raw_.reads = [](const char* extension, const char* content) noexcept {
        return Class::reads(extension, content) ? 1 : 0;
      };
    }
  }

  const vernier_plugin* raw() const { return &raw_; }

 private:
  Description about_;
  std::vector<const char*> ids_;
  vernier_plugin raw_{};
};

template <class... Class>
struct Library : Descriptor<Class>... {
  std::array<const vernier_plugin*, sizeof...(Class) + 1> plugins{Descriptor<Class>::raw()...};
  vernier_library library{sizeof library, VERNIER_ABI_MAJOR, VERNIER_ABI_MINOR, plugins.data()};
};

}  // namespace vernier::detail

namespace vernier {

/// Wraps a program's own classes for `host::Config::with_plugins`. The result lasts until exit.
template <class... Class>
const vernier_library& library_of() {
  static const detail::Library<Class...> instance;
  return instance.library;
}

namespace detail {

template <class... Class>
const vernier_library* entry() noexcept {
  try {
    return &library_of<Class...>();
  } catch (...) {
    return nullptr;
  }
}

}  // namespace detail
}  // namespace vernier

/// Use this macro once in a library, at file scope, with one class or several.
#define VERNIER_PLUGIN(...)                                   \
  VERNIER_EXPORT const vernier_library* vernier_entry(void) { \
    return ::vernier::detail::entry<__VA_ARGS__>();           \
  }
