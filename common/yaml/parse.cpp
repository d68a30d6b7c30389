#include <fmt/format.h>
#include <yaml-cpp/emitterstyle.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <vector>
#include <vernier/error.hpp>

#include "text/text.hpp"
#include "yaml/features.hpp"
#include "yaml/yaml.hpp"

namespace vernier::yaml {
namespace {

std::string_view indentation_of(std::string_view line) {
  return line.substr(0, line.find_first_not_of(" \t"));
}

/// Checks the nesting of brackets. The parser would scan a whole nest of
/// brackets before its first event, so the events come too late for this.
void check_nesting(std::string_view text, const std::string& path, const Services& services) {
  text::Lines lines(text);
  std::size_t deepest = 0;
  std::size_t depth = 0;
  while (const auto line = lines.next()) {
    bool is_comment = false;
    for (const char c : *line) {
      is_comment = is_comment || c == '#';
      if ((c == ']' || c == '}') && depth > 0) --depth;
      if ((c == '[' || c == '{') && !is_comment) ++depth;
      if (depth <= deepest) continue;
      deepest = depth;
      services.check_limit("nesting", static_cast<double>(depth),
                           fmt::format("{}:{}", path, lines.number()));
    }
  }
}

std::string expand_tabs(std::string_view text, std::size_t tab_stop) {
  std::string result;
  text::Lines lines(text);
  while (const auto line = lines.next()) {
    const std::string_view indentation = indentation_of(*line);
    std::size_t width = 0;
    for (const char c : indentation) width += c == '\t' ? tab_stop - width % tab_stop : 1;
    result.append(width, ' ').append(line->substr(indentation.size())) += '\n';
  }
  if (!text.ends_with('\n')) result.pop_back();
  return result;
}

/// Warns of the first line whose depth, beside the line before it, depends on the width of a tab.
void warn_of_mixed_indentation(std::string_view text, std::size_t tab_stop, const std::string& path,
                               const Services& services) {
  text::Lines lines(text);
  for (std::string_view before; const auto line = lines.next();) {
    const std::string_view indentation = indentation_of(*line);
    if (indentation.size() == line->size() || (*line)[indentation.size()] == '#') continue;
    if (!indentation.starts_with(before) && !before.starts_with(indentation)) {
      return services.warn(
          fmt::format("{}:{}: tabs and spaces are mixed here, and a tab is taken to be {} columns "
                      "wide; indent with spaces alone to be sure of the nesting",
                      path, lines.number(), tab_stop));
    }
    before = indentation;
  }
}

/// Builds the tree from the parser's events, so that the limits act before memory does.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(std::string path, const Services& services, Document& document)
      : path_(std::move(path)), services_(services), document_(document) {}

  void OnDocumentStart(const YAML::Mark& mark) override { start_ = mark; }
  void OnDocumentEnd() override { second_document_ = values_ > 0; }
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (open_.empty() && anchor == YAML::NullAnchor) return;
    open(mark, anchor, {Node::Kind::null});
    close();
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    open(mark, anchor, {Node::Kind::scalar, 0, tag, text});
    close();
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto known = anchored_.find(anchor);
    if (known == anchored_.end())
      throw InputError(where(mark) + ": an alias lies inside its own anchor");
    const Anchored& target = known->second;
    values_ += target.values;
    aliased_ += target.values;
    services_.check_limit("yaml_aliases", aliased_, where(mark));
    services_.check_limit("nesting", static_cast<double>(open_.size() + target.depth), where(mark));
    services_.check_limit("file_bytes", aliased_bytes_ += target.bytes, where(mark));
    bytes_ += target.bytes;
    add(target.node, target.depth);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, {Node::Kind::list, 0, tag});
    services_.check_limit("nesting", static_cast<double>(open_.size()), where(mark));
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, {Node::Kind::map, 0, tag});
    services_.check_limit("nesting", static_cast<double>(open_.size()), where(mark));
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

  std::string where(const YAML::Mark& mark) const {
    return fmt::format("{}:{}", path_, mark.line + 1);
  }
  std::string last_start() const { return where(start_); }

 private:
  struct Unfinished {
    Node node;
    YAML::anchor_t anchor;
    double values_before;
    double bytes_before;
    /// The number of levels of lists and maps below the node.
    std::size_t depth_below = 0;
    std::set<std::string> keys{};
  };
  /// A node that aliases may copy, and what each copy counts towards the limits.
  struct Anchored {
    Node node;
    double values = 0;
    double bytes = 0;
    std::size_t depth = 0;
  };

  void open(const YAML::Mark& mark, YAML::anchor_t anchor, Node node) {
    if (second_document_)
      throw InputError(where(mark) +
                       ": a second YAML document begins here; record one message, with `rostopic "
                       "echo -n 1` or `ros2 topic echo --once`");
    node.line = mark.line + 1;
    const auto bytes = static_cast<double>(node.text.size() + node.tag.size());
    open_.push_back({std::move(node), anchor, values_, bytes_});
    ++values_;
    bytes_ += bytes;
  }
  void close() {
    Unfinished done = std::move(open_.back());
    open_.pop_back();
    document_.uses_features |= apply_features(done.node, path_);
    const std::size_t depth = done.node.items.empty() ? 0 : done.depth_below + 1;
    if (done.anchor != YAML::NullAnchor) {
      anchored_[done.anchor] = {done.node, values_ - done.values_before, bytes_ - done.bytes_before,
                                depth};
    }
    add(std::move(done.node), depth);
  }
  void add(Node node, std::size_t depth) {
    if (++nodes_ % 4096 == 0) services_.check_cancelled();
    if (open_.empty()) {
      document_.root = std::move(node);
      return;
    }
    Unfinished& parent = open_.back();
    const bool is_key = parent.node.kind == Node::Kind::map && parent.node.items.size() % 2 == 0;
    if (is_key && !node.text.empty() && !parent.keys.insert(node.text).second) {
      throw InputError(
          fmt::format("{}:{}: the key '{}' is given twice", path_, node.line, node.text));
    }
    parent.depth_below = std::max(parent.depth_below, depth);
    parent.node.items.push_back(std::move(node));
  }

  std::string path_;
  const Services& services_;
  Document& document_;
  std::size_t nodes_ = 0;
  YAML::Mark start_;
  std::vector<Unfinished> open_;
  std::map<YAML::anchor_t, Anchored> anchored_;
  double values_ = 0;
  double bytes_ = 0;
  double aliased_ = 0;
  double aliased_bytes_ = 0;
  bool second_document_ = false;
};

Document parse_indented(std::string text, const std::string& path, const Services& services) {
  std::istringstream stream(text);
  Document document{.text = std::move(text)};
  TreeBuilder builder(path, services, document);
  try {
    // On a stray comma the parser reports empty documents for ever.
    YAML::Parser parser(stream);
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == 4)
        throw InputError(builder.last_start() + ": not valid YAML: nothing can begin here");
    }
  } catch (const YAML::Exception& error) {
    throw InputError(builder.where(error.mark) + ": not valid YAML: " + error.msg);
  }
  return document;
}

}  // namespace

Document parse(std::string_view text, const std::string& path, const Services& services) {
  check_nesting(text, path, services);
  if (text.find('\t') == std::string_view::npos)
    return parse_indented(std::string(text), path, services);
  // YAML forbids tabs in indentation, so no parser takes them. Beside spaces, or under the dash of
  // a list, only the width that the author's editor showed makes the lines fit together.
  for (std::size_t tab_stop = 8;; tab_stop /= 2) {
    try {
      Document document = parse_indented(expand_tabs(text, tab_stop), path, services);
      warn_of_mixed_indentation(text, tab_stop, path, services);
      return document;
    } catch (const InputError&) {
      if (tab_stop == 2) throw;
    }
  }
}

Node parse(std::string_view text, const std::string& path, Files files, Context context) {
  const Services services{[&](const char* limit, double amount, const std::string& where) {
                            files.check_limit(limit, amount, where, context);
                          },
                          [&] {
                            if (context.stop_reason() == Status::cancelled)
                              throw Error(Status::cancelled, "");
                          },
                          [&](const std::string& message) { context.warn(message); }};
  return parse(text, path, services).root;
}

}  // namespace vernier::yaml
