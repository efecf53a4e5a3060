// A turn, and the parts of the host interface that reach into one.

#include "machine.hpp"

#include <fmt/core.h>

namespace pxd {
namespace detail {

Turn::Turn(Machine& owner) : machine(owner), heap(owner.heap), outer(std::exchange(owner.turn, this)) {}
Turn::~Turn() { machine.turn = outer; }

void Turn::fail(std::string_view message) {
  if (!aborted) fault = message;
  abort();
}

void Turn::failWithException(std::string_view thrower) {
  try {
    throw;
  } catch (const std::exception& exception) {
    fail(fmt::format("{} threw an exception: {}", thrower, exception.what()));
  } catch (...) {
    fail(fmt::format("{} threw an exception", thrower));
  }
}

Ticket ticketOf(Turn& turn) { return {turn.instance->id, turn.instance->key.bits}; }

Cell returnText(Turn& turn, std::string_view text) { return newString(turn, text); }

Cell returnValue(Turn& turn, const Value& value) {
  if (!fits(value, value.type())) {
    turn.fail(fmt::format("a host function returned {}, which an int cannot hold", describe(value)));
    return {};
  }
  const Result<Cell> cell = fromValue(turn.heap, turn.machine.limits, value, value.type());
  if (!cell) {
    turn.fail(cell.error().message);
    return {};
  }
  turn.chargeBytes(weightOf(*cell, value.type()));
  return *cell;
}

void failArgument(Turn& turn, std::size_t index, Cell argument, Type type) {
  const std::string culprit = type.isList() ? "holds a number" : fmt::format("is {}, a number", argument.asInt());
  turn.fail(fmt::format("argument {} {} outside the range that the host function takes", index + 1, culprit));
}

void chargeArgument(Turn& turn, Cell argument, Type type) { turn.chargeBytes(weightOf(argument, type)); }

} // namespace detail

InstanceHandle Caller::instance() const { return {turn_->instance->id}; }
std::string_view Caller::program() const { return turn_->machine.programOf(*turn_); }
void Caller::fail(std::string_view message) { turn_->fail(message); }
void Caller::charge(std::uint32_t opcodes) { turn_->charge(opcodes); }

} // namespace pxd
