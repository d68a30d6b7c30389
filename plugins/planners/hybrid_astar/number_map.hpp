// NumberMap is a hash table from numbers to small values, with no allocation for each entry.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace vernier::hybrid_astar {

template <class Value>
class NumberMap {
 public:
  /// Returns a default value if the key is absent.
  const Value& at(std::uint64_t key) const { return slots_[slot_of(key)].value; }

  /// The reference lasts until the next call.
  Value& operator[](std::uint64_t key) {
    if (2 * count_ >= slots_.size()) {
      shift_ -= 2;
      for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(4 * slots_.size()))) {
        if (slot.key != unused) slots_[slot_of(slot.key)] = slot;
      }
    }
    Slot& slot = slots_[slot_of(key)];
    count_ += std::exchange(slot.key, key) == unused ? 1 : 0;
    return slot.value;
  }

 private:
  static constexpr std::uint64_t unused = ~std::uint64_t{0};

  struct Slot {
    std::uint64_t key = unused;
    Value value{};
  };

  std::size_t slot_of(std::uint64_t key) const {
    std::size_t slot = key * 0x9e3779b97f4a7c15 >> shift_;
    while (slots_[slot].key != key && slots_[slot].key != unused)
      slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(512);
  /// Shifting a hash right by this many bits gives a slot's number.
  int shift_ = 64 - 9;
  std::size_t count_ = 0;
};

}  // namespace vernier::hybrid_astar
