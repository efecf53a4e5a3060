#pragma once

// A running routine cannot move into its edited version at just any opcode. It moves at a crossing, which is the point
// just after a sleep, a wait or a call, and only if that crossing has a sure partner in the new code.
//
// To find the partners, both versions are cut into pieces, one for each statement or call, and lined up as `diff` lines
// up two files.

#include "code/image.hpp"

#include <unordered_map>

namespace pxd::detail {

/// A crossing is matched if every best way to line the two routines up gives it the same partner, or if it is the only
/// one of its kind in both.
class CrossingMatch {
public:
  CrossingMatch(const Code& old, const Code& edited);

  /// The two have the same opcodes, so every offset has its partner.
  bool isIdentical() const { return identical_; }

  struct Partner {
    std::uint32_t pc = 0; ///< After the opcode.
    bool isUnchanged = false;
    const char* doubt = nullptr; ///< If there is no partner: why.
  };
  /// Of the crossing that ends at `pc`.
  Partner partnerOf(std::uint32_t pc) const;

private:
  bool identical_;
  std::unordered_map<std::uint32_t, Partner> partners_;
};

} // namespace pxd::detail
