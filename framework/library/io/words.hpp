// The text helpers under the host's namespace, and the wording of messages about wrong names.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/encoding.hpp"
#include "text/escape.hpp"
#include "text/text.hpp"

namespace vernier::host {

using text::csv_text;
using text::extension_of;
using text::lower_case;
using text::parse_number;
using text::replace_all;
using text::spell_number;
using text::spell_seconds;
using text::split;
using text::to_utf8;
using text::trimmed;
using text::xml_text;

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// Returns the valid name of which the wrong one may be a misspelling.
std::optional<std::string> nearest_name(std::string_view wrong,
                                        const std::vector<std::string>& valid);
/// Returns the end of a message about a wrong name: the nearest valid name, or else the choices.
std::string suggest(std::string_view wrong, const std::vector<std::string>& valid);

/// Puts bytes in any encoding in double quotes, as a string of JSON or YAML.
std::string json_string(std::string_view bytes);

}  // namespace vernier::host
