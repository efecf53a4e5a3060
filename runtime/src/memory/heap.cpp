#include "memory/heap.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <new>

namespace pxd::detail {
namespace {

/// Spare slabs may take this much, and half of all that is held beyond it.
constexpr std::uint64_t spareAllowance = std::uint64_t{4} << 20;

class SystemAllocator final : public Allocator {
public:
  void* allocate(std::size_t size, std::size_t alignment) noexcept override {
    return ::operator new (size, std::align_val_t{alignment}, std::nothrow);
  }
  void deallocate(void* memory, std::size_t /*size*/, std::size_t alignment) noexcept override {
    ::operator delete (memory, std::align_val_t{alignment});
  }
};

Allocator* systemAllocator() {
  // It is never destroyed, since a manager in a static variable may outlive any other static.
  alignas(SystemAllocator) static std::array<char, sizeof(SystemAllocator)> storage;
  static Allocator* const allocator = new (storage.data()) SystemAllocator;
  return allocator;
}

} // namespace

Heap::Heap(Allocator* allocator, std::uint64_t limit)
    : allocator_(allocator != nullptr ? allocator : systemAllocator()), limit_(limit) {}

Heap::~Heap() {
  trim();
  assert(held_ == 0 && "a string, a list or a stack was never released");
}

void* Heap::acquire(std::size_t size, std::size_t alignment) {
  const auto exceeds = [&] { return held_ + size > limit_ && held_ + size - limit_ > allowance_; };
  if (exceeds()) trim();
  hitLimit_ = exceeds();
  void* memory = hitLimit_ ? nullptr : allocator_->allocate(size, alignment);
  if (memory != nullptr) held_ += size;
  return memory;
}

void Heap::giveBack(void* memory, std::size_t size, std::size_t alignment) {
  held_ -= size;
  allocator_->deallocate(memory, size, alignment);
}

std::string Heap::explainFailure() const {
  return hitLimit_ ? explainLimit() : "out of memory: the allocator has none left";
}

std::string Heap::explainLimit() const {
  return fmt::format("out of memory: scripts would take more than the managerMemory limit of {} bytes", limit_);
}

Heap::Slab* Heap::openSlab(std::size_t sizeClass) {
  void* memory = spare_;
  if (spare_ != nullptr) {
    spare_ = spare_->next;
    --spareCount_;
  } else if ((memory = acquire(slabSize, slabSize)) == nullptr) {
    return nullptr;
  }
  PXD_UNPOISON(memory, slabSize);
  auto* slab = new (memory) Slab{nullptr, nullptr, nullptr, 0, static_cast<std::uint16_t>(sizeClass), sizeof(Slab)};
  PXD_POISON(static_cast<char*>(memory) + sizeof(Slab), slabSize - sizeof(Slab));
  link(slab);
  carve(slab);
  return slab;
}

/// Gives an open slab that has no free block some more, or closes it. A slab is cut up bit by bit, since a script may
/// open one for a single string and empty it again, over and over.
void Heap::carve(Slab* slab) {
  const std::size_t blockSize = (slab->sizeClass + std::size_t{1}) * granule;
  const std::size_t count = std::min<std::size_t>((slabSize - slab->carved) / blockSize, slab->used + 4);
  if (count == 0) unlink(slab);
  char* blocks = reinterpret_cast<char*>(slab) + slab->carved;
  PXD_UNPOISON(blocks, count * blockSize);
  for (std::size_t index = count; index > 0; --index)
    slab->free = new (blocks + (index - 1) * blockSize) FreeBlock{slab->free};
  PXD_POISON(blocks, count * blockSize);
  slab->carved = static_cast<std::uint16_t>(slab->carved + count * blockSize);
}

void Heap::link(Slab* slab) {
  Slab*& first = open_[slab->sizeClass];
  slab->previous = nullptr;
  slab->next = first;
  if (first != nullptr) first->previous = slab;
  first = slab;
}

void Heap::unlink(Slab* slab) {
  (slab->previous != nullptr ? slab->previous->next : open_[slab->sizeClass]) = slab->next;
  if (slab->next != nullptr) slab->next->previous = slab->previous;
}

void Heap::retire(Slab* slab) {
  unlink(slab);
  slab->next = spare_;
  spare_ = slab;
  ++spareCount_;
  while (spareCount_ * slabSize > spareAllowance + held_ / 2) releaseSpare();
}

void Heap::releaseSpare() {
  Slab* slab = std::exchange(spare_, spare_->next);
  --spareCount_;
  PXD_UNPOISON(slab, slabSize);
  giveBack(slab, slabSize, slabSize);
}

void Heap::trim() {
  for (Slab* slab : open_) {
    while (slab != nullptr) {
      Slab* next = slab->next;
      if (slab->used == 0) retire(slab);
      slab = next;
    }
  }
  while (spare_ != nullptr) releaseSpare();
}

} // namespace pxd::detail
