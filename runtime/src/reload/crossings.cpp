#include "reload/crossings.hpp"

#include <pxd/detail/bytes.hpp>

#include <algorithm>

namespace pxd::detail {
namespace {

/// Lining up takes time and memory by the product of the two lengths, once their common ends are set aside.
constexpr std::size_t mostComparisons = 1'000'000;

struct Piece {
  std::uint64_t content = 0;
  std::uint64_t kind = 0; ///< Of one that ends with a crossing: the opcode and whom it calls. Otherwise 0.
  std::uint32_t end = 0;
};

/// Writes an instruction without the numbers that an edit elsewhere would shift. Slots and jumps are left out.
void describe(ByteWriter& out, const Module& module, const Instruction& instruction) {
  const Operand operand = info(instruction.opcode).operand;
  for (const auto part : {static_cast<std::uint8_t>(instruction.opcode), instruction.indices,
                          static_cast<std::uint8_t>(instruction.combine)})
    out.number(part);
  out.number(instruction.type.erased().id());
  out.number(static_cast<std::uint32_t>(instruction.amount));
  if (operand >= Operand::intConstant && operand <= Operand::program) {
    const Constant& constant = module.constants[instruction.operand];
    if (const auto* text = std::get_if<std::string>(&constant)) out.text(*text);
    if (const auto* integer = std::get_if<std::int32_t>(&constant)) out.number(Cell::ofInt(*integer).bits);
    if (const auto* real = std::get_if<double>(&constant)) out.number(Cell::ofFloat(*real).bits);
  } else if (operand == Operand::host) {
    out.text(module.externs[instruction.operand].name);
    out.number(module.externs[instruction.operand].latent ? 1 : 0);
  } else if (operand == Operand::global || instruction.global) {
    out.text(module.globals[instruction.operand].name);
  } else if (operand == Operand::count || operand == Operand::typeCount) {
    out.number(instruction.operand);
  }
}

std::string spellOut(const Code& code) {
  ByteWriter out;
  forEachInstruction(code.image->module(), *code.routine,
                     [&](const Instruction& instruction, std::uint32_t /*start*/, std::uint32_t /*end*/) {
                       describe(out, code.image->module(), instruction);
                       out.number(isJump(instruction.opcode) ? instruction.operand - code.routine->start + 1
                                  : usesSlot(instruction)    ? instruction.operand
                                                             : 0);
                     });
  return out.take();
}

std::vector<Piece> cutIntoPieces(const Code& code) {
  std::vector<Piece> pieces;
  ByteWriter out;
  forEachInstruction(code.image->module(), *code.routine,
                     [&](const Instruction& instruction, std::uint32_t start, std::uint32_t end) {
                       if (code.stackAt(start) == StackId::unreachable) return;
                       const std::size_t own = out.size();
                       std::uint64_t kind = 0;
                       if (isCrossing(instruction.opcode)) {
                         describe(out, code.image->module(), instruction);
                         kind = out.takeHashFrom(own) | 1;
                       }
                       describe(out, code.image->module(), instruction);
                       if (kind != 0 || !fallsThrough(instruction.opcode) || code.stackAt(end) == StackId::empty)
                         pieces.push_back({out.takeHashFrom(0), kind, end});
                     });
  return pieces;
}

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
template <class Pair> void lineUp(std::span<const Piece> old, std::span<const Piece> edited, Pair pair) {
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

} // namespace

CrossingMatch::CrossingMatch(const Code& old, const Code& edited) : identical_(spellOut(old) == spellOut(edited)) {
  if (identical_) return;
  const std::vector<Piece> oldPieces = cutIntoPieces(old);
  const std::vector<Piece> editedPieces = cutIntoPieces(edited);
  const auto pair = [&](const Piece& a, const Piece& b) {
    if (a.kind != 0) partners_.try_emplace(a.end, Partner{b.end, a.content == b.content});
  };
  lineUp(oldPieces, editedPieces, pair);

  struct Kind {
    std::size_t oldCount = 0;
    std::size_t editedCount = 0;
    const Piece* edited = nullptr;
  };
  std::unordered_map<std::uint64_t, Kind> kinds;
  for (const Piece& piece : oldPieces) ++kinds[piece.kind].oldCount;
  for (const Piece& piece : editedPieces) {
    ++kinds[piece.kind].editedCount;
    kinds[piece.kind].edited = &piece;
  }
  for (const Piece& piece : oldPieces) {
    const Kind& kind = kinds[piece.kind];
    if (kind.oldCount == 1 && kind.editedCount == 1) pair(piece, *kind.edited);
    if (piece.kind == 0) continue;
    partners_.try_emplace(
        piece.end,
        Partner{.doubt = kind.editedCount == 0
                             ? "the edited code no longer has this sleep, wait or call"
                             : "it is not certain which sleep, wait or call of the edited code this one is"});
  }
}

CrossingMatch::Partner CrossingMatch::partnerOf(std::uint32_t pc) const {
  const auto found = partners_.find(pc);
  return found != partners_.end() ? found->second : Partner{.doubt = "it stands between two sleeps, waits or calls"};
}

} // namespace pxd::detail
