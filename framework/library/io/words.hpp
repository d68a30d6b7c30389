// Small things to do with strings. None depends on the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vernier::host {

std::string lower_case(std::string_view text);
/// Without blanks, no-break spaces included, at either end.
std::string_view trimmed(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");
std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// The whole text as a finite number, or nothing.
std::optional<double> parse_number(std::string_view text);

/// The valid name that a wrong one may be a misspelling of.
std::optional<std::string> nearest_name(std::string_view wrong,
                                        const std::vector<std::string>& valid);
/// The end of a message about a wrong name: the nearest valid one, and the choices.
std::string suggest(std::string_view wrong, const std::vector<std::string>& valid);

/// A JSON string, quotes included, that is safe inside a script element too.
std::string json_string(std::string_view text);

}  // namespace vernier::host
