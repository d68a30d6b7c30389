#include <yaml-cpp/node/convert.h>
#include <yaml-cpp/node/detail/impl.h>
#include <yaml-cpp/node/impl.h>

#include "text/text.hpp"
#include "yaml/yaml.hpp"

namespace vernier::yaml {
namespace {

/// Says whether a scalar was written without quotes, and needs none between brackets either.
bool is_plain(const Node& node) {
  return node.tag == "?" && node.text.find_first_not_of("-.") != std::string::npos &&
         text::lower_case(node.text).find_first_not_of(
             "0123456789.-+_/abcdefghijklmnopqrstuvwxyz") == std::string::npos;
}

/// Appends a node in flow style. `line` is the line that the text has reached. yaml-cpp's emitter
/// cannot be told which line to put a value on.
void write(const Node& node, int& line, std::string& out) {
  using enum Node::Kind;
  for (; line < node.line; ++line) out += '\n';
  if (node.tag.size() > 1) out += "!<" + node.tag + "> ";
  if (node.kind == null) out += '~';
  if (node.kind == scalar) out += is_plain(node) ? node.text : text::double_quoted(node.text);
  if (node.kind != list && node.kind != map) return;
  out += node.kind == list ? '[' : '{';
  for (std::size_t i = 0; i < node.items.size(); ++i) {
    if (i > 0) out += node.kind == map && i % 2 == 1 ? ": " : ", ";
    write(node.items[i], line, out);
  }
  out += node.kind == list ? ']' : '}';
}

}  // namespace

const Node& Node::operator[](std::string_view key) const {
  static const Node absent;
  for (std::size_t i = 0; kind == Kind::map && i < items.size(); i += 2) {
    if (items[i].text == key) return items[i + 1];
  }
  return absent;
}

std::optional<bool> Node::boolean() const {
  bool value = false;
  return YAML::convert<bool>::decode(YAML::Node(text), value) ? std::optional(value) : std::nullopt;
}

std::string to_text(const Node& node) {
  std::string out;
  int line = 1;
  write(node, line, out);
  return out + '\n';
}

}  // namespace vernier::yaml
