// Reads the fields of a ROS message that was saved as YAML.
#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "io/yaml_tree.hpp"

namespace vernier::host {

/// Whether a part of a message says anything: ROS writes out unused parts as empty lists.
bool has_items(const YamlNode& node);

/// Faults throw InputError with the file and the line.
class RosFields {
 public:
  using Names = std::initializer_list<std::string_view>;

  explicit RosFields(std::string file) : file_(std::move(file)) {}

  [[noreturn]] void refuse(const YamlNode& node, const std::string& cause) const;
  /// Each remark is kept once.
  void warn(const YamlNode& node, const std::string& remark);
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// Warns of any other field of a table.
  void expect_fields(const YamlNode& table, Names known);
  /// A field that must be there.
  const YamlNode& child(const YamlNode& parent, const char* key) const;
  const std::vector<YamlNode>& items(const YamlNode& list) const;
  double number(const YamlNode& node) const;
  /// As in ROS, a number that is left out is 0.
  double number_or_zero(const YamlNode& node) const { return node.empty() ? 0 : number(node); }
  /// Fills in x, y, z and perhaps w, from a table of those or from a list.
  void read_coordinates(const YamlNode& node, std::span<double> values);
  /// The frame that a std_msgs/Header names.
  std::string frame_of(const YamlNode& header);

 private:
  std::string at(const YamlNode& node, const std::string& text) const;

  std::string file_;
  std::set<std::string> remarks_;
  std::vector<std::string> warnings_;
};

}  // namespace vernier::host
