#include "io/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

namespace vernier::host {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t swap = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({swap, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  return fmt::format("{}", fmt::join(words, separator));
}

std::optional<std::string> nearest_name(std::string_view wrong,
                                        const std::vector<std::string>& valid) {
  if (valid.empty()) return std::nullopt;
  const std::string typed = lower_case(wrong.substr(0, 100));
  const auto distance = [&](const std::string& name) {
    const std::string plain = lower_case(name);
    const bool related = plain.starts_with(typed) || typed.starts_with(plain);
    const std::size_t slips = edit_distance(typed, plain);
    const bool is_far = !related && slips > std::max<std::size_t>(2, typed.size() / 3);
    return std::pair(is_far, slips);
  };
  const auto nearest = std::ranges::min_element(valid, {}, distance);
  if (distance(*nearest).first) return std::nullopt;
  return *nearest;
}

std::string suggest(std::string_view wrong, const std::vector<std::string>& valid) {
  if (valid.empty()) return "; there are none";
  if (const auto nearest = nearest_name(wrong, valid))
    return fmt::format("; did you mean '{}'?", *nearest);
  return "; the choices are " + join(valid);
}

std::string json_string(std::string_view bytes) { return text::double_quoted(to_utf8(bytes)); }

}  // namespace vernier::host
