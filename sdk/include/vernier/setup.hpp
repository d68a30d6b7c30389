// What a plugin's constructor is given.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vernier/checker.hpp>
#include <vernier/files.hpp>
#include <vernier/geometry.hpp>
#include <vernier/grid_graph.hpp>
#include <vernier/path_constraint.hpp>
#include <vernier/robot.hpp>
#include <vernier/screen.hpp>
#include <vernier/tube_checker.hpp>
#include <vernier/value.hpp>

namespace vernier {

/// Another plugin's instance.
class Object {
 public:
  explicit Object(vernier_object raw = {}) : raw_(raw) {}

  vernier_object raw() const { return raw_; }

  /// Null when it does not offer the interface. Every graph searcher is a GridSearcher too.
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

/// Valid during construction. What it hands out lasts as long as the plugin instance, except the
/// context and the parameters' values. Asking for something that is not there throws InputError.
class Setup {
 public:
  explicit Setup(const vernier_setup* raw) : raw_(raw) {}

  Context context() const { return Context(raw_->context); }
  Files files() const { return Files(raw_->files); }

  Value parameters() const { return Value(raw_->parameters); }
  Value operator[](std::string_view name) const { return parameters()[name]; }
  bool has(std::string_view name) const { return parameters().has(name); }

  /// For interfaces that a plugin can do without: `setup.map().find<Grid>()`.
  Object map() const { return Object(raw_->map); }
  Object robot() const { return Object(raw_->robot); }

  Space space() const { return need(robot().find<Robot>(), "a robot")->space(); }
  std::shared_ptr<const Checker> checker() const {
    return need(Object(raw_->checker).find<Checker>(), "a checker");
  }
  /// Null if the checker has none.
  std::shared_ptr<const Screen> screen() const { return Object(raw_->checker).find<Screen>(); }
  /// Null if the checker cannot prove tubes. `check_curve` in trajectory.hpp takes it.
  std::shared_ptr<const TubeChecker> tube_checker() const {
    return Object(raw_->checker).find<TubeChecker>();
  }
  /// Null unless this plugin is being made for a query with `keep` or a linear motion.
  std::shared_ptr<const PathConstraint> constraint() const {
    return Object(raw_->checker).find<PathConstraint>();
  }

  /// The grid to plan on: the checker's, which is inflated by the robot, or else the map's.
  std::shared_ptr<const Grid> grid() const { return need(find_grid(), "a map of cells"); }
  /// The same, but null in a 3-D scene.
  std::shared_ptr<const Grid> find_grid() const {
    const auto inflated = Object(raw_->checker).find<Grid>();
    return inflated ? inflated : map().find<Grid>();
  }

  /// Makes the plugin that a slot names.
  Object create(Value slot) const {
    vernier_object child{};
    detail::raise(raw_->create(raw_->self, slot.raw(), &child));
    return Object(child);
  }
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
