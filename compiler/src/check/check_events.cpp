// Who fires an event and who hears it. With a declaration each use is checked; without, only what is sure to be wrong.

#include "check/checker.hpp"

#include <pxd/detail/listing.hpp>

namespace pxd::syntax {
namespace {

/// The rule by which an event's arguments fill a program's parameters at run time.
bool fills(List<Expression> arguments, List<Symbol> parameters) {
  const Expression* argument = arguments.first;
  for (const Symbol& parameter : parameters) {
    if (argument == nullptr) return false;
    const Type given = argument->type.type.erased();
    const bool widens = given == Type::integer && parameter.type == Type::real;
    if (given != parameter.type.type.erased() && !widens && !argument->type.isUnknown() && !parameter.type.isUnknown())
      return false;
    argument = argument->next;
  }
  return true;
}

} // namespace

const Symbol* Checker::findEvent(const Expression& name) const {
  const Symbol* event =
      name.kind == Expression::string ? meanings_[analysis_.names.find(*name.stringValue)].event : nullptr;
  return event != nullptr && !event->damaged ? event : nullptr;
}

const Symbol* Checker::checkEventName(Expression& name, std::string_view user, detail::EventUse::Kind kind) {
  const Meanings& meanings = meanings_[name.kind == Expression::variable && !name.isChecked ? name.name.id : 0];
  if (meanings.event != nullptr && meanings.variable == nullptr) {
    error(name.range, "an event's name stands in quotes; write \"{}\"", excerpt(name));
    return nullptr;
  }
  // A number here is far more likely meant for `sleep` than as an event's name.
  if (const SourceType type = checkValue(name); type.isNumber() && !type.isEnum()) {
    error(name.range, "'{}' takes an event's name, but this is {}{}", user, describe(type),
          user == "wait" ? "; to wait for a time, use sleep(milliseconds)" : "");
  } else {
    convert(name, Type::string, {"an event's name is"});
  }
  if (name.kind == Expression::string && !muted_) eventNames_.push_back({current_, &name, kind});
  return findEvent(name);
}

/// Also for `send`, whose entity comes first.
SourceType Checker::checkEmit(Expression& call) {
  const bool sends = call.builtin == Builtin::send;
  if (sends && checkValue(call.operands[0], Type::entity) == Type::string) {
    error(call.operands[0].range,
          R"('send' takes the entity first, as in 'send(goblin, "hit", 3)'; to reach all, use 'emit')");
    return passOver(call);
  }
  if (sends) convert(call.operands[0], Type::entity, {"'send' first takes"});
  Expression& name = call.operands[sends ? 1 : 0];
  const List<Expression> values{name.next};
  const Symbol* event = checkEventName(name, info(call.builtin).name, detail::EventUse::emit);
  if (event != nullptr && values.size() != event->members.size()) {
    error(call.range, "'{}' carries {}, not {}; it is '{}'", nameOf(*event),
          detail::plural(event->members.size(), "value"), values.size(), analysis_.signatureOf(*event));
    return passOver(call);
  }
  const Symbol* declared = event != nullptr ? event->members.first : nullptr;
  for (Expression& value : values) {
    value.mayNameFunction = true;
    if (declared == nullptr) {
      checkValue(value);
    } else {
      expect(value, declared->type, {"the event's '{}' is", nameOf(*declared)});
      declared = declared->next;
    }
  }
  if (event == nullptr && name.kind == Expression::string && !muted_) emits_.push_back({current_, &call});
  return Type::none;
}

SourceType Checker::checkWait(Expression& call) {
  const Symbol* event = checkEventName(call.operands[0], "wait", detail::EventUse::wait);
  Receivers receivers;
  for (Expression& place : call.operands.rest()) {
    call.changesLocals = true;
    const SourceType type = checkValue(place);
    const Expression::Kind root = rootOf(place).kind;
    if (!type.isUnknown() && root != Expression::variable && root != Expression::property) {
      error(place.range, "'wait' puts the event's values into variables, and this is none; to wait for a certain "
                         "value, test it in an 'on'");
      return Type::none;
    }
    receivers.emplace_back(checkPlace(place) ? type : SourceType::unknown(), place.range);
  }
  checkReceivers(call.operands[0], event, receivers);
  if (!receivers.empty()) makeQueueType(call.operands[0], receivers);
  return Type::none;
}

void Checker::checkReceivers(const Expression& name, const Symbol* event, const Receivers& receivers) {
  constexpr std::size_t mostHearers = 16;
  if (name.kind == Expression::string && !receivers.empty() && hearers_[*name.stringValue].size() < mostHearers)
    hearers_[*name.stringValue].push_back(receivers);
  if (event == nullptr) return;
  const Symbol* value = event->members.first;
  for (const auto& [type, range] : receivers) {
    if (value == nullptr) {
      error(range, "'{}' has no value for this; it is '{}'", nameOf(*event), analysis_.signatureOf(*event));
      return;
    }
    if (widerOf(type, value->type) != type && !value->type.isUnknown())
      error(range, "the event's '{}' is {}, but this is {}", nameOf(*value), describe(value->type), describe(type));
    value = value->next;
  }
}

/// Each event waits in a list as one struct of its values. That is named after its place, so that a patch finds it
/// again.
void Checker::makeQueueType(const Expression& name, const Receivers& receivers) {
  constexpr std::size_t longestName = 40;
  analysis_.queueTypes[&name] = Type(Type::integer, 1);
  if (receivers.empty()) return;
  if (receivers.size() > maxFields || compoundCount_ == maxCompoundTypes ||
      analysis_.types.entries.size() == Type::maxEntries) {
    error(name.range, "a listener can take {} values, and counts as one of the {} structs that a file can have",
          maxFields, maxCompoundTypes);
    return;
  }
  const bool isPlain = name.kind == Expression::string && name.stringValue->size() <= longestName &&
                       detail::isPlainName(*name.stringValue);
  const std::string place = fmt::format("{} in {}", isPlain ? *name.stringValue : "event", nameOf(*current_));
  const std::uint32_t number = ++queueNames_[place];
  TypeEntry entry{TypeKind::structure,
                  number == 1 ? fmt::format("({})", place) : fmt::format("({} {})", place, number)};
  for (const auto& [type, range] : receivers)
    entry.members.push_back({fmt::format("value{}", entry.members.size() + 1), 0, type.type});
  ++compoundCount_;
  analysis_.declaredTypes.push_back(nullptr);
  analysis_.queueTypes[&name] = analysis_.types.add(std::move(entry)).list();
}

void Checker::checkTriggers() {
  for (Symbol* program : analysis_.declarations) {
    if (program->trigger != Trigger::event || program->damaged) continue;
    enter(*program);
    Receivers receivers;
    for (const Symbol& parameter : program->members) receivers.emplace_back(parameter.type, parameter.range);
    checkReceivers(*program->value, findEvent(*program->value), receivers);
  }
}

/// At run time, an enum or a bool is only a number, so nothing can tell there that it is of another type.
void Checker::warnOfBareNumbers(const Expression& name) {
  const auto hearers = hearers_.find(*name.stringValue);
  if (hearers == hearers_.end()) return;
  std::size_t position = 0;
  for (const Expression* value = name.next; value != nullptr; value = value->next, ++position) {
    const SourceType given = value->type;
    for (const Receivers& receivers : hearers->second) {
      const SourceType wanted = position < receivers.size() ? receivers[position].first : given;
      if (given.isUnknown() || wanted.isUnknown() || given == wanted || given.type.erased() != wanted.type.erased() ||
          !(wanted.type.innermost() == Type::boolean || (given.holdsEnum() && wanted.holdsEnum())))
        continue;
      warn(value->range, "this is {}, but a listener takes {} here, and makes one of its number", describe(given),
           describe(wanted));
      break;
    }
  }
}

void Checker::checkEmits() {
  if (emits_.empty()) return;
  // Listeners of one event nearly always agree, so the first that has parameters speaks for them.
  std::unordered_map<std::string_view, const Symbol*> listeners;
  for (const Symbol* program : analysis_.declarations) {
    if (program->trigger == Trigger::event && !program->damaged && !program->members.empty())
      listeners.emplace(*program->value->stringValue, program);
  }
  for (const auto [routine, emit] : emits_) {
    const Expression& name = emit->operands[emit->builtin == Builtin::send ? 1 : 0];
    const auto listener = listeners.find(*name.stringValue);
    enter(*routine);
    warnOfBareNumbers(name);
    if (listener == listeners.end() || !wants(Severity::warning) || fills({name.next}, listener->second->members))
      continue;
    warn(emit->range, "these values do not fit '{}', which listens for this event",
         analysis_.signatureOf(*listener->second));
  }
}

} // namespace pxd::syntax
