// The types that the built-in functions take and give.

#include "check/checker.hpp"

namespace pxd::syntax {
namespace {

bool isList(SourceType type) { return type.isList(); }
bool isMap(SourceType type) { return type.isMap(); }
bool isVector(SourceType type) { return type.isVector(); }
bool isListOrMap(SourceType type) { return type.isList() || type.isMap(); }
bool isSearched(SourceType type) { return isListOrMap(type) || type == Type::string; }
bool hasLength(SourceType type) { return isSearched(type) || type.isVector(); }
bool hasOrder(SourceType type) { return type.isUnknown() || showsAsText(type); }

} // namespace

SourceType Checker::checkBuiltin(Expression& call) {
  const BuiltinInfo& builtin = info(call.builtin);
  current_->file->isClassic = false;
  const std::size_t given = call.operands.size();
  if (given < builtin.least || given > builtin.most || (call.builtin == Builtin::random && given == 1)) {
    const bool tooManyToPrint = call.builtin == Builtin::print && given > 1;
    error(call.range, "'{}' cannot take {}; {}", builtin.name, detail::plural(given, "value"),
          tooManyToPrint                                ? R"(join them, as in print($"{a} {b}"))"
          : call.builtin == Builtin::sort && given == 2 ? "to sort by a key, write 'sortBy(list, (x) => key)'"
                                                        : fmt::format("it is '{}'", builtin.signature));
    return passOver(call);
  }
  if (refuseLabels(call, "a built-in function")) return passOver(call);
  if (call.builtin == Builtin::join && given == 2) return checkListUse(call);
  if (info(builtin.opcode).conduct.maySuspend) noteEdge(nullptr, call.range);
  if (changesList(call.builtin)) return checkListChange(call);
  switch (call.builtin) {
  case Builtin::print:
    checkValue(call.operands[0]);
    call.operands[0].wanted = Type::string;
    return Type::none;
  case Builtin::abs:
  case Builtin::sign:
  case Builtin::min:
  case Builtin::max:
  case Builtin::clamp: return checkNumbers(call);
  case Builtin::random: return given == 0 ? Type::real : checkNumbers(call);
  case Builtin::length:
    return checkSubject(call, hasLength, "a string, a list, a map or a vector").isVector() ? Type::real : Type::integer;
  case Builtin::find:
  case Builtin::contains: return checkSearch(call);
  case Builtin::slice:
  case Builtin::filter:
  case Builtin::transform:
  case Builtin::any:
  case Builtin::all: return checkListUse(call);
  case Builtin::get:
  case Builtin::keys:
  case Builtin::values: return checkMapUse(call);
  case Builtin::dot:
  case Builtin::cross:
  case Builtin::distance:
  case Builtin::normalize:
  case Builtin::lerp: return checkVectors(call);
  case Builtin::wait: return checkWait(call);
  case Builtin::send:
  case Builtin::emit: return checkEmit(call);
  case Builtin::owner: return Type::entity;
  case Builtin::running:
  case Builtin::startsWith:
  case Builtin::endsWith: checkAsOpcode(call); return Type::boolean;
  case Builtin::split: checkAsOpcode(call); return Type(Type::string, 1);
  case Builtin::join:
    if (!checkValue(call.operands[0], Type::task).isList()) return checkAsOpcode(call);
    return error(call.range, R"(to join a list's items, say what stands between them, as in 'join(list, ", ")')");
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
  return row.pushes.empty() || row.pushes == "*" ? Type() : typeOfLetter(row.pushes[0]);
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

SourceType Checker::checkSubject(Expression& call, bool (*fits)(SourceType type), std::string_view wanted) {
  Expression& subject = call.operands[0];
  const SourceType type = checkValue(subject);
  if (type.isUnknown() || fits(type)) return type;
  return subject.type = error(subject.range, "'{}' takes {}{}, but this is {}", info(call.builtin).name, wanted,
                              subject.next != nullptr ? " first" : "", describe(type));
}

SourceType Checker::checkVectors(Expression& call) {
  const bool lerps = call.builtin == Builtin::lerp;
  const SourceType type = lerps && checkValue(call.operands[0]).isNumber()
                              ? Type::real
                              : checkSubject(call, isVector, lerps ? "a number or a vector" : "a vector");
  for (Expression& argument : call.operands)
    expect(argument, lerps && argument.next == nullptr ? Type::real : type,
           {"here '{}' takes", info(call.builtin).name});
  const bool givesNumber = call.builtin == Builtin::dot || call.builtin == Builtin::distance ||
                           (call.builtin == Builtin::cross && type.type.width() == 2);
  return givesNumber ? Type::real : type;
}

SourceType Checker::checkSearch(Expression& call) {
  const bool finds = call.builtin == Builtin::find;
  if (const SourceType type = checkValue(call.operands[0]); finds && !type.isList() && !type.isUnknown())
    return checkAsOpcode(call);
  const SourceType type = checkSubject(call, isSearched, "a string, a list or a map");
  if (type.isMap()) {
    expectKey(call.operands[1], type);
  } else {
    expect(call.operands[1], type == Type::string ? type : type.element(),
           {"here '{}' looks for", info(call.builtin).name});
  }
  return finds ? Type::integer : Type::boolean;
}

SourceType Checker::checkListChange(Expression& call) {
  const Builtin builtin = call.builtin;
  const SourceType type = builtin == Builtin::remove || builtin == Builtin::clear
                              ? checkSubject(call, isListOrMap, "a list or a map")
                              : checkSubject(call, isList, "a list");
  checkPlace(call.operands[0]);
  if (builtin == Builtin::remove && type.isMap()) {
    expectKey(call.operands[1], type);
    return Type::boolean;
  }
  if (builtin == Builtin::sort && !hasOrder(type.element()))
    error(call.operands[0].range,
          "{} has no order of its own; say what to sort by, as in 'sortBy(list, (x) => x.name)'",
          describe(type.element()));
  if (builtin == Builtin::sortBy) {
    if (const SourceType key = checkItemFunction(call, type.element(), std::nullopt); !hasOrder(key))
      error(call.operands[1].range, "'sortBy' sorts by a number or a string, but this gives {}", describe(key));
    return Type::none;
  }
  const bool adds = builtin == Builtin::push || builtin == Builtin::insert;
  for (Expression& argument : call.operands.rest()) {
    if (adds && argument.next == nullptr) {
      expect(argument, type.element(), {"each item of this list must be"});
    } else if (checkValue(argument, type.isUnknown() ? type : Type::integer) == type.element() &&
               !argument.type.isNumber() && !adds && !type.isUnknown()) {
      error(argument.range, "'remove' takes an index; to remove this item, write 'remove(list, find(list, item))'");
    } else {
      convert(argument, type.isUnknown() ? type : Type::integer, {"an index must be"});
    }
  }
  return builtin == Builtin::pop || builtin == Builtin::remove ? type.element() : Type::none;
}

SourceType Checker::checkListUse(Expression& call) {
  const SourceType list = checkSubject(call, isList, "a list");
  if (call.builtin == Builtin::join) {
    expect(call.operands[1], Type::string, {"what stands between the items is"});
    return Type::string;
  }
  if (call.builtin == Builtin::slice) {
    for (Expression& argument : call.operands.rest()) expect(argument, Type::integer, {"here 'slice' takes"});
    return list;
  }
  if (call.builtin == Builtin::transform)
    return listOf(checkItemFunction(call, list.element(), std::nullopt), call.range);
  checkItemFunction(call, list.element(), Type::boolean);
  return call.builtin == Builtin::filter ? list : Type::boolean;
}

SourceType Checker::checkMapUse(Expression& call) {
  Expression& subject = call.operands[0];
  const Meanings& meanings =
      meanings_[subject.kind == Expression::variable && !subject.isChecked ? subject.name.id : 0];
  if (call.builtin == Builtin::values && meanings.type != nullptr && meanings.type->kind == Symbol::enumeration &&
      (meanings.variable == nullptr || !meanings.variable->type.isMap())) {
    subject.symbol = meanings.type;
    subject.symbol->isRead = true;
    return listOf(meanings.type->type, call.range);
  }
  const SourceType map =
      checkSubject(call, isMap, call.builtin == Builtin::values ? "a map or an enum's name" : "a map");
  if (map.isUnknown()) return passOver(call);
  if (call.builtin != Builtin::get)
    return listOf(call.builtin == Builtin::keys ? keyOf(map) : valueOf(map), call.range);
  expectKey(call.operands[1], map);
  expect(call.operands[2], valueOf(map), {"a value of this map is"});
  return valueOf(map);
}

} // namespace pxd::syntax
