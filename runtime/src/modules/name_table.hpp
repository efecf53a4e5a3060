#pragma once

// The programs or the globals of all loaded modules, by name. Several modules may use one name, so the entries of a
// name form a chain, in the order of loading. The names stay in the modules, which must outlive the table.

#include "support/name_index.hpp"

#include <algorithm>
#include <span>

namespace pxd::detail {

class NameTable {
public:
  struct Entry {
    std::string_view name;
    std::uint32_t module;
    std::uint32_t index;
    std::uint32_t next = 0; ///< In its chain, or 0 at the end.
    std::uint32_t last = 0; ///< Of the chain that it begins.
  };

  /// Call before adding so many.
  void makeRoomFor(std::size_t more) {
    const std::size_t count = entries_.size() + more;
    if (count > entries_.capacity()) entries_.reserve(std::max(count, 2 * entries_.size()));
    firsts_.reserve(count);
  }
  void add(std::string_view name, std::uint32_t module, std::uint32_t index) {
    const auto added = static_cast<std::uint32_t>(entries_.size());
    if (const std::optional<std::uint32_t> first = findFirst(name)) {
      entries_[std::exchange(entries_[*first].last, added)].next = added;
    } else {
      firsts_.add(name, added);
    }
    entries_.push_back({name, module, index, 0, added});
  }

  /// These two give null if there is none.
  const Entry* first(std::string_view name) const {
    const std::optional<std::uint32_t> found = findFirst(name);
    return found ? &entries_[*found] : nullptr;
  }
  const Entry* next(const Entry& entry) const { return entry.next != 0 ? &entries_[entry.next] : nullptr; }
  std::span<const Entry> entries() const { return entries_; }

private:
  std::optional<std::uint32_t> findFirst(std::string_view name) const {
    return firsts_.find(name, [&](std::uint32_t entry) { return entries_[entry].name == name; });
  }

  std::vector<Entry> entries_;
  NameIndex firsts_;
};

} // namespace pxd::detail
