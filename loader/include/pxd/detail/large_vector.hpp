#pragma once

#include <pxd/export.h>

#include <cstddef>
#include <vector>

namespace pxd::detail {

/// Memory for a table that may take megabytes. Most of the time to fill one goes into page faults, so where the system
/// has huge pages, a large table asks for them.
PXD_API void* allocateLarge(std::size_t bytes);
PXD_API void freeLarge(void* memory, std::size_t bytes);

template <class T> struct LargeAllocator {
  using value_type = T; // NOLINT(readability-identifier-naming): the standard's name

  LargeAllocator() = default;
  template <class U> LargeAllocator(const LargeAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocateLarge(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) { freeLarge(memory, count * sizeof(T)); }
  friend bool operator==(LargeAllocator /*left*/, LargeAllocator /*right*/) { return true; }
  friend bool operator!=(LargeAllocator /*left*/, LargeAllocator /*right*/) { return false; }
};

template <class T> using LargeVector = std::vector<T, LargeAllocator<T>>;

} // namespace pxd::detail
