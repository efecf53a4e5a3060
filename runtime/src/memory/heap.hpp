#pragma once

// All memory that scripts can ask for comes from one heap for each manager, so that one limit bounds it, and the engine
// can supply it. A script never sees an address, and nothing here knows what a block holds.

#include "support/compiler_hints.hpp"

#include <pxd/limits.hpp>

#include <algorithm>
#include <array>
#include <memory>

namespace pxd::detail {

/// Small blocks come from slabs of one size each, and a
/// slab is given up as soon as it is empty, so memory that one script has finished with can serve any other.
class Heap {
public:
  Heap(Allocator* allocator, std::uint64_t limit);
  ~Heap();
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;

  /// Null at the limit, or if the allocator fails. `size` must not be 0.
  PXD_INLINE void* allocate(std::size_t size) {
    if (size > largestSmall) return acquire(size, granule);
    Slab* slab = open_[classOf(size)];
    if (slab == nullptr && (slab = openSlab(classOf(size))) == nullptr) return nullptr;
    FreeBlock* block = slab->free;
    PXD_UNPOISON(block, size);
    slab->free = block->next;
    ++slab->used;
    if (slab->free == nullptr) carve(slab);
    return block;
  }

  /// `size` is the one that was asked for.
  PXD_INLINE void free(void* memory, std::size_t size) {
    if (size > largestSmall) {
      giveBack(memory, size, granule);
      return;
    }
    auto* block = static_cast<FreeBlock*>(memory);
    auto* slab =
        reinterpret_cast<Slab*>(static_cast<char*>(memory) - reinterpret_cast<std::uintptr_t>(memory) % slabSize);
    if (slab->free == nullptr) link(slab);
    block->next = slab->free;
    slab->free = block;
    PXD_POISON(block, size);
    // The last open slab of a size stays, or a script that makes and drops one string would cut it up every time.
    if (--slab->used == 0 && (slab->next != nullptr || slab->previous != nullptr)) retire(slab);
  }

  /// Returns the empty slabs to the allocator.
  void trim();

  /// Keeps what blocks point to, which must live as long as any block can.
  std::shared_ptr<void>& companion() { return companion_; }

  void setLimit(std::uint64_t limit) { limit_ = limit; }
  /// Bytes that may be held beyond the limit, while a reload or a restore has two of something.
  std::uint64_t allowance() const { return allowance_; }
  void setAllowance(std::uint64_t bytes) { allowance_ = bytes; }
  void allow(std::uint64_t bytes) { allowance_ += std::min(bytes, UINT64_MAX - allowance_); }
  /// Runs `work` with no limit, and allows for all that it has allocated.
  template <class Work> auto allowAllOf(Work work) {
    const std::uint64_t before = held_;
    const std::uint64_t allowed = std::exchange(allowance_, UINT64_MAX);
    auto result = work();
    allowance_ = allowed;
    allow(held_ - std::min(held_, before));
    return result;
  }
  std::uint64_t held() const { return held_; }
  /// Whether more is held than the limit and the allowance give room for.
  bool isOverLimit() const { return held_ > limit_ && held_ - limit_ > allowance_; }
  std::string explainLimit() const;
  /// Why the last allocation failed.
  std::string explainFailure() const;

private:
  static constexpr std::size_t granule = 16;
  static constexpr std::size_t largestSmall = 512;
  static constexpr std::size_t slabSize = 16384;

  struct FreeBlock {
    FreeBlock* next;
  };
  struct alignas(granule) Slab {
    FreeBlock* free;
    Slab* previous;
    Slab* next;
    std::uint32_t used;
    std::uint16_t sizeClass;
    std::uint16_t carved; ///< Bytes from its start that have been cut into blocks.
  };

  static std::size_t classOf(std::size_t size) { return (size - 1) / granule; }

  Slab* openSlab(std::size_t sizeClass);
  void carve(Slab* slab);
  void link(Slab* slab);
  void unlink(Slab* slab);
  void retire(Slab* slab);
  void releaseSpare();
  void* acquire(std::size_t size, std::size_t alignment);
  void giveBack(void* memory, std::size_t size, std::size_t alignment);

  std::array<Slab*, largestSmall / granule> open_{}; ///< By size class: the slabs that have a free block.
  Slab* spare_ = nullptr;                            ///< Empty slabs, kept so that steady frames do not allocate.
  std::size_t spareCount_ = 0;
  Allocator* allocator_;
  std::shared_ptr<void> companion_;
  std::uint64_t limit_;
  std::uint64_t allowance_ = 0;
  std::uint64_t held_ = 0;
  bool hitLimit_ = false;
};

/// Takes back, at its end, what the heap has been allowed during its life.
class AllowanceScope {
public:
  explicit AllowanceScope(Heap& heap) : heap_(heap), before_(heap.allowance()) {}
  ~AllowanceScope() { heap_.setAllowance(before_); }
  AllowanceScope(const AllowanceScope&) = delete;
  AllowanceScope& operator=(const AllowanceScope&) = delete;

private:
  Heap& heap_;
  std::uint64_t before_;
};

} // namespace pxd::detail
