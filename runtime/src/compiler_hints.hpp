#pragma once

#if defined(__GNUC__)
#define PXD_INLINE inline __attribute__((always_inline))
// For a lambda that only prefetches, whose calls GCC would drop as having no effect.
#define PXD_ALWAYS __attribute__((always_inline))
#define PXD_NOINLINE __attribute__((noinline))
#define PXD_COLD __attribute__((noinline, cold))
#define PXD_PREFETCH(address) __builtin_prefetch(address)
#else
#define PXD_INLINE __forceinline
#define PXD_ALWAYS
#define PXD_NOINLINE __declspec(noinline)
#define PXD_COLD __declspec(noinline)
#define PXD_PREFETCH(address) static_cast<void>(address)
#endif

// Lets AddressSanitizer see into the heap's slabs.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#define PXD_POISON(address, size) ASAN_POISON_MEMORY_REGION(address, size)
#define PXD_UNPOISON(address, size) ASAN_UNPOISON_MEMORY_REGION(address, size)
#else
#define PXD_POISON(address, size) static_cast<void>(size)
#define PXD_UNPOISON(address, size) static_cast<void>(size)
#endif
