#include "lib/formats/ros/message.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "lib/base/cancel_check.hpp"
#include "lib/base/text/text.hpp"

namespace vernier::ros {

struct Message::Source {
  std::string path;
  Context context;
  base::CancelCheck cancel;
  std::set<std::string> warnings{};
};

Message::Message(const YAML::Node& node, std::shared_ptr<Source> source, std::string name, int line)
    : node_(node.IsDefined() ? node : YAML::Node()),
      source_(std::move(source)),
      name_(std::move(name)),
      line_(node_.IsNull() ? line : node_.Mark().line + 1) {}

Message Message::parse(const std::string& text, const std::string& path, Context context) {
  try {
    // `rostopic echo` ends a message with a separator, which begins an empty document.
    std::vector<YAML::Node> documents;
    base::CancellableStream stream(text, context);
    for (const YAML::Node& document : YAML::LoadAll(stream)) {
      if (!document.IsNull()) documents.push_back(document);
    }
    if (documents.size() == 1) {
      return {documents[0],
              std::make_shared<Source>(Source{path, context, base::CancelCheck(context)}),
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

Message Message::operator[](const std::string& key) const {
  if (empty()) return {YAML::Node(), source_, key, line_};
  if (!is_table()) refuse("expected a table");
  return {node_[key], source_, key, line_};
}

std::vector<Message> Message::items() const {
  if (!empty() && !node_.IsSequence()) refuse("expected a list");
  check_tag();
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
  if (!empty() && !is_table()) refuse("expected a table");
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
  const auto value = text::parse<double>(text());
  if (!value || !std::isfinite(*value)) refuse(fmt::format("expected a number, not '{}'", text()));
  return *value;
}

std::vector<double> Message::numbers() const {
  std::vector<double> values;
  for (const Message& item : items()) values.push_back(item.number());
  return values;
}

const std::string& Message::path() const { return source_->path; }
std::string Message::where() const { return fmt::format("{}:{}", path(), line_); }

void Message::warn(const std::string& cause) const {
  const std::string text = fmt::format("{}: {}", name_, cause);
  if (source_->warnings.insert(text).second) source_->context.warn(where() + ": " + text);
}

void Message::refuse(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}: {}", where(), name_, cause));
}

}  // namespace vernier::ros
