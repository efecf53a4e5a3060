#include "reload/crossings.hpp"

#include "reload/branch_match.hpp"
#include "reload/held_values.hpp"
#include "reload/questions.hpp"

#include <algorithm>

namespace pxd::detail {

namespace {

std::vector<Piece> cutIntoPieces(const Code& code, const Naming& naming) {
  const Module& module = code.image->module();
  std::vector<Piece> pieces;
  ByteWriter out;
  std::uint32_t statement = code.routine->start;
  forEachInstruction(module, *code.routine,
                     [&](const Instruction& instruction, std::uint32_t start, std::uint32_t end) {
                       if (code.stackAt(start) == StackId::unreachable) return;
                       if (code.stackAt(start) == StackId::empty) statement = start;
                       const std::size_t own = out.size();
                       std::uint64_t kind = 0;
                       if (isCrossing(instruction.opcode)) {
                         spell(out, code, instruction, start, naming);
                         kind = out.takeHashFrom(own) | 1;
                       }
                       spell(out, code, instruction, start, naming);
                       if (kind != 0 || !fallsThrough(instruction.opcode) || code.stackAt(end) == StackId::empty)
                         pieces.push_back({out.takeHashFrom(0), kind, 0, statement, end});
                     });
  return pieces;
}

} // namespace

CrossingMatch::CrossingMatch(VersionMap& versions, const Code& old, const Scopes& oldScopes, const Code& edited,
                             const Scopes& editedScopes)
    : identical_(spellOut(old, versions.newestNames()) == spellOut(edited, ownName)) {
  std::vector<Piece> oldPieces = cutIntoPieces(old, versions.newestNames());
  std::vector<Piece> editedPieces = cutIntoPieces(edited, ownName);
  const std::vector<std::uint64_t> oldHeld = findHeldValues(old, oldScopes, oldPieces);
  const std::vector<std::uint64_t> editedHeld = findHeldValues(edited, editedScopes, editedPieces);
  identical_ = identical_ && (oldHeld == editedHeld || !namesChangeSlots(old, edited));
  if (old.proof->canSuspend || old.image->types.hasFunctionValues()) {
    // The same opcodes have the same variables, whatever those are called now.
    const Scopes nameless;
    findQuestions(old, identical_ ? nameless : oldScopes, &versions, oldPieces);
    findQuestions(edited, identical_ ? nameless : editedScopes, nullptr, editedPieces);
  }
  // With the same opcodes the pieces can still differ, if a callee's signature has changed.
  const auto endAlike = [&](const Piece& a, const Piece& b) {
    return a.end - old.routine->start == b.end - edited.routine->start;
  };
  identical_ =
      identical_ && std::equal(oldPieces.begin(), oldPieces.end(), editedPieces.begin(), editedPieces.end(), endAlike);
  if (identical_) {
    for (std::size_t i = 0; i < oldPieces.size(); ++i) pair(versions, old, oldPieces[i], editedPieces[i]);
  } else {
    for (std::size_t i = 0; i < oldPieces.size(); ++i) oldPieces[i].content += oldHeld[i];
    for (std::size_t i = 0; i < editedPieces.size(); ++i) editedPieces[i].content += editedHeld[i];
    pairEdited(versions, old, oldPieces, edited, editedPieces);
  }
  if (!old.proof->canSuspend) return;

  const std::vector<Loop> oldLoops = findLoops(old, oldPieces);
  const std::vector<Loop> editedLoops = findLoops(edited, editedPieces);
  const std::uint32_t changedText = findChangedText(old, oldScopes, oldPieces, editedPieces).value_or(UINT32_MAX);
  for (std::size_t i = 0; i < oldPieces.size(); ++i) {
    if (oldPieces[i].kind == 0 || askingOf(versions, old, oldPieces[i]) != Asking::forAnswer) continue;
    const Partner partner = partnerOf(oldPieces[i].end);
    if (partner.doubt == nullptr && !partner.asksOtherQuestion && !partner.calleeMayAskOther) continue;
    hasChangedQuestion_ = true;
    if (partner.doubt != nullptr || oldLoops[i].depth == 0 || changedText < oldLoops[i].head) continue;
    const auto piece = std::partition_point(editedPieces.begin(), editedPieces.end(),
                                            [&](const Piece& each) { return each.end < partner.pc; });
    const Loop loop = editedLoops[static_cast<std::size_t>(piece - editedPieces.begin())];
    if (loop.depth == oldLoops[i].depth) loopHeads_.emplace(oldLoops[i].head, loop.head);
  }
}

void CrossingMatch::pair(VersionMap& versions, const Code& old, const Piece& a, const Piece& b) {
  if (a.kind == 0) return;
  Partner partner{b.end, b.statement, a.content == b.content};
  if (old.proof->canSuspend || old.image->types.hasFunctionValues()) {
    const Instruction last = lastOf(old, a);
    const Code* callee = last.opcode == Opcode::call ? old.callBefore(a.end).callee : nullptr;
    partner.asksOtherQuestion = a.question != b.question && askingOf(versions, old, a) != Asking::nothing;
    partner.calleeMayAskOther = callee != nullptr && versions.answersOtherwise(*callee);
    partner.suspends = callee != nullptr ? callee->proof->canSuspend || versions.asks(*callee)
                                         : last.opcode == Opcode::callValue || suspends(old.image->module(), last);
  }
  if (partners_.try_emplace(a.end, partner).second) statements_[a.statement].push_back(a.end);
}

void CrossingMatch::pairEdited(VersionMap& versions, const Code& old, const std::vector<Piece>& oldPieces,
                               const Code& edited, const std::vector<Piece>& editedPieces) {
  const BranchMatch branches(old, oldPieces, edited, editedPieces);
  lineUp(oldPieces, editedPieces, [&](const Piece& a, const Piece& b) {
    if (branches.allows(a, b)) pair(versions, old, a, b);
  });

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
    if (kind.oldCount == 1 && kind.editedCount == 1) pair(versions, old, piece, *kind.edited);
    if (piece.kind == 0) continue;
    partners_.try_emplace(
        piece.end,
        Partner{.doubt = kind.editedCount == 0
                             ? "the edited code no longer has this sleep, wait or call"
                             : "it is not certain which sleep, wait or call of the edited code this one is"});
  }
}

std::optional<std::uint32_t> CrossingMatch::loopHeadFor(std::uint32_t pc) const {
  const auto found = loopHeads_.find(pc);
  return found != loopHeads_.end() ? std::optional(found->second) : std::nullopt;
}

CrossingMatch::Partner CrossingMatch::partnerOf(std::uint32_t pc) const {
  const auto found = partners_.find(pc);
  return found != partners_.end() ? found->second : Partner{.doubt = "it stands between two sleeps, waits or calls"};
}

std::span<const std::uint32_t> CrossingMatch::crossingsOfStatement(std::uint32_t pc) const {
  const auto found = statements_.find(pc);
  return found != statements_.end() ? std::span(found->second) : std::span<const std::uint32_t>();
}

} // namespace pxd::detail
