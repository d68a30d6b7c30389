// Words, lines and numbers, for the host and the plugins alike. Nothing here depends on the locale.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vernier::text {

inline bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Changes only the letters of ASCII.
inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

/// Returns the extension in lower case, with its dot.
inline std::string extension_of(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().string());
}

/// Drops the blanks at both ends, and the no-break spaces that pasted text may have there.
inline std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break = "\u00a0";
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break)))
    text.remove_prefix(is_blank(text.front()) ? 1 : no_break.size());
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break)))
    text.remove_suffix(is_blank(text.back()) ? 1 : no_break.size());
  return text;
}

/// Cuts the next word off the front. The word is empty at the end of the text.
inline std::string_view take_word(std::string_view& text) {
  const auto* const first =
      std::find_if_not(text.begin(), text.end(), [](char c) { return is_blank(c); });
  const auto* const last = std::find_if(first, text.end(), [](char c) { return is_blank(c); });
  text = {last, text.end()};
  return {first, last};
}

/// Keeps empty parts, so there is always one part more than there are separators.
inline std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (;;) {
    const std::size_t end = text.find(separator);
    parts.emplace_back(text.substr(0, end));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

inline std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  std::size_t at = text.find(from);
  if (at == std::string::npos) return text;
  std::string result;
  std::size_t done = 0;
  for (; at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  return result.append(text, done);
}

/// Writes UTF-8 as a string in double quotes, which JSON and YAML read alike. It is also safe
/// inside a script element.
inline std::string double_quoted(std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    if (static_cast<unsigned char>(c) < ' ' || c == '<') {
      result += {'\\', 'u', '0', '0', hex[c / 16], hex[c % 16]};
    } else {
      result += c;
    }
  }
  return result + '"';
}

/// Reads the whole word as a number, or returns nullopt. A real may be infinite or NaN.
template <class Number>
std::optional<Number> parse(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return value;
}

/// Reads the whole word as a finite number, or returns nullopt.
inline std::optional<double> parse_number(std::string_view word) {
  const std::optional<double> value = parse<double>(word);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

/// Reads as `parse` does, and also takes the decimal comma and the minus sign (U+2212) of the
/// writer's locale. The caller must know that the comma does not group digits.
template <class Number = double>
std::optional<Number> parse_localised(std::string_view word) {
  if (const std::optional<Number> value = parse<Number>(word)) return value;
  return parse<Number>(replace_all(replace_all(std::string(word), "\u2212", "-"), ",", "."));
}

/// Walks through a text line by line, counting from 1.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  std::optional<std::string_view> next() {
    if (rest_.empty()) return std::nullopt;
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    ++number_;
    return line;
  }
  /// Returns the number of the line that `next` gave last.
  std::size_t number() const { return number_; }
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  std::size_t number_ = 0;
};

}  // namespace vernier::text
