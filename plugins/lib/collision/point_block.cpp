#include "lib/collision/point_block.hpp"

#include <limits>

#include "lib/base/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/collision/point_block.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

Vector3 scan_blocks(std::span<const PointBlock> blocks, const Vector3& direction) {
  const hn::CappedTag<float, PointBlock::capacity> d;
  const auto dx = Set(d, static_cast<float>(direction[0]));
  const auto dy = Set(d, static_cast<float>(direction[1]));
  const auto dz = Set(d, static_cast<float>(direction[2]));
  const auto stride = Set(d, static_cast<float>(Lanes(d)));
  auto best = Set(d, std::numeric_limits<float>::lowest());
  auto best_index = Zero(d);
  auto index = Iota(d, 0);
  for (const PointBlock& block : blocks) {
    for (std::size_t i = 0; i < PointBlock::capacity; i += Lanes(d)) {
      const auto along = MulAdd(Load(d, &block.x[i]), dx,
                                MulAdd(Load(d, &block.y[i]), dy, Mul(Load(d, &block.z[i]), dz)));
      best_index = IfThenElse(Gt(along, best), index, best_index);
      best = Max(best, along);
      index = Add(index, stride);
    }
  }
  alignas(64) std::array<float, PointBlock::capacity> indices;
  Store(best_index, d, indices.data());
  const auto lane = std::max<std::intptr_t>(FindFirstTrue(d, Eq(best, MaxOfLanes(d, best))), 0);
  const auto found = static_cast<std::uint32_t>(indices[lane]);
  const PointBlock& block = blocks[found / PointBlock::capacity];
  const std::size_t i = found % PointBlock::capacity;
  return {block.x[i], block.y[i], block.z[i]};
}

bool test_box(const PlaneBlock& planes, const std::array<float, 3>& low,
              const std::array<float, 3>& high) {
  const hn::CappedTag<float, PlaneBlock::capacity> d;
  auto excess = Set(d, -1.0F);
  for (std::size_t i = 0; i < PlaneBlock::capacity; i += Lanes(d)) {
    const auto least = [&](const float* normals, std::size_t axis) HWY_ATTR {
      return Min(Mul(Load(d, normals + i), Set(d, low[axis])),
                 Mul(Load(d, normals + i), Set(d, high[axis])));
    };
    const auto along =
        Add(least(planes.x.data(), 0), Add(least(planes.y.data(), 1), least(planes.z.data(), 2)));
    excess = Max(excess, Sub(along, Load(d, &planes.limit[i])));
  }
  return !AllFalse(d, Gt(excess, Zero(d)));
}

std::uint32_t test_points(const PlaneBlock& planes, std::size_t count, const PointBlock& points) {
  const hn::CappedTag<float, PointBlock::capacity> d;
  std::uint32_t behind = 0;
  for (std::size_t i = 0; i < PointBlock::capacity; i += Lanes(d)) {
    auto excess = Set(d, -1.0F);
    for (std::size_t k = 0; k < count; ++k) {
      excess = Max(excess, MulAdd(Load(d, &points.x[i]), Set(d, planes.x[k]),
                                  MulAdd(Load(d, &points.y[i]), Set(d, planes.y[k]),
                                         MulSub(Load(d, &points.z[i]), Set(d, planes.z[k]),
                                                Set(d, planes.limit[k])))));
    }
    std::array<std::uint8_t, 8> bits{};
    StoreMaskBits(d, Gt(excess, Zero(d)), bits.data());
    behind |= (bits[0] | std::uint32_t{bits[1]} << 8) << i;
  }
  return behind;
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::collision {

bool is_box_behind(const PlaneBlock& planes, const std::array<float, 3>& low,
                   const std::array<float, 3>& high) {
  return VERNIER_DISPATCH(test_box)(planes, low, high);
}

std::uint32_t points_behind(const PlaneBlock& planes, std::size_t count, const PointBlock& points) {
  return VERNIER_DISPATCH(test_points)(planes, count, points);
}

Vector3 support_point(std::span<const PointBlock> blocks, const Vector3& direction) {
  return VERNIER_DISPATCH(scan_blocks)(blocks, direction);
}

}  // namespace vernier::collision
#endif
