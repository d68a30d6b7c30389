// What a best-first search knows of each node, with nothing to clear between searches.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <new>

namespace vernier::search {

class Records {
 public:
  /// Forgets the last search. Nodes are numbered below `count`.
  void begin(std::size_t count) {
    if (open_ > std::numeric_limits<std::uint32_t>::max() - 4) *this = {};
    make_room(count);
    open_ += 2;
  }
  /// Makes room for more nodes, in a graph that grows while it is searched.
  void make_room(std::size_t count) {
    if (count > capacity_) grow(std::max(count, 2 * capacity_));
  }

  /// Takes a way to a node if the node is not closed and the way is its best so far.
  bool improve(std::size_t node, double cost, std::uint32_t parent) {
    Record& record = records_.get()[node];
    if (record.stamp >= open_ && (record.cost <= cost || record.stamp != open_)) return false;
    record = {cost, parent, open_};
    return true;
  }
  /// Returns false when the node was closed already.
  bool close(std::size_t node) {
    std::uint32_t& stamp = records_.get()[node].stamp;
    if (stamp != open_) return false;
    ++stamp;
    return true;
  }

  bool is_closed(std::size_t node) const { return records_.get()[node].stamp == open_ + 1; }
  /// Returns infinity for a node that the search has not reached.
  double best_cost(std::size_t node) const {
    const Record& record = records_.get()[node];
    return record.stamp >= open_ ? record.cost : std::numeric_limits<double>::infinity();
  }

  /// The search must have reached the node.
  double cost(std::size_t node) const { return records_.get()[node].cost; }
  std::uint32_t parent(std::size_t node) const { return records_.get()[node].parent; }

 private:
  struct Record {
    double cost;
    std::uint32_t parent;
    /// The stamp is `open_` while the node is open, and one more once it is closed. An earlier
    /// search left any lower stamp.
    std::uint32_t stamp;
  };
  struct Free {
    void operator()(Record* records) const { std::free(records); }
  };

  // Pages from calloc take no memory until a search touches them.
  void grow(std::size_t count) {
    auto* more = static_cast<Record*>(std::calloc(count, sizeof(Record)));
    if (more == nullptr) throw std::bad_alloc();
    std::copy_n(records_.get(), capacity_, more);
    records_.reset(more);
    capacity_ = count;
  }

  std::unique_ptr<Record, Free> records_;
  std::size_t capacity_ = 0;
  std::uint32_t open_ = 0;
};

}  // namespace vernier::search
