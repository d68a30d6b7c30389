#include "maps/scene/message.hpp"

#include <fmt/format.h>

#include <set>
#include <vernier/error.hpp>

#include "common/models/mesh_file.hpp"
#include "common/text/text.hpp"

namespace vernier::models {

Message::Message(const YAML::Node& node, const std::string& path, std::string name, int line)
    : node_(node.IsDefined() ? node : YAML::Node()),
      path_(path),
      name_(std::move(name)),
      line_(node_.IsNull() ? line : node_.Mark().line + 1) {}

Message Message::parse(const std::string& text, const std::string& path) {
  try {
    // `rostopic echo` ends a message with a separator, which begins an empty document.
    std::vector<YAML::Node> documents;
    for (const YAML::Node& document : YAML::LoadAll(text)) {
      if (!document.IsNull()) documents.push_back(document);
    }
    if (documents.size() == 1) return {documents[0], path, "the scene", 1};
    throw InputError(fmt::format("{}: expected one YAML document, not {}", path, documents.size()));
  } catch (const YAML::Exception& error) {
    throw InputError(fmt::format("{}:{}: {}", path, error.mark.line + 1, error.msg));
  }
}

bool Message::empty() const { return !node_.IsScalar() && node_.size() == 0; }

Message Message::operator[](const std::string& key) const {
  if (empty()) return {YAML::Node(), path_, key, line_};
  if (!is_table()) refuse("expected a table");
  return {node_[key], path_, key, line_};
}

std::vector<Message> Message::items() const {
  if (!empty() && !node_.IsSequence()) refuse("expected a list");
  std::vector<Message> items;
  items.reserve(node_.size());
  for (const YAML::Node& item : node_) items.push_back({item, path_, name_, line_});
  return items;
}

void Message::expect_keys(std::initializer_list<std::string_view> keys) const {
  if (!empty() && !is_table()) refuse("expected a table");
  std::set<std::string> seen;
  for (const auto& entry : node_) {
    const Message key(entry.first, path_, name_, line_);
    if (std::ranges::find(keys, key.text()) == keys.end()) {
      key.refuse(
          fmt::format("unknown key '{}'; the keys are {}", key.text(), fmt::join(keys, ", ")));
    }
    if (!seen.insert(key.text()).second) key.refuse(fmt::format("'{}' is given twice", key.text()));
  }
}

std::string Message::text() const {
  if (!empty() && !node_.IsScalar()) refuse("expected a single value");
  return empty() ? "" : node_.Scalar();
}

bool Message::boolean() const {
  bool value = text() == "1";
  if (!value && text() != "0" && !YAML::convert<bool>::decode(node_, value)) {
    refuse(fmt::format("expected true or false, not '{}'", text()));
  }
  return value;
}

double Message::number() const {
  const auto value = text::parse<double>(text());
  if (!value || !(std::abs(*value) < largest_length)) {
    refuse(fmt::format("expected a number of a sensible size, not '{}'", text()));
  }
  return *value;
}

std::vector<double> Message::numbers(std::size_t count) const {
  std::vector<double> values;
  for (const Message& item : items()) values.push_back(item.number());
  if (values.size() != count) {
    refuse(fmt::format("expected {} numbers, not {}", count, values.size()));
  }
  return values;
}

std::vector<double> Message::coordinates(std::string_view letters) const {
  if (!is_table()) return numbers(letters.size());
  expect_keys({"x", "y", "z", "w"});
  std::vector<double> values;
  for (const char letter : letters) {
    const Message value = (*this)[std::string(1, letter)];
    values.push_back(value.empty() ? 0 : value.number());
  }
  return values;
}

Vector3 Message::vector() const {
  const std::vector<double> values = coordinates("xyz");
  return {values[0], values[1], values[2]};
}

Transform Message::pose() const {
  expect_keys({"position", "orientation", "translation", "rotation"});
  const Message shift = (*this)[(*this)["position"].empty() ? "translation" : "position"];
  const Message turn = (*this)[(*this)["orientation"].empty() ? "rotation" : "orientation"];
  Transform pose;
  if (!turn.empty()) {
    const std::vector<double> q = turn.coordinates("xyzw");
    // All zeros is what a message holds when nobody set it, and MoveIt takes that as no turn.
    if (std::isnormal(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3])) {
      pose = Transform::quaternion(q[0], q[1], q[2], q[3]);
    }
  }
  if (!shift.empty()) pose.translation = shift.vector();
  return pose;
}

std::string Message::where() const { return fmt::format("{}:{}", path_, line_); }

void Message::refuse(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}: {}", where(), name_, cause));
}

}  // namespace vernier::models
