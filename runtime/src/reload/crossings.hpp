#pragma once

// A running routine cannot move into its edited version at just any opcode. It moves at a crossing, which is the point
// just after a sleep, a wait, a call or an effect, and only if that crossing has a sure partner in the new code. It has
// one if lining up the two versions gives it one, or if it is the only one of its kind in both.
//
// Some crossings ask a question: a latent call with a result, a wait or a join. Their partner must ask the same one, or
// the answer would reach code that asked something else.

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
    const char* doubt = nullptr;    ///< If there is no partner: why.
  };
  /// Of the crossing that ends at `pc`.
  Partner partnerOf(std::uint32_t pc) const;
  /// The ends of the crossings that have partners, in the old statement that begins at `pc`.
  std::span<const std::uint32_t> crossingsOfStatement(std::uint32_t pc) const;

private:
  bool identical_;
  std::unordered_map<std::uint32_t, Partner> partners_;
  std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> statements_;
};

} // namespace pxd::detail
