#include "counted_allocations.hpp"

#include <cstdlib>
#include <new>

namespace {

thread_local Allocations counts;

void* allocate(std::size_t size, std::size_t alignment = alignof(std::max_align_t)) noexcept {
  ++counts.made;
  return std::aligned_alloc(alignment, (size + alignment) / alignment * alignment);
}

void release(void* memory) noexcept {
  if (memory != nullptr) ++counts.freed;
  std::free(memory);
}

} // namespace

Allocations allocationsSoFar() { return counts; }

void* operator new(std::size_t size) { return allocate(size); }
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept { return allocate(size); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return allocate(size, static_cast<std::size_t>(alignment));
}
void* operator new(std::size_t size, std::align_val_t alignment, const std::nothrow_t& /*tag*/) noexcept {
  return allocate(size, static_cast<std::size_t>(alignment));
}
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { release(memory); }
