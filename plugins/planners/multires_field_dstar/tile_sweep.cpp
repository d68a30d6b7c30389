#include "planners/multires_field_dstar/tile_sweep.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "lib/base/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planners/multires_field_dstar/tile_sweep.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vernier::field::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr std::ptrdiff_t side = SweptTile::side;
constexpr std::ptrdiff_t cell_stride = SweptTile::cell_stride;
/// Unreached nodes lie between the rows, so that every node has a neighbour on either side.
constexpr std::ptrdiff_t node_stride = 2 * side;
using Tag = hn::CappedTag<float, side>;
using Vector = hn::Vec<Tag>;

template <std::ptrdiff_t size, std::ptrdiff_t stride>
HWY_INLINE void transpose(const float* from, float* to) {
  using Four = float __attribute__((vector_size(16)));
  for (std::ptrdiff_t y = 0; y < size; y += 4) {
    for (std::ptrdiff_t x = 0; x < size; x += 4) {
      const auto row = [&](int i) {
        Four four;
        std::memcpy(&four, from + (y + i) * stride + x, sizeof four);
        return four;
      };
      const auto put_two = [&](int i, Four first, Four second) {
        const Four low = __builtin_shufflevector(first, second, 0, 1, 4, 5);
        const Four high = __builtin_shufflevector(first, second, 2, 3, 6, 7);
        std::memcpy(to + (x + i) * stride + y, &low, sizeof low);
        std::memcpy(to + (x + i + 1) * stride + y, &high, sizeof high);
      };
      put_two(0, __builtin_shufflevector(row(0), row(1), 0, 4, 1, 5),
              __builtin_shufflevector(row(2), row(3), 0, 4, 1, 5));
      put_two(2, __builtin_shufflevector(row(0), row(1), 2, 6, 3, 7),
              __builtin_shufflevector(row(2), row(3), 2, 6, 3, 7));
    }
  }
}

/// Sweeps up and down the rows, which are `along` apart. Returns whether that gained `tolerance`.
HWY_INLINE bool sweep_rows(const float* cells, float across, float along, float tolerance,
                           float* nodes) {
  const Tag tag;
  const float diagonal = std::sqrt(along * along + across * across);
  const Vector far = Set(tag, SweptTile::far);
  Vector gain = Zero(tag);
  // This is Rectangle::through_edge, or else the way to the diagonal neighbour.
  const auto through_cell = [&](Vector cost, Vector straight, Vector beside) {
    const Vector level = cost * Set(tag, across);
    const Vector fall = Min(Max(straight - beside, Zero(tag)), level * Set(tag, across / diagonal));
    return Min(straight + Set(tag, along / across) * Sqrt(level * level - fall * fall),
               beside + cost * Set(tag, diagonal));
  };
  const auto lower_row = [&](std::ptrdiff_t y, std::ptrdiff_t from) {
    for (std::ptrdiff_t x = 0; x < side; x += static_cast<std::ptrdiff_t>(Lanes(tag))) {
      const float* crossed = cells + std::max(y, from) * cell_stride + x;
      const float* beyond = crossed + (y - from) * cell_stride;
      const float* source = nodes + from * node_stride + x;
      const Vector left = LoadU(tag, crossed);
      const Vector right = LoadU(tag, crossed + 1);
      const auto is_pinch =
          Max(Min(left, LoadU(tag, beyond + 1)), Min(right, LoadU(tag, beyond))) == far;
      const Vector straight = LoadU(tag, source);
      const Vector known = LoadU(tag, nodes + y * node_stride + x);
      const Vector offered = Min(through_cell(left, straight, LoadU(tag, source - 1)),
                                 through_cell(right, straight, LoadU(tag, source + 1)));
      const Vector kept = IfThenElse(is_pinch, known, Min(known, offered));
      gain = Max(gain, known - kept);
      StoreU(kept, tag, nodes + y * node_stride + x);
    }
  };
  // A row must wait for the one before it, so two sweeps at once keep the processor busier.
  for (std::ptrdiff_t y = 1; y < side; ++y) {
    lower_row(y, y - 1);
    lower_row(side - 1 - y, side - y);
  }
  return !AllFalse(tag, gain > Set(tag, tolerance));
}

void sweep_tile(const SweptTile::Cells& cells, float width, float height, float tolerance,
                SweptTile::Nodes& nodes) {
  alignas(64) SweptTile::Cells turned_cells;
  transpose<cell_stride, cell_stride>(cells.data(), turned_cells.data());
  alignas(64) std::array<std::array<float, side + side * node_stride>, 2> padded;
  for (auto& each : padded) each.fill(SweptTile::far);
  float* const rows = &padded[0][side];
  float* const columns = &padded[1][side];
  for (std::ptrdiff_t y = 0; y < side; ++y)
    std::memcpy(rows + y * node_stride, &nodes[y * side], side * sizeof(float));
  for (bool is_first = true;; is_first = false) {
    if (!sweep_rows(cells.data(), width, height, tolerance, rows) && !is_first) break;
    transpose<side, node_stride>(rows, columns);
    const bool has_gained = sweep_rows(turned_cells.data(), height, width, tolerance, columns);
    transpose<side, node_stride>(columns, rows);
    if (!has_gained) break;
  }
  for (std::ptrdiff_t y = 0; y < side; ++y)
    std::memcpy(&nodes[y * side], rows + y * node_stride, side * sizeof(float));
}

}  // namespace vernier::field::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::field {

SweepTile choose_tile_sweep() { return VERNIER_DISPATCH(sweep_tile); }

}  // namespace vernier::field
#endif
