#include "reload/event_bridge.hpp"

#include "support/short_name.hpp"

#include <unordered_set>

namespace pxd::detail {
namespace {

bool involvesOldCode(const EventArgument& given, const Image& listener) {
  return given.source != &listener && (listener.retired || (given.source != nullptr && given.source->retired));
}

/// Whether a value that fits as it is also means the same to the receiver, whatever it holds.
bool meansTheSame(const EventArgument& given, Type wanted, const Image& listener) {
  if (wanted.isList() && wanted.innermost() == Type::boolean) return false;
  return given.source == &listener || listener.module().types.entryOf(wanted) == nullptr ||
         (given.source == nullptr && !listener.retired);
}

bool holdsOnlyBools(Cell value, unsigned depth) {
  if (depth == 0) return value.bits <= 1;
  const auto items = itemsOf(value);
  return std::all_of(items.begin(), items.end(), [&](Cell item) { return holdsOnlyBools(item, depth - 1); });
}

bool hasAllMembers(const TypeEntry& whole, const TypeEntry& part) {
  std::unordered_set<std::string_view> names;
  for (const TypeMember& member : whole.members) names.insert(member.name);
  return std::all_of(part.members.begin(), part.members.end(),
                     [&](const TypeMember& member) { return names.contains(member.name); });
}

/// Two modules that know nothing of each other may give one name to two enums, which then meet as numbers.
const TypeEntry* findNamesake(const Image& sender, const TypeEntry& wanted, const Image& listener) {
  const std::string plain = withoutModules(wanted.name);
  const TypeEntry* found = nullptr;
  for (const TypeEntry& entry : sender.module().types.entries) {
    if (entry.kind != TypeKind::enumeration || !entry.name.ends_with(plain) || withoutModules(entry.name) != plain)
      continue;
    if (found == nullptr || entry.name == wanted.name) found = &entry;
  }
  const bool areRelated =
      sender.moduleName == listener.moduleName || !sender.imports.empty() || !listener.imports.empty();
  return found != nullptr && (areRelated || hasAllMembers(*found, wanted) || hasAllMembers(wanted, *found)) ? found
                                                                                                            : nullptr;
}

} // namespace

EventBridge::Known& EventBridge::known(const EventArgument& given, const Image& listener) {
  if (std::exchange(knownRevision_, library_.revision()) != library_.revision() || !known_) known_.emplace();
  knowsUnloadedCode_ = knowsUnloadedCode_ || listener.isClosing || (given.source != nullptr && given.source->isClosing);
  return *known_;
}

const TypeEntry* EventBridge::enumOfSender(const EventArgument& given, const TypeEntry& wanted, const Image& listener) {
  if (given.source == nullptr) {
    const VersionMap* versions = mover_.versionsOf(listener);
    return versions != nullptr ? presentEnums(bindings_, *versions)(wanted) : nullptr;
  }
  const auto [entry, isNew] = known(given, listener).sendersEnums.try_emplace({given.source, &wanted});
  if (isNew) entry->second = findNamesake(*given.source, wanted, listener);
  return entry->second;
}

std::optional<Conversion> EventBridge::conversionOf(const EventArgument& given, Type wanted, const Image& listener) {
  const DeclaredType target(listener.module().types, wanted);
  const bool isOlder = listener.retired || given.source == nullptr || !given.source->retired;
  if (given.type.needsTable())
    return known(given, listener).conversions.toReceiver({given.source->module().types, given.type}, target, isOlder);
  const bool isWhole = given.type.innermost().erased() == Type::integer;
  const TypeEntry* enumeration =
      isWhole && enumOf(*target.table, wanted) != nullptr ? enumOfSender(given, *target.entry, listener) : nullptr;
  return known(given, listener).conversions.toReceiver({enumeration, given.type}, target, isOlder);
}

std::optional<EventArgument> EventBridge::asNewest(const Value& value, Type wanted, const Image& listener) {
  const VersionMap* versions = mover_.versionsOf(listener);
  if (versions == nullptr) return std::nullopt;
  const Image& newest = versions->newest();
  const std::optional<Type> type = newest.types.findAlike(listener.module().types, wanted);
  if (!type || !fits(value, *type, newest.module().types)) return std::nullopt;
  return EventArgument{nullptr, *type, &newest};
}

bool EventBridge::canFill(const EventArgument& given, Type wanted, const Image& listener) {
  if (fitsAsItIs(library_, given, wanted, listener)) return true;
  if (!involvesOldCode(given, listener)) return false;
  if (given.value != nullptr) return asNewest(*given.value, wanted, listener).has_value();
  if (listener.types.holdsFunction(wanted)) {
    const LoadedModule* module = library_.findModule(listener.moduleName);
    if (module == nullptr || given.source == nullptr || !module->has(*given.source)) return false;
  }
  return conversionOf(given, wanted, listener).has_value();
}

Result<> EventBridge::fill(std::string_view event, const EventArgument& given, Type wanted, const Image& listener,
                           Cell* out) {
  if (meansTheSame(given, wanted, listener) &&
      (!involvesOldCode(given, listener) || fitsAsItIs(library_, given, wanted, listener)))
    return copyAsItIs(heap_, limits_, given, wanted, listener, out);
  if (!wanted.isCounted()) {
    const Result<Cell> number = make(event, given, wanted, listener);
    if (!number) return number.error();
    *out = *number;
    return {};
  }
  const std::tuple key(&given, &listener, wanted.id());
  auto found = made_.find(key);
  if (found == made_.end()) found = made_.emplace(key, make(event, given, wanted, listener)).first;
  if (!found->second) return found->second.error();
  *out = retain(*found->second, wanted);
  return {};
}

/// The value has a reference of its own.
Result<Cell> EventBridge::make(std::string_view event, const EventArgument& given, Type wanted, const Image& listener) {
  if (given.value != nullptr && listener.retired) return makeForOldCode(event, given, wanted, listener);
  if (given.value == nullptr && wanted.innermost() == Type::boolean && given.type.erased() == wanted.erased()) {
    toll_ += tolls::converting(weightOf(*given.cells, wanted));
    if (holdsOnlyBools(*given.cells, wanted.depth())) return retain(*given.cells, wanted);
    return convert({}, *given.cells, {wanted.erased(), wanted}, listener);
  }
  if (given.value == nullptr) {
    if (const std::optional<Conversion> conversion = conversionOf(given, wanted, listener))
      return convert(event, *given.cells, *conversion, listener);
  }
  Cell copy{};
  if (const Result<> made = copyAsItIs(heap_, limits_, given, wanted, listener, &copy); !made) return made.error();
  return copy;
}

/// The engine's struct or map has the fields of the old version or of the newest, and the numbers of the newest.
Result<Cell> EventBridge::makeForOldCode(std::string_view event, const EventArgument& given, Type wanted,
                                         const Image& listener) {
  const bool fitsOld = fitsAsItIs(library_, given, wanted, listener);
  const EventArgument between =
      fitsOld ? EventArgument{nullptr, wanted, &listener} : *asNewest(*given.value, wanted, listener);
  Cell value{};
  if (const Result<> made = copyAsItIs(heap_, limits_, given, between.type, *between.source, &value); !made)
    return made.error();
  const VersionMap* versions = mover_.versionsOf(listener);
  if (versions == nullptr) return value;
  Conversions& conversions = known(given, listener).conversions;
  const DeclaredType target(listener.module().types, wanted);
  Result<Cell> converted =
      convert(event, value,
              fitsOld ? conversions.fromEngine(target, presentEnums(bindings_, *versions))
                      : conversions.backward({between.source->module().types, between.type}, target),
              listener);
  release(heap_, value, between.type);
  return converted;
}

/// With no name for the event, nothing is logged.
Result<Cell> EventBridge::convert(std::string_view event, Cell value, const Conversion& conversion,
                                  const Image& listener) {
  if (conversion.keepsBits()) return retain(value, conversion.to);
  Converter converter(heap_, limits_);
  const std::optional<Cell> converted = converter.convert(value, conversion, listener.types, shortName(event));
  charge_ += weightOf(value, conversion.from) / sizeof(Cell);
  toll_ += tolls::conversion + tolls::conversionNote * converter.notes().size();
  for (const std::string& note : converter.notes()) {
    if (!event.empty() && log_.wants(LogLevel::warning))
      log_.write({LogLevel::warning, "event", {}, 0, listener.moduleName}, [&] { return note; });
  }
  if (!converted) return Error{converter.problem()};
  return *converted;
}

void EventBridge::finishEvent(Turn* emitter) {
  for (const auto& [key, value] : made_) {
    if (value) release(heap_, *value, Type::fromId(std::get<2>(key)));
  }
  made_.clear();
  if (std::exchange(knowsUnloadedCode_, false)) known_.reset();
  if (emitter != nullptr && charge_ > 0) emitter->charge(charge_);
  if (emitter != nullptr) emitter->toll += toll_;
  charge_ = toll_ = 0;
}

} // namespace pxd::detail
