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

/// Works out what each crossing asks. That is its statement so far, with the variables that it reads and the statements
/// that last stored them. For a constant or a string, it is also all else that the routine stores there. And a question
/// with an answer includes the call just before it, which may have shown its text.
class QuestionFinder {
public:
  /// `versions` is given for old code. Then an opcode whose value may differ in the newest version is spelled
  /// otherwise.
  QuestionFinder(const Code& code, const Scopes& scopes, VersionMap* versions)
      : code_(code), scopes_(scopes), versions_(versions),
        hasChangedNumbers_(versions != nullptr && versions->touchesChangedEnum(code)) {}

  void fill(std::vector<Piece>& pieces) {
    for (const Piece& piece : pieces) {
      const Instruction last = lastOf(code_, piece);
      const LocalName* name = isStore(last.opcode) ? scopes_.find(last.operand, piece.end) : nullptr;
      if (name != nullptr && (name->constant || name->type.innermost() == Type::string))
        allStores_[name->name] += piece.content;
    }
    std::uint64_t statement = 0;
    std::uint64_t shown = 0;
    std::uint32_t pc = code_.routine->start;
    for (Piece& piece : pieces) {
      const bool beginsStatement = piece.statement >= pc;
      if (beginsStatement) statement = 0;
      if (code_.image->verified.proof().targets[piece.statement]) shown = 0;
      statement = hashBytes(spellInputs(beginsStatement ? piece.statement : pc, piece.end), statement ^ piece.content);
      pc = piece.end;
      const Instruction last = lastOf(code_, piece);
      if (isStore(last.opcode) || last.opcode == Opcode::gstore) lastStores_[nameOf(last, pc)] = statement;
      if (piece.kind == 0) continue;
      piece.question =
          last.opcode == Opcode::wait || last.opcode == Opcode::taskJoin ? statement : statement + 3 * shown;
      if (givesOtherResult(last, pc)) ++statement;
      if (code_.stackAt(pc) == StackId::empty) shown = last.opcode == Opcode::sleep ? 0 : statement;
    }
  }

private:
  /// Of the variable that an instruction loads or stores.
  std::string nameOf(const Instruction& instruction, std::uint32_t pc) const {
    if (!usesSlot(instruction)) return "global " + code_.image->module().globals[instruction.operand].name;
    const LocalName* name = scopes_.find(instruction.operand, pc);
    return name != nullptr ? name->name : std::to_string(instruction.operand);
  }

  /// The result of a function that asks is an answer, which stays what it is.
  bool givesOtherResult(const Instruction& instruction, std::uint32_t end) const {
    if (versions_ == nullptr || instruction.opcode != Opcode::call) return false;
    const Code& callee = *code_.callBefore(end).callee;
    return !versions_->asks(callee) && versions_->hasChanged(callee);
  }

  /// An enum's member is a plain number in the code, so any number may be one.
  bool givesOtherValue(const Instruction& instruction) const {
    const Opcode opcode = instruction.opcode;
    if (opcode != Opcode::gload) return hasChangedNumbers_ && (opcode == Opcode::ldcInt || smallConstantOf(opcode));
    return versions_ != nullptr && code_.image->module().globals[instruction.operand].constant &&
           (hasChangedNumbers_ || versions_->isChangedConstant(instruction.operand));
  }

  std::string spellInputs(std::uint32_t pc, std::uint32_t end) {
    ByteWriter out;
    for (Instruction instruction; pc < end; pc += encodedSize(instruction)) {
      instruction = decode(&code_.image->module().code[pc]);
      if (givesOtherValue(instruction)) out.number(1);
      if (!isLoad(instruction.opcode) && instruction.opcode != Opcode::gload) continue;
      const std::string name = nameOf(instruction, pc);
      out.text(name);
      out.number(allStores_[name]);
      out.number(lastStores_[name]);
    }
    return out.take();
  }

  const Code& code_;
  const Scopes& scopes_;
  VersionMap* versions_;
  bool hasChangedNumbers_;
  std::unordered_map<std::string, std::uint64_t> allStores_; ///< By variable: the sum of the pieces that store it.
  std::unordered_map<std::string, std::uint64_t> lastStores_;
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
    QuestionFinder(old, identical_ ? nameless : oldScopes, &versions).fill(oldPieces);
    QuestionFinder(edited, identical_ ? nameless : editedScopes, nullptr).fill(editedPieces);
  }
  const auto pair = [&](const Piece& a, const Piece& b) {
    if (a.kind == 0) return;
    const bool asksOther = old.proof->canSuspend && a.question != b.question && asksQuestion(versions, old, a);
    const bool calleeAsksOther = old.proof->canSuspend && lastOf(old, a).opcode == Opcode::call &&
                                 versions.answersOtherwise(*old.callBefore(a.end).callee);
    const Partner partner{b.end, b.statement, a.content == b.content, asksOther, calleeAsksOther};
    if (partners_.try_emplace(a.end, partner).second) statements_[a.statement].push_back(a.end);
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
