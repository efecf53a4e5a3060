#include "reload/questions.hpp"

#include "code/handed_back.hpp"

#include <unordered_set>

namespace pxd::detail {

namespace {

/// Works out what each crossing asks. That is its statement so far, with the variables that it reads and the statements
/// that last stored them. For a constant or a string, it is also all else that the routine stores there. And a question
/// with an answer includes the call just before it, which may have shown its text.
class QuestionFinder {
public:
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
    if (!readsGlobal(instruction)) return hasChangedNumbers_ && (opcode == Opcode::ldcInt || smallConstantOf(opcode));
    return versions_ != nullptr && code_.image->module().globals[instruction.operand].constant &&
           (hasChangedNumbers_ || versions_->isChangedConstant(instruction.operand));
  }

  std::string spellInputs(std::uint32_t pc, std::uint32_t end) {
    ByteWriter out;
    for (Instruction instruction; pc < end; pc += encodedSize(instruction)) {
      instruction = decode(&code_.image->module().code[pc]);
      if (givesOtherValue(instruction)) out.number(1);
      if (!isLoad(instruction.opcode) && instruction.opcode != Opcode::gload && instruction.opcode != Opcode::get)
        continue;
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

} // namespace

Instruction lastOf(const Code& code, const Piece& piece) {
  return decode(&code.image->module().code[code.opcodeBefore(piece.end)]);
}

void findQuestions(const Code& code, const Scopes& scopes, VersionMap* versions, std::vector<Piece>& pieces) {
  QuestionFinder(code, scopes, versions).fill(pieces);
}

Asking askingOf(VersionMap& versions, const Code& code, const Piece& crossing) {
  const Instruction last = lastOf(code, crossing);
  if (last.opcode == Opcode::wait || last.opcode == Opcode::taskJoin) return Asking::forMoment;
  bool isAnswered = false;
  if (last.opcode == Opcode::callHost || last.opcode == Opcode::callImport) {
    const Extern& callee = code.image->module().externs[last.operand];
    isAnswered = callee.latent && callee.result != Type::none;
  } else if (last.opcode == Opcode::call) {
    const Code& callee = *code.callBefore(crossing.end).callee;
    isAnswered = callee.routine->result != Type::none && versions.asks(callee);
  } else if (last.opcode == Opcode::callValue) {
    isAnswered = !HandedBack(code.callBefore(crossing.end)).parts.empty() && versions.asks(code);
  }
  return isAnswered ? Asking::forAnswer : Asking::nothing;
}

std::vector<Loop> findLoops(const Code& code, std::span<const Piece> pieces) {
  std::map<std::uint32_t, std::uint32_t> ends; // By head.
  forEachInstruction(code.image->module(), *code.routine,
                     [&](const Instruction& instruction, std::uint32_t start, std::uint32_t end) {
                       if (isJump(instruction.opcode) && instruction.operand <= start) ends[instruction.operand] = end;
                     });
  std::vector<Loop> loops;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> open;
  auto next = ends.begin();
  for (const Piece& piece : pieces) {
    for (; next != ends.end() && next->first < piece.end; ++next) {
      while (!open.empty() && open.back().second <= next->first) open.pop_back();
      open.emplace_back(*next);
    }
    while (!open.empty() && open.back().second < piece.end) open.pop_back();
    loops.push_back({open.empty() ? 0 : open.back().first, static_cast<std::uint32_t>(open.size())});
  }
  return loops;
}

std::optional<std::uint32_t> findChangedText(const Code& old, const Scopes& scopes, std::span<const Piece> oldPieces,
                                             std::span<const Piece> editedPieces) {
  std::unordered_set<std::uint64_t> kept;
  for (const Piece& piece : editedPieces) kept.insert(piece.content);
  for (const Piece& piece : oldPieces) {
    const Instruction last = lastOf(old, piece);
    if (!isStore(last.opcode) || last.type.innermost() != Type::string || kept.contains(piece.content)) continue;
    const LocalName* name = scopes.find(last.operand, piece.end);
    if (name == nullptr || !name->constant) return piece.statement;
  }
  return std::nullopt;
}

} // namespace pxd::detail
