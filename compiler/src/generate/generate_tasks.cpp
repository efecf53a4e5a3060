// Statements that open regions, and the jumps that leave them. The code of a branch or a cleanup stands where it was
// written, and a `goto` leads past it.

#include "generate/generator.hpp"

#include <pxd/detail/listing.hpp>

namespace pxd::syntax {

void Generator::emitLeaving(std::size_t depth) {
  for (std::size_t open = regions_.size(); open > depth; --open) {
    if (regions_[open - 1] != Region::body) {
      emit(Opcode::leave);
      continue;
    }
    const Label outside = makeLabel();
    emitJump(Opcode::escape, outside);
    putLabel(outside);
  }
}

void Generator::closeRegions(std::size_t depth) {
  emitLeaving(depth);
  regions_.resize(depth);
}

/// The `block` opcode tells a cleanup which branches must go before it runs.
void Generator::generateBlock(const Statement& block) {
  const Scope scope = openScope();
  const std::size_t depth = regions_.size();
  bool isMarked = false;
  for (const Statement& child : block.children) {
    if (child.kind != Statement::deferred || !current_->hasBranches || std::exchange(isMarked, true)) continue;
    emit(Opcode::block);
    regions_.push_back(Region::block);
  }
  for (const Statement& child : block.children) generate(child);
  if (regions_.size() > depth) source_ = block.range.end - 1;
  closeRegions(depth);
  closeScope(scope);
}

void Generator::generateTask(const Statement& statement) {
  if (regions_.size() >= maxRegionDepth / 2 - 2)
    throw TooLarge{"has more than 500 defers and branches open at once; use a loop, or split it into functions"};
  if (statement.kind == Statement::group) return generateGroup(statement);
  if (statement.kind == Statement::listener) return generateListener(statement);
  if (statement.kind == Statement::every) return generateEvery(statement);
  if (statement.kind == Statement::atomic) {
    emit(Opcode::atomic);
    regions_.push_back(Region::atomic);
    generate(*statement.body);
    source_ = statement.range.end - 1;
    closeRegions(regions_.size() - 1);
    return;
  }
  const bool defers = statement.kind == Statement::deferred;
  const Label start = makeLabel();
  const Label rest = makeLabel();
  emitJump(defers ? Opcode::defer : Opcode::branch, start);
  emitJump(Opcode::jump, rest);
  generateApart(*statement.body, start, defers ? Opcode::deferEnd : Opcode::branchEnd);
  putLabel(rest);
  regions_.push_back(defers ? Region::deferred : Region::branch);
}

void Generator::generateGroup(const Statement& group) {
  std::vector<std::pair<const Statement*, Label>> branches;
  emit(group.target == Word::raceWord ? Opcode::race : Opcode::sync);
  for (const Statement& child : group.children) {
    if (child.kind != Statement::empty) emitJump(Opcode::fork, branches.emplace_back(&child, makeLabel()).second);
  }
  emit(Opcode::await);
  emit(Opcode::leave);
  const Label end = makeLabel();
  emitJump(Opcode::jump, end);
  for (const auto& [body, start] : branches) generateApart(*body, start, Opcode::branchEnd);
  putLabel(end);
}

/// It runs beside or after the code that follows it, so that must not take its slots.
void Generator::generateApart(const Statement& body, Label start, Opcode end) {
  const Scope scope = openScope();
  putLabel(start);
  regions_.push_back(end == Opcode::branchEnd ? Region::body : Region::cleanup);
  generate(body);
  regions_.pop_back();
  source_ = body.range.end - 1;
  emit(end);
  slotFloor_ = slotLimit_;
  closeScope(scope);
}

/// Gives the queue, whose slot no other code may use.
Generator::Hidden Generator::listen(const Expression& name, Opcode opcode) {
  const std::uint32_t source = source_;
  push(name);
  source_ = source;
  nextSlot_ = slotLimit_;
  const Hidden queue{scratchSlot(), analysis_.queueTypes.at(&name)};
  slotFloor_ = ++nextSlot_;
  emit(opcode, queue.slot, queue.type);
  const std::string event =
      name.kind == Expression::string && detail::isPlainName(*name.stringValue) ? *name.stringValue : "event";
  beginName("(name of " + event + ")", queue.slot, Type::string);
  beginName("(queue of " + event + ")", queue.slot, queue.type);
  regions_.push_back(Region::listener);
  return queue;
}

void Generator::generateListener(const Statement& loop) {
  const Scope scope = openScope();
  const Hidden queue = listen(*loop.value, Opcode::listen);
  const Loop labels{makeLabel(), makeLabel()};
  const Label top = makeLabel();
  putLabel(top, Draft::loopLabel);
  emit(Opcode::hear, queue.slot, queue.type);
  emit(Opcode::heard, queue.slot, queue.type);
  if (loop.variables.empty()) emit(Opcode::pop);
  const Scope values = openScope();
  std::uint32_t field = 0;
  for (Symbol& variable : loop.variables) {
    if (variable.next != nullptr) emit(Opcode::dup);
    emit(Opcode::getField, field++);
    variable.index = addVariable(nameOf(variable), variable.type.type);
  }
  generateBody(loop, labels);
  closeScope(values);
  emitJump(Opcode::jump, top);
  putLabel(labels.exit);
  closeRegions(regions_.size() - 1);
  closeScope(scope);
}

void Generator::waitForValues(const Expression& call) {
  const Scope scope = openScope();
  const Hidden queue = listen(call.operands[0], Opcode::listenOnce);
  emit(Opcode::hear, queue.slot, queue.type);
  emit(Opcode::heard, queue.slot, queue.type);
  const Hidden values = hide("values", queue.type.element());
  closeRegions(regions_.size() - 1);
  // A cancellation must not come between two assignments. Code that may wait cannot stand in an `atomic`, though.
  const std::size_t depth = regions_.size();
  bool isAtomic = call.operands.size() > 2;
  for (const Expression& place : call.operands.rest()) isAtomic = isAtomic && !place.changesThings;
  if (isAtomic) {
    emit(Opcode::atomic);
    regions_.push_back(Region::atomic);
  }
  std::uint32_t field = 0;
  for (const Expression& place : call.operands.rest()) {
    pushIndices(place);
    place.next != nullptr ? emitLoad(values) : emitTake(values);
    emit(Opcode::getField, field++);
    if (place.kind != Expression::variable) {
      emitAt(Opcode::set, place);
    } else {
      place.symbol->kind == Symbol::global ? emit(Opcode::gstore, place.symbol->index)
                                           : emitStore(place.symbol->index, place.type.type);
    }
  }
  closeRegions(depth);
  closeScope(scope);
}

void Generator::generateEvery(const Statement& loop) {
  const Scope scope = openScope();
  emit(Opcode::clock);
  const Hidden due = hide("time of every", Type::real);
  const Loop labels{makeLabel(), makeLabel()};
  const Label top = makeLabel();
  putLabel(top, Draft::loopLabel);
  push(*loop.value);
  source_ = loop.range.begin;
  emit(Opcode::every, due.slot, due.type);
  generateBody(loop, labels);
  emitJump(Opcode::jump, top);
  putLabel(labels.exit);
  closeScope(scope);
}

/// The result is worked out before any cleanup runs.
void Generator::generateReturn(const Statement& statement) {
  const Type type = current_->type.type;
  if (statement.value != nullptr) push(*statement.value);
  const bool keeps = statement.value != nullptr && !regions_.empty();
  const Scope scope = openScope();
  const Hidden result = keeps ? hide("result", type) : Hidden{};
  emitLeaving(0);
  if (keeps) emitTake(result);
  emitReturn(type);
  closeScope(scope);
}

} // namespace pxd::syntax
