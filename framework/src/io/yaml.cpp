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

class YamlAudit final : public YAML::EventHandler {
 public:
  YamlAudit(std::string path, const Limits& limits) : path_(std::move(path)), limits_(limits) {}

  void OnDocumentStart(const YAML::Mark& mark) override { start_ = mark; }
  void OnDocumentEnd() override { second_document_ = values_ > 0; }
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (!open_.empty() || anchor != YAML::NullAnchor) leaf(mark, anchor, "");
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& text) override {
    leaf(mark, anchor, text);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto known = sizes_.find(anchor);
    if (known == sizes_.end())
      throw InputError(where(mark) + ": an alias lies inside its own anchor");
    enter(mark, "");
    values_ += known->second;
    aliased_ += known->second;
    limits_.check("yaml_aliases", aliased_, where(mark));
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, false);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, true);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

  std::string where(const YAML::Mark& mark) const {
    return fmt::format("{}:{}", path_, mark.line + 1);
  }
  std::string last_start() const { return where(start_); }

 private:
  struct Collection {
    YAML::anchor_t anchor;
    double values_before;
    bool is_map;
    std::size_t count = 0;
    std::set<std::string> keys{};
  };

  void enter(const YAML::Mark& mark, const std::string& text) {
    if (second_document_) throw InputError(where(mark) + ": a second YAML document begins here");
    ++values_;
    if (open_.empty()) return;
    Collection& parent = open_.back();
    const bool is_key = parent.is_map && parent.count++ % 2 == 0;
    if (is_key && !text.empty() && !parent.keys.insert(text).second) {
      throw InputError(fmt::format("{}: the key '{}' is given twice", where(mark), text));
    }
  }
  void leaf(const YAML::Mark& mark, YAML::anchor_t anchor, const std::string& text) {
    enter(mark, text);
    if (anchor != YAML::NullAnchor) sizes_[anchor] = 1;
  }
  void open(const YAML::Mark& mark, YAML::anchor_t anchor, bool is_map) {
    enter(mark, "");
    open_.push_back({anchor, values_ - 1, is_map});
    limits_.check("nesting", static_cast<double>(open_.size()), where(mark));
  }
  void close() {
    const Collection& closed = open_.back();
    if (closed.anchor != YAML::NullAnchor) sizes_[closed.anchor] = values_ - closed.values_before;
    open_.pop_back();
  }

  std::string path_;
  Limits limits_;
  YAML::Mark start_;
  std::vector<Collection> open_;
  std::map<YAML::anchor_t, double> sizes_;
  double values_ = 0;
  double aliased_ = 0;
  bool second_document_ = false;
};

std::string audited(std::string text, const std::string& path, const Limits& limits) {
  std::istringstream stream(text);
  YamlAudit audit(path, limits);
  try {
    // On a stray comma the parser reports empty documents for ever.
    YAML::Parser parser(stream);
    for (int documents = 0; parser.HandleNextDocument(audit); ++documents) {
      if (documents == 4)
        throw InputError(audit.last_start() + ": not valid YAML: nothing can begin here");
    }
  } catch (const YAML::Exception& error) {
    throw InputError(audit.where(error.mark) + ": not valid YAML: " + error.msg);
  }
  return text;
}

}  // namespace

std::string read_yaml(const std::string& path, const Limits& limits) {
  const std::string text = read_lines(path, limits);
  // Where tabs and spaces are mixed, only the width that the editor showed makes the lines fit.
  for (const std::size_t tab_stop : {8, 4}) {
    if (text.find('\t') == std::string::npos) break;
    try {
      return audited(expand_indentation(text, tab_stop, path, limits), path, limits);
    } catch (const InputError&) {
      continue;
    }
  }
  return audited(expand_indentation(text, 2, path, limits), path, limits);
}

}  // namespace vernier::host
