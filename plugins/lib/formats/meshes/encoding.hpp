// How mesh files write numbers, addresses and binary data.
#pragma once

#include <bit>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vernier/transform.hpp>

namespace vernier::meshes {

/// Reads the whole word as a number, which may have a decimal comma or Fortran's exponent (1.5D+2).
/// The result may be infinite or NaN.
std::optional<double> parse_real(std::string_view word);
/// Cuts three numbers off the front of a text.
std::optional<Vector3> take_point(std::string_view& text);

/// This is the type of a number in a binary file.
struct Scalar {
  enum class Kind { signed_integer, unsigned_integer, real };
  Kind kind;
  /// The size in bytes is up to 4 for an integer, and 4 or 8 for a real.
  std::size_t size;

  /// Reads a number from the front. The caller checks that `size` bytes are there.
  double read(std::string_view bytes, std::endian order = std::endian::little) const;
};

inline constexpr Scalar float32{Scalar::Kind::real, 4};
inline constexpr Scalar uint32{Scalar::Kind::unsigned_integer, 4};

/// Reads a little-endian float, faster than Scalar::read does.
inline float read_float(const char* bytes) {
  const auto byte = [&](int i) {
    return std::uint32_t{static_cast<unsigned char>(bytes[i])} << 8 * i;
  };
  return std::bit_cast<float>(byte(0) | byte(1) | byte(2) | byte(3));
}

/// Returns whether the bytes are all alike or all plain text, as filler after binary data is.
bool is_padding(std::string_view bytes);

/// Turns each %XX of a URI into its byte.
std::string decode_percents(std::string_view uri);
std::optional<std::string> decode_base64(std::string_view text);

}  // namespace vernier::meshes
