// For arrays of many megabytes, whose first use costs more in page faults than in arithmetic.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace vernier::base {

/// Asks the system for huge pages behind memory that is not yet in use. It may decline.
template <class Item>
void prefer_huge_pages([[maybe_unused]] Item* items, [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{1} << 21;
  void* first = items;
  std::size_t bytes = count * sizeof(Item);
  // A smaller array is mostly given memory that the process has used before.
  if (bytes < 6 * page || std::align(page, page, first, bytes) == nullptr) return;
  madvise(first, bytes - bytes % page, MADV_HUGEPAGE);
#endif
}

}  // namespace vernier::base
