#pragma once

// A sleeping instance must cost nothing until it is due. So each is filed in a slot by its wake time: near times in
// fine slots, far ones in coarse slots that are split up as their time comes close. A frame opens only the slots that
// are due.
//
// Time is counted in ticks of 4,096 microseconds. There are nine levels of 64 slots, and a slot of one level spans all
// 64 of the level below.

#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

namespace pxd::detail {

/// Holds positions until their times, in microseconds. A timer's level is the highest digit, in base 64, in which
/// its tick differs from the wheel's, and its slot is that digit. Each slot knows its earliest time and is opened
/// only when that has come, so a frame in which nothing is due costs one comparison.
class TimerWheel {
public:
  static constexpr std::int64_t never = INT64_MAX;

  /// `due` must be later than any time that `fire` has been given since the last `clear`.
  void add(std::int64_t due, std::uint32_t position) {
    const std::uint64_t tick = static_cast<std::uint64_t>(due) >> tickBits;
    const unsigned level = static_cast<unsigned>(63 - std::countl_zero((tick ^ tick_) | 1)) / 6;
    const auto digit = static_cast<unsigned>(tick >> (6 * level)) % 64;
    Slot& slot = slots_[level * 64 + digit];
    if (slot.last == nullptr || slot.last->size == Block::capacity) slot.last = takeBlock(slot.last);
    slot.last->due[slot.last->size] = due;
    slot.last->positions[slot.last->size++] = position;
    slot.earliest = std::min(slot.earliest, due);
    earliest_ = std::min(earliest_, due);
    occupied_[level] |= std::uint64_t{1} << digit;
    ++size_;
  }

  /// Removes each timer that is due at `now`, and calls `visit(due, position)`, in no particular order.
  /// `announce(position)` comes a little earlier, so that many can be fetched from memory at once.
  template <class Announce, class Visit> void fire(std::int64_t now, Announce announce, Visit visit) {
    while (earliest_ <= now) {
      for (Block* block = takeFirstSlot(); block != nullptr; block = giveBack(block)) {
        size_ -= block->size;
        for (std::uint32_t i = 0; i < block->size; ++i) {
          if (block->due[i] <= now) announce(block->positions[i]);
        }
        for (std::uint32_t i = 0; i < block->size; ++i) {
          if (block->due[i] <= now) {
            visit(block->due[i], block->positions[i]);
          } else {
            add(block->due[i], block->positions[i]);
          }
        }
      }
    }
  }

  std::int64_t earliest() const { return earliest_; }
  std::size_t size() const { return size_; }

  /// Drops every timer, and turns the wheel to `now`.
  void clear(std::int64_t now);
  /// Frees the memory of an empty wheel.
  void trim();

private:
  static constexpr unsigned tickBits = 12;
  static constexpr unsigned levelCount = 9;

  struct Block {
    static constexpr std::uint32_t capacity = 63;
    Block* previous;
    std::uint32_t size;
    std::array<std::uint32_t, capacity> positions;
    std::array<std::int64_t, capacity> due;
  };
  struct Slot {
    Block* last = nullptr;
    std::int64_t earliest = never;
  };

  Block* takeBlock(Block* previous);
  Block* giveBack(Block* block);
  Slot* firstSlot();
  Block* takeFirstSlot();

  std::array<Slot, std::size_t{levelCount} * 64> slots_;
  std::array<std::uint64_t, levelCount> occupied_{};
  std::uint64_t tick_ = 0;
  std::int64_t earliest_ = never;
  std::size_t size_ = 0;
  std::vector<std::unique_ptr<Block>> blocks_;
  Block* spare_ = nullptr;
};

} // namespace pxd::detail
