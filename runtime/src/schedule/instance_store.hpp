#pragma once

// A frame gives turns in the order in which instances were started. So the store keeps them side by side in that order,
// and a frame reads memory from front to back. An instance that ends leaves a gap, and gaps are closed between frames,
// once there are enough of them.

#include "memory/heap.hpp"

#include <pxd/detail/instance.hpp>
#include <pxd/inspection.hpp>

#include <vector>

namespace pxd::detail {

/// An instance's index in the store. It changes when the store is compacted, which happens only between frames.
using Position = std::uint32_t;

/// Keeps instances side by side in start order, which is also the order of their ids and of their turns.
/// They lie in chunks, so starting more never moves one that is running.
class InstanceStore {
public:
  static constexpr Position chunkSize = 64;

  explicit InstanceStore(Heap& heap) : heap_(heap) {}
  ~InstanceStore() { keepChunks(0); }
  InstanceStore(const InstanceStore&) = delete;
  InstanceStore& operator=(const InstanceStore&) = delete;

  Instance& operator[](Position position) const { return chunks_[position / chunkSize][position % chunkSize]; }
  /// Positions in use, including those of instances that have ended.
  Position size() const { return size_; }
  Position liveCount() const { return live_; }

  bool hasRoom() const { return size_ < chunks_.size() * chunkSize; }
  /// Room for one more, for the caller to fill. Null if there is no memory.
  Instance* append() {
    if (!hasRoom() && !addChunk()) return nullptr;
    ++live_;
    ++liveInChunk_[size_ / chunkSize];
    return &(*this)[size_++];
  }
  PXD_INLINE void markEnded(Instance& instance, Position position) {
    instance.state = InstanceState::ended;
    --live_;
    --liveInChunk_[position / chunkSize];
    ++endedSinceLook_;
  }

  /// The position of the live instance with this id.
  std::optional<Position> find(std::uint64_t id) const;

  /// Closes the gaps in the longest tail that is mostly gaps, and gives the position from which instances have
  /// moved. Old instances at the front are left alone, so the cost follows the number that have ended.
  std::optional<Position> compact() {
    return endedSinceLook_ < chunkSize + chunks_.size() / 4 ? std::nullopt : compactTail();
  }

  /// Makes room for `count` instances. False if there is no memory.
  bool reserve(std::size_t count);
  /// Forgets every instance. Their stacks must have been released.
  void clear();
  /// Frees the chunks that hold nothing.
  void trim() { keepChunks((size_ + chunkSize - 1) / chunkSize); }

  template <class Visit> void forEachLive(Visit visit, Position from = 0) const {
    for (Position position = from; position < size_; ++position) {
      if (Instance& instance = (*this)[position]; instance.state != InstanceState::ended) visit(instance, position);
    }
  }

private:
  bool addChunk();
  void keepChunks(std::size_t count);
  std::optional<Position> compactTail();
  void dropEmptyChunks(Position firstChunk, Position usedChunks);
  void closeGaps(Position from, Position usedChunks);

  Heap& heap_;
  std::vector<Instance*> chunks_;
  std::vector<std::uint16_t> liveInChunk_;
  Position size_ = 0;
  Position live_ = 0;
  std::size_t endedSinceLook_ = 0;
};

} // namespace pxd::detail
