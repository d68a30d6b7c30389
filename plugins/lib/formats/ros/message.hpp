// A ROS message or parameter file written as YAML, whose faults are reported by line.
#pragma once

#include <yaml-cpp/yaml.h>

#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/context.hpp>

namespace vernier::ros {

/// What to do about a field that the reader does not know.
enum class Unknown {
  warn,
  /// Also refuse one that looks like a known field which is absent, since that would be lost.
  refuse_misspelling,
  /// Also refuse any that is not empty, where it may well be a shape or a pose.
  refuse,
};

/// A field may be absent, and is then empty. Faults throw InputError.
class Message {
 public:
  using Fields = std::initializer_list<std::string_view>;

  /// `text` has been through Files::read_yaml. The message must not outlive the context.
  static Message parse(const std::string& text, const std::string& path, Context context);

  /// Absent, null, or a list or table with nothing in it.
  bool empty() const;
  bool is_table() const { return node_.IsMap(); }
  bool is_list() const { return node_.IsSequence(); }
  /// The key that leads to it.
  const std::string& name() const { return name_; }
  Message operator[](const std::string& key) const;
  std::vector<Message> items() const;
  /// The values of a table.
  std::vector<Message> entries() const;

  void expect_fields(Fields known, Unknown others = Unknown::warn) const;

  std::string text() const;
  bool boolean() const;
  /// Any finite number.
  double number() const;
  std::vector<double> numbers() const;

  const std::string& path() const;
  std::string where() const;
  /// Says each thing once for a file, at the first place where it applies.
  void warn(const std::string& cause) const;
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  struct Source;

  Message(const YAML::Node& node, std::shared_ptr<Source> source, std::string name, int line);
  void check_tag() const;

  // Assigning to a YAML::Node would change the tree that it points into.
  const YAML::Node node_;
  std::shared_ptr<Source> source_;
  std::string name_;
  int line_;
};

}  // namespace vernier::ros
