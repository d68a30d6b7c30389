#include "planners/multires_field_dstar/four_squares.hpp"

#include <cmath>

#include "lib/base/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planners/multires_field_dstar/four_squares.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vernier::field::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using incremental::Labels;
using incremental::unreached;
using Tag = hn::CappedTag<double, 4>;
using Vector = hn::Vec<Tag>;

/// Loads `value(direction + turn)` into lanes, for the directions from `first` on.
template <class Value>
HWY_INLINE Vector lanes_of(std::size_t first, Direction turn, const Value& value) {
  alignas(32) const Four all{value(turn % 4), value((turn + 1) % 4), value((turn + 2) % 4),
                             value((turn + 3) % 4)};
  return Load(Tag(), &all[first]);
}

/// A Side is one of the two edges that leave a corner of each square.
struct Side {
  Vector length;
  Vector over_other;
  Vector cosine;
};

/// Squares works like `Rectangle`, with a lane for each square.
struct Squares {
  HWY_INLINE Squares(const FourSquares& shape, std::size_t first)
      : along{Load(Tag(), &shape.along[first]), Load(Tag(), &shape.along_over_across[first]),
              Load(Tag(), &shape.along_cosine[first])},
        across{Load(Tag(), &shape.across[first]), Load(Tag(), &shape.across_over_along[first]),
               Load(Tag(), &shape.across_cosine[first])},
        diagonal(Set(Tag(), shape.diagonal)) {}

  /// `to_first` leads to the neighbour whose cost is `g1`, and `edge` on from there.
  static HWY_INLINE Vector through_edge(const Side& to_first, const Side& edge, Vector c, Vector g1,
                                        Vector g2) {
    const Vector level = c * edge.length;
    const Vector fall = Min(IfThenElseZero(g1 > g2, g1 - g2), level * edge.cosine);
    return g1 + to_first.over_other * Sqrt(level * level - fall * fall);
  }

  HWY_INLINE Vector to_diagonal(Vector c, Vector beyond_along, Vector beyond_across) const {
    const Vector straight = c * diagonal;
    const auto may_run_along = beyond_along < c * along.cosine;
    const auto may_run_across = beyond_across < c * across.cosine;
    if (AllFalse(Tag(), Or(may_run_along, may_run_across))) return straight;
    const Vector by_along =
        beyond_along * along.length + across.length * Sqrt(c * c - beyond_along * beyond_along);
    const Vector by_across =
        beyond_across * across.length + along.length * Sqrt(c * c - beyond_across * beyond_across);
    return Min(straight, Min(IfThenElse(may_run_along, by_along, straight),
                             IfThenElse(may_run_across, by_across, straight)));
  }

  Side along;
  Side across;
  Vector diagonal;
};

HWY_FLATTEN double look_ahead_of_four(const FourSquares& shape, const MeshNode& node,
                                      const EightNodes& around, const Labels& labels) {
  const Four straight{labels.g(around[0]), labels.g(around[1]), labels.g(around[2]),
                      labels.g(around[3])};
  const auto g_straight = [&](Direction direction) { return straight[direction]; };
  const auto cost = [&](Direction direction) -> double { return node.cost[direction]; };
  Vector least = Set(Tag(), unreached);
  for (std::size_t first = 0; first < 4; first += Lanes(Tag())) {
    const Squares squares(shape, first);
    const Vector c = lanes_of(first, 0, cost);
    const Vector g2 =
        lanes_of(first, 0, [&](Direction quadrant) { return labels.g(around[4 + quadrant]); });
    least =
        Min(least, squares.to_diagonal(c, lanes_of(first, 3, cost), lanes_of(first, 1, cost)) + g2);
    least = Min(least, Squares::through_edge(squares.along, squares.across, c,
                                             lanes_of(first, 0, g_straight), g2));
    least = Min(least, Squares::through_edge(squares.across, squares.along, c,
                                             lanes_of(first, 1, g_straight), g2));
  }
  return GetLane(MinOfLanes(Tag(), least));
}

HWY_FLATTEN unsigned offer_to_eight(const FourSquares& shape, const Mesh& mesh,
                                    const MeshNode& node, double own_g, const EightNodes& around,
                                    const Labels& labels, double* costs) {
  const Four straight{labels.g(around[0]), labels.g(around[1]), labels.g(around[2]),
                      labels.g(around[3])};
  const auto g_straight = [&](Direction direction) { return straight[direction]; };
  const auto cost = [&](Direction direction) -> double { return node.cost[direction]; };
  const Vector g = Set(Tag(), own_g);
  unsigned wanted = 0;
  for (std::size_t first = 0; first < 4; first += Lanes(Tag())) {
    const auto give = [&](std::size_t group, Vector offered) HWY_ATTR {
      StoreU(offered, Tag(), costs + group + first);
      const Vector rhs = lanes_of(
          first, 0, [&](Direction direction) { return labels.rhs(around[group + direction]); });
      std::array<std::uint8_t, 8> bits{};
      StoreMaskBits(Tag(), offered <= rhs, bits.data());
      wanted |= unsigned{bits[0]} << (group + first);
    };
    const Squares squares(shape, first);
    const Side& along = squares.along;
    const Side& across = squares.across;
    const Vector c = lanes_of(first, 0, cost);
    const Vector g_left = lanes_of(first, 1, g_straight);
    give(0, Min(Squares::through_edge(along, across, c, g, g_left),
                Squares::through_edge(along, across, lanes_of(first, 3, cost), g,
                                      lanes_of(first, 3, g_straight))));

    const auto beyond = [&](Direction turn) HWY_ATTR {
      return lanes_of(first, 0, [&](Direction quadrant) -> double {
        return mesh.node(around[4 + quadrant]).cost[(quadrant + turn) % 4];
      });
    };
    give(4, Min(squares.to_diagonal(c, beyond(1), beyond(3)) + g,
                Min(Squares::through_edge(along, across, c, g_left, g),
                    Squares::through_edge(across, along, c, lanes_of(first, 0, g_straight), g))));
  }
  return wanted;
}

}  // namespace vernier::field::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::field {

FourSquaresKernel FourSquaresKernel::choose() {
  return {VERNIER_DISPATCH(look_ahead_of_four), VERNIER_DISPATCH(offer_to_eight)};
}

FourSquares::FourSquares(double width, double height)
    : diagonal(std::sqrt(width * width + height * height)) {
  for (Direction direction = 0; direction < 4; ++direction) {
    const double own = along[direction] = direction % 2 == 0 ? width : height;
    const double other = across[direction] = direction % 2 == 0 ? height : width;
    along_over_across[direction] = own / other;
    across_over_along[direction] = other / own;
    along_cosine[direction] = own / diagonal;
    across_cosine[direction] = other / diagonal;
  }
}

}  // namespace vernier::field
#endif
