#include "stages/retime/limits.hpp"

#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/motions/blend.hpp"
#include "common/text/text.hpp"

namespace vernier::retime {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

class LimitsFile {
 public:
  LimitsFile(std::string path, const Setup& setup)
      : path_(std::move(path)), root_(YAML::Load(setup.files().read_yaml(path_, setup.context()))) {
    if (!root_.IsMap() || !root_["joint_limits"] || !root_["joint_limits"].IsMap()) {
      refuse(root_, "a joint limits file needs the table 'joint_limits'");
    }
    bool names_a_joint = false;
    for (const Joint& joint : setup.space().joints) {
      const YAML::Node entry = entry_of(joint.name);
      if (!entry) continue;
      names_a_joint = true;
      if (!entry.IsMap()) refuse(entry, "a joint's limits must be a table");
      if (is_on(entry, "jerk"))
        refuse(entry, "jerk limits are not supported; set has_jerk_limits: false");
      const bool narrows = (entry["min_position"] && number(entry["min_position"]) > joint.lower) ||
                           (entry["max_position"] && number(entry["max_position"]) < joint.upper);
      if (narrows && !is_off(entry, "position")) {
        refuse(entry, "position limits are not supported here; put them in the URDF");
      }
    }
    if (!names_a_joint) refuse(root_["joint_limits"], "it names none of the robot's joints");
  }

  /// `what` is "velocity" or "acceleration".
  double limit(const std::string& joint, const std::string& what) const {
    const YAML::Node entry = entry_of(joint);
    if (!entry || !is_on(entry, what)) return unlimited;
    if (!entry["max_" + what]) refuse(entry, fmt::format("max_{} is missing", what));
    return positive(entry["max_" + what]);
  }
  double scale(const std::string& what) const {
    const YAML::Node factor = root_["default_" + what + "_scaling_factor"];
    return factor ? std::min(positive(factor), 1.0) : 1;
  }

 private:
  YAML::Node entry_of(const std::string& joint) const { return root_["joint_limits"][joint]; }
  bool is_off(const YAML::Node& entry, const std::string& what) const {
    const YAML::Node flag = entry["has_" + what + "_limits"];
    bool value = true;
    if (flag && !YAML::convert<bool>::decode(flag, value)) refuse(flag, "it must be true or false");
    return !value;
  }
  bool is_on(const YAML::Node& entry, const std::string& what) const {
    return !is_off(entry, what) && (entry["has_" + what + "_limits"] || entry["max_" + what]);
  }
  double number(const YAML::Node& node) const {
    const auto value = text::parse<double>(node.Scalar());
    if (!value || !std::isfinite(*value)) refuse(node, "'" + node.Scalar() + "' is not a number");
    return *value;
  }
  double positive(const YAML::Node& node) const {
    if (number(node) <= 0) refuse(node, "a limit must be above zero");
    return number(node);
  }
  [[noreturn]] void refuse(const YAML::Node& node, const std::string& cause) const {
    throw InputError(fmt::format("{}:{}: {}", path_, std::max(node.Mark().line, 0) + 1, cause));
  }

  std::string path_;
  YAML::Node root_;
};

Bound read_bound(const Setup& setup, const std::string& what,
                 const std::optional<LimitsFile>& file) {
  const Space space = setup.space();
  const std::string key = "max_" + what;
  const std::vector<double> given = setup.has(key) ? setup[key].reals() : std::vector{unlimited};
  if (given.size() != 1 && given.size() != space.dimension()) {
    setup[key].refuse(
        fmt::format("give one number, or one for each of the {} joints", space.dimension()));
  }
  const std::string scale_key = what + "_scale";
  const double scale = setup.has(scale_key) ? setup[scale_key].real()
                       : file               ? file->scale(what)
                                            : 1;
  Bound bound{{}, setup.find_grid() != nullptr};
  for (std::size_t j = 0; j < space.dimension(); ++j) {
    const Joint& joint = space.joints[j];
    double most = given[j % given.size()];
    if (file) most = std::min(most, file->limit(joint.name, what));
    if (what == "velocity" && joint.max_velocity > 0) most = std::min(most, joint.max_velocity);
    bound.most.push_back(scale * (most == unlimited ? 1 : most));
  }
  return bound;
}

}  // namespace

double Bound::along(const State& vector, const Space& space) const {
  if (planar) return *std::min_element(most.begin(), most.end()) / norm(vector, space);
  double multiple = unlimited;
  for (std::size_t j = 0; j < most.size(); ++j)
    multiple = std::min(multiple, most[j] / std::abs(vector[j]));
  return multiple;
}

Limits read_limits(const Setup& setup) {
  std::optional<LimitsFile> file;
  if (setup.has("joint_limits")) file.emplace(setup["joint_limits"].text(), setup);
  return {read_bound(setup, "velocity", file), read_bound(setup, "acceleration", file)};
}

}  // namespace vernier::retime
