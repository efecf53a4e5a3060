// Passing an instance between the tiers, and showing each opcode to the log and to observers.

#include "interpret/interpreter.hpp"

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
      appendText(value, activation.window + code.stackBase + shape.depth - shape.top.width(), shape.top,
                 code.image->types, longestTracedValue);
      if (value.size() > longestTracedValue) value.replace(longestTracedValue, std::string::npos, "...");
      if (shape.top == Type::string) value = fmt::format("\"{}\"", value);
    }
    text.insert(0, value + (shown > 0 ? ", " : ""));
    stack = shown < 32 ? shape.below : StackId::empty;
  }
  return "[" + text + "]";
}

} // namespace

Exit Interpreter::runAndLogOpcode(Turn& turn) {
  const Instance& instance = *turn.instance;
  const Code& code = *instance.code;
  const std::uint32_t pc = instance.pc;
  const Exit exit = runOpcode(turn);
  const Instruction instruction = decode(&code.image->module().code[pc]);
  const auto location = [&](std::uint32_t offset) {
    return fmt::format("{}+{}", code.routine->name, offset - code.routine->start);
  };
  const std::string opcode = isJump(instruction.opcode)
                                 ? fmt::format("{} {}", info(instruction.opcode).name, location(instruction.operand))
                                 : instructionText(code.image->module(), instruction);
  log_.note(LogLevel::trace, turn, "opcode",
            fmt::format("{}: {} -> {}", location(pc), opcode,
                        exit == Exit::ended ? "[]" : showStack(stacks_.innermost(instance))));
  if (exit != Exit::none) return exit;
  log_.deliver();
  return turn.aborted ? Exit::aborted : exit;
}

/// Says whether the instance may go on: an observer can stop it.
bool Interpreter::announceOpcode(Turn& turn) {
  Instance& instance = *turn.instance;
  const Code& code = *instance.code;
  const std::size_t height = heightOf(instance, stacks_.innermost(instance));
  const OpcodeEvent event{{instance.id}, code.image->verified, code.index, instance.pc, height};
  turn.betweenOpcodes = true;
  observers_.tell([&](Observer& observer) {
    if (observer.wantsOpcodes()) observer.beforeOpcode(event);
  });
  turn.betweenOpcodes = false;
  return !turn.aborted;
}

void Interpreter::announceCharge(Turn& turn) {
  observers_.tell([&](Observer& observer) {
    if (observer.wantsOpcodes()) observer.onCharge(static_cast<std::uint64_t>(turn.extra));
  });
}

/// With `untilSegment`, gives `none` as soon as the fast path can take over.
Exit Interpreter::runReference(Turn& turn, bool untilSegment) {
  Instance& instance = *turn.instance;
  for (;;) {
    if (leaveEnds(turn)) return Exit::ended;
    if (const Op* segment = untilSegment && !instance.outdated ? instance.code->segmentAt(instance.pc) : nullptr) {
      instance.standAt(segment);
      return Exit::none;
    }
    if (turn.budget <= 0) return Exit::preempted;
    if (instance.outdated && around_.oldCode.catchUp(turn, OldCode::Moment::beforeOpcode)) {
      turn.budget -= turn.takeExtra();
      continue;
    }
    if (observers_.wantOpcodes() && !announceOpcode(turn)) return Exit::aborted;
    const Exit exit = log_.wants(LogLevel::trace) ? runAndLogOpcode(turn) : runOpcode(turn);
    if (turn.extra > 0 && observers_.wantOpcodes()) announceCharge(turn);
    turn.budget -= 1 + turn.takeExtra();
    if (exit != Exit::none) return exit;
  }
}

Exit Interpreter::runTurn(Turn& turn) {
  Instance& instance = *turn.instance;
  const bool fast = usesFastPath();
  Exit exit = Exit::none;
  if (!fast || instance.exact) {
    turn.budget -= std::max(instance.carry, 0);
    makeExact(instance);
    exit = runReference(turn, fast);
  }
  return exit == Exit::none ? runOps(turn) : exit;
}

void Interpreter::makeExact(Instance& instance) {
  if (instance.exact) return;
  const Activation activation = stacks_.innermost(instance);
  instance.standAt(*activation.code, activation.pc);
  if (instance.carry <= 0) return;
  Turn turn(turns_);
  turn.instance = &instance;
  for (; instance.carry > 0; --instance.carry) runOpcode(turn);
}

Cell randomInt(Turn& turn, Counters& counters, std::int64_t low, std::int64_t high) {
  if (low > high) {
    turn.fail(fmt::format("random({}, {}) has no number to choose; the lower end comes first", low, high));
    return {};
  }
  const std::uint64_t offset = counters.nextRandom() % static_cast<std::uint64_t>(high - low + 1);
  return Cell::ofInt(static_cast<std::int32_t>(low + static_cast<std::int64_t>(offset)));
}

} // namespace pxd::detail
