// Remembers the latest motions that were proved free. The planner, each stage and the host's final
// check all ask about much the same ones. A free state counts as a motion of no length.
#pragma once

#include <algorithm>
#include <bit>
#include <mutex>
#include <vector>
#include <vernier/path.hpp>

#include "lib/collision/geometry.hpp"

namespace vernier::collision {

/// A motion counts only with the very same ends, in either order, and for a tube no wider than the
/// one that was proved. It is a cache with a fixed number of slots, in which a new motion takes the
/// place of an old one. It is thread-safe.
class ProvedMotions {
 public:
  bool contains(StateView from, StateView to, double radius) const {
    const auto [low, high] = in_order(from, to);
    const std::scoped_lock lock(mutex_);
    const std::size_t place = places_[slot_of(low, high)];
    return place != 0 && radius <= radii_[place - 1] &&
           std::equal(low.begin(), low.end(), &ends_[(place - 1) * 2 * low.size()]) &&
           std::equal(high.begin(), high.end(), &ends_[(2 * place - 1) * low.size()]);
  }

  void add(StateView from, StateView to, double radius) {
    const auto [low, high] = in_order(from, to);
    const std::scoped_lock lock(mutex_);
    std::uint16_t& place = places_[slot_of(low, high)];
    if (place == 0) {
      ends_.resize(ends_.size() + 2 * low.size());
      radii_.emplace_back();
      place = static_cast<std::uint16_t>(radii_.size());
    }
    radii_[place - 1] = radius;
    std::ranges::copy(high, std::ranges::copy(low, &ends_[(place - 1) * 2 * low.size()]).out);
  }

  void clear() {
    const std::scoped_lock lock(mutex_);
    if (!ends_.empty()) places_.fill(0);
    ends_.clear();
    radii_.clear();
  }

 private:
  static constexpr std::size_t slots = 16384;

  static std::pair<StateView, StateView> in_order(StateView a, StateView b) {
    return std::ranges::lexicographical_compare(b, a) ? std::pair(b, a) : std::pair(a, b);
  }

  static std::size_t slot_of(StateView low, StateView high) {
    std::uint64_t hash = 0;
    for (const StateView end : {low, high}) {
      for (const double x : end) hash = scramble(hash ^ std::bit_cast<std::uint64_t>(x));
    }
    return hash % slots;
  }

  mutable std::mutex mutex_;
  /// Each slot holds the number of a motion in `ends_`, counted from 1, or 0 if it is empty.
  std::array<std::uint16_t, slots> places_{};
  std::vector<double> ends_;
  std::vector<double> radii_;
};

}  // namespace vernier::collision
