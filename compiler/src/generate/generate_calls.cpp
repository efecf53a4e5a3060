// Arguments are worked out in the order in which they are written, and passed in the order of the parameters.

#include "generate/generator.hpp"

namespace pxd::syntax {
namespace {

/// Whether it gives the same value whenever it is pushed during the call's preparation.
bool canWait(const Expression& argument, const Expression& call) {
  if (argument.kind == Expression::variable && argument.symbol->kind != Symbol::global) {
    for (const Expression& other : call.operands) {
      if (other.changesLocals || (other.saysRef && rootOf(other).symbol == argument.symbol)) return false;
    }
    return true;
  }
  return (argument.kind >= Expression::integer && argument.kind <= Expression::string) ||
         argument.kind == Expression::member;
}

Opcode callOf(const Symbol& function) {
  return function.kind != Symbol::host ? Opcode::call
         : function.module != nullptr  ? Opcode::callImport
                                       : Opcode::callHost;
}

} // namespace

void Generator::call(const Expression& call, const Expression* owner) {
  if (call.builtin != Builtin::none) return callBuiltin(call);
  if (call.kind == Expression::construct && call.operands.empty()) return emitFirstValue(call.type.type);
  std::vector<const Expression*> arguments(call.symbol->members.size());
  bool isInOrder = true;
  bool acts = false;
  bool hasReferences = false;
  for (const Expression& argument : call.operands) {
    arguments[argument.position] = &argument;
    isInOrder = isInOrder && (argument.next == nullptr || argument.next->position > argument.position);
    acts = acts || argument.acts;
    hasReferences = hasReferences || argument.saysRef;
  }
  if (hasReferences || (acts && !isInOrder)) return callCarefully(call, arguments, owner);
  for (const Symbol& parameter : call.symbol->members)
    arguments[parameter.position] != nullptr ? push(*arguments[parameter.position]) : pushDefault(parameter);
  emitCall(call, owner);
}

void Generator::pushDefault(const Symbol& parameter) {
  parameter.literal != nullptr ? emitLiteral(*parameter.literal, parameter.type.type)
                               : emitFirstValue(parameter.type.type);
}

void Generator::emitCall(const Expression& call, const Expression* owner) {
  if (owner != nullptr) push(*owner);
  const Symbol& callee = *call.symbol;
  source_ = call.name.range.begin;
  if (callee.kind == Symbol::structure) {
    emit(callee.type.isVector() ? Opcode::vecNew : Opcode::structNew, 0, callee.type.type);
  } else {
    emit(callee.kind == Symbol::program ? (owner != nullptr ? Opcode::spawnFor : Opcode::spawn) : callOf(callee),
         callee.index);
  }
}

/// All is first worked out into variables. A `ref` is moved out of its place for the call, so that the function holds
/// the only copy and changes it where it lies, unless a branch or a cleanup may look at the place meanwhile.
void Generator::callCarefully(const Expression& call, const std::vector<const Expression*>& arguments,
                              const Expression* owner) {
  const bool moves = !current_->hasBranches && !current_->hasDefers;
  const Scope scope = openScope();
  std::vector<std::vector<Hidden>> hidden(arguments.size()); // The value, or the indices of a place.
  for (const Expression& argument : call.operands) {
    spend(arguments.size() / 16); // `canWait` looks at them all.
    if (argument.saysRef) {
      hidden[argument.position] = hideIndices(argument);
    } else if (!canWait(argument, call)) {
      push(argument);
      hidden[argument.position] = {hide("argument", argument.wanted.type)};
    }
  }
  const auto atPlace = [&](const Expression& place, Opcode opcode, const std::function<void()>& pushValue) {
    for (const Hidden index : hidden[place.position]) emitLoad(index);
    pushValue();
    emitAt(opcode, place);
  };
  for (const Symbol& parameter : call.symbol->members) {
    const Expression* argument = arguments[parameter.position];
    const Type type = parameter.type.type;
    if (argument == nullptr) {
      pushDefault(parameter);
    } else if (!argument->saysRef) {
      hidden[parameter.position].empty() ? push(*argument) : emitTake(hidden[parameter.position][0]);
    } else if (argument->kind == Expression::variable) {
      moves ? emitTake({argument->symbol->index, type}) : emitLoad(argument->symbol->index, type);
    } else {
      atPlace(*argument, Opcode::get, [] {});
      if (moves && type.isContainer()) atPlace(*argument, Opcode::set, [&] { emitZero(type); });
    }
  }
  emitCall(call, owner);
  for (auto each = arguments.rbegin(); each != arguments.rend(); ++each) {
    if (*each == nullptr || !(*each)->saysRef) continue;
    const Expression& place = **each;
    const Hidden value{place.kind == Expression::variable ? place.symbol->index : scratchSlot(), place.type.type};
    emitStore(value.slot, value.type);
    if (place.kind != Expression::variable) atPlace(place, Opcode::set, [&] { emitTake(value); });
  }
  closeScope(scope);
}

/// The opcode wants the function last, but it is written first.
void Generator::invoke(const Expression& call) {
  const Expression& function = call.operands[0];
  const bool isLocal = function.kind == Expression::variable && function.symbol->kind != Symbol::global;
  bool goesFirst = function.acts && function.next != nullptr;
  for (const Expression& argument : call.operands.rest())
    goesFirst = goesFirst || (isLocal ? argument.changesLocals : argument.changesThings);
  const Scope scope = openScope();
  if (goesFirst) push(function);
  const Hidden kept = goesFirst ? hide("function", function.type.type) : Hidden{};
  for (const Expression& argument : call.operands.rest()) push(argument);
  goesFirst ? emitTake(kept) : push(function);
  source_ = function.range.end - 1;
  emit(Opcode::callValue);
  closeScope(scope);
}

void Generator::pushFunction(const Expression& function) {
  const Symbol& symbol = *function.symbol;
  for (const Symbol& capture : symbol.captures) pushVariable(*capture.captured);
  emit(Opcode::functionNew, symbol.kind == Symbol::host ? wrapperOf(symbol) : symbol.index, function.type.type);
}

/// An extern is a value through a function that calls it.
std::uint32_t Generator::wrapperOf(const Symbol& host) {
  const auto [entry, added] = functions_.try_emplace("(extern " + nameOf(host) + ")");
  if (added) {
    entry->second = addRoutine(entry->first, host.type.type);
    builder_.module().routines.back().parameters = builder_.module().externs[host.index].parameters;
    wrapped_.push_back(&host);
  }
  return entry->second;
}

void Generator::generateWrappers() {
  for (const Symbol* host : wrapped_) {
    beginRoutine(*host);
    for (const Symbol& parameter : host->members) emitLoad(nextSlot_++, parameter.type.type);
    slotLimit_ = nextSlot_;
    emit(callOf(*host), host->index);
    emitReturn(host->type.type);
    finishRoutine(wrapperOf(*host));
  }
}

} // namespace pxd::syntax
