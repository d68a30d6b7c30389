// Walks through the lines of a file under the config's limit on their length.
#pragma once

#include <fmt/core.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vernier/context.hpp>
#include <vernier/files.hpp>

#include "text/text.hpp"

namespace vernier::text {

/// Takes the name of one of the config's [limits], an amount, and "file:line". Throws if the amount
/// is past the limit.
using LimitCheck = std::function<void(const char*, double, const std::string&)>;

/// Returns the host's check, for a plugin. It must not outlive the context.
inline LimitCheck limit_check(Files files, Context context) {
  return [files, context](const char* limit, double amount, const std::string& where) {
    files.check_limit(limit, amount, where, context);
  };
}

class CheckedLines {
 public:
  CheckedLines(std::string_view text, std::string path, LimitCheck check)
      : lines_(text), path_(std::move(path)), check_(std::move(check)) {}

  /// Throws for a line that is too long.
  std::optional<std::string_view> next() {
    const std::optional<std::string_view> line = lines_.next();
    // Only a line that is the longest so far can be past the limit.
    if (line && line->size() > longest_) {
      longest_ = line->size();
      check_("line_length", static_cast<double>(longest_), where());
    }
    return line;
  }
  /// These two give the place of the line that `next` gave last.
  std::size_t number() const { return lines_.number(); }
  std::string where() const { return fmt::format("{}:{}", path_, number()); }

 private:
  Lines lines_;
  std::string path_;
  LimitCheck check_;
  std::size_t longest_ = 0;
};

}  // namespace vernier::text
