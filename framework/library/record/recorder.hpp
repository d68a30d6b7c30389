// A Recorder copies what a run reads, at the moment when it is read.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "config/checked_config.hpp"
#include "io/scratch_folder.hpp"

namespace vernier::host {

/// A FileCopy says what a path held at one time.
struct FileCopy {
  std::string path;
  /// This is the path of the copy, which is deleted with its last FileCopy. It is null if there was
  /// no such file.
  std::shared_ptr<const std::string> copy;
};
using FileCopies = std::vector<FileCopy>;

/// The copies and the notes about them go to a temporary folder. So a worker process can make them,
/// and they survive its crash.
class Recorder final : public Inputs {
 public:
  explicit Recorder(const CheckedConfig& config);

  std::string resolve(const std::string& written, const std::string& directory) override;
  void note_path(const std::string& path) override;
  void note_key(const std::string& key, const std::string& path) override;
  void note_plugin(const PluginVersion& plugin) override;
  std::string recall(const std::string& file, const std::string& question,
                     const std::function<std::string()>& find_out) override;

  /// Copies the files that a query names, and gives the query their names in a record. A plugin may
  /// remember a file from an earlier query, and so not read it again.
  void note_files_of(Query& query);
  /// Returns what has been read since the last call. Only the recorder's owner may call it, and not
  /// during a query.
  FileCopies take_copies();

  /// These describe all that was read before the last call of `take_copies`.
  const std::set<PluginVersion>& plugins() const { return plugins_; }
  const std::map<std::string, std::string>& answers() const { return answers_; }
  /// If some file could not be copied, this says why. It is empty otherwise.
  const std::string& fault() const { return fault_; }
  /// Returns the config without its `plugin_path`, and with its paths relative to `config_folder`.
  ConfigNode portable_config() const;
  bool is_named_by_config(const std::string& path) const { return config_paths_.contains(path); }

  std::string config_folder() const {
    return config_.directories.empty() ? plain_path(".") : config_.directories.front();
  }
  const std::string& folder() const { return folder_.path(); }

 private:
  void add_note(const std::string& kind, const std::string& first, const std::string& second,
                const std::string& third = "");
  std::string from_config_folder(const std::string& path) const {
    return std::filesystem::path(plain_path(path)).lexically_relative(config_folder());
  }
  std::shared_ptr<const std::string> share(const std::string& copy);

  ScratchFolder folder_;
  /// Its directories are absolute, since the working directory may change.
  ConfigNode config_;
  /// These are the paths that the config's texts would be, if they were paths.
  std::set<std::string> config_paths_;
  Limits limits_;
  std::mutex mutex_;
  std::map<std::string, std::weak_ptr<const std::string>> copies_;
  /// These are the keys that have given a plugin a path, each with that path.
  std::set<std::pair<std::string, std::string>> path_keys_;
  std::set<PluginVersion> plugins_;
  std::map<std::string, std::string> answers_;
  std::string fault_;
};

}  // namespace vernier::host
