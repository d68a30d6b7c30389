// Open lists. Each gives the item of least key first, and keeps its memory between searches.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

namespace vernier::search {

template <class Item>
struct Keyed {
  double key;
  Item item;
};

inline constexpr auto has_greater_key = [](const auto& a, const auto& b) { return a.key > b.key; };

/// This is a binary heap. Items that tie with the last one taken skip it, and come out newest
/// first.
template <class Item>
class Heap {
 public:
  using Entry = Keyed<Item>;

  void clear() {
    ties_.clear();
    heap_.clear();
    tie_key_ = 0;
  }
  bool empty() const { return ties_.empty() && heap_.empty(); }
  double least_key() const { return has_tie_first() ? tie_key_ : heap_.front().key; }

  void push(Entry entry) {
    if (entry.key == tie_key_) {
      ties_.push_back(entry.item);
    } else {
      heap_.push_back(entry);
      std::push_heap(heap_.begin(), heap_.end(), has_greater_key);
    }
  }
  Entry pop() {
    if (has_tie_first()) {
      const Item item = ties_.back();
      ties_.pop_back();
      return {tie_key_, item};
    }
    std::pop_heap(heap_.begin(), heap_.end(), has_greater_key);
    const Entry entry = heap_.back();
    heap_.pop_back();
    if (ties_.empty()) tie_key_ = entry.key;
    return entry;
  }

 private:
  bool has_tie_first() const {
    return !ties_.empty() && (heap_.empty() || tie_key_ <= heap_.front().key);
  }

  std::vector<Entry> heap_;
  std::vector<Item> ties_;
  double tie_key_ = 0;
};

/// This queue is for keys that do not fall below the last one taken, as under a consistent
/// heuristic.
///
/// A ring of buckets holds the keys just ahead, and a heap the few beyond. A bucket is sorted when
/// its turn comes, so the order is exact whatever the buckets' width. An item that ties with the
/// least goes first, which takes A* straight across open ground.
template <class Item>
class BucketQueue {
 public:
  using Entry = Keyed<Item>;
  static constexpr std::size_t bucket_count = 1024;

  /// Empties the queue, for keys from `least` that mostly lie within `span` of the last one taken.
  void reset(double least, double span) {
    filled_ = {};
    links_.clear();
    spare_ = none;
    in_ring_ = 0;
    current_.clear();
    beyond_.clear();
    per_key_ = bucket_count / span;
    base_ = least;
    turn_ = 0;
  }
  bool empty() const { return current_.empty() && in_ring_ == 0 && beyond_.empty(); }

  void push(Entry entry) {
    const double place = place_of(entry.key);
    if (place >= static_cast<double>(turn_ + ring_size)) {
      beyond_.push(entry);
    } else if (const auto bucket = static_cast<std::int64_t>(place); bucket > turn_) {
      put_in_ring(bucket, entry);
    } else {
      current_.push_back(entry);
      auto at = current_.end() - 1;
      for (; at != current_.begin() && at[-1].key < entry.key; --at) *at = at[-1];
      *at = entry;
    }
  }
  Entry pop() {
    if (current_.empty()) advance();
    const Entry entry = current_.back();
    current_.pop_back();
    return entry;
  }

 private:
  static constexpr auto ring_size = static_cast<std::int64_t>(bucket_count);

  static constexpr std::uint32_t none = UINT32_MAX;

  struct Link {
    double key = 0;
    Item item{};
    std::uint32_t next = none;
  };

  double place_of(double key) const { return (key - base_) * per_key_; }

  void put_in_ring(std::int64_t bucket, Entry entry) {
    if (spare_ == none) {
      spare_ = static_cast<std::uint32_t>(links_.size());
      links_.emplace_back();
    }
    const std::uint32_t link = std::exchange(spare_, links_[spare_].next);
    const std::size_t slot = static_cast<std::size_t>(bucket) % bucket_count;
    const std::uint64_t bit = std::uint64_t{1} << slot % 64;
    links_[link] = {entry.key, entry.item, (filled_[slot / 64] & bit) != 0 ? heads_[slot] : none};
    heads_[slot] = link;
    filled_[slot / 64] |= bit;
    ++in_ring_;
  }

  /// Makes the next filled bucket the current one.
  void take_bucket() {
    auto next = static_cast<std::size_t>(turn_);
    while (filled_[next % bucket_count / 64] >> next % 64 == 0) next += 64 - next % 64;
    next += std::countr_zero(filled_[next % bucket_count / 64] >> next % 64);
    turn_ = static_cast<std::int64_t>(next);
    const std::size_t slot = next % bucket_count;
    filled_[slot / 64] &= ~(std::uint64_t{1} << slot % 64);
    for (std::uint32_t link = heads_[slot]; link != none;) {
      current_.push_back({links_[link].key, links_[link].item});
      link = std::exchange(links_[link].next, std::exchange(spare_, link));
    }
    std::reverse(current_.begin(), current_.end());
    in_ring_ -= current_.size();
  }

  void advance() {
    if (in_ring_ > 0) {
      take_bucket();
      if (!std::is_sorted(current_.begin(), current_.end(), has_greater_key)) {
        std::sort(current_.begin(), current_.end(), has_greater_key);
      }
    } else {
      base_ = beyond_.least_key();
      turn_ = 0;
    }
    while (!beyond_.empty() &&
           place_of(beyond_.least_key()) < static_cast<double>(turn_ + ring_size)) {
      push(beyond_.pop());
    }
  }

  /// This is the bucket whose turn it is. Its least key comes last.
  std::vector<Entry> current_;
  /// The buckets are lists through one small pool, which stays in the cache.
  std::vector<Link> links_;
  std::uint32_t spare_ = none;
  std::array<std::uint32_t, bucket_count> heads_{};
  std::array<std::uint64_t, bucket_count / 64> filled_{};
  std::size_t in_ring_ = 0;
  Heap<Item> beyond_;
  double base_ = 0;
  double per_key_ = 1;
  std::int64_t turn_ = 0;
};

}  // namespace vernier::search
