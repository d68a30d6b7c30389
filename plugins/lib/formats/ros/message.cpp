#include "lib/formats/ros/message.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "lib/base/cancel_check.hpp"
#include "text/text.hpp"

namespace vernier::ros {
namespace {

using Kind = yaml::Node::Kind;

bool holds_items(const yaml::Node& node) {
  return node.kind == Kind::map ? std::ranges::any_of(node.items, holds_items)
                                : !node.items.empty();
}

/// Says whether two long words differ by no more than a slip of the hand: once what they share at
/// both ends is taken away, at most two letters are left of each.
bool resembles(std::string_view a, std::string_view b) {
  if (std::min(a.size(), b.size()) < 5) return false;
  const auto [rest_of_a, rest_of_b] = std::ranges::mismatch(a, b);
  const auto [end_of_a, end_of_b] = std::mismatch(a.rbegin(), std::reverse_iterator(rest_of_a),
                                                  b.rbegin(), std::reverse_iterator(rest_of_b));
  return end_of_a.base() - rest_of_a <= 2 && end_of_b.base() - rest_of_b <= 2;
}

}  // namespace

struct Message::Source {
  yaml::Node root;
  std::string path;
  Context context;
  base::CancelCheck cancel;
  Dialect dialect;
  std::set<std::string> warnings{};
};

Message::Message(const yaml::Node& node, std::shared_ptr<Source> source, std::string name, int line)
    : node_(&node),
      source_(std::move(source)),
      name_(std::move(name)),
      line_(node.kind == Kind::null ? line : node.line) {}

Message Message::read(const std::string& path, Files files, Context context, Dialect dialect) {
  return parse(files.read_lines(path, context), path, files, context, dialect);
}

Message Message::parse(std::string_view text, const std::string& path, Files files, Context context,
                       Dialect dialect) {
  const auto source = std::make_shared<Source>(Source{
      yaml::parse(text, path, files, context), path, context, base::CancelCheck(context), dialect});
  if (source->root.kind == Kind::null && dialect == Dialect::strict)
    throw InputError(path + ": expected one YAML document, not 0");
  return {source->root, source, "the file", 1};
}

// The parser has applied the tags that it knows. Any other may change what a value means.
void Message::check_tag() const {
  const std::string& tag = node_->tag;
  const bool is_standard = tag.starts_with("tag:yaml.org,2002:") && tag.find('/') == tag.npos;
  if (tag.size() <= 1 || is_standard) return;
  if (node_->kind == Kind::scalar) refuse(fmt::format("the YAML tag '{}' is not known", tag));
  warn(fmt::format("the YAML tag '{}' is not known, and is ignored", tag));
}

bool Message::has_items() const { return holds_items(*node_); }
bool Message::is_lenient() const { return source_->dialect == Dialect::lenient; }

void Message::expect_table() const {
  if (empty() || is_table()) return;
  refuse(is_lenient() ? "a table is expected here" : "expected a table");
}

Message Message::operator[](const std::string& key) const {
  if (!is_lenient()) expect_table();
  return {(*node_)[key], source_, key, line_};
}

Message Message::required(const std::string& key) const {
  Message field = (*this)[key];
  if (field.node_->kind == Kind::null) refuse(fmt::format("'{}' is missing here", key));
  return field;
}

std::vector<Message> Message::items() const {
  if (!empty() && !is_list()) refuse(is_lenient() ? "a list is expected here" : "expected a list");
  if (!is_lenient()) check_tag();
  std::vector<Message> items;
  items.reserve(node_->items.size());
  for (const yaml::Node& item : node_->items) {
    source_->cancel.step();
    items.push_back({item, source_, name_, line_});
    if (item.text == "...") {
      items.back().refuse("the list was cut short; save it with `ros2 topic echo --full-length`");
    }
  }
  return items;
}

std::vector<Message> Message::entries() const {
  expect_table();
  check_tag();
  std::vector<Message> values;
  for (std::size_t i = 0; i < node_->items.size(); i += 2) {
    const yaml::Node& key = node_->items[i];
    values.push_back({node_->items[i + 1], source_, key.text, key.line});
    values.back().line_ = key.line;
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
      return resembles(field.name_, name) && (*this)[std::string(name)].empty();
    });
    if ((others != Unknown::warn && is_misspelt) || (others == Unknown::refuse && !field.empty())) {
      field.refuse(
          fmt::format("unknown key; the keys are {}", fmt::join(known.begin(), known.end(), ", ")));
    }
    field.warn("this field is not known, and is ignored");
  }
}

std::string Message::text() const {
  if (is_lenient()) return node_->text;
  if (!empty() && node_->kind != Kind::scalar) refuse("expected a single value");
  check_tag();
  return node_->text;
}

bool Message::boolean() const {
  if (text() == "1" || text() == "0") return text() == "1";
  if (const std::optional<bool> value = node_->boolean()) return *value;
  refuse(fmt::format("expected true or false, not '{}'", text()));
}

double Message::number() const {
  source_->cancel.step();
  if (is_lenient()) check_tag();
  if (const auto value = text::parse_number(text())) return *value;
  refuse(is_lenient() ? fmt::format("'{:.40}' is not a finite number", text())
                      : fmt::format("expected a number, not '{}'", text()));
}

std::vector<double> Message::numbers() const {
  std::vector<double> values;
  for (const Message& item : items()) values.push_back(item.number());
  return values;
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
