// BitGrid holds free cells as bits, by rows and by columns, so a jump scans 56 cells at a time.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <vector>
#include <vernier/grid.hpp>

namespace vernier::jps {

/// A straight jump stops on a jump point, or else on the first blocked cell.
struct Jump {
  int steps;
  bool at_jump_point;
};

/// BitLines holds rows or columns of bits, inside a blocked border.
class BitLines {
 public:
  BitLines(int count, int length)
      : stride_((static_cast<std::ptrdiff_t>(length) + 7) / 8 + margin),
        bytes_((static_cast<std::size_t>(count) + 16) * stride_ + margin) {}

  /// Sets eight cells in each of eight lines, from a byte each. `line` and `at` are multiples of 8.
  void set_tile(int line, int at, std::uint64_t free) {
    std::uint8_t* first = &bytes_[offset(line, at)];
    const std::ptrdiff_t stride = stride_;
#pragma GCC unroll 8
    for (int i = 0; i < 8; ++i) first[i * stride] = static_cast<std::uint8_t>(free >> 8 * i);
  }
  bool is_free(int line, int at) const { return (bytes_[offset(line, at)] >> (at & 7) & 1) != 0; }

  /// Jumps along a line, by steps of 1 or -1. A jump point is a cell where a neighbouring line has
  /// just come free.
  template <int Step>
  Jump jump(int line, int at) const {
    // Bit 0 is the cell at `at` when scanning up, and bit 63 when scanning down.
    const std::uint8_t* bytes = &bytes_[offset(line, at) - (Step > 0 ? 0 : 7)];
    const int shift = Step > 0 ? at & 7 : 7 - (at & 7);
    constexpr std::uint64_t ahead = Step > 0 ? 0x01FFFFFFFFFFFFFE : 0x7FFFFFFFFFFFFF80;
    for (int steps = 0;; steps += 56, bytes += std::ptrdiff_t{7} * Step) {
      const auto load = [&](std::ptrdiff_t side) {
        std::uint64_t word = 0;
        std::memcpy(&word, bytes + side * stride_, sizeof word);
        return Step > 0 ? word >> shift : word << shift;
      };
      const auto comes_free = [](std::uint64_t free) {
        return free & ~(Step > 0 ? free << 1U : free >> 1U);
      };
      const std::uint64_t free = load(0);
      const std::uint64_t stops = (~free | comes_free(load(-1)) | comes_free(load(1))) & ahead;
      if (stops == 0) continue;
      const int more = Step > 0 ? std::countr_zero(stops) : std::countl_zero(stops);
      return {steps + more, (free >> (Step > 0 ? more : 63 - more) & 1U) != 0};
    }
  }

 private:
  static_assert(std::endian::native == std::endian::little);
  /// A whole word of blocked bytes lies between lines, so no load reaches the next line's cells.
  static constexpr std::ptrdiff_t margin = 8;

  std::size_t offset(int line, int at) const { return (line + 1) * stride_ + margin + (at >> 3); }

  std::ptrdiff_t stride_;
  std::vector<std::uint8_t> bytes_;
};

class BitGrid {
 public:
  explicit BitGrid(const Grid& grid);

  /// Rereads the 8 x 8 tiles that the grid's changes touch. Returns false if there are none.
  bool catch_up(const Grid& grid);

  /// The cell may be at most one cell outside the grid.
  bool is_free(Cell cell) const { return rows_.is_free(cell.y, cell.x); }
  template <int Dx, int Dy>
  Jump jump(Cell from) const {
    if constexpr (Dy == 0) {
      return rows_.jump<Dx>(from.y, from.x);
    } else {
      return columns_.jump<Dy>(from.x, from.y);
    }
  }

 private:
  void read_tile(Cell tile);

  GridView view_;
  std::uint64_t revision_;
  BitLines rows_;
  BitLines columns_;
  /// This frame has one cell for each tile.
  Frame tiles_;
  std::vector<std::uint8_t> is_stale_;
  std::vector<Cell> stale_;
};

}  // namespace vernier::jps
