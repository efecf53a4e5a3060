#include "frame/region_runner.hpp"

#include "code/sharing.hpp"
#include "frame/faults.hpp"

#include <fmt/core.h>

namespace pxd::detail {
namespace {

constexpr std::int64_t longestSlice = 512;
/// What is left to a cleanup whose stops have used up the pool.
constexpr std::int64_t shortestShare = 64;

Opcode opcodeAt(const Instance& instance) {
  return static_cast<Opcode>(instance.code->image->module().code[instance.pc]);
}

std::int64_t allowedOf(const Turn& turn, const Allowance& allowance, const Room& room) {
  return turn.atomicDepth > 0 ? allowance.atomicLeft
                              : std::min(allowance.budget, std::max(room.left, allowance.assured));
}

bool beginsAtomicWork(const Instance& instance) {
  const Opcode opcode = opcodeAt(instance);
  return opcode == Opcode::atomic ||
         (opcode == Opcode::leave && instance.code->regionAt(instance.pc).kind == Region::deferred);
}

/// A cleanup comes after the branches of its block.
bool waitsForBranches(const Turn& turn) {
  Instance& instance = *turn.instance;
  const Region& region = instance.code->regionAt(instance.pc);
  if (opcodeAt(instance) != Opcode::leave || region.nearestBlock == 0) return false;
  const std::uint32_t height = heightOf(instance, {instance.code, instance.pc, instance.window, StackId::empty});
  return turn.strand->hasBranchFrom(height, instance.code->image->verified.region(region.nearestBlock).depth);
}

/// One that would begin with a debt, or with too little room, begins the next turn instead.
bool admit(const Turn& turn, Allowance& allowance, Room& room) {
  const std::int64_t limit = turnOpcodesOf(turn.limits);
  if (allowance.budget < allowance.loan || turn.instance->carry < 0) return false;
  const bool isFirst = allowance.counted == 1 && allowance.assured >= 0;
  if (room.left < limit / 2 && !(isFirst && std::exchange(room.mayOverdraw, false))) return false;
  allowance.atomicLeft = std::clamp(room.left, limit / 2, limit);
  return true;
}

} // namespace

Exit stepInRegion(Turn& turn) {
  Instance& instance = *turn.instance;
  const Opcode opcode = opcodeAt(instance);
  const Region& region = instance.code->regionAt(instance.pc);
  const std::uint32_t next = instance.pc + encodedSize(opcode);
  if (opcode == Opcode::atomic) {
    ++turn.atomicDepth;
    instance.pc = next;
  } else if (opcode == Opcode::deferEnd) {
    --turn.atomicDepth;
    instance.pc = turn.cleanups.back();
    turn.cleanups.pop_back();
    if (turn.isStopped) turn.stop();
  } else if (opcode == Opcode::leave && region.kind == Region::deferred) {
    ++turn.atomicDepth;
    turn.cleanups.push_back(next);
    instance.pc = instance.code->instructionAt(region.opener).operand;
  } else if (opcode == Opcode::leave && (region.kind == Region::atomic || region.kind == Region::block)) {
    turn.atomicDepth -= region.kind == Region::atomic ? 1 : 0;
    instance.pc = next;
  } else {
    return Exit::region;
  }
  turn.toll += tolls::region;
  return turn.aborted ? Exit::aborted : Exit::none;
}

Exit RegionRunner::runSlice(Turn& turn, Allowance& allowance, Room& room) {
  Instance& instance = *turn.instance;
  const bool isAtomic = turn.atomicDepth > 0;
  const std::int64_t slice = std::clamp<std::int64_t>(allowedOf(turn, allowance, room), 0,
                                                      std::max(longestSlice, isAtomic ? 0 : allowance.assured));
  const std::uint64_t tollBefore = turn.toll;
  const Borrowing variables(turn.strand);
  turn.toll += tolls::walking(variables.cells());
  turn.budget = slice;
  const Exit exit = interpreter_.runTurn(turn);
  if (exit == Exit::preempted && turn.budget > 0) {
    instance.carry = static_cast<std::int32_t>(std::exchange(turn.budget, 0));
    interpreter_.makeExact(instance);
  }
  const std::int64_t used = slice - turn.budget;
  const std::int64_t cost = used + static_cast<std::int64_t>(turn.toll - tollBefore);
  room.left -= cost;
  if (isAtomic) {
    allowance.atomicLeft -= cost;
    allowance.loan += used;
    allowance.counted += used;
    return exit;
  }
  const std::int64_t paid = std::min(used, allowance.budget);
  allowance.budget -= paid;
  allowance.counted += paid;
  allowance.assured -= used;
  instance.carry = static_cast<std::int32_t>(std::max<std::int64_t>(instance.carry - (used - paid), INT32_MIN));
  return exit;
}

/// Gives `none` once the outermost atomic region or cleanup is over.
Exit RegionRunner::runAtomically(Turn& turn, Allowance& allowance, Room& room) {
  while (turn.atomicDepth > 0) {
    Exit exit = runSlice(turn, allowance, room);
    if (exit == Exit::region) {
      exit = stepInRegion(turn);
      allowance.atomicLeft -= static_cast<std::int64_t>(tolls::region);
    }
    if (allowance.endsWithRoom)
      allowance.atomicLeft = std::min(allowance.atomicLeft, std::max(room.left, shortestShare));
    if (exit == Exit::none || (exit == Exit::preempted && allowance.atomicLeft > 0)) continue;
    refuseSuspension(turn, exit);
    if (turn.aborted) return Exit::aborted;
    interpreter_.makeExact(*turn.instance);
    turn.fail(fmt::format("{} did not finish within its share of the turnOpcodes limit of {}",
                          turn.cleanups.empty() ? "an 'atomic' block" : "a 'defer'", turn.limits.turnOpcodes));
    return Exit::aborted;
  }
  return Exit::none;
}

Exit RegionRunner::run(Turn& turn, Allowance& allowance, Room& room, Exit exit) {
  for (;; exit = Exit::none) {
    if (exit == Exit::none) exit = runSlice(turn, allowance, room);
    if (exit == Exit::preempted && allowedOf(turn, allowance, room) > 0) continue;
    if (exit != Exit::region) return exit;
    if (beginsAtomicWork(*turn.instance)) {
      if (waitsForBranches(turn)) return exit;
      if (!admit(turn, allowance, room)) return Exit::preempted;
    }
    exit = stepInRegion(turn);
    if (exit == Exit::none) exit = runAtomically(turn, allowance, room);
    if (exit != Exit::none) return exit;
  }
}

std::int64_t RegionRunner::runCleanup(Turn& turn, std::uint32_t handler, std::int64_t most, Room& pool) {
  turn.atomicDepth = 1;
  turn.cleanups.push_back(std::exchange(turn.instance->pc, handler));
  Allowance allowance{.atomicLeft = most, .endsWithRoom = true};
  runAtomically(turn, allowance, pool);
  return allowance.loan;
}

} // namespace pxd::detail
