#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace maxpca::detail {

/// Allocates on cache lines, so that no vector load straddles two.
template <typename T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t line{64};

  CacheLineAllocator() = default;
  template <typename Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(operator new(count * sizeof(T), line)); }
  void deallocate(T* memory, std::size_t /*count*/) { operator delete(memory, line); }

  bool operator==(const CacheLineAllocator& /*other*/) const { return true; }
  bool operator!=(const CacheLineAllocator& /*other*/) const { return false; }
};

template <typename T>
using Buffer = std::vector<T, CacheLineAllocator<T>>;

template <typename T>
Buffer<T> make_buffer(std::ptrdiff_t size, T value = 0) {
  return Buffer<T>(static_cast<std::size_t>(size), value);
}

}  // namespace maxpca::detail
