#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <vernier/error.hpp>
#include <vernier/host/config.hpp>

#include "config/checked_config.hpp"
#include "io/input.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

class IncludeReader {
 public:
  ConfigNode load(const std::string& path, const Limits& limits) {
    std::error_code error;
    const std::string identity = std::filesystem::weakly_canonical(path, error);
    if (std::find(open_.begin(), open_.end(), identity) != open_.end()) {
      throw InputError(path + ": it includes itself, directly or through other files");
    }
    open_.push_back(identity);
    files.push_back(path);
    ConfigNode root =
        expand(parse_toml(read_lines(path, limits), path, directory_of(path), limits));
    open_.pop_back();
    return root;
  }

  /// Lays a file's tree over the files that it includes.
  ConfigNode expand(ConfigNode root) {
    // A few files that each include the next many times would otherwise never finish.
    constexpr std::size_t most_files = 1000;
    if (!limits_) limits_ = read_limits(root);
    const ConfigNode* include = root.find("include");
    if (include == nullptr) return root;
    ConfigNode merged{ConfigNode::Type::table, "", root.where, root.directories};
    for (const ConfigNode& file : include->as_list()) {
      if (file.type != ConfigNode::Type::text) {
        file.refuse("include takes a path or a list of paths, not " + file.spelling());
      }
      limits_->check("include_depth", static_cast<double>(open_.size()), file.where);
      if (files.size() > most_files) file.refuse(fmt::format("more than {} includes", most_files));
      if (!path_exists(file.path())) file.refuse("include: there is no file " + file.path());
      overlay(merged, load(file.path(), *limits_));
    }
    root.erase("include");
    overlay(merged, std::move(root));
    return merged;
  }

  std::vector<std::string> files;

 private:
  std::optional<Limits> limits_;
  std::vector<std::string> open_;
};

/// Reads a TOML value, or else bare text, which spares the shell a second pair of quotes.
ConfigNode parse_assigned(std::string_view text, const std::string& where) {
  try {
    ConfigNode value =
        parse_toml(fmt::format("value = {}", text), where, ".", Limits()).items.at(0);
    if (value.is_number()) value.text = text;  // It may yet be meant as a name.
    return value;
  } catch (const InputError&) {
    if (!text.empty() && std::string_view("[{\"'").find(text.front()) != std::string_view::npos) {
      throw InputError(where + ": the value is not valid TOML");
    }
    return {.type = ConfigNode::Type::text, .text = std::string(text)};
  }
}

}  // namespace

Config Config::load(const std::string& path) {
  IncludeReader reader;
  Config config(std::make_shared<ConfigNode>(reader.load(resolve_path(path, "."), Limits())));
  config.files_ = std::move(reader.files);
  return config;
}

Config Config::parse(std::string_view toml, const std::string& directory) {
  return Config(std::make_shared<ConfigNode>(
      IncludeReader().expand(parse_toml(toml, "config", directory, Limits()))));
}

Config Config::with(std::string_view assignment) const {
  const std::string where = fmt::format("--set {}", assignment);
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) {
    throw InputError(where + ": write KEY=VALUE, such as planner.time_limit=5");
  }
  const std::string_view key = assignment.substr(0, equals);
  Limits().check("nesting", static_cast<double>(std::count(key.begin(), key.end(), '.')), where);
  ConfigNode value = parse_assigned(trimmed(assignment.substr(equals + 1)), where);
  value.relocate(where, {".", root_->directories.front()});
  auto root = std::make_shared<ConfigNode>(*root_);
  assign(*root, key, value);
  Config changed = *this;
  changed.root_ = std::move(root);
  return changed;
}

void require_sound(const Frame& frame) {
  const auto is_size = [](double size) { return std::isfinite(size) && size > 0; };
  if (!is_size(frame.step_x) || !is_size(frame.step_y) || !is_size(frame.unit_x) ||
      !is_size(frame.unit_y) || !std::isfinite(frame.origin.x + frame.origin.y + frame.yaw)) {
    throw InputError("a map's frame needs a finite origin and yaw, and cells of a size above zero");
  }
}

Config Config::with_map(CostGrid map) const {
  require_sound(map.frame());
  Config changed = *this;
  changed.map_ = std::make_shared<CostGrid>(std::move(map));
  return changed;
}

Config Config::with_recording() const {
  Config changed = *this;
  changed.is_recording_ = true;
  return changed;
}

Config Config::with_plugins(const vernier_library& library) const {
  Config changed = *this;
  changed.libraries_.insert(changed.libraries_.begin(), &library);
  return changed;
}

}  // namespace vernier::host
