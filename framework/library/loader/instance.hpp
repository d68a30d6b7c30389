// A plugin made from a checked choice, with the plugins in its slots.
#pragma once

#include <memory>
#include <vector>
#include <vernier/setup.hpp>

#include "config/parameters.hpp"
#include "loader/call_context.hpp"
#include "loader/file_services.hpp"
#include "loader/goals_in_turn.hpp"
#include "loader/library.hpp"

namespace vernier::host {

class Registry;

/// What a new instance may use. All of it must outlive the instance.
struct Dependencies {
  const FileServices* files = nullptr;
  Object map{};
  Object robot{};
  Object checker{};
  /// Null where a path costs its length.
  const PathCosts* costs = nullptr;
  /// A world finds its motions here, and a refusal finds plugins that would fit. It may be null.
  Registry* registry = nullptr;
};

/// Unlike Object::find, it copies nothing across the boundary.
bool offers(Object object, const char* interface_id);
/// Whether a plugin, with all those in its slots, stays right when a 3-D scene changes.
bool follows_scene(const CheckedValue& choice);

class Instance {
 public:
  /// Throws Error with the whole message.
  Instance(const CheckedValue& choice, const Dependencies& dependencies, CallContext& call);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance();

  const Plugin& plugin() const { return *plugin_; }
  const std::string& title() const { return title_; }
  Object object() const { return Object(raw_); }
  bool has_inner_planners() const { return !inner_planners_.empty(); }

  /// An interface that the plugin's kind must offer.
  template <class Interface>
  std::shared_ptr<Interface> require() const {
    if (auto found = object().find<Interface>()) return found;
    throw Error(Status::plugin_error, title_ + " does not offer " + detail::Bridge<Interface>::id);
  }
  /// A planner's own way of planning to several goals, or else one that gives it them in turn.
  std::shared_ptr<GoalSetPlanner> goal_set_planner(const Dependencies& dependencies) const;

 private:
  class InnerPlanner;
  struct Construction;

  vernier_object create_child(const CheckedValue& slot, const Construction& construction);

  std::shared_ptr<const Plugin> plugin_;
  std::string title_;
  std::vector<std::unique_ptr<Instance>> children_;
  std::vector<std::unique_ptr<InnerPlanner>> inner_planners_;
  vernier_object raw_{};
  // A copy, because at exit the library's statics may be gone before a host held in a static is.
  void (*destroy_)(void*);
};

}  // namespace vernier::host
