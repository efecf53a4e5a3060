#include "generate/generator.hpp"

#include <numbers>

namespace pxd::syntax {

Opcode opcodeOf(Word op, Type type) {
  if (type.isVector())
    return op == Word::plus    ? Opcode::vadd
           : op == Word::minus ? Opcode::vsub
           : op == Word::times ? Opcode::vmul
                               : Opcode::vdiv;
  const bool real = type == Type::real;
  switch (op) {
  case Word::plus:
    return type.isList() ? Opcode::listJoin : type == Type::string ? Opcode::aadd : real ? Opcode::fadd : Opcode::iadd;
  case Word::minus: return real ? Opcode::fsub : Opcode::isub;
  case Word::times: return real ? Opcode::fmul : Opcode::imul;
  case Word::divide: return real ? Opcode::fdiv : Opcode::idiv;
  case Word::remainder: return real ? Opcode::frem : Opcode::irem;
  case Word::bitAnd: return Opcode::iand;
  case Word::bitOr: return Opcode::ior;
  case Word::bitXor: return Opcode::ixor;
  case Word::shiftLeft: return Opcode::ishl;
  default: return Opcode::ishr;
  }
}

void Generator::push(const Expression& expression) {
  evaluate(expression);
  convert(expression.type, expression.wanted);
}

void Generator::convert(SourceType from, SourceType to) {
  if (from == to) return;
  if (to == Type::string) {
    if (from.holdsEnum()) {
      emit(Opcode::call, namingFunctionOf(from));
    } else if (from == Type::real) {
      emit(Opcode::concat, 1);
    } else {
      emit(from == Type::integer   ? Opcode::intToString
           : from == Type::boolean ? Opcode::boolToString
                                   : Opcode::toString,
           0, from.type);
    }
  } else if (to.isVector()) {
    convert(from, Type::real);
    emit(Opcode::vecSplat, 0, to.type);
  } else if (to == Type::real) {
    emit(from == Type::string ? Opcode::stringToFloat : Opcode::intToFloat);
  } else if (from == Type::string || from == Type::real) {
    emit(from == Type::string ? Opcode::stringToInt : Opcode::floatToInt);
  }
}

void Generator::perform(const Expression& expression) {
  source_ = expression.range.begin;
  if (expression.kind == Expression::assignment) {
    assign(expression, false);
  } else if (expression.kind == Expression::prefix || expression.kind == Expression::postfix) {
    increment(expression, false);
  } else {
    evaluate(expression);
    if (expression.type != Type::none) emit(Opcode::pop);
  }
}

void Generator::evaluate(const Expression& expression) {
  switch (expression.kind) {
  case Expression::missing:
  case Expression::caseLabel: break;
  case Expression::integer:
  case Expression::boolean: emitInt(expression.intValue); break;
  case Expression::real: emitFloat(expression.floatValue); break;
  case Expression::string: emitString(expression.stringValue); break;
  case Expression::text: pushText(expression.operands.first, std::nullopt); break;
  case Expression::list:
  case Expression::map: pushContainer(expression); break;
  case Expression::pi: emitFloat(std::numbers::pi); break;
  case Expression::nothing: emitZero(expression.type.type); break;
  case Expression::function:
  case Expression::lambda: pushFunction(expression); break;
  case Expression::invoke: invoke(expression); break;
  case Expression::format: pushFormatted(expression); break;
  case Expression::variable: pushVariable(*expression.symbol); break;
  case Expression::member: emitInt(expression.symbol->number); break;
  case Expression::item:
  case Expression::field:
  case Expression::property: pushPart(expression); break;
  case Expression::construct:
  case Expression::call:
  case Expression::spawn: call(expression); break;
  case Expression::spawnFor: call(expression.operands[0], &expression.operands[1]); break;
  case Expression::known: emitLiteral(*expression.literal, expression.type.type); break;
  case Expression::cast: push(expression.operands[0]); break;
  case Expression::unary:
    if (expression.op == Word::logicalNot) {
      pushCondition(expression);
    } else {
      push(expression.operands[0]);
      emit(expression.op == Word::bitNot   ? Opcode::inot
           : expression.type.isVector()    ? Opcode::vneg
           : expression.type == Type::real ? Opcode::fneg
                                           : Opcode::ineg);
    }
    break;
  case Expression::prefix:
  case Expression::postfix: increment(expression, true); break;
  case Expression::chain: expression.type == Type::boolean ? pushCondition(expression) : pushChain(expression); break;
  case Expression::conditional: pushConditional(expression); break;
  case Expression::assignment: assign(expression, true); break;
  }
}

/// Of a vector, each part is formatted.
void Generator::pushFormatted(const Expression& format) {
  static const std::string opening = "(";
  static const std::string comma = ", ";
  static const std::string closing = ")";
  const Type type = format.operands[0].type.type;
  push(format.operands[0]);
  if (!type.isVector()) {
    emit(Opcode::format).text = format.stringValue;
    return;
  }
  const Scope scope = openScope();
  const Hidden vector = hide("vector", type);
  for (std::uint32_t part = 0; part < type.width(); ++part) {
    emitString(part == 0 ? &opening : &comma);
    emitLoad(vector);
    emit(Opcode::getField, part);
    emit(Opcode::format).text = format.stringValue;
  }
  emitString(&closing);
  emit(Opcode::concat, 2 * type.width() + 1);
  closeScope(scope);
}

void Generator::pushVariable(const Symbol& variable) {
  if (variable.kind != Symbol::global) {
    emitLoad(variable.index, variable.type.type);
  } else if (const std::optional<Draft>& constant = constants_[variable.index]) {
    if (constant->opcode == Opcode::ldcString) {
      emitString(constant->text);
    } else {
      constant->opcode == Opcode::ldcFloat ? emitFloat(constant->real) : emitInt(constant->amount);
    }
  } else {
    emit(Opcode::gload, variable.index);
  }
}

void Generator::pushContainer(const Expression& container) {
  const Expression* next = container.operands.first;
  const auto pushNext = [&] { push(*std::exchange(next, next->next)); };
  if (container.kind == Expression::list) {
    emitList(container.type.type, container.operands.size(), pushNext);
  } else {
    emitMap(container.type.type, container.operands.size() / 2, pushNext);
  }
}

/// One opcode reads a place and copies nothing on the way, unless an index might change the variable first.
void Generator::pushPart(const Expression& part) {
  const Expression& root = rootOf(part);
  const Type rootType = root.type.type;
  if (root.kind == Expression::variable && (rootType.needsTable() || rootType.innermost().isVector()) &&
      fitsInstruction(part) && !(root.symbol->kind == Symbol::global ? part.changesThings : part.changesLocals)) {
    pushIndices(part);
    emitAt(Opcode::get, part);
    return;
  }
  for (const Expression& operand : part.operands) push(operand);
  source_ = part.name.range.begin;
  if (part.kind == Expression::item) {
    emit(part.operands[0].type.isMap() ? Opcode::mapGet : Opcode::listGet);
  } else {
    part.kind == Expression::field ? emit(Opcode::getField, part.symbol->position)
                                   : emit(Opcode::callHost, part.symbol->index);
  }
}

void Generator::pushConditional(const Expression& conditional) {
  const Label end = makeLabel();
  const Expression* operand = conditional.operands.first;
  for (; operand->next != nullptr; operand = operand->next->next) {
    const Label next = makeLabel();
    branch(*operand, false, next);
    push(*operand->next);
    emitJump(Opcode::jump, end);
    putLabel(next);
  }
  push(*operand);
  putLabel(end);
}

void Generator::pushChain(const Expression& chain) {
  SourceType left = chain.operands[0].type;
  evaluate(chain.operands[0]);
  for (const Expression& right : chain.operands.rest()) {
    if (right.wanted == Type::string) {
      pushText(&right, left);
      return;
    }
    convert(std::exchange(left, right.wanted), right.wanted);
    push(right);
    source_ = right.joinerOffset;
    emit(opcodeOf(right.joiner, left.type));
  }
}

/// Joins all pieces from `pieces` on, after the value of type `first` if one is on the stack.
void Generator::pushText(const Expression* pieces, std::optional<SourceType> first) {
  std::uint32_t count = 0;
  bool isText = false; // The one part so far is a string.
  const auto addPart = [&](SourceType type) {
    // `concat` writes ints and floats itself.
    const bool asItIs = !isClassic() && (type == Type::integer || type == Type::real);
    if (!asItIs) convert(type, Type::string);
    isText = ++count == 1 && !asItIs;
    if (count < (isClassic() ? 2 : mostTextParts)) return;
    emit(isClassic() ? Opcode::aadd : Opcode::concat, std::exchange(count, 1));
    isText = true;
  };
  if (first) addPart(*first);
  for (const Expression* piece = pieces; piece != nullptr; piece = piece->next) {
    evaluate(*piece);
    addPart(piece->type);
  }
  if (count == 0) {
    emitZero(Type::string);
  } else if (!isText) {
    emit(Opcode::concat, count);
  }
}

} // namespace pxd::syntax
