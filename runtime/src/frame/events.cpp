#include "frame/events.hpp"

#include "support/short_name.hpp"
#include "values/records.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// A function value means nothing outside the versions of its own module.
bool canFill(const Library& library, const EventArgument& given, Type wanted, const Image& listener) {
  if (given.value != nullptr) return fits(*given.value, wanted, listener.module().types);
  if (!given.type.needsTable())
    return given.type.erased() == wanted.erased() || (given.type == Type::integer && wanted == Type::real);
  return given.source->types.isSame(given.type, listener.types, wanted) &&
         (!listener.types.holdsFunction(wanted) || library.findModule(listener.moduleName)->has(*given.source));
}

/// How many of the program's parameters the event's arguments and the defaults fill, before one is missing or does not
/// fit.
std::size_t countFitting(const Library& library, const Code& program, std::span<const EventArgument> arguments) {
  const std::vector<Parameter>& parameters = program.routine->parameters;
  if (arguments.size() < parameters.size() && arguments.size() < leastArguments(parameters)) return 0;
  std::size_t i = 0;
  while (i < parameters.size() &&
         (i >= arguments.size() || canFill(library, arguments[i], parameters[i].type, *program.image)))
    ++i;
  return i;
}

std::string explainArgument(const EventArgument& given, Type wanted, const Image& listener) {
  const TypeTable& table = listener.module().types;
  const std::string own = shortName(table.describe(wanted.unnamed()));
  const std::string theirs = shortName(given.value != nullptr    ? describe(*given.value)
                                       : given.source != nullptr ? given.source->module().types.describe(given.type)
                                                                 : pxd::describe(given.type));
  if (own != theirs) return fmt::format("is {}, and the event's is {}", own, theirs);
  const bool isAlike = given.source != nullptr && given.source->types.isSame(given.type, listener.types, wanted);
  return fmt::format(isAlike ? fmt::runtime("is {}, and a function value cannot go to another module")
                             : fmt::runtime("is {}, and the event's has other fields"),
                     own);
}

std::string explainMisfit(const Library& library, const Code& code, std::span<const EventArgument> arguments) {
  const Routine& program = *code.routine;
  const std::size_t i = countFitting(library, code, arguments);
  const std::string reason = arguments.size() < leastArguments(program.parameters)
                                 ? fmt::format("it takes {}, and the event has {}",
                                               plural(leastArguments(program.parameters), "argument"), arguments.size())
                                 : fmt::format("its argument {} {}", i + 1,
                                               explainArgument(arguments[i], program.parameters[i].type, *code.image));
  return fmt::format("'{}' does not start '{}': {}", shortName(program.subject), shortName(program.name), reason);
}

void pass(const EventArgument& argument, Type wanted, Cell* parameter) {
  if (wanted == Type::real && argument.type != Type::real) {
    *parameter = Cell::ofFloat(argument.cells->asInt());
  } else if (wanted == Type::boolean) {
    *parameter = {argument.cells->bits != 0 ? 1U : 0U};
  } else {
    share(argument.cells, wanted, parameter);
  }
}

} // namespace

bool Events::startTriggered(std::uint32_t program, std::span<const EventArgument> arguments, Turn* emitter) {
  const Code& code = *library_.codeOf(program);
  const Routine& routine = *code.routine;
  if (emitter != nullptr) emitter->toll += std::min(routine.parameters.size(), arguments.size());
  if (countFitting(library_, code, arguments) < routine.parameters.size()) {
    if (log_.wants(LogLevel::warning))
      log_.write({LogLevel::warning, "event", {}, 0, code.image->moduleName},
                 [&] { return explainMisfit(library_, code, arguments); });
    return false;
  }
  Instance* instance = emitter != nullptr ? lifecycle_.start(*emitter, program, code) : lifecycle_.start(program, code);
  if (instance == nullptr) {
    if (emitter == nullptr && log_.wants(LogLevel::warning))
      log_.write({LogLevel::warning, "refused", {}, 0, code.image->moduleName},
                 [&] { return lifecycle_.startFailure(); });
    return false;
  }
  for (std::size_t i = 0; i < routine.parameters.size(); ++i) {
    const Type type = routine.parameters[i].type;
    Cell* parameter = instance->window + code.cellOf(i);
    const bool isGiven = i < arguments.size();
    if (isGiven && arguments[i].value == nullptr) {
      pass(arguments[i], type, parameter);
      continue;
    }
    const ModuleTypes& types = code.image->types;
    const Result<> made = isGiven
                              ? fromValue(heap_, limits_, *arguments[i].value, type, types, parameter)
                              : makeLiteral(heap_, limits_, types, *routine.parameters[i].fallback, type, parameter);
    if (emitter != nullptr) emitter->toll += tolls::firstValuePart + tolls::converting(weightOf(*parameter, type));
    if (!made) {
      lifecycle_.stop(InstanceHandle{instance->id});
      refuse(routine.subject, fmt::format("did not start '{}'", shortName(routine.name)), made.error());
      return false;
    }
  }
  return true;
}

void Events::refuse(std::string_view event, std::string_view outcome, const Error& error) {
  if (!log_.wants(LogLevel::warning)) return;
  log_.write({LogLevel::warning, "refused"},
             [&] { return fmt::format("the event '{}' {}: {}", shortName(event), outcome, error.message); });
}

std::size_t Events::fireTrigger(Trigger trigger, std::string_view subject, std::span<const EventArgument> arguments,
                                Turn* emitter) {
  if (log_.wants(LogLevel::debug)) {
    std::string message = fmt::format("{} '{}'", toString(trigger), shortName(subject));
    if (emitter != nullptr) {
      log_.note(LogLevel::debug, *emitter, "trigger", std::move(message));
    } else {
      log_.note(LogLevel::debug, "trigger", std::move(message));
    }
  }
  std::size_t reached = 0;
  constexpr std::size_t freePrograms = 16;
  const std::span<const std::uint32_t> programs = library_.triggered(trigger, subject);
  if (emitter != nullptr && programs.size() > freePrograms) emitter->charge(programs.size() - freePrograms);
  if (emitter != nullptr) emitter->toll += programs.size() * tolls::listener;
  for (const std::uint32_t program : programs) {
    const std::size_t before = reached;
    scheduler_.wakeParked(program, [&](Instance& instance, Position position) {
      lifecycle_.wake(instance, position, "by its trigger");
      ++reached;
    });
    if (reached == before && startTriggered(program, arguments, emitter)) ++reached;
  }
  return reached;
}

std::size_t Events::fireEvent(std::string_view event, std::span<const EventArgument> arguments, Turn* emitter) {
  std::size_t reached = fireTrigger(Trigger::event, event, arguments, emitter);
  scheduler_.wakeWaiting(event, [&](Instance& instance, Position position) {
    lifecycle_.wake(instance, position, "by its event");
    ++reached;
  });
  return reached;
}

std::size_t Events::trigger(Trigger trigger, std::string_view subject) {
  return fireTrigger(trigger, trigger == Trigger::init ? "" : subject, {}, nullptr);
}

void Events::emit(Turn& turn, std::string_view event, std::span<const EventArgument> arguments) {
  const bool isCounted = turn.instance->id != 0; // A function that the engine calls is no part of a frame.
  if (isCounted && firedInFrame_ >= limits_.events) {
    turn.fail(fmt::format(
        "scripts have fired more events in this frame than the events limit of {}; do events fire each other?",
        limits_.events));
    return;
  }
  firedInFrame_ += isCounted ? 1 : 0;
  const std::size_t reached = fireEvent(event, arguments, &turn);
  turn.toll += tolls::naming(event.size()) + tolls::waking(reached);
}

std::size_t Events::emit(std::string_view event, Arguments arguments) {
  arguments_.clear();
  cells_.resize(arguments.count);
  for (const Value& value : std::span(arguments.values, arguments.count)) {
    const Type type = value.type();
    if (type.needsTable()) {
      arguments_.push_back({nullptr, type, nullptr, &value});
      continue;
    }
    Cell* cells = cells_[arguments_.size()].data();
    const Result<> made = type.isValue() && fits(value, type, {}) ? fromValue(heap_, limits_, value, type, cells)
                                                                  : Error{"a script cannot hold " + describe(value)};
    if (!made) {
      refuse(event, "was not fired", made.error());
      break;
    }
    arguments_.push_back({cells, type});
  }
  const std::size_t reached = arguments_.size() == arguments.count ? fireEvent(event, arguments_, nullptr) : 0;
  for (const EventArgument& argument : arguments_) {
    if (argument.cells != nullptr) release(heap_, *argument.cells, argument.type);
  }
  return reached;
}

} // namespace pxd::detail
