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

/// Of the host function that is running. A script passes no arguments to a property, but assigns it a value.
std::string describeArgument(const Turn& turn, std::size_t index) {
  const std::string& callee = turn.hostCallee().name;
  const std::string_view property = propertyOf(callee);
  if (property.empty()) return fmt::format("argument {} of '{}'", index + 1, callee);
  return fmt::format("the {} of the property '{}'", index == 0 ? "owner" : "new value", property);
}

bool admitStranger(Turn& turn, std::size_t index, bool isInside, std::optional<Stranger> stranger) {
  if (!stranger) return true;
  const EngineEnum* declared = turn.turns.enums().find(stranger->tag);
  turn.fail(fmt::format("{} {} {}, which is no member of {}", describeArgument(turn, index), isInside ? "holds" : "is",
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
    const std::string_view property = propertyOf(function);
    turn.fail(property.empty()
                  ? fmt::format("'{}' must return {}, and gave {}", function, describe(type, table), misfit)
                  : fmt::format("the property '{}' must be {}, and the engine gave {}", property, describe(type, table),
                                misfit));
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

Cell returnValue(Turn& turn, const Value& value) { return returnAs(turn, value, value.type(), turn.hostCallee().name); }

void failArgument(Turn& turn, std::size_t index, std::int32_t misfit, Type type) {
  turn.fail(fmt::format("{} {} {}, a number outside the range that the engine takes", describeArgument(turn, index),
                        type.isContainer() ? "holds" : "is", misfit));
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
    turn.fail(fmt::format("{} is or holds a blank struct, which has no fields", describeArgument(turn, index)));
    return false;
  }
  copy = toValue(&argument, declared, *turn.hostCall.types);
  return admitStranger(turn, index, true, turn.turns.enums().findStranger(copy, type));
}

} // namespace pxd::detail
