#include "host/turn.hpp"

#include <pxd/detail/marshal.hpp>

#include <fmt/core.h>

namespace pxd {
namespace detail {

Turn::Turn(Turns& all) : turns(all), heap(all.heap_), limits(all.limits_), outer(std::exchange(all.innermost_, this)) {}
Turn::~Turn() { turns.innermost_ = outer; }

std::string_view Turn::program() const {
  return instance->id == 0 ? function : turns.programs_[instance->program].name;
}

Turn* Turns::turnOf(const Instance& instance) const {
  Turn* running = innermost_;
  while (running != nullptr && running->instance != &instance) running = running->outer;
  return running;
}

void Turn::fail(std::string_view message) {
  if (!aborted) fault.emplace(std::move(spareMessage)).assign(message);
  abort();
}

void Turn::failWithException(std::string_view thrower) {
  toll += tolls::exception;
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
  const Result<Cell> cell = fromValue(turn.heap, turn.limits, value, value.type());
  if (!cell) {
    turn.fail(cell.error().message);
    return {};
  }
  chargeValue(turn, *cell, value.type());
  return *cell;
}

void failArgument(Turn& turn, std::size_t index, Cell argument, Type type) {
  const std::string culprit = type.isList() ? "holds a number" : fmt::format("is {}, a number", argument.asInt());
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

} // namespace detail

InstanceHandle Caller::instance() const { return {turn_->instance->id}; }
std::string_view Caller::program() const { return turn_->program(); }
void Caller::fail(std::string_view message) { turn_->fail(message); }
void Caller::charge(std::uint32_t opcodes) { turn_->charge(opcodes); }

} // namespace pxd
