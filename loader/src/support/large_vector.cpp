#include <pxd/detail/large_vector.hpp>

#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace pxd::detail {

#if defined(__linux__) && defined(MADV_HUGEPAGE)
namespace {

constexpr std::size_t hugePage = std::size_t{2} << 20;
constexpr std::size_t smallestLarge = hugePage / 4;

} // namespace

void* allocateLarge(std::size_t bytes) {
  if (bytes < smallestLarge) return ::operator new(bytes);
  const std::size_t size = (bytes + hugePage - 1) / hugePage * hugePage;
  void* memory = ::operator new (size, std::align_val_t{hugePage});
  static_cast<void>(madvise(memory, size, MADV_HUGEPAGE)); // Only advice.
  return memory;
}

void freeLarge(void* memory, std::size_t bytes) {
  // Not a conditional expression: Clang 14 would run both of its arms.
  if (bytes < smallestLarge) {
    ::operator delete(memory);
  } else {
    ::operator delete (memory, std::align_val_t{hugePage});
  }
}
#else
void* allocateLarge(std::size_t bytes) { return ::operator new(bytes); }
void freeLarge(void* memory, std::size_t /*bytes*/) { ::operator delete(memory); }
#endif

} // namespace pxd::detail
