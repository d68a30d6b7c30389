#include "lib/formats/ros/message.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "lib/base/cancel_check.hpp"
#include "lib/base/text/text.hpp"

namespace vernier::ros {
namespace {

bool holds_items(const YAML::Node& node) {
  if (!node.IsMap()) return node.size() > 0;
  return std::any_of(node.begin(), node.end(),
                     [](const auto& entry) { return holds_items(entry.second); });
}

/// Says whether a value needs no quotes between brackets.
bool is_bare(std::string_view value) {
  return value.find_first_not_of("-.") != std::string_view::npos &&
         text::lower(value).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_+-./") ==
             std::string::npos;
}

std::string quoted_scalar(const std::string& value) {
  YAML::Emitter emitter;
  return (emitter << YAML::DoubleQuoted << value).c_str();
}

/// Appends a node in flow style. `line` is the line that the text has reached, from 0.
void write_node(const YAML::Node& node, int& line, std::string& text) {
  for (; line < node.Mark().line; ++line) text += '\n';
  if (node.Tag().size() > 1) text += "!<" + node.Tag() + "> ";
  if (node.IsNull() || node.IsScalar()) {
    const std::string& value = node.Scalar();
    text += node.IsNull()                         ? "~"
            : node.Tag() == "?" && is_bare(value) ? value
                                                  : quoted_scalar(value);
    return;
  }
  text += node.IsMap() ? '{' : '[';
  const char* separator = "";
  for (const auto& item : node) {
    text += std::exchange(separator, ", ");
    write_node(node.IsMap() ? item.first : item, line, text);
    if (!node.IsMap()) continue;
    text += ": ";
    write_node(item.second, line, text);
  }
  text += node.IsMap() ? '}' : ']';
}

}  // namespace

struct Message::Source {
  std::string path;
  Context context;
  base::CancelCheck cancel;
  Dialect dialect;
  std::set<std::string> warnings{};
};

Message::Message(const YAML::Node& node, std::shared_ptr<Source> source, std::string name, int line)
    : node_(node.IsDefined() ? node : YAML::Node()),
      source_(std::move(source)),
      name_(std::move(name)),
      line_(node_.IsNull() ? line : node_.Mark().line + 1) {}

Message Message::parse(const std::string& text, const std::string& path, Context context,
                       Dialect dialect) {
  try {
    // `rostopic echo` ends a message with a separator, which begins an empty document.
    std::vector<YAML::Node> documents;
    base::CancellableStream stream(text, context);
    for (const YAML::Node& document : YAML::LoadAll(stream)) {
      if (!document.IsNull()) documents.push_back(document);
    }
    if (documents.empty() && dialect == Dialect::lenient) documents.emplace_back();
    if (documents.size() == 1) {
      return {documents[0],
              std::make_shared<Source>(Source{path, context, base::CancelCheck(context), dialect}),
              "the file", 1};
    }
    throw InputError(fmt::format("{}: expected one YAML document, not {}", path, documents.size()));
  } catch (const YAML::Exception& error) {
    throw InputError(fmt::format("{}:{}: {}", path, error.mark.line + 1, error.msg));
  }
}

// The host has applied the tags that it knows. Any other may change what a value means.
void Message::check_tag() const {
  const std::string& tag = node_.Tag();
  const bool is_standard = tag.starts_with("tag:yaml.org,2002:") && tag.find('/') == tag.npos;
  if (tag.size() <= 1 || is_standard) return;
  if (node_.IsScalar()) refuse(fmt::format("the YAML tag '{}' is not known", tag));
  warn(fmt::format("the YAML tag '{}' is not known, and is ignored", tag));
}

bool Message::empty() const { return !node_.IsScalar() && node_.size() == 0; }

bool Message::has_items() const { return holds_items(node_); }
bool Message::is_lenient() const { return source_->dialect == Dialect::lenient; }

void Message::expect_table() const {
  if (empty() || is_table()) return;
  refuse(is_lenient() ? "a table is expected here" : "expected a table");
}

Message Message::operator[](const std::string& key) const {
  if (!is_lenient()) expect_table();
  return {is_table() ? node_[key] : YAML::Node(), source_, key, line_};
}

Message Message::required(const std::string& key) const {
  Message field = (*this)[key];
  if (field.node_.IsNull()) refuse(fmt::format("'{}' is missing here", key));
  return field;
}

std::vector<Message> Message::items() const {
  if (!empty() && !is_list()) refuse(is_lenient() ? "a list is expected here" : "expected a list");
  if (!is_lenient()) check_tag();
  std::vector<Message> items;
  items.reserve(node_.size());
  for (const YAML::Node& item : node_) {
    source_->cancel.step();
    items.push_back({item, source_, name_, line_});
    if (item.IsScalar() && item.Scalar() == "...") {
      items.back().refuse("the list was cut short; save it with `ros2 topic echo --full-length`");
    }
  }
  return items;
}

std::vector<Message> Message::entries() const {
  expect_table();
  check_tag();
  std::vector<Message> values;
  for (const auto& entry : node_) {
    values.push_back({entry.second, source_, entry.first.Scalar(), entry.first.Mark().line + 1});
    values.back().line_ = entry.first.Mark().line + 1;
  }
  return values;
}

void Message::expect_fields(Fields known, Unknown others) const {
  for (const Message& field : entries()) {
    if (std::ranges::find(known, field.name_) != known.end()) continue;
    if (is_lenient()) {
      field.warn(fmt::format("the field '{}' is not known, and is ignored", field.name_));
      continue;
    }
    const bool is_misspelt = std::ranges::any_of(known, [&](std::string_view name) {
      return text::resembles(field.name_, name) && (*this)[std::string(name)].empty();
    });
    if ((others != Unknown::warn && is_misspelt) || (others == Unknown::refuse && !field.empty())) {
      field.refuse(fmt::format("unknown key; the keys are {}", fmt::join(known, ", ")));
    }
    field.warn("this field is not known, and is ignored");
  }
}

std::string Message::text() const {
  if (is_lenient()) return node_.Scalar();
  if (!empty() && !node_.IsScalar()) refuse("expected a single value");
  check_tag();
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
  source_->cancel.step();
  if (is_lenient()) check_tag();
  const auto value = text::parse<double>(text());
  if (value && std::isfinite(*value)) return *value;
  refuse(is_lenient() ? fmt::format("'{:.40}' is not a finite number", text())
                      : fmt::format("expected a number, not '{}'", text()));
}

std::vector<double> Message::numbers() const {
  std::vector<double> values;
  for (const Message& item : items()) values.push_back(item.number());
  return values;
}

std::string Message::to_yaml() const {
  std::string text;
  int line = 0;
  write_node(node_, line, text);
  return text + '\n';
}

const std::string& Message::path() const { return source_->path; }
std::string Message::where() const { return fmt::format("{}:{}", path(), line_); }

std::string Message::with_name(const std::string& cause) const {
  return is_lenient() ? cause : name_ + ": " + cause;
}

void Message::warn(const std::string& cause) const {
  const std::string text = with_name(cause);
  if (source_->warnings.insert(text).second) source_->context.warn(where() + ": " + text);
}

void Message::refuse(const std::string& cause) const {
  throw InputError(where() + ": " + with_name(cause));
}

}  // namespace vernier::ros
