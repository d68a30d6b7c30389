// Memory that a process shares with the children that it forks later.
#pragma once

#include <sys/mman.h>

#include <memory>
#include <new>

namespace vernier::host {

/// Makes a T in such memory. T must hold no pointers. Throws std::bad_alloc.
template <class T>
std::shared_ptr<T> make_shared_with_children() {
  void* const memory =
      mmap(nullptr, sizeof(T), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {new (memory) T(), [](T* each) { munmap(each, sizeof(T)); }};
}

}  // namespace vernier::host
