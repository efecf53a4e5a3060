#include "machine.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// Why the event's arguments cannot fill the program's parameters, or nothing.
std::optional<std::string> explainMisfit(const Routine& program, std::span<const EventArgument> arguments) {
  if (arguments.size() < program.parameters.size()) {
    return fmt::format("it takes {}, and the event has {}", plural(program.parameters.size(), "argument"),
                       arguments.size());
  }
  for (std::size_t i = 0; i < program.parameters.size(); ++i) {
    const Type wanted = program.parameters[i].type;
    const Type given = arguments[i].type;
    if (given.erased() != wanted.erased() && !(given == Type::integer && wanted == Type::real)) {
      return fmt::format("its argument {} is {}, and the event's is {}", i + 1, pxd::describe(wanted),
                         pxd::describe(given));
    }
  }
  return std::nullopt;
}

Cell convert(EventArgument argument, Type wanted) {
  if (wanted == Type::real && argument.type != Type::real) return Cell::ofFloat(argument.cell.asInt());
  if (wanted == Type::boolean) return {argument.cell.bits != 0 ? 1U : 0U};
  return retain(argument.cell, wanted);
}

bool startTriggered(Machine& machine, std::uint32_t program, std::span<const EventArgument> arguments, Turn* emitter) {
  const Code& code = *machine.library.codeOf(program);
  const Routine& routine = *code.routine;
  if (const auto misfit = explainMisfit(routine, arguments)) {
    machine.note(LogLevel::warning, "event",
                 fmt::format("'{}' does not start '{}': {}", routine.subject, routine.name, *misfit));
    return false;
  }
  if (emitter != nullptr) emitter->chargeFrame(code.stackBase);
  Instance* instance = machine.createInstance(program, code);
  if (instance == nullptr) {
    if (emitter != nullptr) {
      emitter->fail(machine.startFailure);
    } else {
      machine.note(LogLevel::warning, "refused", machine.startFailure);
    }
    return false;
  }
  for (std::size_t i = 0; i < routine.parameters.size(); ++i)
    instance->frame[i] = convert(arguments[i], routine.parameters[i].type);
  return true;
}

} // namespace

void sendSetInt(Turn& turn, Target target, const Cell* operands) {
  Machine& machine = turn.machine;
  const std::string_view name = textOf(operands[0]);
  const auto index = static_cast<std::size_t>(target);
  turn.chargeBytes(name.size());
  if (machine.log.wants(LogLevel::debug)) {
    constexpr std::array<std::string_view, 5> targets{"model", "particle", "player", "light", "camera"};
    machine.note(LogLevel::debug, turn, "setint",
                 fmt::format("{} '{}' {} = {}", targets.at(index), name, operands[1].asInt(), operands[2].asInt()));
  }
  try {
    machine.setIntHandlers[index](name, operands[1].asInt(), operands[2].asInt());
  } catch (...) {
    turn.failWithException("the setint handler");
  }
  releaseString(turn.heap, operands[0]);
}

void sendPrint(Turn& turn, Cell text) {
  Machine& machine = turn.machine;
  turn.chargeBytes(sizeOf(text));
  const LogLevel level = machine.printHandler ? LogLevel::debug : LogLevel::info;
  if (machine.log.wants(level)) machine.note(level, turn, "print", std::string(textOf(text)));
  try {
    machine.printHandler(textOf(text));
  } catch (...) {
    turn.failWithException("the print handler");
  }
  releaseString(turn.heap, text);
}

Cell randomInt(Turn& turn, std::int64_t low, std::int64_t high) {
  if (low > high) {
    turn.fail(fmt::format("random({}, {}) has no number to choose; the lower end comes first", low, high));
    return {};
  }
  const std::uint64_t offset = turn.machine.nextRandom() % static_cast<std::uint64_t>(high - low + 1);
  return Cell::ofInt(static_cast<std::int32_t>(low + static_cast<std::int64_t>(offset)));
}

std::size_t fireTrigger(Machine& machine, Trigger trigger, std::string_view subject,
                        std::span<const EventArgument> arguments, Turn* emitter) {
  if (machine.log.wants(LogLevel::debug)) {
    std::string message = fmt::format("{} '{}'", toString(trigger), subject);
    if (emitter != nullptr) {
      machine.note(LogLevel::debug, *emitter, "trigger", std::move(message));
    } else {
      machine.note(LogLevel::debug, "trigger", std::move(message));
    }
  }
  std::size_t reached = 0;
  constexpr std::size_t freePrograms = 16;
  const std::span<const std::uint32_t> programs = machine.library.triggered(trigger, subject);
  if (emitter != nullptr && programs.size() > freePrograms) emitter->charge(programs.size() - freePrograms);
  for (const std::uint32_t program : programs) {
    const std::size_t before = reached;
    machine.scheduler.wakeParked(program, [&](Instance& instance, Position position) {
      machine.wake(instance, position, "by its trigger");
      ++reached;
    });
    if (reached == before && startTriggered(machine, program, arguments, emitter)) ++reached;
  }
  return reached;
}

std::size_t fireEvent(Machine& machine, std::string_view event, std::span<const EventArgument> arguments,
                      Turn* emitter) {
  std::size_t reached = fireTrigger(machine, Trigger::event, event, arguments, emitter);
  machine.scheduler.wakeWaiting(event, [&](Instance& instance, Position position) {
    machine.wake(instance, position, "by its event");
    ++reached;
  });
  return reached;
}

} // namespace pxd::detail
