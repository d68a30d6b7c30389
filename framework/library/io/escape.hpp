// Keeps names as text in the formats that would otherwise run or parse them.
#pragma once

#include <string>
#include <string_view>

namespace vernier::host {

/// For the content or a quoted attribute of an HTML or SVG element.
std::string xml_text(std::string_view text);
/// A CSV cell that no spreadsheet takes for a formula.
std::string csv_text(std::string_view text);
std::string base64(std::string_view bytes);

/// "0.42 ms", "3.1 s", "2 min 5 s".
std::string spell_seconds(double seconds);
/// To about four significant digits, and without an exponent when it is large.
std::string spell_number(double value);

}  // namespace vernier::host
