#include "code/fusion.hpp"

#include <array>

namespace pxd::detail {
namespace {

constexpr std::size_t singleKinds = static_cast<std::size_t>(OpKind::delegate) + 1;

/// By the kinds of two ops in a row: the kind that does both, or `none`.
struct FusionTable {
  static constexpr OpKind none{};

  constexpr void add(OpKind first, OpKind second, OpKind both) {
    kinds[static_cast<std::size_t>(first)][static_cast<std::size_t>(second)] = both;
  }
  OpKind of(const Op& first, const Op& second) const {
    return kinds[static_cast<std::size_t>(first.kind)][static_cast<std::size_t>(second.kind)];
  }

  std::array<std::array<OpKind, singleKinds>, singleKinds> kinds{};
};

constexpr FusionTable tableOf(OpShape::Form form) {
  FusionTable table;
  for (std::size_t kind = singleKinds; kind < std::size(opTable); ++kind) {
    const OpShape& shape = opTable[kind].shape;
    if (shape.form == form) table.add(shape.first, shape.second, static_cast<OpKind>(kind));
  }
  return table;
}

constexpr FusionTable skipTable = tableOf(OpShape::skipping);
constexpr FusionTable pairTable = tableOf(OpShape::paired);

OpKind skipKind(std::span<const Op> ops, std::size_t at) {
  return ops[at].c == 2 * sizeof(Op) && at + 2 < ops.size() ? skipTable.of(ops[at], ops[at + 1]) : FusionTable::none;
}

} // namespace

void fuse(std::span<Op> ops) {
  for (std::size_t at = 0; at + 1 < ops.size(); ++at) {
    OpKind both = skipKind(ops, at);
    // A pair would run its second op in the plain way, and skipping gains more.
    if (both == FusionTable::none && skipKind(ops, at + 1) == FusionTable::none)
      both = pairTable.of(ops[at], ops[at + 1]);
    if (both != FusionTable::none) ops[at].kind = both;
  }
}

} // namespace pxd::detail
