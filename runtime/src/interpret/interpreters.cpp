// Passing an instance between the two interpreters.

#include "interpret/interpreters.hpp"

#include "machine.hpp"

#include <pxd/detail/listing.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

constexpr std::size_t longestTracedValue = 200;

std::string showStack(const Activation& activation) {
  std::string text;
  const Code& code = *activation.code;
  std::size_t shown = 0;
  for (StackId stack = activation.stack; stack != StackId::empty; ++shown) {
    const StackShape& shape = code.image->verified.shape(stack);
    std::string value = "...";
    if (shown < 32) {
      value.clear();
      appendText(value, activation.frame[code.stackBase + shape.depth - 1], shape.top, longestTracedValue);
      if (value.size() > longestTracedValue) value.replace(longestTracedValue, std::string::npos, "...");
      if (shape.top == Type::string) value = fmt::format("\"{}\"", value);
    }
    text.insert(0, value + (shown > 0 ? ", " : ""));
    stack = shown < 32 ? shape.below : StackId::empty;
  }
  return "[" + text + "]";
}

Exit runAndLogOpcode(Turn& turn) {
  Machine& machine = turn.machine;
  const Instance& instance = *turn.instance;
  const Code& code = *instance.code;
  const std::uint32_t pc = instance.pc;
  const Exit exit = runOpcode(turn);
  const Instruction instruction = decode(&code.image->module().code[pc]);
  const auto place = [&](std::uint32_t offset) {
    return fmt::format("{}+{}", code.routine->name, offset - code.routine->start);
  };
  const std::string opcode = isJump(instruction.opcode)
                                 ? fmt::format("{} {}", info(instruction.opcode).name, place(instruction.operand))
                                 : instructionText(code.image->module(), instruction);
  machine.note(LogLevel::trace, turn, "opcode",
               fmt::format("{}: {} -> {}", place(pc), opcode,
                           exit == Exit::ended ? "[]" : showStack(machine.innermost(instance))));
  if (exit != Exit::none) return exit;
  machine.log.deliver();
  return turn.aborted ? Exit::aborted : exit;
}

/// Says whether the instance may go on: an observer can stop it.
bool announceOpcode(Turn& turn) {
  Instance& instance = *turn.instance;
  const Code& code = *instance.code;
  // A program with no variables has its frame where that of its callee begins.
  const auto height = static_cast<std::size_t>(instance.frame - instance.stackBase()) + (code.isProgram ? 0 : 1);
  const OpcodeEvent event{{instance.id}, code.image->verified, code.index, instance.pc, height};
  turn.betweenOpcodes = true;
  turn.machine.tellObservers([&](Observer& observer) {
    if (observer.wantsOpcodes()) observer.beforeOpcode(event);
  });
  turn.betweenOpcodes = false;
  return !turn.aborted;
}

PXD_COLD void announceCharge(Turn& turn) {
  turn.machine.tellObservers([&](Observer& observer) {
    if (observer.wantsOpcodes()) observer.onCharge(static_cast<std::uint64_t>(turn.extra));
  });
}

/// With `untilSegment`, gives `none` as soon as the fast path can take over.
Exit runReference(Turn& turn, bool untilSegment) {
  Instance& instance = *turn.instance;
  for (;;) {
    if (leaveEnds(turn)) return Exit::ended;
    if (const Op* segment = untilSegment && !instance.outdated ? instance.code->segmentAt(instance.pc) : nullptr) {
      instance.standAt(segment);
      return Exit::none;
    }
    if (turn.budget <= 0) return Exit::preempted;
    if (turn.machine.observesOpcodes && !announceOpcode(turn)) return Exit::aborted;
    const Exit exit = turn.machine.log.wants(LogLevel::trace) ? runAndLogOpcode(turn) : runOpcode(turn);
    if (turn.extra > 0 && turn.machine.observesOpcodes) announceCharge(turn);
    turn.budget -= 1 + turn.takeExtra();
    if (exit != Exit::none) return exit;
  }
}

} // namespace

Exit runTurn(Turn& turn) {
  Instance& instance = *turn.instance;
  const bool fast = turn.machine.usesFastPath();
  Exit exit = Exit::none;
  if (!fast || instance.exact) {
    turn.budget -= std::max(instance.carry, 0);
    settle(turn.machine, instance);
    exit = runReference(turn, fast);
  }
  return exit == Exit::none ? runFast(turn) : exit;
}

void settle(Machine& machine, Instance& instance) {
  if (instance.exact) return;
  const Activation activation = machine.innermost(instance);
  instance.standAt(*activation.code, activation.pc);
  if (instance.carry <= 0) return;
  Turn turn(machine);
  turn.instance = &instance;
  for (; instance.carry > 0; --instance.carry) runOpcode(turn);
}

} // namespace pxd::detail
