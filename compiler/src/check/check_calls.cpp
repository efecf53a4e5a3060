#include "check/checker.hpp"

namespace pxd::syntax {

SourceType Checker::checkCall(Expression& call) {
  const bool spawns = call.kind == Expression::spawn;
  const auto kind = spawns ? &Meanings::program : &Meanings::function;
  call.symbol = meanings_[call.name.id].*kind;
  if (call.symbol == nullptr) {
    // What the parser passed over may have been a function that hides the built-in one.
    if (!spawns && !meanings_[call.name.id].skipped) call.builtin = Names::builtinOf(call.name.id);
    if (call.builtin != Builtin::none) return checkBuiltin(call);
    reportUnknown(call.name, kind, spawns ? "" : "; if the engine gives it, declare it with 'extern'");
    return passOver(call);
  }
  Symbol& callee = *call.symbol;
  callee.isRead = true;
  if (callee.kind == Symbol::function || callee.isLatent)
    edges_.push_back({current_, callee.isLatent ? nullptr : &callee, call.range, false});
  checkArguments(call, callee);
  return spawns ? Type::task : callee.type;
}

SourceType Checker::passOver(Expression& call) {
  for (Expression& argument : call.operands) check(argument, SourceType::unknown());
  return SourceType::unknown();
}

void Checker::checkArguments(Expression& call, const Symbol& callee) {
  const Symbol* parameter = callee.members.first;
  const Expression* extra = call.operands.first;
  for (; parameter != nullptr && extra != nullptr; extra = extra->next) parameter = parameter->next;
  if (parameter != nullptr || extra != nullptr || callee.damaged) {
    if (!callee.damaged && wants(Severity::error))
      error(call.range, "'{}' takes {}, not {}; it is '{}'", nameOf(callee),
            detail::plural(callee.members.size(), "value"), call.operands.size(), analysis_.signatureOf(callee));
    passOver(call);
    return;
  }
  parameter = callee.members.first;
  for (Expression& argument : call.operands) {
    expect(argument, parameter->type, {"the parameter '{}' takes", nameOf(*parameter)});
    parameter = parameter->next;
  }
}

SourceType Checker::checkBuiltin(Expression& call) {
  const BuiltinInfo& builtin = info(call.builtin);
  current_->file->isClassic = false;
  const std::size_t given = call.operands.size();
  if (given < builtin.least || given > builtin.most || (call.builtin == Builtin::random && given == 1)) {
    const bool tooManyToPrint = call.builtin == Builtin::print && given > 1;
    error(call.range, "'{}' cannot take {}; {}", builtin.name, detail::plural(given, "value"),
          tooManyToPrint ? R"(join them, as in print($"{a} {b}"))" : fmt::format("it is '{}'", builtin.signature));
    return passOver(call);
  }
  if (info(builtin.opcode).conduct.maySuspend) edges_.push_back({current_, nullptr, call.range, false});
  switch (call.builtin) {
  case Builtin::print:
    checkValue(call.operands[0]);
    call.operands[0].wanted = Type::string;
    return Type::none;
  case Builtin::abs:
  case Builtin::min:
  case Builtin::max:
  case Builtin::clamp: return checkNumbers(call);
  case Builtin::random: return given == 0 ? Type::real : checkNumbers(call);
  case Builtin::length:
  case Builtin::contains: return checkTextOrList(call);
  case Builtin::push:
  case Builtin::pop:
  case Builtin::insert:
  case Builtin::remove: return checkListChange(call);
  case Builtin::wait:
  case Builtin::emit:
    // A number here is far more likely meant for `sleep` than as an event's name.
    if (const SourceType type = checkValue(call.operands[0]); type.isNumber() && !type.isEnum()) {
      error(call.operands[0].range, "'{}' takes an event's name, but this is {}{}", builtin.name, describe(type),
            call.builtin == Builtin::wait ? "; to wait for a time, use sleep(milliseconds)" : "");
    } else {
      convert(call.operands[0], Type::string, {"an event's name is"});
    }
    for (Expression& argument : call.operands.rest()) checkValue(argument);
    if (call.operands[0].kind == Expression::string && !muted_) {
      const bool emits = call.builtin == Builtin::emit;
      if (emits) emits_.push_back({current_, &call});
      eventNames_.push_back({current_, call.operands.first, emits ? detail::EventUse::emit : detail::EventUse::wait});
    }
    return Type::none;
  case Builtin::running: checkAsOpcode(call); return Type::boolean;
  default: return checkAsOpcode(call);
  }
}

/// For a built-in function that takes what its opcode pops, and gives what that pushes.
SourceType Checker::checkAsOpcode(Expression& call) {
  const BuiltinInfo& builtin = info(call.builtin);
  const OpcodeInfo& row = info(builtin.opcode);
  std::size_t index = 0;
  for (Expression& argument : call.operands)
    expect(argument, typeOfLetter(row.pops[index++]), {"here '{}' takes", builtin.name});
  return row.pushes.empty() ? Type() : typeOfLetter(row.pushes[0]);
}

/// Ints give an int, and a float among them makes all of them floats. But `random(1, round(x))` means ints.
SourceType Checker::checkNumbers(Expression& call) {
  SourceType result = Type::integer;
  for (Expression& argument : call.operands) {
    const SourceType type = checkValue(argument);
    if (type.isUnknown()) {
      result = type;
    } else if (!type.isNumber()) {
      result = error(argument.range, "'{}' takes numbers, but this is {}", info(call.builtin).name, describe(type));
    } else if (type == Type::real && !result.isUnknown() && !(call.builtin == Builtin::random && isWhole(argument))) {
      result = type;
    }
  }
  for (Expression& argument : call.operands) argument.wanted = result;
  return result;
}

SourceType Checker::checkTextOrList(Expression& call) {
  SourceType type = checkValue(call.operands[0]);
  if (type != Type::string && !type.isList() && !type.isUnknown())
    type = error(call.operands[0].range, "'{}' takes a string or a list, but this is {}", info(call.builtin).name,
                 describe(type));
  if (call.builtin == Builtin::length) return Type::integer;
  expect(call.operands[1], type == Type::string ? type : type.element(), {"here 'contains' looks for"});
  return Type::boolean;
}

SourceType Checker::checkListChange(Expression& call) {
  const std::string_view name = info(call.builtin).name;
  Expression& list = call.operands[0];
  if (const SourceType type = checkValue(list); !type.isList() && !type.isUnknown())
    list.type = error(list.range, "'{}' takes a list first, but this is {}", name, describe(type));
  checkPlace(list);
  const bool adds = call.builtin == Builtin::push || call.builtin == Builtin::insert;
  for (Expression& argument : call.operands.rest()) {
    if (adds && argument.next == nullptr) {
      expect(argument, list.type.element(), {"each item of this list must be"});
    } else {
      expect(argument, Type::integer, {"an index must be"});
    }
  }
  return adds ? Type::none : list.type.element();
}

} // namespace pxd::syntax
