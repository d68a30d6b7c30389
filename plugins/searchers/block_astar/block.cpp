#include "searchers/block_astar/block.hpp"

#include "lib/base/simd/dispatch.hpp"
#include "lib/search/octile.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "searchers/block_astar/block.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vernier::block_astar::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<std::int32_t, block_side> ints;
constexpr hn::Rebind<float, decltype(ints)> floats;
constexpr int lanes = MaxLanes(ints);
constexpr int block_cells = block_side * block_side;

/// Holds a number for each cell, row by row. Two spare rows at each end let every cell read eight
/// neighbours. A neighbour past a row's end is really in another row, and no move leads to it.
class Layer {
 public:
  HWY_INLINE Layer() {
    for (int i = 0; i < spare; i += lanes) {
      set(i - spare, Set(ints, unreached));
      set(i + block_cells, Set(ints, unreached));
    }
  }
  HWY_INLINE auto at(int cell) const { return LoadU(ints, values_.data() + spare + cell); }
  HWY_INLINE void set(int cell, hn::Vec<decltype(ints)> values) {
    StoreU(values, ints, values_.data() + spare + cell);
  }

 private:
  static constexpr int spare = 2 * block_side;
  alignas(32) std::array<std::int32_t, block_cells + 2 * spare> values_;
};

/// Holds the prices of the moves within each square of four cells, at the square's first cell.
struct MovePrices {
  HWY_INLINE MovePrices(const BlockCells& cells, const Pricing& pricing);

  Layer across;
  Layer down;
  /// `diagonal` joins the square's first and last cells, and `antidiagonal` the other two.
  Layer diagonal;
  Layer antidiagonal;
};

HWY_INLINE MovePrices::MovePrices(const BlockCells& cells, const Pricing& pricing) {
  const auto none = Set(floats, blocked);
  const auto price = [&](auto sum, float rate) HWY_ATTR {
    return ConvertTo(ints, Min(sum * Set(floats, rate), Set(floats, unreached)));
  };
  for (int x = 0; x < block_side; x += lanes) {
    const auto is_last_column = Iota(floats, x) == Set(floats, block_pitch);
#pragma GCC unroll 8
    for (int y = 0; y < block_side; ++y) {
      const float* row = cells.costs + y * cells.cost_stride + x;
      const auto own = LoadU(floats, row);
      const auto beside = IfThenElse(is_last_column, none, LoadU(floats, row + 1));
      const auto below = y < block_pitch ? LoadU(floats, row + cells.cost_stride) : none;
      const auto opposite = LoadU(floats, row + cells.cost_stride + 1);
      const auto corner_cut =
          IfThenElseZero(Max(Max(own, beside), Max(below, opposite)) == none, none);
      const int cell = y * block_side + x;
      across.set(cell, price(own + beside, pricing.rates.across));
      down.set(cell, price(own + below, pricing.rates.down));
      diagonal.set(cell, price(own + opposite + corner_cut, pricing.rates.diagonal));
      antidiagonal.set(cell, price(beside + below + corner_cut, pricing.rates.diagonal));
    }
  }
}

/// Runs one round of Bellman and Ford's method. Returns whether any cost fell.
HWY_INLINE bool improve(const Layer& from, const MovePrices& prices, Layer& to) {
  constexpr int row = block_side;
  auto fallen = Zero(ints);
#pragma GCC unroll 8
  for (int i = 0; i < block_cells; i += lanes) {
    const auto straight =
        Min(Min(from.at(i + 1) + prices.across.at(i), from.at(i - 1) + prices.across.at(i - 1)),
            Min(from.at(i + row) + prices.down.at(i), from.at(i - row) + prices.down.at(i - row)));
    const auto slanted = Min(Min(from.at(i + row + 1) + prices.diagonal.at(i),
                                 from.at(i - row - 1) + prices.diagonal.at(i - row - 1)),
                             Min(from.at(i + row - 1) + prices.antidiagonal.at(i - 1),
                                 from.at(i - row + 1) + prices.antidiagonal.at(i - row)));
    const auto least = Min(from.at(i), Min(straight, slanted));
    fallen |= least ^ from.at(i);
    to.set(i, least);
  }
  return !AllTrue(ints, fallen == Zero(ints));
}

/// Writes the costs back, and gives a key to each cell whose cost fell.
HWY_INLINE void store(const Layer& costs, const BlockCells& cells, Pricing::ByDirection least,
                      Cell goal, float* keys) {
  const auto saving = Set(floats, least.across + least.down - least.diagonal);
  for (int x = 0; x < block_side; x += lanes) {
    const auto dx = Abs(Iota(floats, x) - Set(floats, static_cast<float>(goal.x)));
#pragma GCC unroll 8
    for (int y = 0; y < block_side; ++y) {
      const auto dy = Set(floats, static_cast<float>(std::abs(y - goal.y)));
      const auto estimate =
          dx * Set(floats, least.across) + dy * Set(floats, least.down) - Min(dx, dy) * saving;
      std::int32_t* held = cells.inverted_cost + y * cells.inverted_cost_stride + x;
      const auto cost = costs.at(y * block_side + x);
      const auto inverted_cost = Set(ints, unreached) - cost;
      const auto has_fallen = RebindMask(floats, inverted_cost > LoadU(ints, held));
      StoreU(IfThenElse(has_fallen, ConvertTo(floats, cost) + estimate, Set(floats, blocked)),
             floats, keys + y * block_side + x);
      StoreU(inverted_cost, ints, held);
    }
  }
}

NeighbourKeys relax_block(const BlockCells& cells, const Pricing& pricing, Cell goal) {
  const MovePrices prices(cells, pricing);
  Layer costs;
  Layer next;
  for (int i = 0; i < block_cells; i += lanes) {
    costs.set(i, Set(ints, unreached) -
                     LoadU(ints, cells.inverted_cost + i / block_side * cells.inverted_cost_stride +
                                     i % block_side));
  }
  while (improve(costs, prices, next) && improve(next, prices, costs)) {
  }
  std::array<float, block_cells> keys;
  store(costs, cells, pricing.least, goal, keys.data());
  const auto least_of = [&](int first, int step) {
    float least = keys[first];
#pragma GCC unroll 8
    for (int i = 1; i < block_side; ++i) least = std::min(least, keys[first + i * step]);
    return least;
  };
  constexpr int last_row = block_pitch * block_side;
  return {least_of(block_pitch, block_side), keys.back(), least_of(last_row, 1), keys[last_row],
          least_of(0, block_side),           keys[0],     least_of(0, 1),        keys[block_pitch]};
}

}  // namespace vernier::block_astar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::block_astar {

Pricing::Pricing(const Frame& frame, float min_cost) {
  // Rounding takes less than one unit off a move, so a route's price is true to one part in this.
  constexpr double cheapest_move = 4096;
  const search::Octile octile(frame);
  const auto rate = [&](double length) {
    return static_cast<float>(length * cheapest_move / 2 / min_cost);
  };
  const auto least_at = [&](float of) { return static_cast<float>(price(min_cost, min_cost, of)); };
  rates = {rate(octile.across), rate(octile.down), rate(octile.diagonal)};
  least = {least_at(rates.across), least_at(rates.down), least_at(rates.diagonal)};
}

NeighbourKeys relax(const BlockCells& cells, const Pricing& pricing, Cell goal) {
  return VERNIER_DISPATCH(relax_block)(cells, pricing, goal);
}

}  // namespace vernier::block_astar
#endif
