#include "generate/generator.hpp"

namespace pxd::syntax {
namespace {

/// Whether a loop's test is worth having twice. A call is never copied, so that each stands once in the code.
bool isShort(const Expression& expression, int& room) {
  const bool calls = expression.kind == Expression::spawn || expression.kind == Expression::invoke ||
                     expression.kind == Expression::property ||
                     (expression.kind == Expression::call &&
                      (expression.builtin == Builtin::none || takesFunction(expression.builtin)));
  if (--room < 0 || calls) return false;
  for (const Expression& operand : expression.operands) {
    if (!isShort(operand, room)) return false;
  }
  return true;
}

} // namespace

void Generator::generate(const Statement& statement) {
  const std::uint32_t source = source_ = statement.range.begin;
  switch (statement.kind) {
  case Statement::empty:
  case Statement::branch:
  case Statement::arm: break;
  case Statement::selection: generateSwitch(statement); break;
  case Statement::doLoop: generateDoLoop(statement); break;
  case Statement::block: generateBlock(statement); break;
  case Statement::group:
  case Statement::beside:
  case Statement::deferred:
  case Statement::atomic:
  case Statement::listener:
  case Statement::every: generateTask(statement); break;
  case Statement::declaration:
    for (Symbol& variable : statement.variables) generateVariable(variable);
    break;
  case Statement::expression: perform(*statement.value); break;
  case Statement::choice: generateChoice(statement); break;
  case Statement::whileLoop:
  case Statement::forLoop: generateLoop(statement); break;
  case Statement::forEach: generateForEach(statement); break;
  case Statement::leave: generateReturn(statement); break;
  case Statement::breakLoop:
    emitLeaving(loopDepths_.exit);
    emitJump(Opcode::jump, loop_.exit);
    break;
  case Statement::continueLoop:
    emitLeaving(loopDepths_.next);
    emitJump(Opcode::jump, loop_.next);
    break;
  case Statement::sleep:
    if (statement.value != nullptr) push(*statement.value);
    source_ = source;
    emit(statement.value != nullptr ? Opcode::sleep : Opcode::sleepTrig).mark =
        &statement == lastStatement_ ? Draft::lastSleep : Draft::plain;
    break;
  case Statement::setInt:
    for (const Expression& operand : statement.operands) push(operand);
    source_ = source;
    emit(static_cast<Opcode>(static_cast<int>(Opcode::setintMdl) + static_cast<int>(statement.target) -
                             static_cast<int>(Word::typeModel)));
    break;
  }
}

void Generator::generateVariable(Symbol& variable) {
  const Type type = variable.type.type;
  variable.value != nullptr ? push(*variable.value) : emitFirstValue(type);
  if (variable.replacesHidden) {
    variable.index = variable.hidden->index;
    emitStore(variable.index, type);
    endName(variable.index);
    beginName(nameOf(variable), variable.index, type);
  } else {
    variable.index = addVariable(nameOf(variable), type);
  }
  names_.back().constant = variable.isConstant;
  if (variable.isFixed) code_.drafts.back().mark = Draft::fixingStore;
}

void Generator::generateChoice(const Statement& choice) {
  const Label end = makeLabel();
  for (const Statement& each : choice.children) {
    const Label next = each.next != nullptr ? makeLabel() : end;
    source_ = each.range.begin;
    if (each.value != nullptr) branch(*each.value, false, next);
    generate(*each.body);
    if (each.next == nullptr) break;
    emitJump(Opcode::jump, end);
    putLabel(next);
  }
  putLabel(end);
}

void Generator::generateBody(const Statement& loop, Loop labels) {
  const Loop outer = std::exchange(loop_, labels);
  const LoopDepths depths = std::exchange(loopDepths_, {regions_.size(), regions_.size()});
  generate(*loop.body);
  loopDepths_ = depths;
  loop_ = outer;
  putLabel(labels.next);
  source_ = loop.range.begin;
}

/// A short test stands before the loop and again at its end, which saves a `goto` in each turn.
void Generator::generateLoop(const Statement& loop) {
  for (const Statement& init : loop.children) generate(init);
  const Loop labels{makeLabel(), makeLabel()};
  const Label top = makeLabel();
  int room = 16;
  const bool testsTwice = options_.optimize && !isEndless(loop) && isShort(*loop.value, room);
  if (testsTwice) branch(*loop.value, false, labels.exit);
  putLabel(top, Draft::loopLabel);
  if (!testsTwice && !isEndless(loop)) branch(*loop.value, false, labels.exit);
  generateBody(loop, labels);
  for (const Expression& update : loop.operands) perform(update);
  testsTwice ? branch(*loop.value, true, top) : emitJump(Opcode::jump, top);
  putLabel(labels.exit);
  for (const Statement& init : loop.children) {
    for (const Symbol& variable : init.variables) {
      if (!variable.lingers) endName(variable.index);
    }
  }
}

void Generator::generateDoLoop(const Statement& loop) {
  const Loop labels{makeLabel(), makeLabel()};
  const Label top = makeLabel();
  putLabel(top, Draft::loopLabel);
  generateBody(loop, labels);
  source_ = loop.value->range.begin;
  isEndless(loop) ? emitJump(Opcode::jump, top) : branch(*loop.value, true, top);
  putLabel(labels.exit);
}

/// The loop goes through its own copy of the list, or through lists of a map's keys and values, so the body may change
/// the original.
void Generator::generateForEach(const Statement& loop) {
  const Scope scope = openScope();
  Symbol& first = loop.variables[0];
  const SourceType source = loop.value->type;
  Symbol& variable = first.next != nullptr && source.isList() ? *first.next : first;
  const std::string name = nameOf(variable);
  push(*loop.value);
  Hidden values;
  if (source.isMap() && first.next != nullptr) {
    emit(Opcode::dup);
    emit(Opcode::mapValues);
    values = hide("values of " + name, analysis_.types.valueOf(source.type).list());
  }
  if (source.isMap()) emit(Opcode::mapKeys);
  const Hidden list = hide("list of " + name, source.isMap() ? analysis_.types.keyOf(source.type).list() : source.type);
  emitInt(0);
  const Hidden index = hide("index of " + name, Type::integer);
  const auto test = [&](Opcode opcode, Label target) {
    emitLoad(index);
    emitLoad(list);
    emit(Opcode::listLength);
    emitJump(opcode, target);
  };
  const auto define = [&](Symbol& each, Type given) {
    convert(given, each.type);
    each.index = addVariable(nameOf(each), each.type.type);
  };
  const auto defineItem = [&](Symbol& each, Hidden items) {
    emitLoad(items);
    emitLoad(index);
    emit(Opcode::listGet);
    define(each, items.type.element());
  };
  const Loop labels{makeLabel(), makeLabel()};
  const Label top = makeLabel();
  test(Opcode::ifIcmpge, labels.exit);
  putLabel(top, Draft::loopLabel);
  if (&variable != &first) {
    emitLoad(index);
    define(first, Type::integer);
  }
  defineItem(variable, list);
  if (values.type != Type::none) defineItem(*first.next, values);
  generateBody(loop, labels);
  emit(Opcode::iinc, index.slot, Type::integer).amount = 1;
  test(Opcode::ifIcmplt, top);
  putLabel(labels.exit);
  emitRelease(list);
  emitRelease(values);
  closeScope(scope);
}

} // namespace pxd::syntax
