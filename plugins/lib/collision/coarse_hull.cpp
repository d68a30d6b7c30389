#include "lib/collision/coarse_hull.hpp"

#include <bit>

#include "lib/base/simd/dispatch.hpp"
#include "lib/collision/geometry.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/collision/coarse_hull.cpp"
#include <hwy/foreach_target.h>
// The headers for each instruction set must follow the one above.
#include "lib/collision/lane_gjk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {

/// Finds how far the points of a block are from the hull of some vertices, unless that is within
/// `enough`. Returns the longest of the steps from the hull to them, which is never too short.
Vector3 longest_step_out(std::span<const std::array<float, 3>> vertices, const Vector3& centre,
                         const PointBlock& block, float enough) {
  const GjkLimits limits{std::numeric_limits<float>::max(), enough, 24};
  Vector3 longest{};
  for (std::size_t first = 0; first < PointBlock::capacity; first += Lanes(Tag())) {
    const Points points{Load(Tag(), &block.x[first]), Load(Tag(), &block.y[first]),
                        Load(Tag(), &block.z[first])};
    const auto support = [&](const Points& axis)
                             HWY_ATTR { return minus(points, hull_support(vertices, axis)); };
    const Points steps =
        run_gjk(support, minus(points, broadcast(centre)), all_lanes(), limits).nearest;
    alignas(64) PointBlock stored;
    Store(steps.x, Tag(), stored.x.data());
    Store(steps.y, Tag(), stored.y.data());
    Store(steps.z, Tag(), stored.z.data());
    for (LaneSet far = below(broadcast(enough * enough), dot(steps, steps)); far != 0;
         far &= far - 1) {
      const int lane = std::countr_zero(far);
      const Vector3 step{stored.x[lane], stored.y[lane], stored.z[lane]};
      if (norm(step) > norm(longest)) longest = step;
    }
  }
  return longest;
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::collision {
namespace {

template <class PointAt>
std::vector<PointBlock> in_blocks(std::size_t count, const PointAt& point_at) {
  std::vector<PointBlock> blocks((count + PointBlock::capacity - 1) / PointBlock::capacity);
  for (std::size_t i = 0; i < blocks.size() * PointBlock::capacity; ++i) {
    const auto point = point_at(std::min(i, count - 1));
    PointBlock& block = blocks[i / PointBlock::capacity];
    block.x[i % PointBlock::capacity] = static_cast<float>(point[0]);
    block.y[i % PointBlock::capacity] = static_cast<float>(point[1]);
    block.z[i % PointBlock::capacity] = static_cast<float>(point[2]);
  }
  return blocks;
}

}  // namespace

CoarseHull::CoarseHull(std::span<const double> points, double tolerance) {
  const std::vector<PointBlock> all =
      in_blocks(points.size() / 3, [&](std::size_t i) { return vertex_at(points, i); });
  // Running out of vertices part of the way round would leave the rest far outside.
  for (inflation = tolerance; !cover(all); inflation = 1.3 * inflation + 1e-9) vertices.clear();
  blocks = in_blocks(vertices.size(), [&](std::size_t i) { return vertices[i]; });
  double extent = 0;
  for (const auto& [x, y, z] : vertices) extent = std::max(extent, norm({x, y, z}));
  inflation += 2e-6 * (extent + inflation);
}

bool CoarseHull::cover(std::span<const PointBlock> points) {
  constexpr std::size_t most_vertices = 128;
  Box box;
  const auto add_extreme = [&](const Vector3& direction) {
    const Vector3 point = support_point(points, direction);
    const std::array vertex{static_cast<float>(point[0]), static_cast<float>(point[1]),
                            static_cast<float>(point[2])};
    if (std::ranges::count(vertices, vertex) > 0) return false;
    vertices.push_back(vertex);
    box.add(point);
    return true;
  };
  for (unsigned i = 0; i < 8; ++i) add_extreme(Box{{-1, -1, -1}, {1, 1, 1}}.corner(i));

  // The hull only grows, so a block that it holds once stays held.
  for (const PointBlock& block : points) {
    for (;;) {
      const Vector3 step = VERNIER_DISPATCH(longest_step_out)(vertices, box.centre(), block,
                                                              static_cast<float>(inflation));
      if (norm(step) <= inflation) break;
      if (vertices.size() == most_vertices) return false;
      if (add_extreme(step)) continue;
      inflation = norm(step);
      break;
    }
  }
  return true;
}

}  // namespace vernier::collision
#endif
