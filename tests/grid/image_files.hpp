// Small PNG and BMP files, byte by byte.
#pragma once

#include <zlib.h>

#include <cstdint>
#include <string>

namespace vernier::grid_test {

inline std::string big_endian(std::uint64_t value) {
  return {static_cast<char>(value >> 24U), static_cast<char>(value >> 16U),
          static_cast<char>(value >> 8U), static_cast<char>(value)};
}

inline std::string little_endian(std::uint32_t value) {
  const std::string bytes = big_endian(value);
  return {bytes.rbegin(), bytes.rend()};
}

inline std::string png_chunk(const std::string& body) {
  return big_endian(body.size() - 4) + body +
         big_endian(crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
}

struct PngHeader {
  unsigned width;
  unsigned height;
  char depth;
  char colour_type;
  char interlace = 0;
};

/// Each of the `rows` begins with its filter byte.
inline std::string png_file(PngHeader header, const std::string& rows,
                            const std::string& chunks = "") {
  uLongf size = compressBound(rows.size());
  std::string packed(size, '\0');
  compress(reinterpret_cast<Bytef*>(packed.data()), &size,
           reinterpret_cast<const Bytef*>(rows.data()), rows.size());
  return "\x89PNG\r\n\x1a\n" +
         png_chunk("IHDR" + big_endian(header.width) + big_endian(header.height) +
                   std::string{header.depth, header.colour_type, 0, 0, header.interlace}) +
         chunks + png_chunk("IDAT" + packed.substr(0, size)) + png_chunk("IEND");
}

inline std::string bmp_file(int width, int height, unsigned bits, const std::string& palette,
                            const std::string& rows, unsigned packing = 0) {
  std::string bytes = "BM";
  const auto offset = static_cast<unsigned>(54 + palette.size());
  for (const unsigned field :
       {0U, 0U, offset, 40U, static_cast<unsigned>(width), static_cast<unsigned>(height),
        1 + (bits << 16U), packing, 0U, 0U, 0U, 0U, 0U}) {
    bytes += little_endian(field);
  }
  return bytes + palette + rows;
}

}  // namespace vernier::grid_test
