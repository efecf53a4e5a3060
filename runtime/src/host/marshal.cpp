// What the thunks of host functions call, to pass arguments and results.

#include "host/bindings.hpp"

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// Only assembly can make a struct with no block.
bool holdsBlankStruct(Cell value, Type type) {
  if (type.kind() == TypeKind::structure && value.bits == 0) return true;
  if (!type.needsTable() || type.kind() == TypeKind::function) return false;
  return anyInner(value, type, [](const Cell* cells, Type inner) { return holdsBlankStruct(*cells, inner); });
}

bool admitStranger(Turn& turn, std::size_t index, bool isInside, std::optional<Stranger> stranger) {
  if (!stranger) return true;
  const EngineEnum* declared = turn.turns.enums().find(stranger->tag);
  turn.fail(fmt::format("argument {} {} {}, which is no member of {}", index + 1, isInside ? "holds" : "is",
                        stranger->number, declared != nullptr ? declared->entry->name : "its enum"));
  return false;
}

} // namespace

Ticket ticketOf(Turn& turn) { return {turn.instance->id, turn.instance->key.bits}; }

Cell returnText(Turn& turn, std::string_view text) { return newString(turn, text); }

Cell returnVector(Turn& turn, double x, double y, double z) {
  turn.wideResult = {Cell::ofFloat(x), Cell::ofFloat(y), Cell::ofFloat(z)};
  return turn.wideResult[0];
}

Cell returnAs(Turn& turn, const Value& value, Type type, std::string_view function) {
  static const TypeTable noTypes;
  const ModuleTypes* types = type.needsTable() ? turn.hostCall.types : nullptr;
  const TypeTable& table = types != nullptr ? types->table() : noTypes;
  if (types != nullptr) type = turn.hostCall.callee->result;
  if (!fits(value, type, table)) {
    const std::string misfit = describeMisfit(value, type, table);
    turn.fail(function.empty()
                  ? fmt::format("a host function returned {}, which an int cannot hold", misfit)
                  : fmt::format("'{}' must return {}, and gave {}", function, describe(type, table), misfit));
    return {};
  }
  Cells cells{};
  const Result<> made = types != nullptr ? fromValue(turn.heap, turn.limits, value, type, *types, cells.data())
                                         : fromValue(turn.heap, turn.limits, value, type, cells.data());
  if (!made) turn.fail(made.error().message);
  chargeValue(turn, cells[0], type);
  if (type.isVector()) turn.wideResult = cells;
  return cells[0];
}

Cell returnValue(Turn& turn, const Value& value) {
  return returnAs(turn, value, value.type(),
                  value.type().needsTable() ? turn.hostCall.callee->name : std::string_view());
}

void failArgument(Turn& turn, std::size_t index, Cell argument, Type type) {
  const std::string culprit = type.isContainer() ? "holds a number" : fmt::format("is {}, a number", argument.asInt());
  turn.fail(fmt::format("argument {} {} outside the range that the host function takes", index + 1, culprit));
}

void chargeArgument(Turn& turn, Cell argument, Type type) {
  // A vector of numbers is filled about as quickly as bytes are copied.
  if (type.isList() && type.element().isCounted()) {
    chargeValue(turn, argument, type);
  } else {
    turn.chargeCopy(weightOf(argument, type));
  }
}

bool admitEnum(Turn& turn, std::size_t index, Cell argument, HostType type) {
  return admitStranger(turn, index, type.type.isList(), turn.turns.enums().findStranger(argument, type));
}

bool admitValue(Turn& turn, std::size_t index, Cell argument, const HostType& type, Value& copy) {
  const Type declared = turn.hostCall.callee->parameters[index].type;
  chargeValue(turn, argument, declared);
  if (holdsBlankStruct(argument, declared)) {
    turn.fail(fmt::format("argument {} is or holds a blank struct, which has no fields", index + 1));
    return false;
  }
  copy = toValue(&argument, declared, *turn.hostCall.types);
  return admitStranger(turn, index, true, turn.turns.enums().findStranger(copy, type));
}

} // namespace pxd::detail
