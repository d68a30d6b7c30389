// Spells names and numbers for files and pages. A name stays text, and is never run or parsed.
#pragma once

#include <string>
#include <string_view>

namespace vernier::text {

/// Escapes text for the content or a quoted attribute of an HTML or SVG element.
std::string xml_text(std::string_view text);
/// Makes a CSV cell that no spreadsheet takes for a formula.
std::string csv_text(std::string_view text);
std::string base64(std::string_view bytes);
/// Writes a whole page. The title is text, the style is CSS, and the body is HTML.
std::string html_page(std::string_view title, std::string_view style, std::string_view body);

/// Spells a time as in "0.42 ms", "3.1 s" or "2 min 5 s".
std::string spell_seconds(double seconds);
/// Spells a number to about four significant digits. A large number gets no exponent.
std::string spell_number(double value);

}  // namespace vernier::text
