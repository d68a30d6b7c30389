// A ROS message written as YAML, whose faults are reported by line.
#pragma once

#include <yaml-cpp/yaml.h>

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/transform.hpp>

namespace vernier::models {

/// A field may be absent, and is then empty. Faults throw InputError.
class Message {
 public:
  /// The path must outlive the message and its fields.
  static Message parse(const std::string& text, const std::string& path);

  /// Absent, null, or a list or table with nothing in it.
  bool empty() const;
  bool is_table() const { return node_.IsMap(); }
  Message operator[](const std::string& key) const;
  std::vector<Message> items() const;
  /// Refuses any other key, and a key given twice.
  void expect_keys(std::initializer_list<std::string_view> keys) const;

  std::string text() const;
  bool boolean() const;
  double number() const;
  std::vector<double> numbers(std::size_t count) const;
  /// [x, y, z], or a table of them.
  Vector3 vector() const;
  /// A Pose or a Transform; the identity when it is empty.
  Transform pose() const;

  std::string where() const;
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  Message(const YAML::Node& node, const std::string& path, std::string name, int line);
  /// A list, or a table with one key for each letter.
  std::vector<double> coordinates(std::string_view letters) const;

  const YAML::Node node_;
  const std::string& path_;
  std::string name_;
  int line_;
};

}  // namespace vernier::models
