// Reads a ROS message or parameter file that was saved as YAML.
#pragma once

#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/files.hpp>

#include "yaml/yaml.hpp"

namespace vernier::ros {

/// Scenes and motion plan requests are held to different standards.
enum class Dialect {
  /// Every fault and warning begins with the name of its field.
  strict,
  /// An unknown field only ever gets a warning. A field of the wrong type has no text and no
  /// fields.
  lenient,
};

/// What the strict dialect does about a field that the reader does not know.
enum class Unknown {
  warn,
  /// Also refuses a field that looks like a known field which is absent, since that would be lost.
  refuse_misspelling,
  /// Also refuses any field that is not empty, because it may well be a shape or a pose.
  refuse,
};

/// A message or one of its fields. A field may be absent, and is then empty. Every fault throws an
/// InputError that gives the file and the line.
class Message {
 public:
  using Fields = std::initializer_list<std::string_view>;

  /// The message must not outlive the context.
  static Message read(const std::string& path, Files files, Context context,
                      Dialect dialect = Dialect::strict);
  /// Reads a message from text that came from the file at `path`.
  static Message parse(std::string_view text, const std::string& path, Files files, Context context,
                       Dialect dialect = Dialect::strict);

  /// Says whether the field is absent, null, or a list or table with nothing in it.
  bool empty() const { return node_->empty(); }
  /// Says whether any list within the field has an item. ROS prints unused parts as empty lists.
  bool has_items() const;
  bool is_table() const { return node_->kind == yaml::Node::Kind::map; }
  bool is_list() const { return node_->kind == yaml::Node::Kind::list; }
  bool is_lenient() const;
  /// Returns the key that leads to this field.
  const std::string& name() const { return name_; }

  Message operator[](const std::string& key) const;
  /// Returns a field, and refuses it if it is absent or null.
  Message required(const std::string& key) const;
  std::vector<Message> items() const;
  /// Returns the values of a table.
  std::vector<Message> entries() const;

  /// Refuses a field that is neither a table nor empty.
  void expect_table() const;
  void expect_fields(Fields known, Unknown others = Unknown::warn) const;

  std::string text() const;
  bool boolean() const;
  /// Refuses a number that is not finite.
  double number() const;
  /// As in ROS, a number that is left out is 0.
  double number_or_zero() const { return empty() ? 0 : number(); }
  std::vector<double> numbers() const;
  /// Writes the field as YAML that keeps each value on its line, so that faults fit the file.
  std::string to_yaml() const { return yaml::to_text(*node_); }

  const std::string& path() const;
  std::string where() const;
  /// Gives each warning once for a file, at the first place where it applies.
  void warn(const std::string& cause) const;
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  struct Source;

  Message(const yaml::Node& node, std::shared_ptr<Source> source, std::string name, int line);
  void check_tag() const;
  std::string with_name(const std::string& cause) const;

  /// Points into the tree that the source owns.
  const yaml::Node* node_;
  std::shared_ptr<Source> source_;
  std::string name_;
  int line_;
};

}  // namespace vernier::ros
