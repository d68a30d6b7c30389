#include "common/solids/point_block.hpp"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "common/solids/point_block.cpp"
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

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::collision {

HWY_EXPORT(scan_blocks);

Vector3 support_point(std::span<const PointBlock> blocks, const Vector3& direction) {
  return HWY_DYNAMIC_DISPATCH(scan_blocks)(blocks, direction);
}

}  // namespace vernier::collision
#endif
