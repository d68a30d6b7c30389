// The file services that plugins are lent.
#pragma once

#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vernier/value.hpp>

#include "io/inputs.hpp"
#include "io/limits.hpp"
#include "loader/library.hpp"

namespace vernier::host {

/// It also keeps a list of the files and the plugins that a run has used.
class FileServices {
 public:
  FileServices(const Limits& limits, std::shared_ptr<Inputs> inputs);
  FileServices(const FileServices&) = delete;
  FileServices& operator=(const FileServices&) = delete;

  const vernier_files* raw() const { return &raw_; }
  const Limits& limits() const { return limits_; }

  /// Returns every path that a plugin was given or has resolved.
  std::set<std::string> paths() const;
  void note_path(const std::string& path) const;
  /// Notes each path among some checked parameters. Throws InputError for one that is not allowed.
  void note_paths(Value parameters, std::string_view list_key = "") const;
  std::set<PluginVersion> plugins() const;
  void note_plugin(const Plugin& plugin) const;

 private:
  Limits limits_;
  std::shared_ptr<Inputs> inputs_;
  mutable std::mutex mutex_;
  mutable std::set<std::string> paths_;
  mutable std::set<PluginVersion> plugins_;
  vernier_files raw_{};
};

}  // namespace vernier::host
