#include "reload/first_values.hpp"

namespace pxd::detail {

const Value* FirstValues::of(const LocalName& variable) {
  auto known = values_.find(&variable);
  if (known == values_.end()) {
    const std::optional<Expression> expression =
        scopes_.isParameter(variable) || code_.image->types.holdsFunction(variable.type) ? std::nullopt
                                                                                         : findExpression(variable);
    known = values_.emplace(&variable, expression ? evaluate(*expression, variable.type) : std::nullopt).first;
  }
  return known->second ? &*known->second : nullptr;
}

bool FirstValues::isConstant(const Instruction& instruction, std::uint32_t pc) const {
  if (isJump(instruction.opcode)) return instruction.operand > pc;
  if (isLoad(instruction.opcode)) {
    const LocalName* name = scopes_.find(instruction.operand, pc);
    const auto known = values_.find(name);
    return known != values_.end() && known->second && name->constant &&
           name->type.erased() == instruction.type.erased();
  }
  switch (instruction.opcode) {
  case Opcode::gload: return code_.image->globals[instruction.operand]->constant;
  case Opcode::get: return instruction.global && code_.image->globals[instruction.operand]->constant;
  case Opcode::ldcInt:
  case Opcode::ldcFloat:
  case Opcode::ldcString:
  case Opcode::zero:
  case Opcode::dup:
  case Opcode::concat:
  case Opcode::toString:
  case Opcode::strLength:
  case Opcode::strSubstring:
  case Opcode::strFind:
  case Opcode::listNew:
  case Opcode::listJoin:
  case Opcode::listLength:
  case Opcode::listGet:
  case Opcode::listContains:
  case Opcode::structNew:
  case Opcode::structFirst:
  case Opcode::getField:
  case Opcode::vecNew:
  case Opcode::vecSplat:
  case Opcode::mapNew:
  case Opcode::format: return true;
  default:
    return info(instruction.opcode).conduct.isFoldable || combinesVectors(instruction.opcode) ||
           smallConstantOf(instruction.opcode).has_value();
  }
}

/// Goes back from the store that begins the variable's scope, until the stack is empty and no jump leads in.
std::optional<FirstValues::Expression> FirstValues::findExpression(const LocalName& variable) {
  const Module& module = code_.image->module();
  const std::uint32_t end = code_.opcodeBefore(variable.start);
  if (end == variable.start) return std::nullopt;
  const Instruction store = decode(&module.code[end]);
  if (!isStore(store.opcode) || store.operand != variable.slot || store.type.erased() != variable.type.erased() ||
      code_.image->verified.shape(code_.stackAt(end)).depth != variable.type.width())
    return std::nullopt;
  if (!firstJumps_) {
    firstJumps_.emplace();
    forEachInstruction(module, *code_.routine, [&](const Instruction& instruction, std::uint32_t pc, std::uint32_t) {
      if (isJump(instruction.opcode) && code_.stackAt(pc) != StackId::unreachable)
        firstJumps_->try_emplace(instruction.operand, pc);
    });
  }
  std::uint32_t start = end;
  for (std::uint32_t reach = end; code_.stackAt(start) != StackId::empty || reach < start;) {
    if (const auto jump = firstJumps_->find(start); jump != firstJumps_->end()) reach = std::min(reach, jump->second);
    const std::uint32_t after = std::exchange(start, code_.opcodeBefore(start));
    const Instruction instruction = start != after ? decode(&module.code[start]) : Instruction{};
    const bool leaves = isJump(instruction.opcode) && instruction.operand > end;
    if (start + encodedSize(instruction) != after || leaves || !isConstant(instruction, start)) return std::nullopt;
  }
  return Expression{start, end};
}

std::optional<Value> FirstValues::evaluate(Expression expression, Type type) {
  std::vector<Cell> window(code_.windowCells);
  Instance instance{};
  instance.window = window.data();
  instance.standAt(code_, expression.start);
  Turn turn(turns_);
  turn.instance = &instance;
  while (instance.pc != expression.end && !turn.aborted) {
    if (const Instruction next = decode(&code_.image->module().code[instance.pc]); isLoad(next.opcode)) {
      const LocalName* name = scopes_.find(next.operand, instance.pc);
      Cell* variable = &window[code_.cellOf(next)];
      release(turn.heap, *variable, name->type);
      if (!fromValue(turn.heap, turn.limits, *values_.at(name), name->type, code_.image->types, variable)) turn.abort();
    }
    interpreter_.runOpcode(turn);
  }
  std::optional<Value> value =
      turn.aborted ? std::nullopt : std::optional(toValue(&window[code_.stackBase], type, code_.image->types));
  releaseCells(turn.heap, {&code_, instance.pc, window.data(), code_.stackAt(instance.pc)});
  return value;
}

} // namespace pxd::detail
