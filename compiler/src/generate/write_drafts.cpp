// Turns a routine's drafts into bytes, constants, lines and the ranges of its variables.

#include "generate/generator.hpp"

#include <algorithm>

namespace pxd::syntax {

Instruction Generator::lower(const Draft& draft) {
  Instruction instruction = draft;
  if (draft.type.needsTable()) instruction.type = keep(draft.type);
  switch (draft.opcode) {
  case Opcode::ldcInt:
    if (draft.amount >= 0 && draft.amount <= 5)
      return {static_cast<Opcode>(static_cast<int>(Opcode::iconst0) + draft.amount)};
    instruction.operand = builder_.constant(draft.amount);
    break;
  case Opcode::ldcFloat: instruction.operand = builder_.constant(draft.real); break;
  case Opcode::format:
  case Opcode::ldcString: instruction.operand = builder_.constant(*draft.text); break;
  case Opcode::call:
  case Opcode::functionNew:
  case Opcode::spawnFor:
  case Opcode::spawn: {
    std::uint32_t& constant = nameConstants_[draft.operand];
    if (constant == 0) constant = builder_.constant(builder_.module().routines[draft.operand].name) + 1;
    instruction.operand = constant - 1;
    break;
  }
  default: break;
  }
  return instruction;
}

void Generator::writeDrafts(std::uint32_t routine) {
  Module& module = builder_.module();
  Routine& header = module.routines[routine];
  std::vector<Draft>& drafts = code_.drafts;
  // A program ends as soon as it reaches the end of its code, so a wait that comes to stand there needs an opcode after
  // it.
  const auto last = std::find_if(drafts.rbegin(), drafts.rend(), [](const Draft& draft) { return !draft.isLabel(); });
  if (header.isProgram && last != drafts.rend() && last->mark != Draft::lastSleep && suspends(module, *last)) {
    Draft end = *last;
    end.opcode = Opcode::returnVoid;
    drafts.insert(last.base(), end);
  }
  // The classic format shows a string result only by an `areturn`, which a function that never returns would lack.
  if (isClassic() && header.result == Type::string &&
      std::none_of(drafts.begin(), drafts.end(), [](const Draft& draft) { return isReturn(draft.opcode); }))
    emit(Opcode::areturn).order = UINT32_MAX;

  header.start = builder_.offset();
  std::vector<std::uint32_t> labelOffsets(code_.labels);
  std::vector<std::uint32_t> offsets;
  offsets.reserve(drafts.size() + 1);
  const SourceFile& file = *current_->file;
  Range line; // The part of the text that the builder's line covers.
  for (const Draft& draft : drafts) {
    offsets.push_back(builder_.offset());
    if (draft.isLabel()) {
      labelOffsets[draft.operand] = builder_.offset();
      continue;
    }
    if (draft.source < line.begin || draft.source >= line.end) {
      const std::uint32_t number = file.source.lineOf(draft.source);
      const std::string_view text = file.source.line(number);
      line.begin = static_cast<std::uint32_t>(text.data() - file.source.text().data());
      line.end = line.begin + static_cast<std::uint32_t>(text.size());
      const auto [name, original] = file.originOf(number);
      builder_.setSource(*name);
      builder_.setLine(original);
    }
    builder_.emit(lower(draft));
  }
  offsets.push_back(header.end = builder_.offset());
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    if (isJump(drafts[i].opcode)) builder_.patchJump(offsets[i], labelOffsets[drafts[i].operand]);
  }

  const auto offsetOf = [&](std::uint32_t order) {
    const auto after =
        std::partition_point(drafts.begin(), drafts.end(), [&](const Draft& draft) { return draft.order < order; });
    return offsets[static_cast<std::size_t>(after - drafts.begin())];
  };
  header.localLimit = slotLimit_;
  header.locals.reserve(names_.size());
  for (LocalName& name : names_) {
    name.start = offsetOf(name.start);
    name.end = offsetOf(name.end);
    if (name.start < name.end) header.locals.push_back(std::move(name));
  }
}

} // namespace pxd::syntax
