#include "searchers/jps/bit_grid.hpp"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace vernier::jps {
namespace {

/// Returns a bit for each of up to eight costs, which is set if the cell is free.
std::uint64_t free_bits(const float* costs, int count) {
#ifdef __SSE2__
  if (count == 8) {
    const auto four = [](const float* first) {
      return _mm_movemask_ps(_mm_cmplt_ps(_mm_loadu_ps(first), _mm_set1_ps(blocked)));
    };
    return four(costs) | four(costs + 4) << 4;
  }
#endif
  std::uint64_t bits = 0;
  for (int i = 0; i < count; ++i) bits |= static_cast<std::uint64_t>(costs[i] < blocked) << i;
  return bits;
}

/// Transposes 8 x 8 bits by swapping the off-diagonal quarters of squares of 2, 4 and 8.
std::uint64_t transposed(std::uint64_t bits) {
  const auto swap = [&](unsigned distance, std::uint64_t quarter) {
    const std::uint64_t differing = (bits ^ bits >> distance) & quarter;
    bits ^= differing | differing << distance;
  };
  swap(7, 0x00AA00AA00AA00AA);
  swap(14, 0x0000CCCC0000CCCC);
  swap(28, 0x00000000F0F0F0F0);
  return bits;
}

}  // namespace

BitGrid::BitGrid(const Grid& grid)
    : view_(grid.view()),
      revision_(grid.state().revision),
      rows_(view_.frame.height, view_.frame.width),
      columns_(view_.frame.width, view_.frame.height),
      tiles_{(view_.frame.width - 1) / 8 + 1, (view_.frame.height - 1) / 8 + 1},
      is_stale_(tiles_.cell_count()) {
  for (int y = 0; y < tiles_.height; ++y) {
    for (int x = 0; x < tiles_.width; ++x) read_tile({x, y});
  }
}

bool BitGrid::catch_up(const Grid& grid) {
  grid.catch_up(revision_, [&](Box box) {
    if (is_empty(box)) return;
    for (int y = box.y0 / 8; y <= (box.y1 - 1) / 8; ++y) {
      for (int x = box.x0 / 8; x <= (box.x1 - 1) / 8; ++x) {
        std::uint8_t& is_stale = is_stale_[tiles_.index({x, y})];
        if (is_stale == 0) stale_.push_back({x, y});
        is_stale = 1;
      }
    }
  });
  if (stale_.empty()) return false;
  for (const Cell tile : stale_) {
    read_tile(tile);
    is_stale_[tiles_.index(tile)] = 0;
  }
  stale_.clear();
  return true;
}

void BitGrid::read_tile(Cell tile) {
  const Cell corner{8 * tile.x, 8 * tile.y};
  const int width = std::min(8, view_.frame.width - corner.x);
  const int height = std::min(8, view_.frame.height - corner.y);
  const std::size_t stride = view_.frame.width;
  const float* costs = view_.costs + view_.frame.index(corner);
  std::uint64_t bits = 0;
  for (int y = 0; y < height; ++y) bits |= free_bits(costs + y * stride, width) << 8 * y;
  rows_.set_tile(corner.y, corner.x, bits);
  columns_.set_tile(corner.x, corner.y, transposed(bits));
}

}  // namespace vernier::jps
