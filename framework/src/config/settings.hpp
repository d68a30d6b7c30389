// The keys that belong to the host rather than to a plugin.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>
#include <vernier/description.hpp>
#include <vernier/host/config.hpp>
#include <vernier/host/query.hpp>

#include "config/parameters.hpp"

namespace vernier::host {

inline constexpr double standard_time_limit = 30;

/// Declarations that are never destroyed, so that a host held in a static can use them to its end.
template <class Declare>
const Declarations& declare_once(Declare declare) {
  struct Declared {
    Parameters parameters;
    Declarations list;
  };
  static const Declared* const declared = [&] {
    auto* made = new Declared;
    declare(made->parameters);
    made->list = declarations(made->parameters.raw());
    return made;
  }();
  return declared->list;
}

/// The declarations of the host's own keys.
const Declarations& limit_keys();
const Declarations& drive_keys();
/// What every plugin of a kind takes beside its own parameters.
Declarations host_keys(std::string_view kind);

/// The [limits] of a config.
Limits read_limits(const Setting& root);

/// A query, or the fault that kept one from being read.
struct Task {
  Query query{};
  /// "file:line".
  std::string where{};
  std::string fault{};
  /// The width and height of the map that it was written for, when its file says.
  std::optional<GridPoint> map_size{};
};

/// A config whose top level has been checked.
class Settings {
 public:
  explicit Settings(const Config& config) : Settings(tree(config)) {}
  explicit Settings(Setting root);

  static const Setting& tree(const Config& config) { return *config.root_; }

  const Setting& root() const { return root_; }
  const Limits& limits() const { return limits_; }
  std::uint64_t seed() const { return seed_; }
  const std::vector<std::string>& plugin_path() const { return plugin_path_; }
  /// From [query] or [[query]].
  const std::vector<Task>& tasks() const { return tasks_; }

 private:
  Setting root_;
  Limits limits_;
  std::uint64_t seed_ = 0;
  std::vector<std::string> plugin_path_;
  std::vector<Task> tasks_;
};

/// Reads a table with `start`, `goal` and perhaps `changes`, from a config or a JSON line.
Query read_query(const Setting& table);

/// Refuses any key of a table that is not among `known`.
void require_known_keys(const Setting& table, const std::string& owner,
                        const std::vector<std::string>& known);

}  // namespace vernier::host
