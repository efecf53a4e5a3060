#include "schedule/timer_wheel.hpp"

#include <utility>

namespace pxd::detail {

TimerWheel::Block* TimerWheel::takeBlock(Block* previous) {
  Block* block = spare_ != nullptr ? std::exchange(spare_, spare_->previous)
                                   : blocks_.emplace_back(std::make_unique<Block>()).get();
  block->previous = previous;
  block->size = 0;
  return block;
}

/// Gives the block before it.
TimerWheel::Block* TimerWheel::giveBack(Block* block) {
  return std::exchange(block->previous, std::exchange(spare_, block));
}

TimerWheel::Slot* TimerWheel::firstSlot() {
  for (std::size_t level = 0; level < levelCount; ++level) {
    if (occupied_[level] != 0)
      return &slots_[level * 64 + static_cast<std::size_t>(std::countr_zero(occupied_[level]))];
  }
  return nullptr;
}

/// Turns the wheel to the earliest timer, which leaves the level and slot of every other slot's timers right.
TimerWheel::Block* TimerWheel::takeFirstSlot() {
  Slot* slot = firstSlot();
  const auto index = static_cast<std::size_t>(slot - slots_.data());
  occupied_[index / 64] &= ~(std::uint64_t{1} << (index % 64));
  tick_ = static_cast<std::uint64_t>(slot->earliest) >> tickBits;
  const Slot* next = firstSlot();
  earliest_ = next != nullptr ? next->earliest : never;
  return std::exchange(*slot, {}).last;
}

void TimerWheel::clear(std::int64_t now) {
  while (firstSlot() != nullptr) {
    for (Block* block = takeFirstSlot(); block != nullptr;) block = giveBack(block);
  }
  size_ = 0;
  tick_ = static_cast<std::uint64_t>(now) >> tickBits;
}

void TimerWheel::trim() {
  if (size_ != 0) return;
  spare_ = nullptr;
  blocks_ = decltype(blocks_)();
}

} // namespace pxd::detail
