#include "io/yaml.hpp"

#include <fmt/core.h>
#include <yaml-cpp/emitterstyle.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <set>
#include <sstream>
#include <vector>
#include <vernier/error.hpp>

#include "io/input.hpp"
#include "io/yaml_tree.hpp"

namespace vernier::host {
namespace {

/// Also bounds the nesting of brackets, which the parser would scan whole before its first event.
std::string expand_indentation(const std::string& text, std::size_t tab_stop,
                               const std::string& path, const Limits& limits) {
  const double most = limits["nesting"];
  std::string result;
  result.reserve(text.size());
  std::size_t line = 1;
  std::size_t line_start = 0;
  bool indenting = true;
  bool comment = false;
  int depth = 0;
  for (const char c : text) {
    if (c == '\t' && indenting) {
      result.append(tab_stop - (result.size() - line_start) % tab_stop, ' ');
      continue;
    }
    comment = c != '\n' && (comment || c == '#');
    indenting = c == '\n' || (indenting && c == ' ');
    result += c;
    if (c == '\n') {
      ++line;
      line_start = result.size();
    }
    if (c == ']' || c == '}') depth = std::max(depth - 1, 0);
    if ((c == '[' || c == '{') && !comment && ++depth > most) {
      limits.check("nesting", depth, fmt::format("{}:{}", path, line));
    }
  }
  return result;
}

struct YamlDocument {
  std::string text;
  YamlNode root{};
  /// Whether the tree says more than a plain parse of the text would.
  bool uses_features = false;
};

/// Builds the tree from the parser's events, so that the limits act before memory does.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(std::string path, const Limits& limits, YamlDocument& document, const Pause& pause)
      : path_(std::move(path)), limits_(limits), document_(document), pause_(pause) {}

  void OnDocumentStart(const YAML::Mark& mark) override { start_ = mark; }
  void OnDocumentEnd() override { second_document_ = values_ > 0; }
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (open_.empty() && anchor == YAML::NullAnchor) return;
    open(mark, anchor, {YamlNode::Kind::null});
    close();
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    open(mark, anchor, {YamlNode::Kind::scalar, 0, tag, text});
    close();
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto known = anchored_.find(anchor);
    if (known == anchored_.end())
      throw InputError(where(mark) + ": an alias lies inside its own anchor");
    const Anchored& target = known->second;
    values_ += target.values;
    aliased_ += target.values;
    limits_.check("yaml_aliases", aliased_, where(mark));
    limits_.check("nesting", static_cast<double>(open_.size() + target.depth), where(mark));
    limits_.check("file_bytes", aliased_bytes_ += target.bytes, where(mark));
    bytes_ += target.bytes;
    add(target.node, target.depth);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, {YamlNode::Kind::list, 0, tag});
    limits_.check("nesting", static_cast<double>(open_.size()), where(mark));
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, {YamlNode::Kind::map, 0, tag});
    limits_.check("nesting", static_cast<double>(open_.size()), where(mark));
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

  std::string where(const YAML::Mark& mark) const {
    return fmt::format("{}:{}", path_, mark.line + 1);
  }
  std::string last_start() const { return where(start_); }

 private:
  struct Unfinished {
    YamlNode node;
    YAML::anchor_t anchor;
    double values_before;
    double bytes_before;
    /// How many levels of lists and maps are below it.
    std::size_t depth_below = 0;
    std::set<std::string> keys{};
  };
  /// A node that aliases may copy, and what each copy counts towards the limits.
  struct Anchored {
    YamlNode node;
    double values = 0;
    double bytes = 0;
    std::size_t depth = 0;
  };

  void open(const YAML::Mark& mark, YAML::anchor_t anchor, YamlNode node) {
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
    document_.uses_features |= apply_yaml_features(done.node, path_);
    const std::size_t depth = done.node.items.empty() ? 0 : done.depth_below + 1;
    if (done.anchor != YAML::NullAnchor) {
      anchored_[done.anchor] = {done.node, values_ - done.values_before, bytes_ - done.bytes_before,
                                depth};
    }
    add(std::move(done.node), depth);
  }
  void add(YamlNode node, std::size_t depth) {
    if (++nodes_ % 4096 == 0 && pause_) pause_();
    if (open_.empty()) {
      document_.root = std::move(node);
      return;
    }
    Unfinished& parent = open_.back();
    const bool is_key =
        parent.node.kind == YamlNode::Kind::map && parent.node.items.size() % 2 == 0;
    if (is_key && !node.text.empty() && !parent.keys.insert(node.text).second) {
      throw InputError(
          fmt::format("{}:{}: the key '{}' is given twice", path_, node.line, node.text));
    }
    parent.depth_below = std::max(parent.depth_below, depth);
    parent.node.items.push_back(std::move(node));
  }

  std::string path_;
  Limits limits_;
  YamlDocument& document_;
  const Pause& pause_;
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

YamlDocument parse_yaml(std::string text, const std::string& path, const Limits& limits,
                        const Pause& pause) {
  std::istringstream stream(text);
  YamlDocument document{std::move(text)};
  TreeBuilder builder(path, limits, document, pause);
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

YamlDocument read_document(const std::string& path, const Limits& limits, const Log& log,
                           const Pause& pause) {
  const std::string text = read_lines(path, limits, log);
  // Where tabs and spaces are mixed, only the width that the editor showed makes the lines fit.
  for (const std::size_t tab_stop : {8, 4}) {
    if (text.find('\t') == std::string::npos) break;
    try {
      return parse_yaml(expand_indentation(text, tab_stop, path, limits), path, limits, pause);
    } catch (const InputError&) {
      continue;
    }
  }
  return parse_yaml(expand_indentation(text, 2, path, limits), path, limits, pause);
}

}  // namespace

std::string read_yaml(const std::string& path, const Limits& limits, const Log& log,
                      const Pause& pause) {
  YamlDocument document = read_document(path, limits, log, pause);
  return document.uses_features ? to_yaml(document.root) : std::move(document.text);
}

}  // namespace vernier::host
