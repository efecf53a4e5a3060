#include "reload/branch_match.hpp"

#include <set>

namespace pxd::detail {
namespace {

/// A piece that stands in more branches than this tells none from the others.
constexpr std::size_t mostHolders = 16;

std::uint32_t branchOf(const Code& code, const Piece& piece) {
  return code.regionAt(code.opcodeBefore(piece.end)).nearestBody;
}

std::unordered_map<std::uint64_t, std::set<std::uint32_t>> holdersOf(const Code& code, std::span<const Piece> pieces) {
  std::unordered_map<std::uint64_t, std::set<std::uint32_t>> holders;
  for (const Piece& piece : pieces) {
    if (const std::uint32_t branch = branchOf(code, piece); branch != 0) holders[piece.content].insert(branch);
  }
  return holders;
}

} // namespace

BranchMatch::BranchMatch(const Code& old, std::span<const Piece> oldPieces, const Code& edited,
                         std::span<const Piece> editedPieces)
    : old_(old), edited_(edited) {
  const auto after = holdersOf(edited, editedPieces);
  for (const auto& [content, before] : holdersOf(old, oldPieces)) {
    const auto found = after.find(content);
    if (found == after.end() || std::max(before.size(), found->second.size()) > mostHolders) continue;
    for (const std::uint32_t a : before) {
      for (const std::uint32_t b : found->second) ++likeness_[{a, b}];
    }
  }
  std::unordered_map<std::uint32_t, std::uint32_t> bestOfEdited;
  for (const auto& [branches, likeness] : likeness_)
    bestOfEdited[branches.second] = std::max(bestOfEdited[branches.second], likeness);
  for (const auto& [branches, likeness] : likeness_) {
    if (likeness == bestOfEdited[branches.second]) best_[branches.first] = std::max(best_[branches.first], likeness);
  }
}

bool BranchMatch::allows(const Piece& old, const Piece& edited) const {
  const auto best = best_.empty() ? best_.end() : best_.find(branchOf(old_, old));
  if (best == best_.end()) return true;
  const auto likeness = likeness_.find({best->first, branchOf(edited_, edited)});
  return likeness != likeness_.end() && likeness->second >= best->second;
}

} // namespace pxd::detail
