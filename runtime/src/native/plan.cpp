#include "native/plan.hpp"

#include "native/branchless.hpp"
#include "native/native_images.hpp"

namespace pxd::detail::native {
namespace {

constexpr std::uint32_t longestUnit = 240;
constexpr std::uint32_t longestPlainFunction = 40;
constexpr std::uint32_t widestPlainFunction = 20;
constexpr std::uint32_t longestQuickLoop = 48;
/// With fewer ops, a file would spend most of its time on its headers.
constexpr std::size_t shortestFile = 600;

bool needsItsWindow(OpKind kind) {
  return (kind >= OpKind::sleepR && kind <= OpKind::hostData) || kind == OpKind::setInt || kind == OpKind::delegate ||
         kind == OpKind::callValue || kind == OpKind::callImport;
}

} // namespace

Plan::Plan(const Image& image, std::size_t files) : image_(image), segments_(image.ops.size()) {
  for (const Entry entry : image.entries) segments_[entry.op] = entry.pc;
  for (std::uint32_t i = 0; i < image.globals.size(); ++i) globals_[image.globals[i]->cells.data()] = i;
  for (const Code& code : image.routines) cutIntoUnits(code);
  findPlainFunctions();
  findBounds();
  const std::size_t share = std::max(image.ops.size() / files + 1, shortestFile);
  for (UnitPlan& unit : units_) unit.file = unit.firstOp / share;
}

UnitPlan Plan::wholeOf(const Code& code) const {
  const bool isLast = code.lastEntry == image_.entries.size();
  return {&code, image_.entries[code.firstEntry].op,
          isLast ? static_cast<std::uint32_t>(image_.ops.size()) : image_.entries[code.lastEntry].op};
}

std::uint32_t Plan::targetOf(std::uint32_t op) const {
  return op + static_cast<std::uint32_t>(static_cast<std::int32_t>(image_.ops[op].c) / std::int32_t{sizeof(Op)});
}

const Code* Plan::calleeOf(std::uint32_t op) const {
  return singleKind(image_.ops[op].kind) == OpKind::call ? image_.ops[op].k.as<const CallSite>()->callee : nullptr;
}

/// Going from one unit to another is slow, so a cut is made where the fewest loops are open.
void Plan::cutIntoUnits(const Code& code) {
  firstUnits_.push_back(static_cast<std::uint32_t>(units_.size()));
  UnitPlan rest = wholeOf(code);
  const std::uint32_t first = rest.firstOp;
  std::vector<int> loops(rest.endOp - first + 1);
  for (std::uint32_t op = first; op < rest.endOp; ++op) {
    if (!jumps(singleKind(image_.ops[op].kind)) || targetOf(op) > op) continue;
    ++loops[targetOf(op) + 1 - first];
    --loops[op + 1 - first];
  }
  for (std::size_t i = 1; i < loops.size(); ++i) loops[i] += loops[i - 1];
  while (rest.endOp - rest.firstOp > longestUnit) {
    std::optional<std::uint32_t> cut;
    for (std::uint32_t op = rest.firstOp + longestUnit / 3;
         op < rest.endOp && (op <= rest.firstOp + longestUnit || !cut); ++op) {
      if (segments_[op] && (!cut || loops[op - first] <= loops[*cut - first])) cut = op;
    }
    if (!cut) break;
    units_.push_back({&code, std::exchange(rest.firstOp, *cut), *cut});
  }
  units_.push_back(rest);
}

void Plan::findPlainFunctions() {
  isPlain_.resize(image_.routines.size());
  std::vector<std::vector<const Code*>> callers(image_.routines.size());
  std::vector<const Code*> refused;
  for (const Code& code : image_.routines) {
    const UnitPlan whole = wholeOf(code);
    bool isPlain = !code.isProgram && !code.hasReferences && code.windowCells <= widestPlainFunction &&
                   whole.endOp - whole.firstOp <= longestPlainFunction;
    for (std::uint32_t op = whole.firstOp; isPlain && op < whole.endOp; ++op) {
      isPlain = !needsItsWindow(singleKind(image_.ops[op].kind));
      if (const Code* callee = calleeOf(op)) callers[callee->index].push_back(&code);
    }
    isPlain_[code.index] = isPlain;
    if (!isPlain) refused.push_back(&code);
  }
  for (std::size_t next = 0; next < refused.size(); ++next) {
    for (const Code* caller : callers[refused[next]->index]) {
      if (isPlain_[caller->index]) refused.push_back(caller);
      isPlain_[caller->index] = false;
    }
  }
}

bool Plan::isStraight(std::uint32_t first, std::uint32_t end, std::optional<std::uint32_t> head) const {
  for (std::uint32_t op = first; op < end; ++op) {
    const OpKind kind = singleKind(image_.ops[op].kind);
    const Code* callee = calleeOf(op);
    if (needsItsWindow(kind) || (callee != nullptr && !boundOf(*callee))) return false;
    if (jumps(kind) && targetOf(op) <= op && targetOf(op) >= first && targetOf(op) != head) return false;
  }
  return true;
}

std::uint32_t Plan::longestCost(std::uint32_t first, std::uint32_t end) const {
  std::vector<std::uint32_t> after(end - first + 1); // What is still to pay at each op, once its segment is paid for.
  const auto entering = [&](std::uint32_t op) { return op < end ? image_.ops[op].cost + after[op - first] : 0; };
  for (std::uint32_t op = end; op-- > first;) {
    const OpKind kind = singleKind(image_.ops[op].kind);
    const bool goesOn =
        kind != OpKind::jump && kind != OpKind::returnValue && (kind < OpKind::returnVector || kind > OpKind::end);
    std::uint32_t& cost = after[op - first];
    if (goesOn) cost = endsItsSegment(kind) ? entering(op + 1) : after[op + 1 - first];
    if (jumps(kind) && targetOf(op) > op) cost = std::max(cost, entering(targetOf(op)));
    if (const Code* callee = calleeOf(op)) cost += boundOf(*callee)->cost;
  }
  return entering(first);
}

/// Each round finds those whose callees are known. The longer a bound, the more often a turn ends within it.
void Plan::findBounds() {
  constexpr int rounds = 4;
  constexpr std::uint32_t highestBound = 64;
  bounds_.resize(image_.routines.size());
  for (int round = 0; round < rounds; ++round) {
    for (const Code& code : image_.routines) {
      const UnitPlan whole = wholeOf(code);
      if (!hasPlainForm(code) || boundOf(code) || !isStraight(whole.firstOp, whole.endOp, std::nullopt)) continue;
      Bound bound{longestCost(whole.firstOp, whole.endOp), code.windowCells, canBeBranchless(*this, code)};
      for (std::uint32_t op = whole.firstOp; bound.isBranchless && op < whole.endOp; ++op) {
        if (const Code* callee = calleeOf(op))
          bound.windowCells = std::max(bound.windowCells, image_.ops[op].a + boundOf(*callee)->windowCells);
      }
      if (bound.cost <= highestBound) bounds_[code.index] = bound;
    }
  }
}

std::map<std::uint32_t, QuickLoop> Plan::quickLoopsOf(const UnitPlan& unit) const {
  std::map<std::uint32_t, std::uint32_t> ends;
  for (std::uint32_t op = unit.firstOp; op < unit.endOp; ++op) {
    if (jumps(singleKind(image_.ops[op].kind)) && targetOf(op) <= op && targetOf(op) >= unit.firstOp)
      ends[targetOf(op)] = op + 1;
  }
  std::map<std::uint32_t, QuickLoop> loops;
  std::uint32_t taken = 0;
  for (const auto& [head, end] : ends) {
    if (head < taken || end - head > longestQuickLoop || !isStraight(head, end, head)) continue;
    loops[head] = {taken = end, longestCost(head, end)};
  }
  return loops;
}

} // namespace pxd::detail::native
