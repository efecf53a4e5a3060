#include "reload/line_up.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>
#include <vector>

namespace pxd::detail {

namespace {

/// Trying all ways takes time and memory by the product of the two lengths. Beyond the first of these products the
/// lists are split at their landmarks, and beyond the second only their common ends are paired.
constexpr std::uint64_t quickComparisons = 2'500;
constexpr std::uint64_t mostComparisons = 1'000'000;

std::uint32_t likeness(const Piece& a, const Piece& b) {
  return a.content == b.content ? 2 : a.kind != 0 && a.kind == b.kind ? 1 : 0;
}

/// `best(i, j)` is the score of the best way to line up the first `i` of one list with the first `j` of the other.
class Scores {
public:
  template <class Iterator>
  Scores(Iterator a, std::size_t rows, Iterator b, std::size_t columns)
      : width_(columns + 1), scores_((rows + 1) * width_) {
    for (std::size_t i = 1; i <= rows; ++i, ++a) {
      Iterator other = b;
      for (std::size_t j = 1; j <= columns; ++j, ++other)
        scores_[i * width_ + j] = std::max({best(i - 1, j), best(i, j - 1), best(i - 1, j - 1) + likeness(*a, *other)});
    }
  }
  std::uint32_t best(std::size_t i, std::size_t j) const { return scores_[i * width_ + j]; }

private:
  std::size_t width_;
  std::vector<std::uint32_t> scores_;
};

/// Calls `pair(a, b)` for each crossing that all best ways agree on.
template <class Pair> void tryAllWays(std::span<const Piece> old, std::span<const Piece> edited, const Pair& pair) {
  const auto isTooLong = [&] { return std::uint64_t{old.size()} * edited.size() > mostComparisons; };
  for (; isTooLong() && old.front().content == edited.front().content; old = old.subspan(1), edited = edited.subspan(1))
    pair(old.front(), edited.front());
  for (; isTooLong() && old.back().content == edited.back().content;
       old = old.first(old.size() - 1), edited = edited.first(edited.size() - 1))
    pair(old.back(), edited.back());
  if (isTooLong()) return;

  const std::size_t rows = old.size();
  const std::size_t columns = edited.size();
  const Scores before(old.begin(), rows, edited.begin(), columns);
  const Scores after(old.rbegin(), rows, edited.rbegin(), columns);
  const std::uint32_t best = before.best(rows, columns);
  for (std::size_t i = 0; i < rows; ++i) {
    const Piece* partner = nullptr;
    bool inDoubt = old[i].kind == 0;
    for (std::size_t j = 0; j <= columns && !inDoubt; ++j) {
      inDoubt = before.best(i, j) + after.best(rows - i - 1, columns - j) == best; // It could be left out.
      const std::uint32_t score = j < columns ? likeness(old[i], edited[j]) : 0;
      if (score > 0 && before.best(i, j) + score + after.best(rows - i - 1, columns - j - 1) == best)
        inDoubt = std::exchange(partner, &edited[j]) != nullptr || inDoubt;
    }
    if (!inDoubt && partner != nullptr) pair(old[i], *partner);
  }
}

/// The longest row of pieces that stand exactly once in each list, and in the same order, as pairs of indices.
std::vector<std::pair<std::size_t, std::size_t>> findLandmarks(std::span<const Piece> old,
                                                               std::span<const Piece> edited) {
  struct Count {
    std::size_t inOld = 0;
    std::size_t inEdited = 0;
    std::size_t editedIndex = 0;
  };
  std::unordered_map<std::uint64_t, Count> counts;
  for (const Piece& piece : old) ++counts[piece.content].inOld;
  for (std::size_t j = 0; j < edited.size(); ++j) {
    Count& count = counts[edited[j].content];
    ++count.inEdited;
    count.editedIndex = j;
  }
  const auto partnerOf = [&](std::size_t i) { return counts[old[i].content].editedIndex; };
  std::vector<std::size_t> lastOfLength; // Of the rows so far of each length, the one that ends earliest in `edited`.
  std::vector<std::size_t> previous(old.size(), SIZE_MAX);
  for (std::size_t i = 0; i < old.size(); ++i) {
    if (const Count& count = counts[old[i].content]; count.inOld != 1 || count.inEdited != 1) continue;
    const auto row = std::partition_point(lastOfLength.begin(), lastOfLength.end(),
                                          [&](std::size_t last) { return partnerOf(last) < partnerOf(i); });
    if (row != lastOfLength.begin()) previous[i] = *std::prev(row);
    (row == lastOfLength.end() ? lastOfLength.emplace_back() : *row) = i;
  }
  std::vector<std::pair<std::size_t, std::size_t>> landmarks;
  for (std::size_t i = lastOfLength.empty() ? SIZE_MAX : lastOfLength.back(); i != SIZE_MAX; i = previous[i])
    landmarks.emplace_back(i, partnerOf(i));
  std::reverse(landmarks.begin(), landmarks.end());
  return landmarks;
}

} // namespace

void lineUp(std::span<const Piece> old, std::span<const Piece> edited,
            const std::function<void(const Piece&, const Piece&)>& pair) {
  std::size_t i = 0;
  std::size_t j = 0;
  if (std::uint64_t{old.size()} * edited.size() > quickComparisons) {
    for (const auto& [inOld, inEdited] : findLandmarks(old, edited)) {
      tryAllWays(old.subspan(i, inOld - i), edited.subspan(j, inEdited - j), pair);
      pair(old[inOld], edited[inEdited]);
      i = inOld + 1;
      j = inEdited + 1;
    }
  }
  tryAllWays(old.subspan(i), edited.subspan(j), pair);
}

} // namespace pxd::detail
