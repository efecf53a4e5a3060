#pragma once

#if defined(__GNUC__)
#if defined(__OPTIMIZE__)
#define PXD_ALWAYS __attribute__((always_inline))
#else
// Without optimisation, inlining would give the fast path a huge C++ stack frame.
#define PXD_ALWAYS
#endif
#define PXD_NOINLINE __attribute__((noinline))
#define PXD_COLD __attribute__((noinline, cold))
#define PXD_PREFETCH(address) __builtin_prefetch(address)
#else
#define PXD_ALWAYS [[msvc::forceinline]]
#define PXD_NOINLINE __declspec(noinline)
#define PXD_COLD __declspec(noinline)
#define PXD_PREFETCH(address) static_cast<void>(address)
#endif

#define PXD_INLINE PXD_ALWAYS inline

// Lets AddressSanitizer see into the heap's slabs.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#define PXD_POISON(address, size) ASAN_POISON_MEMORY_REGION(address, size)
#define PXD_UNPOISON(address, size) ASAN_UNPOISON_MEMORY_REGION(address, size)
#else
#define PXD_POISON(address, size) static_cast<void>(size)
#define PXD_UNPOISON(address, size) static_cast<void>(size)
#endif
