#include "interpret/list_library.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace pxd::detail {
namespace {

/// Stands for one item while a list is sorted. Ranks are in the order of the keys, but two strings may share one.
struct Ranked {
  std::uint64_t rank;
  std::uint32_t index;
};

/// Up to so many items, sorting by insertion is quickest.
constexpr std::size_t fewToSort = 24;

std::uint64_t rankOfInt(Cell key) { return static_cast<std::uint32_t>(key.bits) ^ 0x80000000U; }

std::uint64_t rankOfFloat(Cell key) {
  constexpr std::uint64_t signBit = std::uint64_t{1} << 63;
  if (std::isnan(key.asFloat())) return UINT64_MAX;
  const std::uint64_t size = key.bits & ~signBit;
  return key.bits == size ? signBit + size : signBit - size;
}

std::uint64_t rankOfText(Cell key) {
  const std::string_view start = textOf(key).substr(0, sizeof(std::uint64_t));
  std::uint64_t rank = 0;
  for (std::size_t i = 0; i < start.size(); ++i)
    rank |= std::uint64_t{static_cast<unsigned char>(start[i])} << (56 - 8 * i);
  return rank;
}

template <class IsBefore> void sortByInsertion(std::span<Ranked> row, IsBefore isBefore) {
  for (std::size_t i = 1; i < row.size(); ++i) {
    const Ranked moved = row[i];
    std::size_t at = i;
    for (; at > 0 && isBefore(moved, row[at - 1]); --at) row[at] = row[at - 1];
    row[at] = moved;
  }
}

/// A radix sort, so no order of the keys is slow. It leaves out the bytes in which all ranks agree, and gives whichever
/// of the two rows holds the result.
std::span<Ranked> sortByRank(std::span<Ranked> row, std::span<Ranked> spare) {
  if (row.size() <= fewToSort) {
    sortByInsertion(row, [](const Ranked& a, const Ranked& b) { return a.rank < b.rank; });
    return row;
  }
  std::uint64_t lowest = UINT64_MAX;
  for (const Ranked& each : row) lowest = std::min(lowest, each.rank);
  std::uint64_t usedBits = 0;
  for (Ranked& each : row) usedBits |= each.rank -= lowest;
  for (unsigned shift = 0; shift < 64; shift += 8) {
    if ((usedBits >> shift & 255) == 0) continue;
    std::array<std::uint32_t, 256> starts{};
    for (const Ranked& each : row) ++starts[each.rank >> shift & 255];
    std::uint32_t before = 0;
    for (std::uint32_t& start : starts) before += std::exchange(start, before);
    for (const Ranked& each : row) spare[starts[each.rank >> shift & 255]++] = each;
    std::swap(row, spare);
  }
  return row;
}

/// Orders the strings that begin alike, and so have one rank.
void sortTies(std::span<Ranked> row, std::span<const Cell> keys) {
  const auto isBefore = [&](const Ranked& a, const Ranked& b) { return textOf(keys[a.index]) < textOf(keys[b.index]); };
  for (std::size_t start = 0, end = 0; start < row.size(); start = end) {
    while (end < row.size() && row[end].rank == row[start].rank) ++end;
    const std::span<Ranked> ties = row.subspan(start, end - start);
    if (ties.size() <= fewToSort / 2) {
      sortByInsertion(ties, isBefore);
    } else {
      std::stable_sort(ties.begin(), ties.end(), isBefore);
    }
  }
}

/// `room` has two entries for each key.
void sortInRoom(std::span<Cell> cells, std::span<const Cell> keys, Type keyType, Ranked* room) {
  const std::size_t size = keys.size();
  const auto rankAll = [&](auto rankOf) {
    for (std::uint32_t i = 0; i < size; ++i) room[i] = {rankOf(keys[i]), i};
  };
  keyType == Type::string ? rankAll(rankOfText) : keyType == Type::real ? rankAll(rankOfFloat) : rankAll(rankOfInt);
  const std::span<Ranked> sorted = sortByRank({room, size}, {room + size, size});
  if (keyType == Type::string) sortTies(sorted, keys);

  // The ranks have done their work, and now hold the cells on their way.
  const std::size_t stride = cells.size() / size;
  for (std::size_t part = 0; part < stride; ++part) {
    for (Ranked& each : sorted) each.rank = cells[each.index * stride + part].bits;
    for (std::size_t i = 0; i < size; ++i) cells[i * stride + part].bits = sorted[i].rank;
  }
}

void swapItems(std::span<Cell> cells, std::size_t stride, std::size_t one, std::size_t other) {
  for (std::size_t part = 0; part < stride; ++part) std::swap(cells[one * stride + part], cells[other * stride + part]);
}

} // namespace

Cell sliceList(Turn& turn, Cell list, Type type, std::int32_t start, std::int32_t count) {
  const std::int64_t first = std::max(start, 0);
  const std::int64_t end = std::min<std::int64_t>(std::int64_t{start} + count, sizeOf(list));
  if (end <= first) return {};
  const auto size = static_cast<std::uint32_t>(end - first);
  const std::uint32_t stride = strideOf(type);
  const std::span<const Cell> cells =
      itemsOf(list, stride).subspan(static_cast<std::size_t>(first) * stride, std::size_t{size} * stride);
  turn.chargeCopy(cells.size() * sizeof(Cell));
  List* slice = allocateList(turn.heap, size, stride);
  if (slice == nullptr) {
    turn.failOutOfMemory();
    return {};
  }
  std::copy(cells.begin(), cells.end(), slice->items());
  slice->size = size;
  if (const Type element = type.element(); element.isCounted()) {
    for (const Cell item : cells) noteInner(*slice, retain(item), element);
    turn.toll += element.isContainer() ? tolls::innerList * size : tolls::sharing(size);
  }
  return Cell::ofPointer(slice);
}

std::int32_t findItem(Turn& turn, Cell list, const Cell* item, Type type) {
  turn.chargeBytes(weightOf(list, type));
  const Type element = type.element();
  const std::uint32_t stride = strideOf(type);
  const std::span<const Cell> cells = itemsOf(list, stride);
  if (element.info().comparesByBits()) {
    const auto found = std::find_if(cells.begin(), cells.end(), [&](Cell each) { return each.bits == item->bits; });
    return found == cells.end() ? -1 : static_cast<std::int32_t>(found - cells.begin());
  }
  turn.toll += tolls::comparing(weightOf(list, type));
  for (std::size_t at = 0; at < cells.size(); at += stride) {
    if (equal(&cells[at], item, element)) return static_cast<std::int32_t>(at / stride);
  }
  return -1;
}

void sortList(Turn& turn, Cell list, Type type) { sortListBy(turn, list, type, list, type); }

void sortListBy(Turn& turn, Cell list, Type type, Cell keys, Type keysType) {
  const std::size_t size = sizeOf(list);
  if (size < 2) return;
  const std::span<Cell> cells = itemsOf(list, strideOf(type));
  const std::uint64_t weight = weightOf(keys, keysType);
  turn.chargeBeyondFree(cells.size() * sizeof(Cell) + weight);
  turn.toll += tolls::sorting(size);
  if (keysType.element() == Type::string)
    turn.toll += tolls::sortingText(weight * static_cast<std::uint64_t>(std::bit_width(size)));

  std::array<Ranked, 512> nearby; // NOLINT(cppcoreguidelines-pro-type-member-init): only what is written is read
  if (2 * size <= nearby.size()) return sortInRoom(cells, itemsOf(keys), keysType.element(), nearby.data());
  const std::size_t bytes = 2 * size * sizeof(Ranked);
  void* room = turn.heap.allocate(bytes);
  if (room == nullptr) return turn.failOutOfMemory();
  sortInRoom(cells, itemsOf(keys), keysType.element(), static_cast<Ranked*>(room));
  turn.heap.free(room, bytes);
}

void reverseList(Turn& turn, Cell list, Type type) {
  const std::uint32_t stride = strideOf(type);
  const std::span<Cell> cells = itemsOf(list, stride);
  turn.chargeBytes(cells.size() * sizeof(Cell));
  if (stride == 1) return std::reverse(cells.begin(), cells.end());
  const std::size_t size = sizeOf(list);
  for (std::size_t i = 0; i < size / 2; ++i) swapItems(cells, stride, i, size - 1 - i);
}

void shuffleList(Turn& turn, Cell list, Type type, Counters& counters) {
  const std::uint32_t stride = strideOf(type);
  const std::span<Cell> cells = itemsOf(list, stride);
  turn.chargeBytes(cells.size() * sizeof(Cell));
  turn.toll += tolls::shuffling(sizeOf(list));
  for (std::size_t left = sizeOf(list); left > 1; --left)
    swapItems(cells, stride, left - 1, static_cast<std::size_t>(counters.nextRandom() % left));
}

} // namespace pxd::detail
