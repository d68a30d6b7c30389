#include "text/encoding.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <vernier/error.hpp>

#include "text/text.hpp"

namespace vernier::text {

Decoder::Decoder(const char* encoding) : converter_(nullptr, ucnv_close) {
  UErrorCode status = U_ZERO_ERROR;
  converter_.reset(ucnv_open(encoding, &status));
  if (!converter_) throw InputError(std::string("this system cannot read text in ") + encoding);
}

void Decoder::append(std::string_view piece, bool is_last, std::string& text) {
  // A byte gives at most one unit, and a few bytes may be waiting from the piece before.
  std::u16string units(piece.size() + 8, u'\0');
  char16_t* end = units.data();
  const char* source = piece.begin();
  UErrorCode status = U_ZERO_ERROR;
  ucnv_toUnicode(converter_.get(), &end, end + units.size(), &source, piece.end(), nullptr,
                 static_cast<UBool>(is_last), &status);
  if (status > U_ZERO_ERROR)
    throw InputError(std::string("cannot decode the text: ") + u_errorName(status));
  icu::UnicodeString(units.data(), end - units.data()).toUTF8String(text);
}

const char* wide_encoding(std::string_view start) {
  UErrorCode status = U_ZERO_ERROR;
  const char* marked = ucnv_detectUnicodeSignature(start.data(), start.size(), nullptr, &status);
  // ICU also knows the marks of UTF-8, UTF-7 and others, whose names end in neither LE nor BE.
  if (marked != nullptr) return std::string_view(marked).ends_with('E') ? marked : nullptr;
  // UTF-16 may lack a mark. Every format begins in ASCII, so every other byte is then zero.
  if (start.size() < 4) return nullptr;
  const auto zero = [&](std::size_t i) { return start[i] == '\0'; };
  if (zero(0) != zero(2) || zero(1) != zero(3) || zero(0) == zero(1)) return nullptr;
  return zero(0) ? "UTF-16BE" : "UTF-16LE";
}

bool is_utf8(std::string_view bytes) {
  UChar32 code = 0;
  // NOLINTNEXTLINE(bugprone-inc-dec-in-conditions): the condition is inside ICU's macro.
  for (std::size_t i = 0; i < bytes.size() && code >= 0;) U8_NEXT(bytes, i, bytes.size(), code);
  return code >= 0;
}

std::string to_utf8(std::string_view bytes) {
  if (is_utf8(bytes)) return std::string(bytes);
  std::string text;
  Decoder("windows-1252").append(bytes, true, text);
  return text;
}

void drop_byte_order_marks(std::string& text) {
  constexpr std::string_view mark = "\ufeff";
  std::size_t end = 0;
  while (std::string_view(text).substr(end).starts_with(mark)) end += mark.size();
  text.erase(0, end);
}

std::size_t normalise_text(std::string& text) {
  drop_byte_order_marks(text);
  if (text.find('\r') != std::string::npos) {
    // A file that was converted twice ends its lines with CR CR LF.
    text = replace_all(replace_all(std::move(text), "\r\r\n", "\n"), "\r\n", "\n");
    std::ranges::replace(text, '\r', '\n');
  }
  if (text.ends_with('\x1a')) text.pop_back();  // DOS marks the end of a file so.
  if (is_utf8(text)) return 0;
  std::vector<std::string> lines = split(text, '\n');
  const std::size_t first = std::ranges::find_if_not(lines, is_utf8) - lines.begin() + 1;
  for (std::string& line : lines) line = to_utf8(line);
  text = fmt::to_string(fmt::join(lines, "\n"));
  return first;
}

}  // namespace vernier::text
