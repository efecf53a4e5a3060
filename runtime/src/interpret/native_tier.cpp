// Runs native code, and does what that leaves out. Where a unit stops, its window is just as the fast path would have
// it. So the fast path's own work takes over, op by op, until a segment begins and a unit can go on.

#include "interpret/unusual.hpp"

#include <pxd/detail/arithmetic.hpp>

namespace pxd::detail {
namespace {

constexpr std::size_t singleKindCount = static_cast<std::size_t>(OpKind::delegate) + 1;
constexpr std::int64_t ampleBudget = 1 << 20;

/// Does an op, with no regard to the budget. `turn.halt.window` is then the window.
template <OpKind kind> const Op* stepOp(TurnState& state, const Op* op, Cell* window) {
  Turn& turn = static_cast<Turn&>(state);
  fast::Cursor at{op, window, ampleBudget};
  const Next next = fast::perform<kind>(*static_cast<const Interpreter::Services*>(turn.services)->around, turn, at);
  if (next == Next::onward || next == Next::jumped) [[likely]] {
    if constexpr (kind >= OpKind::call && kind <= OpKind::returnVoid) turn.halt.window = at.window;
    return at.op;
  }
  turn.halt = {next, at.op, at.window};
  return nullptr;
}

template <std::size_t... kinds> constexpr auto stepsFor(std::index_sequence<kinds...> /*all*/) {
  return std::array{&stepOp<static_cast<OpKind>(kinds)>...};
}
constexpr auto stepTable = stepsFor(std::make_index_sequence<singleKindCount>());

const HostSite& siteOfCall(const TurnState& turn) { return *turn.instance->op[-1].k.as<const HostSite>(); }

} // namespace

Interpreter::Services Interpreter::makeServices(const Limits& limits) const {
  Services services{};
  services.steps = stepTable.data();
  services.destroy = [](TurnState& turn, std::uint64_t counted, std::uint32_t type) {
    turn.toll += destroy(static_cast<Turn&>(turn).heap, {counted}, Type::fromId(type));
  };
  services.failWithException = [](TurnState& turn) {
    static_cast<Turn&>(turn).failWithException(siteOfCall(turn).binding->name);
  };
  services.callGuarded = [](TurnState& turn) {
    const HostSite& site = siteOfCall(turn);
    return callHost(static_cast<Turn&>(turn), *site.binding, turn.instance->window, site.cells.data());
  };
  services.sine = sine;
  services.cosine = cosine;
  services.arcTangent = arcTangent;
  services.remainder = floatRemainder;
  services.listLength = &limits.listLength;
  services.instanceMemory = &limits.instanceMemory;
  services.around = &around_;
  return services;
}

PXD_INLINE Next Interpreter::runUnit(Turn& turn, fast::Cursor& at) {
  // Only an end is free, and only the fast path lets an instance in debt reach one.
  if (at.budget < 0) [[unlikely]]
    return enter(at, at.op) == Next::outOfBudget && at.op->cost > 0 ? Next::outOfBudget : Next::interpret;
  const NativeImage& image = natives_.find(at.op);
  if (turn.tables.ops != image.tables().ops) turn.tables = image.tables();
  // Each turn inside another has more of the C++ stack under it.
  limitCalls(turn, at.window, turn.outer == nullptr ? nativeCallCells : nativeCallCells / 8);
  const auto op = static_cast<std::uint32_t>(at.op - image.tables().ops);
  at.budget = image.unitOf(op)(turn, at.window, at.budget, op);
  if (at.budget < 0) {
    at = {turn.halt.op, turn.halt.window, turn.budget};
    return turn.halt.next;
  }
  const CallSite& site = *turn.link.as<const CallSite>();
  at.window -= site.windowOffset;
  at.op = site.resume;
  return Next::segment;
}

namespace {

/// Does the ops that are left of a segment, or those up to one that begins inside it.
Next interpretRest(Turn& turn, fast::Cursor& at) {
  for (;;) {
    const OpKind kind = singleKind(at.op->kind);
    turn.halt.window = at.window;
    const Op* next = stepTable[static_cast<std::size_t>(kind)](turn, at.op, at.window);
    at.window = turn.halt.window;
    at.op = next != nullptr ? next : turn.halt.op;
    if (next == nullptr) return turn.halt.next;
    if (endsItsSegment(kind)) return Next::segment;
    if (!next->isNative) continue;
    at.budget += next->cost;
    return Next::segment;
  }
}

} // namespace

Exit Interpreter::runNative(Turn& turn) {
  turn.services = &services_;
  turn.tables.ops = nullptr;
  fast::Cursor at{turn.instance->op, turn.instance->window, turn.budget};
  for (;;) {
    if (!at.op->isNative) {
      turn.instance->op = at.op;
      yield(turn, at, Exit::none);
      return runFast(turn);
    }
    Next next = runUnit(turn, at);
    if (next == Next::interpret) next = interpretRest(turn, at);
    if (next == Next::segment) continue;
    if (next == Next::outOfBudget) {
      if (!carryOver(turn, at)) return yield(turn, at, Exit::preempted);
    } else if (next == Next::sleep) {
      if (!sleepUntilNextFrame(turn, at)) return yield(turn, at, Exit::sleep);
    } else if (next != Next::turnClosed) {
      if (const Exit exit = attendTo(turn, at, next); exit != Exit::none) return exit;
      continue;
    }
    Instance* neighbour = nextInBatch(turn.batch);
    if (neighbour == nullptr) return Exit::none;
    at = {neighbour->op, neighbour->window, beginNextTurn(turn, *neighbour)};
  }
}

} // namespace pxd::detail
