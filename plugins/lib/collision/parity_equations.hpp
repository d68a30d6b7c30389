// Sparse linear equations over bits, each saying that some unknowns XOR to zero.
#pragma once

#include <algorithm>
#include <functional>
#include <iterator>
#include <optional>
#include <queue>
#include <utility>

#include "lib/collision/geometry.hpp"

namespace vernier::collision {

/// This class solves the equations by Gaussian elimination. To keep the equations short, each step
/// takes the shortest one and eliminates its rarest unknown (Markowitz's rule).
class ParityEquations {
 public:
  explicit ParityEquations(std::size_t unknowns) : rows_with_(unknowns) {}

  /// Sorts its argument. An unknown that is listed twice cancels.
  void add(std::span<std::uint32_t> unknowns) {
    std::ranges::sort(unknowns);
    List row;
    for (const std::uint32_t unknown : unknowns) {
      !row.empty() && row.back() == unknown ? row.pop_back() : row.push_back(unknown);
    }
    // The edges round a patch often give one equation many times running.
    if (row.empty() || (!rows_.empty() && row == rows_.back())) return;
    const auto index = static_cast<std::uint32_t>(rows_.size());
    for (const std::uint32_t unknown : row) rows_with_[unknown].push_back(index);
    shortest_.emplace(row.size(), index);
    rows_.push_back(std::move(row));
  }

  /// Returns 64 solutions side by side, one in each bit, in which the free unknowns are
  /// pseudo-random. Returns nullopt if that takes too long, as it does for a tangle of random
  /// triangles.
  std::optional<std::vector<std::uint64_t>> solve() && {
    const std::size_t most_steps = 50'000'000 + 200 * rows_.size();
    // Each eliminated unknown, with the others that it is the XOR of.
    std::vector<std::pair<std::uint32_t, List>> eliminated;
    while (!shortest_.empty()) {
      if (steps_ > most_steps) return std::nullopt;
      const auto [size, index] = shortest_.top();
      shortest_.pop();
      if (rows_[index].size() != size) continue;
      List row = std::exchange(rows_[index], {});
      const std::uint32_t pivot =
          std::ranges::min(row, {}, [&](std::uint32_t u) { return rows_with_[u].size(); });
      for (const std::uint32_t other : std::exchange(rows_with_[pivot], {})) {
        if (std::ranges::binary_search(rows_[other], pivot)) add_to(other, row);
      }
      std::erase(row, pivot);
      eliminated.emplace_back(pivot, std::move(row));
    }

    std::vector<std::uint64_t> values(rows_with_.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = scramble(i + 1);
    for (auto step = eliminated.rbegin(); step != eliminated.rend(); ++step) {
      values[step->first] = 0;
      for (const std::uint32_t other : step->second) values[step->first] ^= values[other];
    }
    return values;
  }

 private:
  using List = std::vector<std::uint32_t>;
  using SizeAndIndex = std::pair<std::size_t, std::uint32_t>;

  void add_to(std::uint32_t index, const List& addend) {
    List& row = rows_[index];
    steps_ += row.size() + addend.size();
    for (const std::uint32_t unknown : addend) {
      if (!std::ranges::binary_search(row, unknown)) rows_with_[unknown].push_back(index);
    }
    sum_.clear();
    std::ranges::set_symmetric_difference(row, addend, std::back_inserter(sum_));
    const bool resized = sum_.size() != row.size();
    row = sum_;
    if (resized && !row.empty()) shortest_.emplace(row.size(), index);
  }

  /// Each row lists the unknowns of one equation, in order. A row is empty once it is used.
  std::vector<List> rows_;
  /// `rows_with_[i]` lists the equations that hold unknown i, or once did.
  std::vector<List> rows_with_;
  /// An entry is stale when its size is no longer its equation's.
  std::priority_queue<SizeAndIndex, std::vector<SizeAndIndex>, std::greater<>> shortest_;
  List sum_;
  std::size_t steps_ = 0;
};

}  // namespace vernier::collision
