#pragma once

#include "support/compiler_hints.hpp"

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace pxd::detail {

/// A set of positions that gives them back in order. It is a bitmap under two levels of summaries, so that going
/// through it costs by its members and not by its range.
class PositionSet {
public:
  /// Makes room for positions below `size`.
  void reserve(std::size_t size) {
    if (size > levels_[0].size() * 64) grow(size);
  }

  void insert(std::uint32_t position) { insertWord(position / 64, bit(position)); }
  /// Adds the members of `bits` to the 64 positions from `word * 64`.
  void insertWord(std::uint32_t word, std::uint64_t bits) {
    if (std::exchange(levels_[0][word], levels_[0][word] | bits) != 0 || bits == 0) return;
    levels_[1][word / 64] |= bit(word);
    levels_[2][word / 4096] |= bit(word / 64);
  }

  /// These two take positions for which there is no room.
  void erase(std::uint32_t position) {
    if (position / 64 >= levels_[0].size()) return;
    for (std::vector<std::uint64_t>& level : levels_) {
      if ((level[position / 64] &= ~bit(position)) != 0) return;
      position /= 64;
    }
  }
  /// Removes every position from `first`, which is a multiple of 64, up to `end`.
  void eraseFrom(std::uint32_t first, std::uint32_t end) {
    for (std::uint32_t position = first; position < end && position / 64 < levels_[0].size(); position += 64) {
      levels_[0][position / 64] = 0;
      erase(position);
    }
  }

  bool empty() const {
    std::uint64_t any = 0;
    for (const std::uint64_t word : levels_[2]) any |= word;
    return any == 0;
  }

  /// Empties the set, calling `visit(word, bits)` for each word that had members, in order.
  /// `visit` may reserve, but must not insert.
  template <class Visit> void drain(Visit visit) {
    for (std::uint32_t top = 0; top < levels_[2].size(); ++top) {
      forEachBit(std::exchange(levels_[2][top], 0), top, [&](std::uint32_t middle) {
        forEachBit(std::exchange(levels_[1][middle], 0), middle,
                   [&](std::uint32_t word) { visit(word, std::exchange(levels_[0][word], 0)); });
      });
    }
  }

  template <class Visit> static void forEachBit(std::uint64_t bits, std::uint32_t word, Visit visit) {
    for (; bits != 0; bits &= bits - 1) visit(word * 64 + static_cast<std::uint32_t>(std::countr_zero(bits)));
  }

  static std::uint64_t bit(std::uint32_t position) { return std::uint64_t{1} << (position % 64); }

private:
  PXD_NOINLINE void grow(std::size_t size) {
    for (std::vector<std::uint64_t>& level : levels_) level.resize(size = (size + 63) / 64);
  }

  std::array<std::vector<std::uint64_t>, 3> levels_;
};

} // namespace pxd::detail
