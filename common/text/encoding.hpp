// Turns text, as editors and spreadsheets save it, into UTF-8. ICU does the decoding.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct UConverter;

namespace vernier::text {

/// Converts a stream to UTF-8 piece by piece. A character may be split between two pieces.
class Decoder {
 public:
  /// `encoding` is one of ICU's names.
  explicit Decoder(const char* encoding);
  /// Appends the piece to `text`. Bytes that cannot be decoded become U+FFFD.
  void append(std::string_view piece, bool is_last, std::string& text);

 private:
  std::unique_ptr<UConverter, void (*)(UConverter*)> converter_;
};

/// Names the form of UTF-16 or UTF-32 that a file's first bytes show, or returns null.
const char* wide_encoding(std::string_view start);

bool is_utf8(std::string_view bytes);
/// Returns the bytes as they are if they are valid UTF-8, and otherwise reads them as Windows-1252.
std::string to_utf8(std::string_view bytes);
void drop_byte_order_marks(std::string& text);

/// Gives a file's content "\n" line ends, and passes each line through `to_utf8`, so that a stray
/// byte cannot change the other lines. Returns the number of the first line that was not UTF-8, or
/// 0 if there was none.
std::size_t normalise_text(std::string& text);

}  // namespace vernier::text
