#include "checkers/fcl/distance_field.hpp"

#include "lib/base/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "checkers/fcl/distance_field.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// One axis of the separable distance transform: each cell takes the least, over its neighbours up
/// to `reach` steps away, of the neighbour's value plus the squared gap to it.
void spread_along(const std::uint8_t* from, std::uint8_t* to, std::size_t count,
                  std::ptrdiff_t stride, int reach) {
  const hn::CappedTag<std::uint8_t, DistanceField::widest_vector> d;
  for (std::size_t i = 0; i < count; i += Lanes(d)) {
    auto least = LoadU(d, from + i);
    for (int gap = 0; gap < reach; ++gap) {
      const std::ptrdiff_t offset = (gap + 1) * stride;
      const auto nearer = Min(LoadU(d, from + i - offset), LoadU(d, from + i + offset));
      least = Min(least, SaturatedAdd(nearer, Set(d, static_cast<std::uint8_t>(gap * gap))));
    }
    StoreU(least, d, to + i);
  }
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::collision {
namespace {

/// In cells. The gap to any cell that is farther has a square above 255.
constexpr int field_reach = 16;

double choose_cell(const Box& region, std::size_t members, double finest) {
  // More cells take longer to fill than they save, the more so for a small cloud.
  const double most_cells = std::min(1.5e6, 1e4 + 256 * static_cast<double>(members));
  for (double cell = finest;; cell *= 1.05) {
    const auto [x, y, z] = 2 / cell * region.half();
    if ((x + field_reach) * (y + field_reach) * (z + 1) <= most_cells) return cell;
  }
}

void mark_members(const Solid& solid, DistanceField& field) {
  const PointTree& tree = *solid.points();
  const Vector3 half = solid.members_in({{}, {}}).box.high;
  // These are copies because a store through a pointer to bytes could alter the field's own.
  const double scale = 1 / field.cell;
  const Vector3 corner = field.region.low;
  const std::array<double, 3> last{1.0 * field.last[0], 1.0 * field.last[1], 1.0 * field.last[2]};
  const std::array stride = field.stride;
  std::uint8_t* const cells = &field.squares[field.first];

  using Cell = std::array<std::int32_t, 3>;
  const auto cell_of = [&](const Vector3& point) {
    const auto [x, y, z] = least(greatest(scale * (point - corner), {}), last);
    return Cell{static_cast<std::int32_t>(x), static_cast<std::int32_t>(y),
                static_cast<std::int32_t>(z)};
  };
  const auto fill = [&](const Cell& low, const Cell& high) {
    for (std::int32_t z = low[2]; z <= high[2]; ++z) {
      for (std::int32_t y = low[1]; y <= high[1]; ++y) {
        for (std::int32_t x = low[0]; x <= high[0]; ++x)
          cells[x + y * stride[1] + z * stride[2]] = 0;
      }
    }
  };
  for (const PointTree::Node& node : tree.nodes) {
    if (node.second_child != 0) continue;
    // The points of a dense cloud's leaf mostly share a cell, or two.
    const auto low = cell_of(node.box().low - half);
    const auto high = cell_of(node.box().high + half);
    if (high[0] - low[0] + high[1] - low[1] + high[2] - low[2] <= 1) {
      fill(low, high);
      continue;
    }
    for (std::uint32_t slot = 0; slot < node.count; ++slot) {
      const Vector3 centre = tree.point(node, slot);
      if (solid.type() == ShapeType::box) {
        fill(cell_of(centre - half), cell_of(centre + half));
      } else {
        const auto [x, y, z] = cell_of(centre);
        cells[x + y * stride[1] + z * stride[2]] = 0;
      }
    }
  }
}

}  // namespace

DistanceField::DistanceField(const Solid& point_set, const Box& box, double finest)
    : region(box),
      cell(choose_cell(box, point_set.points()->blocks.size() * PointBlock::capacity, finest)),
      member_radius(point_set.members_in({{}, {}}).inflation) {
  const Box cores = point_set.members_in(point_set.points()->nodes[0].box()).box;
  std::ranges::copy(1 / cell * (cores.low - box.low), cores_low.begin());
  std::ranges::copy(1 / cell * (cores.high - box.low), cores_high.begin());
  for (std::size_t axis = 0; axis < 3; ++axis)
    last[axis] = static_cast<std::int32_t>(2 * box.half()[axis] / cell);
  // Spare cells after each row and each layer, and spare layers at both ends, keep the transform
  // from wrapping round. Its last vector may run past the end of the grid.
  stride = {1, last[0] + 1 + field_reach,
            (last[0] + 1 + field_reach) * (last[1] + 1 + field_reach)};
  const auto layer = static_cast<std::size_t>(stride[2]);
  const std::size_t count = layer * static_cast<std::size_t>(last[2] + 1);
  const int layers_reached = std::min(field_reach, last[2] + 1);
  first = layer * static_cast<std::size_t>(layers_reached);
  squares.assign(count + 2 * first + widest_vector, 255);
  mark_members(point_set, *this);
  std::vector<std::uint8_t> other(squares.size(), 255);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    VERNIER_DISPATCH(spread_along)(&squares[first], &other[first], count, stride[axis],
                                   axis == 2 ? layers_reached : field_reach);
    squares.swap(other);
  }
}

}  // namespace vernier::collision
#endif
