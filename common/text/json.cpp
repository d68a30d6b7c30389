#include "text/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "text/encoding.hpp"
#include "text/text.hpp"

namespace vernier::text {
namespace {

/// The JSON library gives about one number in a thousand more digits than it needs. Returns such a
/// number in its shortest form, which the fingerprints in stored results assume. Returns nothing
/// for any other value.
std::string with_fewer_digits(std::string_view value) {
  constexpr std::size_t always_shortest = 15;
  if (value.size() <= always_shortest || value.find('.') == std::string_view::npos) return "";
  const std::optional<double> number = parse<double>(value);
  const std::string shortest = number ? fmt::to_string(*number) : "";
  return shortest.size() <= value.size() ? shortest : "";
}

}  // namespace

std::string json_line(const Json& json) {
  // With an indent of 0 the library puts each value on a line of its own. The lines are joined in
  // place, which is possible because none of them grows.
  std::string text = json.dump(0, ' ', false, Json::error_handler_t::replace);
  char* end = text.data();
  for (Lines lines(text); const auto next = lines.next();) {
    std::string_view line = *next;
    const bool has_comma = line.ends_with(',');
    if (has_comma) line.remove_suffix(1);
    if (line.ends_with(".0")) line.remove_suffix(2);
    const std::string_view value = line.substr(line.rfind(' ') + 1);
    const std::string shorter = with_fewer_digits(value);
    if (!shorter.empty()) line.remove_suffix(value.size());
    end = std::char_traits<char>::move(end, line.data(), line.size()) + line.size();
    end = std::ranges::copy(shorter, end).out;
    if (has_comma) end = std::copy_n(", ", 2, end);
  }
  text.resize(end - text.data());
  return replace_all(std::move(text), "<", "\\u003c");
}

Json json_id(const std::variant<std::monostate, std::int64_t, double, std::string>& id) {
  if (const auto* text = std::get_if<std::string>(&id)) return to_utf8(*text);
  if (const auto* whole = std::get_if<std::int64_t>(&id)) return *whole;
  const auto* real = std::get_if<double>(&id);
  return real != nullptr ? Json(*real) : Json();
}

}  // namespace vernier::text
