// Text as editors and spreadsheets save it, turned into UTF-8.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace vernier::host {

/// `bytes` is UTF-8 where that is valid, and otherwise Windows-1252.
enum class Encoding { bytes, utf16le, utf16be, utf32le, utf32be };

/// Tells from the first bytes: by a byte-order mark, or by where the zeros fall.
Encoding detect_encoding(std::string_view start);
/// The bytes in one code unit.
std::size_t unit_size(Encoding encoding);

/// Drops a byte-order mark. What cannot be decoded becomes U+FFFD.
std::string to_utf8(std::string bytes, Encoding encoding);
/// A whole file as UTF-8 with "\n" line ends.
std::string decode_text(std::string bytes);
/// Whether the start of a file cannot be text in any encoding.
bool looks_binary(std::string_view start);

}  // namespace vernier::host
