#pragma once

// Finds the items of a list by their names. A module may have tens of thousands of globals, and a table that copies
// each name, or has a node for it, then outgrows the processor's caches. This one is a single block of eight bytes a
// slot, and leaves the names where they are.

#include "support/name_map.hpp"

#include <bit>
#include <optional>
#include <utility>
#include <vector>

namespace pxd::detail {

class NameIndex {
public:
  /// Makes room for so many names in all.
  void reserve(std::size_t count) {
    const std::size_t size = std::bit_ceil(count + count / 2 + 1);
    if (size <= slots_.size()) return;
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(size))) {
      if (slot.item != noItem) place(slot);
    }
  }

  /// The name must be new, and there must be room for it.
  void add(std::string_view name, std::uint32_t item) { place({static_cast<std::uint32_t>(NameHash()(name)), item}); }

  /// The item for which `isMeant(item)` holds. That must compare the names, since it is also asked about
  /// items whose names only hash alike.
  template <class IsMeant> std::optional<std::uint32_t> find(std::string_view name, IsMeant isMeant) const {
    const auto hash = static_cast<std::uint32_t>(NameHash()(name));
    for (std::size_t at = wrap(hash); slots_[at].item != noItem; at = wrap(at + 1)) {
      if (slots_[at].hash == hash && isMeant(slots_[at].item)) return slots_[at].item;
    }
    return std::nullopt;
  }

private:
  static constexpr std::uint32_t noItem = UINT32_MAX;
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t item = noItem;
  };

  void place(Slot slot) {
    std::size_t at = wrap(slot.hash);
    while (slots_[at].item != noItem) at = wrap(at + 1);
    slots_[at] = slot;
  }
  std::size_t wrap(std::size_t at) const { return at & (slots_.size() - 1); }

  std::vector<Slot> slots_ = std::vector<Slot>(1); ///< A power of two, and never all in use.
};

} // namespace pxd::detail
