// The g and rhs values of D* Lite, and its queue of the nodes whose two values differ.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <new>
#include <vector>

namespace vernier::incremental {

using NodeId = std::uint32_t;
inline constexpr double unreached = std::numeric_limits<double>::infinity();

/// A node outside the queue has rhs = g, so rhs is stored only in the queue and a node takes 16
/// bytes. Pages that no search has touched take no memory.
class Labels {
 public:
  struct Entry {
    double key;
    double rhs;
    NodeId node;
    /// If this is true, `rhs` is only a lower bound, and is worked out when the node's turn comes.
    bool stale = false;
  };

  /// Makes room for nodes numbered below `count`, and keeps what is known.
  void reserve(std::size_t count) {
    if (count <= capacity_) return;
    const std::size_t capacity = std::max(count, 2 * capacity_);
    Records grown(static_cast<Record*>(std::calloc(capacity, sizeof(Record))));
    if (!grown) throw std::bad_alloc();
    if (touched_ > 0) std::copy_n(records_.get(), capacity_, grown.get());
    records_ = std::move(grown);
    capacity_ = capacity;
  }

  /// Makes every node unreached, in constant time.
  void clear() {
    heap_.clear();
    touched_ = 0;
    if (++epoch_ != 0) return;
    std::fill_n(records_.get(), capacity_, Record{});
    epoch_ = 1;
  }

  /// Returns how many nodes have had a value since `clear`.
  std::size_t touched() const { return touched_; }

  double g(NodeId node) const {
    const Record& record = records_[node];
    return record.epoch == epoch_ ? record.g : unreached;
  }
  double rhs(NodeId node) const {
    const Record& record = records_[node];
    if (record.epoch != epoch_) return unreached;
    return record.slot == unqueued ? record.g : heap_[record.slot].rhs;
  }
  void set_g(NodeId node, double g) { touch(node).g = g; }

  bool queue_is_empty() const { return heap_.empty(); }
  const Entry& top() const { return heap_.front(); }

  /// Adds a node to the queue, or moves it.
  void enqueue(const Entry& entry) {
    const std::uint32_t slot = touch(entry.node).slot;
    if (slot != unqueued) {
      replace(slot, entry);
      return;
    }
    heap_.push_back(entry);
    rise(heap_.size() - 1, entry);
  }

  void dequeue(NodeId node) {
    Record& record = records_[node];
    if (record.epoch != epoch_ || record.slot == unqueued) return;
    const std::size_t slot = record.slot;
    record.slot = unqueued;
    const Entry last = heap_.back();
    heap_.pop_back();
    if (slot < heap_.size()) replace(slot, last);
  }

  /// Gives every queued node the key `key_of(entry)`.
  template <class KeyOf>
  void rekey(KeyOf key_of) {
    for (Entry& entry : heap_) entry.key = key_of(entry);
    for (std::size_t slot = heap_.size(); slot-- > 0;) sink(slot, heap_[slot]);
  }

 private:
  static constexpr std::size_t arity = 4;
  static constexpr std::uint32_t unqueued = std::numeric_limits<std::uint32_t>::max();

  struct Record {
    double g;
    std::uint32_t slot;
    std::uint32_t epoch;
  };
  struct Free {
    void operator()(Record* records) const { std::free(records); }
  };
  using Records = std::unique_ptr<Record[], Free>;

  Record& touch(NodeId node) {
    Record& record = records_[node];
    if (record.epoch != epoch_) {
      record = {unreached, unqueued, epoch_};
      ++touched_;
    }
    return record;
  }

  void place(std::size_t slot, const Entry& entry) {
    heap_[slot] = entry;
    records_[entry.node].slot = static_cast<std::uint32_t>(slot);
  }
  void replace(std::size_t slot, const Entry& entry) {
    if (entry.key <= heap_[slot].key) {
      rise(slot, entry);
    } else {
      sink(slot, entry);
    }
  }
  void rise(std::size_t slot, Entry entry) {
    while (slot > 0 && entry.key < heap_[(slot - 1) / arity].key) {
      place(slot, heap_[(slot - 1) / arity]);
      slot = (slot - 1) / arity;
    }
    place(slot, entry);
  }
  void sink(std::size_t slot, Entry entry) {
    for (std::size_t first = arity * slot + 1; first < heap_.size(); first = arity * slot + 1) {
      const std::size_t child = least_child(first);
      if (entry.key <= heap_[child].key) break;
      place(slot, heap_[child]);
      slot = child;
    }
    place(slot, entry);
  }
  /// Finds the least child by arithmetic on the comparisons, whose outcomes no branch predictor can
  /// learn.
  std::size_t least_child(std::size_t first) const {
    const auto lesser = [&](std::size_t a, std::size_t b) {
      return a + (b - a) * static_cast<std::size_t>(heap_[b].key < heap_[a].key);
    };
    if (first + arity <= heap_.size()) {
      return lesser(lesser(first, first + 1), lesser(first + 2, first + 3));
    }
    std::size_t least = first;
    for (std::size_t child = first + 1; child < heap_.size(); ++child) least = lesser(least, child);
    return least;
  }

  Records records_;
  std::size_t capacity_ = 0;
  std::size_t touched_ = 0;
  std::uint32_t epoch_ = 1;
  std::vector<Entry> heap_;
};

}  // namespace vernier::incremental
