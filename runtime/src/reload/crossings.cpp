#include "reload/crossings.hpp"

#include "reload/line_up.hpp"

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
                         spell(out, module, instruction, naming);
                         kind = out.takeHashFrom(own) | 1;
                       }
                       spell(out, module, instruction, naming);
                       if (kind != 0 || !fallsThrough(instruction.opcode) || code.stackAt(end) == StackId::empty)
                         pieces.push_back({out.takeHashFrom(0), kind, 0, statement, end});
                     });
  return pieces;
}

Instruction lastOf(const Code& code, const Piece& piece) {
  return decode(&code.image->module().code[code.opcodeBefore(piece.end)]);
}

/// Works out what each crossing asks. That is its statement so far, with the names of the variables that it reads. For
/// a constant or a string, it is also what the routine stores there. And a question with an answer includes the call
/// just before it, which may have shown its text.
class QuestionFinder {
public:
  QuestionFinder(const Code& code, const Scopes& scopes) : code_(code), scopes_(scopes) {}

  void fill(std::vector<Piece>& pieces) {
    for (const Piece& piece : pieces) {
      const Instruction last = lastOf(code_, piece);
      const LocalName* name = isStore(last.opcode) ? scopes_.find(last.operand, piece.end) : nullptr;
      if (name != nullptr && (name->constant || name->type.innermost() == Type::string))
        stored_[name->name] += piece.content;
    }
    std::uint64_t statement = 0;
    std::uint64_t shown = 0;
    std::uint32_t pc = code_.routine->start;
    for (Piece& piece : pieces) {
      const bool beginsStatement = piece.statement >= pc;
      if (beginsStatement) statement = 0;
      if (code_.image->verified.proof().targets[piece.statement]) shown = 0;
      statement =
          hashBytes(spellVariables(beginsStatement ? piece.statement : pc, piece.end), statement ^ piece.content);
      pc = piece.end;
      if (piece.kind == 0) continue;
      const Instruction last = lastOf(code_, piece);
      piece.question =
          last.opcode == Opcode::wait || last.opcode == Opcode::taskJoin ? statement : statement + 3 * shown;
      if (code_.stackAt(pc) == StackId::empty) shown = last.opcode == Opcode::sleep ? 0 : statement;
    }
  }

private:
  std::string spellVariables(std::uint32_t pc, std::uint32_t end) {
    const Module& module = code_.image->module();
    ByteWriter out;
    for (Instruction instruction; pc < end; pc += encodedSize(instruction)) {
      instruction = decode(&module.code[pc]);
      const Global* global = instruction.opcode == Opcode::gload ? &module.globals[instruction.operand] : nullptr;
      if (global != nullptr && global->constant && global->value) spell(out, *global->value);
      if (!isLoad(instruction.opcode)) continue;
      const LocalName* name = scopes_.find(instruction.operand, pc);
      if (name != nullptr) out.text(name->name);
      out.number(name != nullptr ? stored_[name->name] : instruction.operand);
    }
    return out.take();
  }

  const Code& code_;
  const Scopes& scopes_;
  std::unordered_map<std::string_view, std::uint64_t> stored_; ///< By variable: the sum of the pieces that store it.
};

bool asksQuestion(VersionMap& versions, const Code& code, const Piece& crossing) {
  const Instruction last = lastOf(code, crossing);
  if (last.opcode == Opcode::callHost) {
    const Extern& callee = code.image->module().externs[last.operand];
    return callee.latent && callee.result != Type::none;
  }
  if (last.opcode != Opcode::call) return last.opcode == Opcode::wait || last.opcode == Opcode::taskJoin;
  const Code& callee = *code.callBefore(crossing.end).callee;
  return callee.routine->result != Type::none && versions.asks(callee);
}

} // namespace

CrossingMatch::CrossingMatch(VersionMap& versions, const Code& old, const Scopes& oldScopes, const Code& edited,
                             const Scopes& editedScopes)
    : identical_(spellOut(old, versions.newestNames()) == spellOut(edited, ownName)) {
  std::vector<Piece> oldPieces = cutIntoPieces(old, versions.newestNames());
  std::vector<Piece> editedPieces = cutIntoPieces(edited, ownName);
  if (old.proof->canSuspend) {
    // The same opcodes have the same variables, whatever those are called now.
    const Scopes nameless;
    QuestionFinder(old, identical_ ? nameless : oldScopes).fill(oldPieces);
    QuestionFinder(edited, identical_ ? nameless : editedScopes).fill(editedPieces);
  }
  const auto pair = [&](const Piece& a, const Piece& b) {
    if (a.kind == 0) return;
    const bool asksOther = old.proof->canSuspend && a.question != b.question && asksQuestion(versions, old, a);
    if (partners_.try_emplace(a.end, Partner{b.end, b.statement, a.content == b.content, asksOther}).second)
      statements_[a.statement].push_back(a.end);
  };
  // With the same opcodes the pieces can still differ, if a callee's signature has changed.
  const auto endAlike = [&](const Piece& a, const Piece& b) {
    return a.end - old.routine->start == b.end - edited.routine->start;
  };
  identical_ =
      identical_ && std::equal(oldPieces.begin(), oldPieces.end(), editedPieces.begin(), editedPieces.end(), endAlike);
  if (identical_) {
    for (std::size_t i = 0; i < oldPieces.size(); ++i) pair(oldPieces[i], editedPieces[i]);
    return;
  }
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

std::span<const std::uint32_t> CrossingMatch::crossingsOfStatement(std::uint32_t pc) const {
  const auto found = statements_.find(pc);
  return found != statements_.end() ? std::span(found->second) : std::span<const std::uint32_t>();
}

} // namespace pxd::detail
