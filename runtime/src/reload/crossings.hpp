#pragma once

// A running routine cannot move into its edited version at just any opcode. It moves at a crossing, which is the point
// just after a sleep, a wait, a call or an effect, and only if that crossing has a sure partner in the new code. It has
// one if lining up the two versions gives it one, or if it is the only one of its kind in both.

#include "reload/line_up.hpp"
#include "reload/scopes.hpp"
#include "reload/version_map.hpp"

#include <unordered_map>

namespace pxd::detail {

class CrossingMatch {
public:
  CrossingMatch(VersionMap& versions, const Code& old, const Scopes& oldScopes, const Code& edited,
                const Scopes& editedScopes);

  /// The two have the same opcodes, so every offset has its partner.
  bool isIdentical() const { return identical_; }

  struct Partner {
    std::uint32_t pc = 0;        ///< After the opcode.
    std::uint32_t statement = 0; ///< Where its statement begins.
    bool isUnchanged = false;
    bool asksOtherQuestion = false;
    bool calleeMayAskOther = false; ///< It takes the answer of a function that has changed.
    bool suspends = false;          ///< The old one can end a turn.
    const char* doubt = nullptr;    ///< If there is no partner: why.
  };
  /// Of the crossing that ends at `pc`.
  Partner partnerOf(std::uint32_t pc) const;
  /// The ends of the crossings that have partners, in the old statement that begins at `pc`.
  std::span<const std::uint32_t> crossingsOfStatement(std::uint32_t pc) const;

  /// Whether the old routine takes an answer that the edited one does not ask for in the same way.
  bool hasChangedQuestion() const { return hasChangedQuestion_; }
  /// If a loop around such a question begins at `pc`: where the edited routine's loop begins.
  std::optional<std::uint32_t> loopHeadFor(std::uint32_t pc) const;

private:
  void pair(VersionMap& versions, const Code& old, const Piece& a, const Piece& b);
  void pairEdited(VersionMap& versions, const Code& old, const std::vector<Piece>& oldPieces, const Code& edited,
                  const std::vector<Piece>& editedPieces);

  bool identical_;
  bool hasChangedQuestion_ = false;
  std::unordered_map<std::uint32_t, std::uint32_t> loopHeads_;
  std::unordered_map<std::uint32_t, Partner> partners_;
  std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> statements_;
};

} // namespace pxd::detail
