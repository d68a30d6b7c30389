#include "lib/formats/meshes/encoding.hpp"

#include <array>
#include <cstdint>

#include "text/text.hpp"

namespace vernier::meshes {

std::optional<double> parse_real(std::string_view word) {
  if (const auto plain = text::parse<double>(word)) return plain;
  // The wider type takes numbers that are too small for a double, such as 1e-400.
  const auto wide =
      text::parse_localised<long double>(text::replace_all(text::lower_case(word), "d", "e"));
  return wide ? std::optional(static_cast<double>(*wide)) : std::nullopt;
}

std::optional<Vector3> take_point(std::string_view& text) {
  Vector3 point{};
  for (double& coordinate : point) {
    const auto number = parse_real(text::take_word(text));
    if (!number) return std::nullopt;
    coordinate = *number;
  }
  return point;
}

double Scalar::read(std::string_view bytes, std::endian order) const {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t at = order == std::endian::big ? i : size - 1 - i;
    bits = bits << 8 | static_cast<unsigned char>(bytes[at]);
  }
  if (kind == Kind::real) {
    return size == 8 ? std::bit_cast<double>(bits)
                     : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  }
  const std::uint64_t range = std::uint64_t{1} << (8 * size);
  const bool negative = kind == Kind::signed_integer && bits >= range / 2;
  return negative ? -static_cast<double>(range - bits) : static_cast<double>(bits);
}

bool is_padding(std::string_view bytes) {
  const auto is_text = [](char c) { return (c >= ' ' && c <= '~') || (c >= '\t' && c <= '\r'); };
  return std::ranges::all_of(bytes, is_text) || bytes.find_first_not_of(bytes[0]) == bytes.npos;
}

std::string decode_percents(std::string_view uri) {
  std::string decoded;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    unsigned char byte = 0;
    const bool escaped = uri[i] == '%' && i + 2 < uri.size() &&
                         std::from_chars(&uri[i + 1], &uri[i] + 3, byte, 16).ptr == &uri[i] + 3 &&
                         byte != 0;
    decoded += escaped ? static_cast<char>(byte) : uri[i];
    if (escaped) i += 2;
  }
  return decoded;
}

std::optional<std::string> decode_base64(std::string_view text) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> value_of{};
  value_of.fill(-1);
  for (int i = 0; i < std::ssize(digits); ++i) value_of[static_cast<unsigned char>(digits[i])] = i;

  std::string bytes;
  std::uint32_t bits = 0;
  int count = 0;
  for (const char c : text.substr(0, text.find_last_not_of("= \r\n") + 1)) {
    const int value = value_of[static_cast<unsigned char>(c)];
    if (value < 0 && text::is_blank(c)) continue;
    if (value < 0) return std::nullopt;
    bits = bits << 6 | static_cast<std::uint32_t>(value);
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes += static_cast<char>(bits >> count);
  }
  return bytes;
}

}  // namespace vernier::meshes
