// All that a run takes from its machine passes through its Inputs, so that it can be recorded, and
// replayed on another machine.
#pragma once

#include <functional>
#include <string>

#include "io/input.hpp"
#include "io/output_file.hpp"

namespace vernier::host {

/// A PluginVersion identifies a plugin that a run has made.
struct PluginVersion {
  std::string title;
  std::string version;
  /// A run knows the path of the plugin's library, and a record its checksum.
  std::string file;
  std::string checksum{};

  friend auto operator<=>(const PluginVersion&, const PluginVersion&) = default;
};

/// This class passes everything through. Several threads may call it at once.
class Inputs {
 public:
  virtual ~Inputs() = default;

  /// Returns where a path that is written inside a file leads from that file's folder.
  virtual std::string resolve(const std::string& written, const std::string& directory) {
    return resolve_path(written, directory);
  }
  /// These two tell of a path that a plugin may read, and of a plugin that is being made.
  virtual void note_path(const std::string& /*path*/) {}
  virtual void note_plugin(const PluginVersion& /*plugin*/) {}
  /// Tells that a key of the config, or its default, gives a plugin a path.
  virtual void note_key(const std::string& /*key*/, const std::string& /*path*/) {}
  /// Throws InputError for a path that a config may not give to a plugin.
  virtual void require_allowed(const std::string& /*path*/) const {}
  /// These two serve the functions of the same names in abi/plugin.h.
  virtual std::string recall(const std::string& /*file*/, const std::string& /*question*/,
                             const std::function<std::string()>& find_out) {
    return find_out();
  }
  void write(const std::string& path, std::string_view bytes) const {
    require_allowed(path);
    write_file(path, bytes);
  }
};

}  // namespace vernier::host
