// Turns a routine's steps into bytes, constants, lines and the ranges of its variables.

#include "generate/generator.hpp"

#include <algorithm>

namespace pxd::syntax {
namespace {

bool canSuspend(const Step& step, const Module& module) {
  return step.opcode == Opcode::sleep || step.opcode == Opcode::sleepTrig || step.opcode == Opcode::wait ||
         step.opcode == Opcode::taskJoin || (step.opcode == Opcode::callHost && module.externs[step.operand].latent);
}

} // namespace

Instruction Generator::lower(const Step& step) {
  Instruction instruction = step;
  switch (step.opcode) {
  case Opcode::ldcInt:
    if (step.amount >= 0 && step.amount <= 5)
      return {static_cast<Opcode>(static_cast<int>(Opcode::iconst0) + step.amount)};
    instruction.operand = builder_.constant(step.amount);
    break;
  case Opcode::ldcFloat: instruction.operand = builder_.constant(step.real); break;
  case Opcode::ldcString: instruction.operand = builder_.constant(*step.text); break;
  case Opcode::call:
  case Opcode::spawn: {
    std::uint32_t& constant = nameConstants_[step.operand];
    if (constant == 0) constant = builder_.constant(builder_.module().routines[step.operand].name) + 1;
    instruction.operand = constant - 1;
    break;
  }
  default: break;
  }
  return instruction;
}

void Generator::writeSteps(std::uint32_t routine) {
  Module& module = builder_.module();
  Routine& header = module.routines[routine];
  std::vector<Step>& steps = code_.steps;
  // A program ends as soon as it reaches the end of its code, so a wait that comes to stand there needs an opcode after
  // it.
  const auto last = std::find_if(steps.rbegin(), steps.rend(), [](const Step& step) { return !step.isLabel(); });
  if (header.isProgram && last != steps.rend() && last->mark != Step::lastSleep && canSuspend(*last, module)) {
    Step end = *last;
    end.opcode = Opcode::returnVoid;
    steps.insert(last.base(), end);
  }
  // The classic format shows a string result only by an `areturn`, which a function that never returns would lack.
  if (isClassic() && header.result == Type::string &&
      std::none_of(steps.begin(), steps.end(), [](const Step& step) { return isReturn(step.opcode); }))
    emit(Opcode::areturn).order = UINT32_MAX;

  header.start = builder_.offset();
  std::vector<std::uint32_t> labelOffsets(code_.labels);
  std::vector<std::uint32_t> offsets;
  offsets.reserve(steps.size() + 1);
  const SourceFile& file = *current_->file;
  Range line; // The part of the text that the builder's line covers.
  for (const Step& step : steps) {
    offsets.push_back(builder_.offset());
    if (step.isLabel()) {
      labelOffsets[step.operand] = builder_.offset();
      continue;
    }
    if (step.source < line.begin || step.source >= line.end) {
      const std::uint32_t number = file.source.lineOf(step.source);
      const std::string_view text = file.source.line(number);
      line.begin = static_cast<std::uint32_t>(text.data() - file.source.text().data());
      line.end = line.begin + static_cast<std::uint32_t>(text.size());
      const auto [name, original] = file.originOf(number);
      builder_.setSource(*name);
      builder_.setLine(original);
    }
    builder_.emit(lower(step));
  }
  offsets.push_back(header.end = builder_.offset());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (isJump(steps[i].opcode)) builder_.patchJump(offsets[i], labelOffsets[steps[i].operand]);
  }

  const auto offsetOf = [&](std::uint32_t order) {
    const auto after =
        std::partition_point(steps.begin(), steps.end(), [&](const Step& step) { return step.order < order; });
    return offsets[static_cast<std::size_t>(after - steps.begin())];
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
