// A Python plugin reaches the host through these classes. Python may keep them for ever, so each
// either owns what it shows, or works only during a call and raises an error afterwards.
#pragma once

#include <vernier/goal_set.hpp>
#include <vernier/setup.hpp>
#include <vernier/steering.hpp>

#include "arm.hpp"
#include "checks.hpp"

namespace vernier::python {

/// A PluginCall is one call from the host into a plugin. Python knows it as vernier.Context.
class PluginCall {
 public:
  PluginCall(Context context, std::size_t dimension) : context_(context), dimension_(dimension) {}

  /// Needs the GIL. Throws RuntimeError once the call has ended.
  Context context() const;
  /// Needs the GIL, and asks without. The call does not end meanwhile, whatever thread this is.
  void ask(const std::function<void(Context)>& question);
  /// Needs the GIL.
  void end();

  /// These need the GIL too.
  void report(py::handle path);
  void trace(const std::string& layer, const std::string& shape, py::handle numbers) const;

 private:
  /// The GIL guards these two.
  std::optional<Context> context_;
  int questions_ = 0;
  std::size_t dimension_;
};

/// Python knows this as vernier.GoalSet. Every member needs the GIL.
struct CallGoals {
  py::object draw(std::size_t first) const;
  bool ends_at(std::size_t count) const;

  std::shared_ptr<PluginCall> call;
  /// The goals last as long as the call.
  GoalSet* goals = nullptr;
  std::size_t dimension = 0;
};

/// Every member needs the GIL.
class PluginHost : public std::enable_shared_from_this<PluginHost> {
 public:
  explicit PluginHost(const Setup& setup);

  /// Replaces the grid that the setup gave.
  void use_grid(std::shared_ptr<const Grid> grid);
  std::shared_ptr<PluginCall> begin_call(Context context);

  py::object space() const { return space_ ? to_object(*space_) : py::none(); }
  Checks checker();
  /// Returns null for a robot without links.
  std::shared_ptr<OwnedArm> arm() const { return arm_; }
  /// Returns a vernier.Grid. Its array is a copy, which is brought up to date before each call.
  py::object grid();

  /// These serve vernier.Steering. `ends` holds two states, or two for each distance.
  bool has_steering() const { return steering_ != nullptr; }
  py::object connect(py::handle ends) const;
  py::object distances(py::handle ends) const;
  py::object violation(py::handle ends) const;

 private:
  Path ends_to_steer(py::handle ends) const;
  void copy_changes();

  std::optional<Space> space_;
  std::shared_ptr<const Checker> checker_;
  std::shared_ptr<const Screen> screen_;
  std::shared_ptr<const Distances> distances_;
  std::shared_ptr<OwnedArm> arm_;
  std::shared_ptr<const Steering> steering_;
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<PluginCall> call_;
  /// The copy is made when the plugin first asks for the grid.
  py::object shown_grid_;
  py::buffer_info costs_;
  std::uint64_t revision_ = 0;
};

}  // namespace vernier::python
