// A TOML config. Its keys are checked when a pipeline is made from it.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace vernier::host {

struct Setting;

/// Cheap to copy, and safe to share between threads. Faults throw InputError.
class Config {
 public:
  /// Reads a file and all that it includes.
  static Config load(const std::string& path);
  /// Reads text, as if from a file in `directory`.
  static Config parse(std::string_view toml, const std::string& directory = ".");

  /// A copy with one key changed, as by `--set`: "planner.block_size=8".
  Config with(std::string_view assignment) const;

 private:
  friend class Settings;
  explicit Config(std::shared_ptr<const Setting> root) : root_(std::move(root)) {}

  std::shared_ptr<const Setting> root_;
};

}  // namespace vernier::host
