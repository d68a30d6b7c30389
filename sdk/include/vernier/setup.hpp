// A plugin's constructor gets its parameters, the map, the robot and the checker from a Setup.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vernier/checker.hpp>
#include <vernier/distances.hpp>
#include <vernier/files.hpp>
#include <vernier/geometry.hpp>
#include <vernier/grid_graph.hpp>
#include <vernier/path_constraint.hpp>
#include <vernier/robot.hpp>
#include <vernier/screen.hpp>
#include <vernier/tube_checker.hpp>
#include <vernier/value.hpp>

namespace vernier {

/// An Object is a handle to another plugin's instance.
class Object {
 public:
  explicit Object(vernier_object raw = {}) : raw_(raw) {}

  vernier_object raw() const { return raw_; }

  /// Returns null if the object lacks the interface. Every graph searcher is also a GridSearcher.
  template <class Interface>
  std::shared_ptr<Interface> find() const {
    if (raw_.find == nullptr) return nullptr;
    auto found = detail::borrow<Interface>(raw_.find(raw_.self, detail::Bridge<Interface>::id));
    if constexpr (std::is_same_v<Interface, GridSearcher>) {
      if (found) return found;
      if (auto graph = find<GraphSearcher>()) {
        return std::make_shared<detail::GridSearchOnGraph>(std::move(graph));
      }
    }
    return found;
  }

 private:
  vernier_object raw_;
};

/// A Setup is valid only during construction, and so are its context and its parameters' values.
/// Everything else that it returns lasts as long as the plugin instance.
class Setup {
 public:
  explicit Setup(const vernier_setup* raw) : raw_(raw) {}

  Context context() const { return Context(raw_->context); }
  Files files() const { return Files(raw_->files); }

  Value parameters() const { return Value(raw_->parameters); }
  Value operator[](std::string_view name) const { return parameters()[name]; }
  bool has(std::string_view name) const { return parameters().has(name); }

  /// Use `map` and `robot` to ask for optional interfaces, as in `setup.map().find<Grid>()`.
  Object map() const { return Object(raw_->map); }
  Object robot() const { return Object(raw_->robot); }

  /// `space` and `checker` throw InputError if this plugin is given no robot, or no checker.
  Space space() const { return need(robot().find<Robot>(), "a robot")->space(); }
  std::shared_ptr<const Checker> checker() const {
    return need(Object(raw_->checker).find<Checker>(), "a checker");
  }
  /// Returns any of the checker's interfaces, or null.
  template <class Interface>
  std::shared_ptr<Interface> find_in_checker() const {
    return Object(raw_->checker).find<Interface>();
  }
  /// Returns null if the checker has no Screen.
  std::shared_ptr<const Screen> screen() const { return Object(raw_->checker).find<Screen>(); }
  /// Returns null if the checker cannot prove tubes. Pass the result to `check_curve`.
  std::shared_ptr<const TubeChecker> tube_checker() const {
    return Object(raw_->checker).find<TubeChecker>();
  }
  /// Returns null if the checker offers no distances.
  std::shared_ptr<const Distances> distances() const {
    return Object(raw_->checker).find<Distances>();
  }
  /// Returns null unless this plugin is being made for a query with `keep` or a linear motion.
  std::shared_ptr<const PathConstraint> constraint() const {
    return Object(raw_->checker).find<PathConstraint>();
  }

  /// Returns the grid to plan on: the checker's, which is inflated by the robot, or else the map's.
  /// Throws InputError if there is no grid.
  std::shared_ptr<const Grid> grid() const { return need(find_grid(), "a map of cells"); }
  /// Works like `grid`, but returns null if there is no grid, as in a 3-D scene.
  std::shared_ptr<const Grid> find_grid() const {
    const auto inflated = Object(raw_->checker).find<Grid>();
    return inflated ? inflated : map().find<Grid>();
  }

  /// Makes the plugin that a slot names. Throws Error if the plugin cannot be made.
  Object create(Value slot) const {
    vernier_object child{};
    detail::raise(raw_->create(raw_->self, slot.raw(), &child));
    return Object(child);
  }
  /// Also throws InputError if the plugin does not offer the interface.
  template <class Interface>
  std::shared_ptr<Interface> create(Value slot) const {
    if (auto found = create(slot).find<Interface>()) return found;
    slot.refuse("'" + slot.text() + "' does not fit here: it does not offer " +
                detail::Bridge<Interface>::id);
  }

 private:
  template <class Interface>
  std::shared_ptr<Interface> need(std::shared_ptr<Interface> found, const char* what) const {
    if (!found) throw InputError(parameters().where() + ": this plugin needs " + what);
    return found;
  }

  const vernier_setup* raw_;
};

}  // namespace vernier
