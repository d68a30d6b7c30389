// Open lists. Each gives the item of least key first, and keeps its memory between searches.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace vernier::search {

/// A binary heap. `Entry::before` orders its entries.
template <class Entry>
class Heap {
 public:
  void clear() { entries_.clear(); }
  bool empty() const { return entries_.empty(); }
  const Entry& top() const { return entries_.front(); }

  void push(Entry entry) {
    entries_.push_back(entry);
    std::push_heap(entries_.begin(), entries_.end(), Later());
  }
  Entry pop() {
    std::pop_heap(entries_.begin(), entries_.end(), Later());
    const Entry entry = entries_.back();
    entries_.pop_back();
    return entry;
  }

 private:
  struct Later {
    bool operator()(const Entry& a, const Entry& b) const { return b.before(a); }
  };
  std::vector<Entry> entries_;
};

template <class Item>
struct Keyed {
  double key;
  Item item;

  bool before(const Keyed& other) const { return key < other.key; }
};

/// For keys that do not fall below the last one taken, as under a consistent heuristic.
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
    while (in_ring_ > 0) take_bucket();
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

  double place_of(double key) const { return (key - base_) * per_key_; }

  void put_in_ring(std::int64_t bucket, Entry entry) {
    const std::size_t slot = static_cast<std::size_t>(bucket) % bucket_count;
    ring_[slot].push_back(entry);
    filled_[slot / 64] |= std::uint64_t{1} << slot % 64;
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
    current_.swap(ring_[slot]);
    ring_[slot].clear();
    in_ring_ -= current_.size();
  }

  void advance() {
    if (in_ring_ > 0) {
      take_bucket();
      const auto later = [](const Entry& a, const Entry& b) { return b.before(a); };
      if (!std::is_sorted(current_.begin(), current_.end(), later)) {
        std::sort(current_.begin(), current_.end(), later);
      }
    } else {
      base_ = beyond_.top().key;
      turn_ = 0;
    }
    while (!beyond_.empty() &&
           place_of(beyond_.top().key) < static_cast<double>(turn_ + ring_size)) {
      push(beyond_.pop());
    }
  }

  /// The bucket whose turn it is, with the least key last.
  std::vector<Entry> current_;
  std::array<std::vector<Entry>, bucket_count> ring_;
  std::array<std::uint64_t, bucket_count / 64> filled_{};
  std::size_t in_ring_ = 0;
  Heap<Entry> beyond_;
  double base_ = 0;
  double per_key_ = 1;
  std::int64_t turn_ = 0;
};

}  // namespace vernier::search
