#pragma once

// The work of each op of the fast path. `perform<kind>` does one op, and pays for the next segment if the op ends its
// own. It says what is to happen next, and never leaves by itself. Every instance of it is inlined into one function,
// where the compiler turns those answers into plain jumps, and keeps the cursor in registers.

#include "interpret/compounds.hpp"
#include "interpret/fast_data.hpp"
#include "interpret/interpreter.hpp"
#include "interpret/items.hpp"
#include "interpret/place_work.hpp"
#include "interpret/strings.hpp"

namespace pxd::detail::fast {

PXD_INLINE Type typeIn(std::uint64_t operand) { return Type::fromId(static_cast<std::uint32_t>(operand)); }

/// `op.c` is the divisor, and `op.k` its reciprocal.
template <Opcode opcode> PXD_INLINE std::int32_t divideByConstant(std::int32_t value, const Op& op) {
  const std::int64_t product = std::int64_t{value} * static_cast<std::uint32_t>(op.k.bits);
  const std::int32_t quotient = static_cast<std::int32_t>(product >> (op.k.bits >> 32)) - (value >> 31);
  return opcode == Opcode::idiv ? quotient : value - quotient * static_cast<std::int32_t>(op.c);
}

/// The result of an op that only computes.
template <OpKind kind> PXD_INLINE Cell valueOf(const Cursor& at) {
  constexpr Opcode opcode = shapeOf(kind).opcode;
  constexpr OpShape::Form form = shapeOf(kind).form;
  if constexpr (kind == OpKind::move) {
    return at.b();
  } else if constexpr (kind == OpKind::constant) {
    return at.op->k;
  } else if constexpr (kind == OpKind::multiplyAdd) {
    return {static_cast<std::uint32_t>(at.b().bits * at.op->k.bits + at.op->c)};
  } else if constexpr (kind == OpKind::listLength) {
    return {sizeOf(at.b())};
  } else if constexpr (opcode == Opcode::intToFloat) {
    return Cell::ofFloat(at.b().asInt());
  } else if constexpr (opcode == Opcode::floatToInt) {
    return Cell::ofInt(floatToInt(at.b().asFloat()));
  } else if constexpr (dividesInts(opcode) && form == OpShape::cellAndConstant) {
    return Cell::ofInt(divideByConstant<opcode>(at.b().asInt(), *at.op));
  } else {
    const Cell& right = form == OpShape::twoCells ? at.c() : at.op->k;
    if constexpr (info(opcode).pushes == "F") {
      return Cell::ofFloat(computeFloat(opcode, at.b().asFloat(), right.asFloat()));
    } else {
      return Cell::ofInt(computeInt(opcode, at.b().asInt(), right.asInt()));
    }
  }
}

constexpr bool countsFirst(OpKind kind) {
  return shapeOf(kind).form == OpShape::cellLoop || shapeOf(kind).form == OpShape::numberLoop ||
         kind == OpKind::ifBelowLength;
}
constexpr bool onlyBranches(OpKind kind) {
  return isJump(shapeOf(kind).opcode) || kind == OpKind::ifInRange || kind == OpKind::ifBelowLength ||
         kind == OpKind::ifNoBits || kind == OpKind::ifAnyBits || kind == OpKind::ifSameBits;
}

/// Whether an op that only branches is taken.
template <OpKind kind> PXD_INLINE bool isTaken(const Cursor& at) {
  constexpr Opcode opcode = shapeOf(kind).opcode;
  constexpr OpShape::Form form = shapeOf(kind).form;
  const Op& op = *at.op;
  if constexpr (kind == OpKind::ifInRange) {
    return static_cast<std::uint32_t>(at.a().bits) - op.b <= static_cast<std::uint32_t>(op.k.bits);
  } else if constexpr (kind == OpKind::ifBelowLength) {
    return at.a().asInt() < static_cast<std::int32_t>(sizeOf(at.b()));
  } else if constexpr (kind == OpKind::ifNoBits || kind == OpKind::ifAnyBits) {
    return ((at.a().bits & op.k.bits) == 0) == (kind == OpKind::ifNoBits);
  } else if constexpr (kind == OpKind::ifSameBits) {
    return (at.a().bits == at.b().bits) == (op.k.bits != 0);
  } else if constexpr (info(opcode).pops == "FF") {
    return compare(opcode, at.a().asFloat(), (form == OpShape::twoCells ? at.b() : op.k).asFloat());
  } else {
    return compare(opcode, at.a().asInt(),
                   form == OpShape::numberLoop ? static_cast<std::int32_t>(op.b) : at.b().asInt());
  }
}

/// Both ways are worked out, and a mask picks one. Where the longer one might not fit the budget, it branches after
/// all.
template <OpKind test, OpKind skipped> PXD_INLINE Next skip(Cursor& at) {
  const std::uint64_t skips = 0 - static_cast<std::uint64_t>(isTaken<test>(at));
  if (at.budget < at.op[1].cost) [[unlikely]]
    return enter(at, at.op + 1 - static_cast<std::int64_t>(skips), Next::jumped);
  ++at.op;
  at.budget -= static_cast<std::int64_t>((at.op[1].cost & skips) | (at.op->cost & ~skips));
  return give(at, {(at.a().bits & skips) | (valueOf<skipped>(at).bits & ~skips)});
}

PXD_NOINLINE inline void releaseArguments(Turn& turn, const HostSite& site, const Cell* window) {
  const std::vector<HostType>& parameters = site.binding->function.parameters;
  for (std::size_t i = 0; i < site.cells.size(); ++i) {
    const Cell argument = window[site.cells[i]];
    const Type type = parameters[i].type;
    type.id() == Type(Type::string).id() ? releaseString(turn.heap, argument) : release(turn, argument, type);
  }
}

template <OpKind kind> PXD_INLINE Next callExtern(Turn& turn, Cursor& at) {
  publish(turn, at);
  const HostSite& site = at.site<const HostSite>();
  const Cell result = callHost(turn, *site.binding, at.window, site.cells.data());
  if constexpr (kind == OpKind::hostOwning) releaseArguments(turn, at.site<const HostSite>(), at.window);
  if (kind == OpKind::hostValue || (kind == OpKind::hostOwning && at.op->b != 0)) at.a() = result;
  return checkAndEnter(turn, at, at.op + 1);
}

PXD_NOINLINE inline Cell spawnWithPlainArguments(Tasks& tasks, Turn& turn, const Op& op, const Cell* arguments) {
  Instance* child = tasks.spawn(turn, op.b, *op.k.as<const Code>());
  if (child == nullptr) return {};
  std::copy_n(arguments, op.c, child->window);
  return {child->id};
}

/// The ops that hand their work to a function, which may fault or charge.
template <OpKind kind> PXD_INLINE void callOut(const Surroundings& around, Turn& turn, const Cursor& at) {
  const Op& op = *at.op;
  if constexpr (kind == OpKind::setInt) {
    publish(turn, at);
    around.effects.setInt(turn, static_cast<Target>(op.b), &at.a());
  } else if constexpr (kind == OpKind::randomInt) {
    at.a() = randomInt(turn, around.counters, at.b().asInt(), at.c().asInt());
  } else if constexpr (kind == OpKind::spawn) {
    at.a() = spawnWithPlainArguments(around.tasks, turn, op, &at.a());
  } else if constexpr (kind == OpKind::concat) {
    at.a() = concatenate(turn, at.window, at.site<const ConcatSite>());
  } else if constexpr (kind == OpKind::hostData) {
    publish(turn, at);
    callHostWithData(turn, at.site<const HostSite>(), at.window, &at.a());
  } else if constexpr (kind == OpKind::place) {
    runPlace(turn, around.counters, at.site<const PlaceSite>(), at.window);
  } else if constexpr (kind == OpKind::newStruct) {
    at.a() = newStruct(turn, at.site<const Shape>(), &at.a());
  } else if constexpr (kind == OpKind::takeItem) {
    at.a() = takeItem(turn, at.b(), at.c().asInt(), typeIn(op.k.bits));
  } else if constexpr (kind == OpKind::containsItem) {
    at.a() = Cell::ofInt(containsBits(turn, at.b(), at.c()) ? 1 : 0);
  } else if constexpr (kind == OpKind::setItem) {
    if (Cell* item = writableItem(at.site<const ItemSite>(), at.window)) [[likely]] {
      *item = at.window[at.site<const ItemSite>().value];
    } else {
      setItem(turn, at.site<const ItemSite>(), at.window);
    }
  } else if constexpr (kind == OpKind::updateItem) {
    at.a() = updateItem(turn, at.site<const ItemSite>(), at.window);
  } else if constexpr (kind == OpKind::pushItem) {
    pushItem(turn, at.site<const ItemSite>(), at.window);
  } else if constexpr (kind == OpKind::popItem) {
    at.a() = removeItem(turn, at.site<const ItemSite>(), at.window, std::nullopt);
  } else {
    static_assert(kind == OpKind::removeItem, "this op has no work");
    const ItemSite& site = at.site<const ItemSite>();
    at.a() = removeItem(turn, site, at.window, at.window[site.index].asInt());
  }
}

constexpr bool onlyCounts(OpKind kind) { return kind >= OpKind::share && kind <= OpKind::releaseWindow; }

/// The ops that take and give up references.
template <OpKind kind> PXD_INLINE Next count(Turn& turn, Cursor& at) {
  const Op& op = *at.op;
  if constexpr (kind == OpKind::share || kind == OpKind::shareConstant) {
    at.a() = retain(kind == OpKind::share ? at.b() : op.k);
  } else if constexpr (kind == OpKind::replace) {
    release(turn, std::exchange(at.a(), at.b()), typeIn(op.c));
  } else if constexpr (kind == OpKind::release) {
    release(turn, at.a(), typeIn(op.c));
  } else {
    static_assert(kind == OpKind::releaseWindow, "this op has no work");
    closeWindow(turn, {&at.site<const Code>(), 0, at.window, static_cast<StackId>(op.a)});
  }
  ++at.op;
  return Next::onward;
}

constexpr bool reachesGlobal(OpKind kind) { return kind >= OpKind::loadGlobal && kind <= OpKind::addToGlobal; }

template <OpKind kind> PXD_INLINE Next reachGlobal(Cursor& at) {
  Cell& global = at.site<Cell>();
  if constexpr (kind == OpKind::loadGlobal || kind == OpKind::shareGlobal) {
    at.a() = kind == OpKind::shareGlobal ? retain(global) : global;
  } else if constexpr (kind == OpKind::storeGlobal) {
    global = at.a();
  } else {
    static_assert(kind == OpKind::addToGlobal, "this op has no work");
    at.a() = std::exchange(global, Cell::ofInt(computeInt(Opcode::iadd, at.b().asInt(), global.asInt())));
  }
  return enter(at, at.op + 1);
}

template <OpKind kind> PXD_INLINE Next perform(const Surroundings& around, Turn& turn, Cursor& at) {
  constexpr OpShape shape = shapeOf(kind);
  if constexpr (shape.form == OpShape::paired) {
    const Next next = perform<shape.first>(around, turn, at);
    return next == Next::onward ? perform<shape.second>(around, turn, at) : next;
  } else if constexpr (shape.form == OpShape::skipping) {
    return skip<shape.first, shape.second>(at);
  } else if constexpr (shape.hasVectors()) {
    return computeVector<kind>(at);
  } else if constexpr (shape.form == OpShape::atPlace) {
    return usePlace<kind>(turn, at);
  } else if constexpr (onlyComputes(kind)) {
    return give(at, valueOf<kind>(at));
  } else if constexpr (onlyBranches(kind)) {
    if constexpr (countsFirst(kind)) at.a() = Cell::ofInt(computeInt(Opcode::iadd, at.a().asInt(), at.op->k.asInt()));
    return isTaken<kind>(at) ? enter(at, at.target(), Next::jumped) : enter(at, at.op + 1);
  } else if constexpr (onlyCounts(kind)) {
    return count<kind>(turn, at);
  } else if constexpr (reachesGlobal(kind)) {
    return reachGlobal<kind>(at);
  } else if constexpr (dividesInts(shape.opcode)) {
    if (at.c().bits == 0) [[unlikely]]
      return Next::divisionByZero;
    at.a() = valueOf<kind>(at);
    return enter(at, at.op + 1);
  } else if constexpr (kind == OpKind::getItem) {
    if (at.c().bits >= sizeOf(at.b())) [[unlikely]]
      return Next::badIndex;
    at.a() = at.b().as<List>()->items()[at.c().bits];
    return enter(at, at.op + 1);
  } else if constexpr (kind == OpKind::nothing || kind == OpKind::calculate || kind == OpKind::exchangeCombined) {
    if constexpr (kind == OpKind::calculate) calculateInPlace(static_cast<Opcode>(at.op->b), at.op->c, &at.a());
    if constexpr (kind == OpKind::exchangeCombined)
      exchangeCombined(static_cast<Opcode>(at.op->k.bits), &at.b(), &at.a(), at.op->c);
    ++at.op;
    return Next::onward;
  } else if constexpr (kind == OpKind::jump) {
    return enter(at, at.target());
  } else if constexpr (kind == OpKind::ifEqual) {
    const bool same = takeAndCompare(turn, &at.a(), typeIn(at.op->b));
    return checkAndEnter(turn, at, same == (at.op->k.bits != 0) ? at.target() : at.op + 1);
  } else if constexpr (kind == OpKind::call) {
    if (static_cast<std::ptrdiff_t>(at.op->c) > turn.instance->stackLimit() - at.window) [[unlikely]]
      return Next::slowCall;
    const CallSite& site = at.site<const CallSite>();
    at.window += at.op->a;
    openWindow(&at.b(), site, site.variables);
    return enter(at, site.entry);
  } else if constexpr (kind == OpKind::callValue) {
    return callValue(turn, at);
  } else if constexpr (kind == OpKind::callImport) {
    return Next::slowCallValue;
  } else if constexpr (kind == OpKind::returnValue || (kind >= OpKind::returnVector && kind <= OpKind::returnVoid)) {
    const CallSite& site = *at.b().as<const CallSite>();
    if constexpr (kind == OpKind::returnValue) at.window[0] = at.a();
    if constexpr (kind == OpKind::returnVector) copyCells(&at.a(), at.op->c, at.window);
    if constexpr (kind == OpKind::handBack)
      handBack(turn, {&at.site<const Code>(), 0, at.window, static_cast<StackId>(at.op->c)}, &at.a());
    at.window -= site.windowOffset;
    return enter(at, site.resume);
  } else if constexpr (kind == OpKind::sleepR || kind == OpKind::sleepK) {
    turn.instance->key = kind == OpKind::sleepK ? at.op->k : at.a();
    turn.instance->op = at.op + 1;
    return Next::sleep;
  } else if constexpr (kind == OpKind::hostVoid || kind == OpKind::hostValue || kind == OpKind::hostOwning) {
    return callExtern<kind>(turn, at);
  } else if constexpr (kind == OpKind::end || kind == OpKind::wait || kind == OpKind::delegate) {
    return kind == OpKind::end ? Next::end : kind == OpKind::wait ? Next::wait : Next::delegate;
  } else {
    callOut<kind>(around, turn, at);
    return checkAndEnter(turn, at, at.op + 1);
  }
}

} // namespace pxd::detail::fast
