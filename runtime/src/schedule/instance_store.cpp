#include "schedule/instance_store.hpp"

#include <algorithm>
#include <numeric>
#include <span>

namespace pxd::detail {
namespace {

constexpr std::size_t chunkBytes = InstanceStore::chunkSize * sizeof(Instance);

} // namespace

bool InstanceStore::addChunk() {
  void* memory = heap_.allocate(chunkBytes);
  if (memory == nullptr) return false;
  chunks_.push_back(static_cast<Instance*>(memory));
  liveInChunk_.push_back(0);
  return true;
}

bool InstanceStore::reserve(std::size_t count) {
  while (chunks_.size() * chunkSize < count) {
    if (!addChunk()) return false;
  }
  return true;
}

void InstanceStore::keepChunks(std::size_t count) {
  while (chunks_.size() > count) {
    heap_.free(chunks_.back(), chunkBytes);
    chunks_.pop_back();
    liveInChunk_.pop_back();
  }
}

void InstanceStore::clear() {
  std::fill(liveInChunk_.begin(), liveInChunk_.end(), 0);
  size_ = 0;
  live_ = 0;
  endedSinceLook_ = 0;
}

std::optional<Position> InstanceStore::find(std::uint64_t id) const {
  if (size_ == 0) return std::nullopt;
  const std::uint64_t first = (*this)[0].id;
  const std::uint64_t last = (*this)[size_ - 1].id;
  if (id < first || id > last) return std::nullopt;
  // Ids rise by at least one from each position to the next, which often leaves only one position to look.
  Position low = size_ - 1 - static_cast<Position>(std::min<std::uint64_t>(last - id, size_ - 1));
  auto high = static_cast<Position>(std::min<std::uint64_t>(id - first, size_ - 1));
  while (low < high) {
    const Position middle = low + (high - low) / 2;
    if ((*this)[middle].id < id) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  const Instance& found = (*this)[low];
  return found.id == id && found.state != InstanceState::ended ? std::optional(low) : std::nullopt;
}

std::optional<Position> InstanceStore::compactTail() {
  endedSinceLook_ = 0;
  const Position usedChunks = (size_ + chunkSize - 1) / chunkSize;
  std::optional<Position> from;
  std::uint64_t liveInTail = 0;
  for (Position chunk = usedChunks; chunk-- > 0;) {
    liveInTail += liveInChunk_[chunk];
    if (liveInChunk_[chunk] < chunkSize && liveInTail * 2 <= size_ - chunk * chunkSize) from = chunk * chunkSize;
  }
  if (!from) return std::nullopt;

  // Instances that start together mostly end together, and then it is enough to reorder whole chunks.
  const auto tail = std::span(liveInChunk_).subspan(*from / chunkSize, usedChunks - *from / chunkSize);
  const auto live = std::accumulate(tail.begin(), tail.end(), std::size_t{0});
  const auto occupied = tail.size() - static_cast<std::size_t>(std::count(tail.begin(), tail.end(), 0));
  if (live * 8 >= occupied * chunkSize * 7) {
    dropEmptyChunks(*from / chunkSize, usedChunks);
  } else {
    closeGaps(*from, usedChunks);
  }
  // A game that keeps starting instances will fill as many chunks again, so those stay.
  keepChunks(std::size_t{usedChunks} * 2);
  return from;
}

void InstanceStore::dropEmptyChunks(Position firstChunk, Position usedChunks) {
  const Position unused = liveInChunk_[usedChunks - 1] == 0 ? 0 : usedChunks * chunkSize - size_;
  Position kept = firstChunk;
  for (Position chunk = firstChunk; chunk < usedChunks; ++chunk) {
    if (liveInChunk_[chunk] == 0) continue;
    std::swap(chunks_[kept], chunks_[chunk]);
    std::swap(liveInChunk_[kept++], liveInChunk_[chunk]);
  }
  size_ = kept * chunkSize - unused;
}

void InstanceStore::closeGaps(Position from, Position usedChunks) {
  Position kept = from;
  for (Position chunk = from / chunkSize; chunk < usedChunks; ++chunk) {
    Position left = std::exchange(liveInChunk_[chunk], 0);
    for (Position position = chunk * chunkSize; left > 0; ++position) {
      if ((*this)[position].state == InstanceState::ended) continue;
      if (position != kept) (*this)[kept].moveFrom((*this)[position]);
      ++liveInChunk_[kept++ / chunkSize];
      --left;
    }
  }
  size_ = kept;
}

} // namespace pxd::detail
