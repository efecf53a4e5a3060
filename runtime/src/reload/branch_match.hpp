#pragma once

// Lining two versions up pairs the first branch with the first, since any sleep is a little like any other. If the edit
// has put the branches in another order, that would give one branch the other's time and the other's ending.

#include "code/image.hpp"
#include "reload/line_up.hpp"

#include <map>
#include <unordered_map>

namespace pxd::detail {

class BranchMatch {
public:
  BranchMatch(const Code& old, std::span<const Piece> oldPieces, const Code& edited,
              std::span<const Piece> editedPieces);

  /// False if the old piece's branch is more like another of the edited ones than the one that holds `edited`.
  bool allows(const Piece& old, const Piece& edited) const;

private:
  const Code& old_;
  const Code& edited_;
  /// How many different pieces an old branch has in common with an edited one. Branches go by their regions.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> likeness_;
  /// Of an old branch: its greatest likeness to an edited one that has no better match.
  std::unordered_map<std::uint32_t, std::uint32_t> best_;
};

} // namespace pxd::detail
