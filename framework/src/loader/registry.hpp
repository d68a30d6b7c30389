// Finds plugins, opening as few libraries as it can.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>
#include <vernier/host/pipeline.hpp>

#include "config/parameters.hpp"
#include "loader/library.hpp"

namespace vernier::host {

/// Looks in the config's `plugin_path`, then VERNIER_PLUGIN_PATH, then beside this library. Each
/// entry is a folder or one library. A broken library is reported once and skipped.
class Registry {
 public:
  Registry(std::vector<std::string> plugin_path, Log log);

  /// Every plugin that is not hidden by an earlier one of the same kind and name.
  Plugins all();
  /// Null when there is none.
  std::shared_ptr<const Plugin> find(const std::string& kind, const std::string& name);

  /// Finds the plugin that a setting names, as text or by the `plugin` key of a table, and checks
  /// the table against it. `standard` is the plugin for a table that names none; a map's follows
  /// from its file. Throws InputError.
  std::shared_ptr<Checked> choose(const Setting& slot, const std::string& kind,
                                  const std::string& standard = "");

 private:
  const Plugins& open(const std::string& file);
  /// The first plugin that suits. Shipped libraries with the `likely` names are opened first.
  template <class Suits>
  std::shared_ptr<const Plugin> search(const std::vector<std::string>& likely, Suits suits);
  std::shared_ptr<const Plugin> named(const Setting& name, const std::string& kind);
  std::shared_ptr<const Plugin> reader_of(const Setting& file);

  std::vector<std::string> user_libraries_;
  std::string shipped_folder_;
  std::map<std::string, Plugins> opened_;
  Log log_;
  int depth_ = 0;
};

}  // namespace vernier::host
