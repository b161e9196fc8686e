// A vector for big arrays of plain values: cache-line aligned, on huge pages where the system has them, and
// left uninitialised unless a fill value is given, so that the workers who write a page first touch it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

#include "lazymc/parallel/system/machine.hpp"

namespace lazymc {

// Starts fetching a cache line. To GCC a function that only prefetches has no effect, and calls of it are
// dropped: the empty statement keeps them.
[[gnu::always_inline]] inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

template <class T>
struct BufferAllocator {
  using value_type = T;
  static constexpr std::size_t huge_page = std::size_t{2} << 20;

  BufferAllocator() = default;
  template <class Other>
  explicit BufferAllocator(const BufferAllocator<Other>&) noexcept {}
  bool operator==(const BufferAllocator&) const = default;

  T* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    void* memory = ::operator new(bytes, alignment(bytes));
    if (bytes >= huge_page) system::prefer_huge_pages(memory, bytes);
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t count) noexcept {
    ::operator delete(memory, alignment(count * sizeof(T)));
  }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }

 private:
  static std::align_val_t alignment(std::size_t bytes) {
    return std::align_val_t{bytes >= huge_page ? huge_page : 64};
  }
};

template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace lazymc
