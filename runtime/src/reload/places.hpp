#pragma once

#include "code/image.hpp"

#include <unordered_map>

namespace pxd::detail {

/// Whether an activation can move just after this opcode: a sleep, a wait or a call of any kind.
bool isPlace(Opcode opcode);

/// Which places of an old routine are, without doubt, which places of its edited version.
///
/// Both are cut into pieces, one for each statement or call, and lined up as `diff` lines up two files. A place is
/// matched if every best way to line them up gives it the same partner, or if it is the only one of its kind in both.
class PlaceMatch {
public:
  PlaceMatch(const Code& old, const Code& edited);

  /// The two have the same opcodes, so every offset has its partner.
  bool isIdentical() const { return identical_; }

  struct Partner {
    std::uint32_t pc = 0; ///< After the opcode.
    bool isUnchanged = false;
    const char* doubt = nullptr; ///< If there is no partner: why.
  };
  /// Of the place that ends at `pc`.
  Partner partnerOf(std::uint32_t pc) const;

private:
  bool identical_;
  std::unordered_map<std::uint32_t, Partner> partners_;
};

} // namespace pxd::detail
