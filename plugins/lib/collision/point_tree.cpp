#include "lib/collision/point_tree.hpp"

#include <bit>
#include <memory>
#include <numeric>

#include "lib/base/huge_pages.hpp"

namespace vernier::collision {
namespace {

/// A point's Morton code, and its place among the points given.
struct CodedPoint {
  std::uint32_t code;
  std::uint32_t index;
};

constexpr int bits_per_axis = 10;

/// Each number of ten bits, with two zeros after each bit.
constexpr auto spread_bits = [] {
  std::array<std::uint32_t, 1 << bits_per_axis> table{};
  for (std::uint32_t i = 1; i < table.size(); ++i) table[i] = table[i >> 1] << 3 | (i & 1);
  return table;
}();

/// Whether a run of points makes one leaf. Their codes agree but for the low `bits`. The points of
/// a small cell are tested faster all together than through more nodes.
bool fits_leaf(std::size_t count, int bits, int small_bits) {
  constexpr std::size_t most_in_small_cell = 16 * PointBlock::capacity;
  return count <= (bits <= small_bits ? most_in_small_cell : PointBlock::capacity);
}

/// A radix sort by the low `bits` of the codes, from the top digit down, so that the runs soon fit
/// the cache. Runs that fit in one leaf are left unsorted, since they are never split.
void sort_digits(std::span<CodedPoint> points, CodedPoint* scratch, int bits, int small_bits,
                 base::CancelCheck& cancel) {
  cancel.step(points.size());
  // Points lie on surfaces, so most digits are unused. Wide ones pay only for many points.
  constexpr int widest = 9;
  const int width = std::min(bits, points.size() > 1024 ? widest : points.size() > 48 ? 6 : 3);
  const int shift = bits - width;
  const std::uint32_t mask = (1U << width) - 1;
  std::array<std::uint32_t, (1 << widest) + 1> starts;
  std::fill_n(starts.begin(), mask + 2, 0);
  for (const CodedPoint& each : points) ++starts[(each.code >> shift & mask) + 1];
  std::partial_sum(starts.begin(), starts.begin() + mask + 2, starts.begin());
  for (const CodedPoint& each : points) scratch[starts[each.code >> shift & mask]++] = each;
  std::copy_n(scratch, points.size(), points.begin());
  for (std::size_t digit = 0, begin = 0; digit <= mask && shift > 0; begin = starts[digit++]) {
    const std::size_t count = starts[digit] - begin;
    if (!fits_leaf(count, shift, small_bits))
      sort_digits(points.subspan(begin, count), scratch, shift, small_bits, cancel);
  }
}

class TreeBuilder {
 public:
  TreeBuilder(PointTree& tree, std::span<const double> coordinates, double small_cell,
              base::CancelCheck cancel)
      : tree_(tree),
        coordinates_(coordinates),
        small_cell_(small_cell),
        cancel_(cancel),
        scratch_(std::make_unique_for_overwrite<CodedPoint[]>(coordinates.size() / 3)) {
    base::prefer_huge_pages(scratch_.get(), coordinates.size() / 3);
  }

  /// Points whose codes differ only in the low `small_bits` share a small cell.
  void build(std::span<CodedPoint> points, int small_bits) {
    const std::size_t index = tree_.nodes.size();
    tree_.nodes.emplace_back().first_block = static_cast<std::uint32_t>(tree_.blocks.size());
    const auto bits = static_cast<int>(std::bit_width(points.front().code ^ points.back().code));
    if (fits_leaf(points.size(), bits, small_bits)) return make_leaf(points, tree_.nodes.back());
    // At first, and again wherever points are too dense for their codes to tell them apart.
    if (bits == 0) {
      small_bits = sort_by_code(points);
      if (fits_leaf(points.size(), 3 * bits_per_axis, small_bits))
        return make_leaf(points, tree_.nodes.back());
    }
    const std::size_t half = first_half(points);
    build(points.first(half), small_bits);
    tree_.nodes[index].second_child = static_cast<std::uint32_t>(tree_.nodes.size());
    build(points.subspan(half), small_bits);

    PointTree::Node& node = tree_.nodes[index];
    const PointTree::Node& first = tree_.nodes[index + 1];
    const PointTree::Node& second = tree_.nodes[node.second_child];
    for (std::size_t axis = 0; axis < 3; ++axis) {
      node.low[axis] = std::min(first.low[axis], second.low[axis]);
      node.high[axis] = std::max(first.high[axis], second.high[axis]);
    }
    node.last_block = second.last_block;
  }

 private:
  Vector3 point(const CodedPoint& coded) const {
    const double* const first = &coordinates_[3 * std::size_t{coded.index}];
    return {first[0], first[1], first[2]};
  }

  static std::size_t first_half(std::span<const CodedPoint> points) {
    const std::uint32_t bit = std::bit_floor(points.front().code ^ points.back().code);
    // Equal codes after sorting mean equal points.
    if (bit == 0) return points.size() / 2;
    const auto is_low = [&](const CodedPoint& each) { return (each.code & bit) == 0; };
    // A count has no branch to mispredict, which for a short run matters more than its length.
    return points.size() <= 64 ? std::ranges::count_if(points, is_low)
                               : std::ranges::partition_point(points, is_low) - points.begin();
  }

  /// Returns the `small_bits` of the new codes.
  int sort_by_code(std::span<CodedPoint> points) {
    Box box;
    for (const CodedPoint& each : points) box.add(point(each));
    const double side = 2 * std::ranges::max(box.half());
    const double scale = side > 1e-9 ? ((1 << bits_per_axis) - 1) / side : 0;
    for (CodedPoint& each : points) {
      const auto [x, y, z] = scale * (point(each) - box.low);
      each.code = spread_bits[static_cast<int>(x)] | spread_bits[static_cast<int>(y)] << 1 |
                  spread_bits[static_cast<int>(z)] << 2;
    }
    const int small_bits = 3 * std::clamp(std::ilogb(small_cell_ * scale), -1, bits_per_axis);
    if (scale > 0) sort_digits(points, scratch_.get(), 3 * bits_per_axis, small_bits, cancel_);
    return small_bits;
  }

  void make_leaf(std::span<const CodedPoint> points, PointTree::Node& node) {
    cancel_.step(points.size());
    // In a large cloud each of these misses the cache. Asked for together, the misses overlap.
    for (const CodedPoint& each : points)
      __builtin_prefetch(&coordinates_[3 * std::size_t{each.index} + 1]);
    Box box;
    for (std::size_t first = 0; first < points.size(); first += PointBlock::capacity) {
      PointBlock& block = tree_.blocks.emplace_back();
      for (std::size_t i = 0; i < PointBlock::capacity; ++i) {
        const auto [x, y, z] = point(points[std::min(first + i, points.size() - 1)]);
        box.add({x, y, z});
        block.x[i] = static_cast<float>(x);
        block.y[i] = static_cast<float>(y);
        block.z[i] = static_cast<float>(z);
      }
    }
    std::ranges::copy(box.low, node.low.begin());
    std::ranges::copy(box.high, node.high.begin());
    node.last_block = static_cast<std::uint32_t>(tree_.blocks.size());
    node.count = static_cast<std::uint32_t>(points.size());
  }

  PointTree& tree_;
  std::span<const double> coordinates_;
  double small_cell_;
  base::CancelCheck cancel_;
  std::unique_ptr<CodedPoint[]> scratch_;
};

}  // namespace

PointTree::PointTree(std::span<const double> points, double small_cell, base::CancelCheck cancel) {
  const std::size_t count = points.size() / 3;
  const auto coded = std::make_unique_for_overwrite<CodedPoint[]>(count);
  base::prefer_huge_pages(coded.get(), count);
  for (std::uint32_t i = 0; i < count; ++i) coded[i] = {0, i};
  // Blocks are at least about half full.
  blocks.reserve(count / 7 + 1);
  nodes.reserve(2 * blocks.capacity());
  base::prefer_huge_pages(blocks.data(), blocks.capacity());
  TreeBuilder(*this, points, small_cell, cancel).build({coded.get(), count}, -1);
}

}  // namespace vernier::collision
