// NearestStates finds the states of a growing list that are nearest to a given state.
//
// It uses Bentley and Saxe's logarithmic method. The list is cut into runs whose lengths are the
// binary digits of its size, and each run is a balanced k-d tree. So no order of adding is slow.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>
#include <vernier/robot.hpp>

namespace vernier {

/// Distances are those of Space::distance, except that a wrapping joint goes the short way round.
/// Several threads may call the const members at once.
class NearestStates {
 public:
  explicit NearestStates(const Space& space) : dimension_(space.dimension()) {
    for (const Joint& joint : space.joints) {
      weights_.push_back(joint.weight);
      periods_.push_back(joint.wraps ? joint.weight * (joint.upper - joint.lower) : HUGE_VAL);
    }
  }

  std::size_t size() const { return order_.size(); }
  /// The view lasts until the next call of `add`.
  StateView operator[](std::size_t index) const { return states_[index]; }

  /// Adds a finite state, which must not be a view into this list. Returns the state's index.
  std::size_t add(StateView state) {
    const std::size_t index = size();
    states_.add(state);
    for (std::size_t j = 0; j < dimension_; ++j) points_.push_back(coordinate(state, j));
    order_.push_back(index);
    splits_.emplace_back();
    if (size() % leaf_size == 0) build(size() - last_run(size()), size());
    return index;
  }

  /// Returns the index of the nearest state. Throws std::out_of_range if the list is empty.
  std::size_t nearest(StateView state) const { return nearest(state, 1).at(0); }

  /// Returns the indices of up to `count` states that lie within a distance, the nearest first.
  std::vector<std::size_t> nearest(StateView state, std::size_t count,
                                   double within = HUGE_VAL) const {
    if (count == 0) return {};
    Search search{count, within * within, State(dimension_), State(dimension_)};
    for (std::size_t j = 0; j < dimension_; ++j) search.point[j] = coordinate(state, j);
    std::size_t end = size() - size() % leaf_size;
    visit(end, size(), 0, search);
    for (; end > 0; end -= last_run(end)) visit(end - last_run(end), end, 0, search);

    std::sort_heap(search.found.begin(), search.found.end());
    std::vector<std::size_t> indices;
    indices.reserve(search.found.size());
    for (const auto& each : search.found) indices.push_back(each.second);
    return indices;
  }

 private:
  static constexpr std::size_t leaf_size = 32;

  /// The first half of a run has no coordinate above `at` on this axis, and the second none below.
  struct Split {
    std::size_t axis = 0;
    double at = 0;
  };

  /// All distances in a search are squared.
  struct Search {
    std::size_t count;
    /// A state that is farther away cannot be among those that are wanted.
    double bound;
    State point;
    /// On each axis, this is the distance to the box of the states that are being visited.
    State gaps;
    /// This heap of distances and indices has the farthest on top.
    std::vector<std::pair<double, std::size_t>> found{};
  };

  static std::size_t last_run(std::size_t end) { return std::size_t{1} << std::countr_zero(end); }

  /// Returns a joint's weighted value. That of a wrapping joint lies between 0 and its period.
  double coordinate(StateView state, std::size_t j) const {
    const double value = weights_[j] * state[j];
    return std::isinf(periods_[j]) ? value : value - periods_[j] * std::floor(value / periods_[j]);
  }

  void build(std::size_t begin, std::size_t end) {
    if (end - begin <= leaf_size) return;
    std::size_t axis = 0;
    const auto is_lower = [&](std::size_t a, std::size_t b) {
      return points_[a * dimension_ + axis] < points_[b * dimension_ + axis];
    };
    std::size_t* const order = order_.data();
    std::pair<double, std::size_t> widest{};
    for (; axis < dimension_; ++axis) {
      const auto [low, high] = std::minmax_element(order + begin, order + end, is_lower);
      widest = std::max(
          widest, {points_[*high * dimension_ + axis] - points_[*low * dimension_ + axis], axis});
    }
    axis = widest.second;
    const std::size_t middle = (begin + end) / 2;
    std::nth_element(order + begin, order + middle, order + end, is_lower);
    splits_[middle] = {axis, points_[order[middle] * dimension_ + axis]};
    build(begin, middle);
    build(middle, end);
  }

  /// `least` is the sum of the search's gaps.
  void visit(std::size_t begin, std::size_t end, double least, Search& search) const {
    if (least > search.bound) return;
    if (end - begin <= leaf_size) {
      for (std::size_t i = begin; i < end; ++i) consider(order_[i], search);
      return;
    }
    const std::size_t middle = (begin + end) / 2;
    const auto [axis, at] = splits_[middle];
    const double value = search.point[axis];
    const bool is_below = value < at;
    visit(is_below ? begin : middle, is_below ? middle : end, least, search);

    double gap = std::abs(value - at);
    if (!std::isinf(periods_[axis])) gap = std::min(gap, is_below ? value : periods_[axis] - value);
    const double before = search.gaps[axis];
    search.gaps[axis] = std::max(before, gap * gap);
    visit(is_below ? middle : begin, is_below ? end : middle, least + search.gaps[axis] - before,
          search);
    search.gaps[axis] = before;
  }

  void consider(std::size_t index, Search& search) const {
    double sum = 0;
    for (std::size_t j = 0; j < dimension_; ++j) {
      const double direct = std::abs(points_[index * dimension_ + j] - search.point[j]);
      const double step = std::min(direct, periods_[j] - direct);
      sum += step * step;
    }
    if (sum > search.bound) return;
    auto& found = search.found;
    found.emplace_back(sum, index);
    std::push_heap(found.begin(), found.end());
    if (found.size() > search.count) {
      std::pop_heap(found.begin(), found.end());
      found.pop_back();
    }
    if (found.size() == search.count) search.bound = found.front().first;
  }

  std::size_t dimension_;
  std::vector<double> weights_;
  /// A joint that does not wrap has an infinite period.
  std::vector<double> periods_;
  Path states_;
  /// These are the states' coordinates, laid out like the states.
  std::vector<double> points_;
  /// These are the states' indices, in the order of the trees' leaves.
  std::vector<std::size_t> order_;
  /// The split of the range from `begin` to `end` is at the index halfway between them.
  std::vector<Split> splits_;
};

}  // namespace vernier
