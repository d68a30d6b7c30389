// What a Python plugin is given of the host. Python may keep any of it for ever, so each part
// either owns what it shows, or is good only during a call and says so afterwards.
#pragma once

#include <vernier/setup.hpp>

#include "checks.hpp"

namespace vernier::python {

/// One call from the host into a plugin: vernier.Context.
class PluginCall {
 public:
  explicit PluginCall(Context context) : context_(context) {}

  /// Needs the GIL. Throws RuntimeError once the call has ended.
  Context context() const;
  /// Needs the GIL, and asks without. The call does not end meanwhile, whatever thread this is.
  Checks::Verdicts ask(const Checker& checker, const Checks::Question& question);
  /// Needs the GIL.
  void end();

 private:
  /// Guarded by the GIL.
  std::optional<Context> context_;
  int questions_ = 0;
};

/// Every member needs the GIL.
class PluginHost : public std::enable_shared_from_this<PluginHost> {
 public:
  explicit PluginHost(const Setup& setup);

  /// In place of the one from the setup.
  void use_grid(std::shared_ptr<const Grid> grid);
  std::shared_ptr<PluginCall> begin_call(Context context);

  py::object space() const { return space_ ? to_object(*space_) : py::none(); }
  Checks checker();
  /// A vernier.Grid. Its array is a copy that Python owns, and is brought up to date before each
  /// call.
  py::object grid();

 private:
  void copy_changes();

  std::optional<Space> space_;
  std::shared_ptr<const Checker> checker_;
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<PluginCall> call_;
  /// Made when the plugin first asks.
  py::object shown_grid_;
  std::shared_ptr<std::vector<float>> costs_;
  std::uint64_t revision_ = 0;
};

}  // namespace vernier::python
