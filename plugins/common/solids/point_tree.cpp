#include "common/solids/point_tree.hpp"

#include <bit>
#include <memory>
#include <numeric>

namespace vernier::collision {
namespace {

struct CodedPoint {
  std::array<float, 3> point;
  std::uint32_t code;
};

constexpr int bits_per_axis = 10;

/// Puts two zeros after each of the low ten bits.
std::uint32_t spread(std::uint32_t bits) {
  bits = (bits | bits << 16) & 0x030000ff;
  bits = (bits | bits << 8) & 0x0300f00f;
  bits = (bits | bits << 4) & 0x030c30c3;
  return (bits | bits << 2) & 0x09249249;
}

void bound_points(std::span<const CodedPoint> points, PointTree::Node& node) {
  node.low = node.high = points.front().point;
  for (const CodedPoint& each : points) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      node.low[axis] = std::min(node.low[axis], each.point[axis]);
      node.high[axis] = std::max(node.high[axis], each.point[axis]);
    }
  }
}

class TreeBuilder {
 public:
  explicit TreeBuilder(PointTree& tree) : tree_(tree) {}

  /// `scratch` is as long as `points`.
  void build(std::span<CodedPoint> points, std::span<CodedPoint> scratch) {
    const std::size_t index = tree_.nodes.size();
    tree_.nodes.emplace_back();
    PointTree::Node node{{}, {}, static_cast<std::uint32_t>(tree_.blocks.size()), 0, 0, 0};
    if (points.size() <= PointBlock::capacity) {
      make_leaf(points, node);
    } else {
      // At first, and again wherever points are too dense for their codes to tell them apart.
      if (points.front().code == points.back().code) sort_by_code(points, scratch);
      const std::size_t half = first_half(points);
      build(points.first(half), scratch.first(half));
      node.second_child = static_cast<std::uint32_t>(tree_.nodes.size());
      build(points.subspan(half), scratch.subspan(half));
      const PointTree::Node& first = tree_.nodes[index + 1];
      const PointTree::Node& second = tree_.nodes[node.second_child];
      for (std::size_t axis = 0; axis < 3; ++axis) {
        node.low[axis] = std::min(first.low[axis], second.low[axis]);
        node.high[axis] = std::max(first.high[axis], second.high[axis]);
      }
    }
    node.last_block = static_cast<std::uint32_t>(tree_.blocks.size());
    tree_.nodes[index] = node;
  }

 private:
  static std::size_t first_half(std::span<const CodedPoint> points) {
    const std::uint32_t bit = std::bit_floor(points.front().code ^ points.back().code);
    // Equal codes after sorting mean equal points.
    if (bit == 0) return points.size() / 2;
    return std::ranges::partition_point(
               points, [&](const CodedPoint& each) { return (each.code & bit) == 0; }) -
           points.begin();
  }

  /// A radix sort by the top digit, after which each part is small enough for the cache.
  static void sort_by_code(std::span<CodedPoint> points, std::span<CodedPoint> scratch) {
    PointTree::Node box{};
    bound_points(points, box);
    float side = 0;
    for (std::size_t axis = 0; axis < 3; ++axis)
      side = std::max(side, box.high[axis] - box.low[axis]);
    const float scale = side > 1e-30F ? ((1 << bits_per_axis) - 1) / side : 0;
    for (CodedPoint& each : points) {
      each.code = 0;
      for (std::size_t axis = 0; axis < 3; ++axis) {
        each.code |= spread(static_cast<std::uint32_t>((each.point[axis] - box.low[axis]) * scale))
                     << axis;
      }
    }
    sort_digits(points, scratch, 3 * bits_per_axis, false);
  }

  /// Sorts by the low `bits` of the codes. The result goes to `from`, or with `into_other` to
  /// `other`. Runs that fit in one leaf are left unsorted, since they are never split.
  static void sort_digits(std::span<CodedPoint> from, std::span<CodedPoint> other, int bits,
                          bool into_other) {
    if (from.size() <= PointBlock::capacity || bits == 0) {
      if (into_other) std::ranges::copy(from, other.begin());
      return;
    }
    // Points lie on surfaces, so most digits are unused. Wide ones pay only for many points.
    constexpr int widest = 9;
    const int width = std::min(bits, from.size() > 2048 ? widest : 6);
    const auto digit = [&](const CodedPoint& each) {
      return each.code >> (bits - width) & ((1U << width) - 1);
    };
    std::array<std::uint32_t, (1 << widest) + 1> starts;
    const std::size_t digits = std::size_t{1} << width;
    std::fill_n(starts.begin(), digits + 1, 0);
    for (const CodedPoint& each : from) ++starts[digit(each) + 1];
    std::partial_sum(starts.begin(), starts.begin() + digits + 1, starts.begin());
    for (const CodedPoint& each : from) other[starts[digit(each)]++] = each;
    for (std::size_t d = 0, begin = 0; d < digits; begin = starts[d++]) {
      const std::size_t count = starts[d] - begin;
      if (count > 0)
        sort_digits(other.subspan(begin, count), from.subspan(begin, count), bits - width,
                    !into_other);
    }
  }

  void make_leaf(std::span<const CodedPoint> points, PointTree::Node& node) {
    bound_points(points, node);
    node.count = static_cast<std::uint32_t>(points.size());
    PointBlock& block = tree_.blocks.emplace_back();
    for (std::size_t i = 0; i < PointBlock::capacity; ++i) {
      const auto [x, y, z] = points[std::min(i, points.size() - 1)].point;
      block.x[i] = x;
      block.y[i] = y;
      block.z[i] = z;
    }
  }

  PointTree& tree_;
};

}  // namespace

PointTree::PointTree(std::span<const double> points) {
  const std::size_t count = points.size() / 3;
  const auto coded = std::make_unique_for_overwrite<CodedPoint[]>(2 * count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      coded[i].point[axis] = static_cast<float>(points[3 * i + axis]);
    coded[i].code = 0;
  }
  // Leaves are a little over half full.
  blocks.reserve(count / 7 + 1);
  nodes.reserve(2 * blocks.capacity());
  TreeBuilder(*this).build({coded.get(), count}, {coded.get() + count, count});
}

}  // namespace vernier::collision
