#include "frame/events.hpp"

#include "support/short_name.hpp"
#include "values/records.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// How many of the program's parameters the event's arguments and the defaults fill, before one is missing or does not
/// fit.
std::size_t countFitting(EventFiller& filler, const Code& program, std::span<const EventArgument> arguments) {
  const std::vector<Parameter>& parameters = program.routine->parameters;
  if (arguments.size() < parameters.size() && arguments.size() < leastArguments(parameters)) return 0;
  std::size_t i = 0;
  while (i < parameters.size() &&
         (i >= arguments.size() || filler.canFill(arguments[i], parameters[i].type, *program.image)))
    ++i;
  return i;
}

std::string explainMisfit(EventFiller& filler, const Code& code, std::span<const EventArgument> arguments) {
  const Routine& program = *code.routine;
  const std::size_t i = countFitting(filler, code, arguments);
  const std::string reason = arguments.size() < leastArguments(program.parameters)
                                 ? fmt::format("it takes {}, and the event has {}",
                                               plural(leastArguments(program.parameters), "argument"), arguments.size())
                                 : fmt::format("its argument {} {}", i + 1,
                                               explainArgument(arguments[i], program.parameters[i].type, *code.image));
  return fmt::format("'{}' does not start '{}': {}", shortName(program.subject), shortName(program.name), reason);
}

} // namespace

bool Events::startTriggered(std::uint32_t program, const Firing& firing) {
  const auto& [entity, subject, arguments, emitter] = firing;
  const Code& code = *library_.codeOf(program);
  const Routine& routine = *code.routine;
  if (code.image->isClosing) return false;
  if (emitter != nullptr) emitter->toll += std::min(routine.parameters.size(), arguments.size());
  if (countFitting(filler_, code, arguments) < routine.parameters.size()) {
    if (log_.wants(LogLevel::warning))
      log_.write({LogLevel::warning, "event", {}, 0, code.image->moduleName},
                 [&] { return explainMisfit(filler_, code, firing.arguments); });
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
    const Result<> made =
        isGiven ? filler_.fill(subject, arguments[i], type, *code.image, parameter)
                : makeLiteral(heap_, limits_, code.image->types, *routine.parameters[i].fallback, type, parameter);
    if (emitter != nullptr && !isGiven)
      emitter->toll += tolls::firstValuePart + tolls::converting(weightOf(*parameter, type));
    if (!made) {
      lifecycle_.discardNewest();
      refuse(routine.subject, fmt::format("did not start '{}'", shortName(routine.name)), made.error());
      return false;
    }
  }
  if (entity) lifecycle_.adoptNewest(*entity);
  return true;
}

void Events::refuse(std::string_view event, std::string_view outcome, const Error& error) {
  if (!log_.wants(LogLevel::warning)) return;
  log_.write({LogLevel::warning, "refused"},
             [&] { return fmt::format("the event '{}' {}: {}", shortName(event), outcome, error.message); });
}

std::size_t Events::fireTrigger(Trigger trigger, const Firing& firing) {
  Turn* emitter = firing.emitter;
  if (log_.wants(LogLevel::debug)) {
    std::string message = fmt::format("{} '{}'", toString(trigger), shortName(firing.subject));
    if (firing.entity) message += fmt::format(" for entity {}", *firing.entity);
    if (emitter != nullptr) {
      log_.note(LogLevel::debug, *emitter, "trigger", std::move(message));
    } else {
      log_.note(LogLevel::debug, "trigger", std::move(message));
    }
  }
  std::size_t reached = 0;
  constexpr std::size_t freePrograms = 16;
  const std::span<const std::uint32_t> programs = library_.triggered(trigger, firing.subject);
  if (emitter != nullptr && programs.size() > freePrograms) emitter->charge(programs.size() - freePrograms);
  if (emitter != nullptr) emitter->toll += programs.size() * tolls::listener;
  const auto wake = [&](Instance& instance, Position position) {
    lifecycle_.wake(instance, position, "by its trigger");
    ++reached;
  };
  for (const std::uint32_t program : programs) {
    const std::size_t before = reached;
    if (!firing.entity) scheduler_.wakeParked(program, wake);
    const auto [first, last] = parked_.equal_range(program);
    for (auto each = first; each != last; ++each) wake(*each->second->instance, each->second->position);
    if (reached == before && startTriggered(program, firing)) ++reached;
  }
  return reached;
}

std::size_t Events::fireForAll(const Firing& firing, Delivery& delivery) {
  std::size_t reached = fireTrigger(Trigger::event, firing);
  scheduler_.wakeWaiting(firing.subject, [&](Instance& instance, Position position) {
    lifecycle_.wake(instance, position, "by its event");
    ++reached;
  });
  mailboxes_.deliverToAll(delivery);
  return reached;
}

/// It looks at all that the entity owns, and at nothing else.
std::size_t Events::fireForEntity(const Firing& firing, Delivery& delivery) {
  if (*firing.entity == 0) return 0;
  std::size_t reached = 0;
  std::uint64_t visited = 0;
  const Holdings* owner = strands_.findOwner(*firing.entity);
  for (Strand* root = owner != nullptr ? owner->first : nullptr; root != nullptr; root = root->next) {
    if (root->instance->state == InstanceState::ended) continue;
    forEachStrand(*root, [&](Strand& strand) {
      Instance& instance = *strand.instance;
      ++visited;
      if (instance.state == InstanceState::parked) parked_.emplace(instance.program, &strand);
      if (instance.state == InstanceState::waiting && delivery.isNamed(instance.key)) {
        lifecycle_.wake(instance, strand.position, "by its event");
        ++reached;
      }
      mailboxes_.deliverTo(strand, delivery);
    });
  }
  delivery.toll += tolls::visiting(visited);
  reached += fireTrigger(Trigger::event, firing);
  parked_.clear();
  return reached;
}

std::size_t Events::fireEvent(const Firing& firing, Delivery& delivery) {
  const std::size_t reached = firing.entity ? fireForEntity(firing, delivery) : fireForAll(firing, delivery);
  if (!firing.arguments.empty()) filler_.finishEvent(firing.emitter);
  return reached + delivery.reached;
}

/// That runs cleanups and callbacks, so it comes when the event is over.
void Events::failListeners(Delivery& delivery) {
  std::sort(delivery.failures.begin(), delivery.failures.end());
  for (const auto& [listener, message] : delivery.failures) stopping_.fail({listener}, message);
}

std::size_t Events::trigger(Trigger trigger, std::string_view subject) {
  return fireTrigger(trigger, {std::nullopt, trigger == Trigger::init ? "" : subject, {}, nullptr});
}

void Events::emit(Turn& turn, std::optional<std::uint64_t> entity, std::string_view event,
                  std::span<const EventArgument> arguments) {
  const bool isCounted = turn.instance->id != 0; // A function that the engine calls is no part of a frame.
  if (isCounted && firedInFrame_ >= limits_.events) {
    turn.fail(fmt::format(
        "scripts have fired more events in this frame than the events limit of {}; do events fire each other?",
        limits_.events));
    return;
  }
  firedInFrame_ += isCounted ? 1 : 0;
  Delivery delivery{event, arguments};
  const std::size_t reached = fireEvent({entity, event, arguments, &turn}, delivery);
  turn.toll += tolls::naming(event.size()) + tolls::waking(reached);
  turn.payForRelease(delivery.toll);
  failListeners(delivery);
}

std::size_t Events::emit(std::optional<std::uint64_t> entity, std::string_view event, Arguments arguments) {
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
  Delivery delivery{event, arguments_};
  const std::size_t reached =
      arguments_.size() == arguments.count ? fireEvent({entity, event, arguments_, nullptr}, delivery) : 0;
  for (const EventArgument& argument : arguments_) {
    if (argument.cells != nullptr) release(heap_, *argument.cells, argument.type);
  }
  failListeners(delivery);
  return reached;
}

} // namespace pxd::detail
