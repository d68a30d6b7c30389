#include "io/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <optional>
#include <vernier/error.hpp>

#include "io/words.hpp"

namespace vernier::host {
namespace {

const char* iconv_name(Encoding encoding) {
  switch (encoding) {
    case Encoding::utf16le:
      return "UTF-16LE";
    case Encoding::utf16be:
      return "UTF-16BE";
    case Encoding::utf32le:
      return "UTF-32LE";
    case Encoding::utf32be:
      return "UTF-32BE";
    case Encoding::bytes:
      break;
  }
  return "WINDOWS-1252";
}

std::string convert_to_utf8(std::string& bytes, Encoding encoding) {
  iconv_t converter = iconv_open("UTF-8", iconv_name(encoding));
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(std::string("this system cannot read text in ") + iconv_name(encoding));
  }
  std::string text;
  std::string chunk(1 << 14, '\0');
  char* in = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = chunk.data();
    std::size_t room = chunk.size();
    const bool failed = iconv(converter, &in, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
    text.append(chunk.data(), out);
    if (failed) {
      const std::size_t skipped = std::min(left, unit_size(encoding));
      text += "\ufffd";
      in += skipped;
      left -= skipped;
    }
  }
  iconv_close(converter);
  return text;
}

bool is_utf8(std::string_view text) {
  for (std::size_t i = 0; i < text.size();) {
    const auto lead = static_cast<unsigned char>(text[i++]);
    if (lead < 0x80) continue;
    const std::size_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    if (lead < 0xc2 || lead > 0xf4 || text.size() - i < more) return false;
    std::uint32_t code = lead & (0x3fU >> more);
    for (const char c : text.substr(i, more)) {
      if ((c & 0xc0) != 0x80) return false;
      code = code << 6 | (c & 0x3f);
    }
    const bool overlong = (more == 2 && code < 0x800) || (more == 3 && code < 0x10000);
    if (overlong || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return false;
    i += more;
  }
  return true;
}

}  // namespace

Encoding detect_encoding(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xff\xfe\0\0"sv)) return Encoding::utf32le;
  if (start.starts_with("\0\0\xfe\xff"sv)) return Encoding::utf32be;
  if (start.starts_with("\xff\xfe")) return Encoding::utf16le;
  if (start.starts_with("\xfe\xff")) return Encoding::utf16be;
  if (start.size() < 4) return Encoding::bytes;
  const auto zero = [&](std::size_t i) { return start[i] == '\0'; };
  if (!zero(0) && zero(1) && !zero(2) && zero(3)) return Encoding::utf16le;
  if (zero(0) && !zero(1) && zero(2) && !zero(3)) return Encoding::utf16be;
  return Encoding::bytes;
}

std::size_t unit_size(Encoding encoding) {
  if (encoding == Encoding::bytes) return 1;
  return encoding == Encoding::utf16le || encoding == Encoding::utf16be ? 2 : 4;
}

std::string to_utf8(std::string bytes, Encoding encoding) {
  constexpr std::string_view mark = "\xef\xbb\xbf";
  const auto drop_marks = [&] {
    std::size_t end = 0;
    while (std::string_view(bytes).substr(end).starts_with(mark)) end += mark.size();
    bytes.erase(0, end);
  };
  if (encoding == Encoding::bytes) drop_marks();
  if (encoding != Encoding::bytes || !is_utf8(bytes)) bytes = convert_to_utf8(bytes, encoding);
  drop_marks();
  return bytes;
}

std::string decode_text(std::string bytes) {
  const Encoding encoding = detect_encoding(bytes);
  std::string text = to_utf8(std::move(bytes), encoding);
  if (text.find('\r') != std::string::npos) {
    // A file converted twice ends its lines with CR CR LF.
    text = replace_all(replace_all(std::move(text), "\r\r\n", "\n"), "\r\n", "\n");
    std::replace(text.begin(), text.end(), '\r', '\n');
  }
  if (text.ends_with('\x1a')) text.pop_back();  // The end-of-file mark of DOS.
  return text;
}

bool looks_binary(std::string_view start) {
  return detect_encoding(start) == Encoding::bytes && start.find('\0') != std::string_view::npos;
}

}  // namespace vernier::host
