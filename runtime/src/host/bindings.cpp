#include "host/bindings.hpp"

#include <pxd/detail/listing.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::detail {
namespace {

bool haveSameTypes(const HostFunction& one, const HostFunction& other) {
  return one.latent == other.latent && isSameHostType(one.result, other.result) &&
         std::equal(one.parameters.begin(), one.parameters.end(), other.parameters.begin(), other.parameters.end(),
                    isSameHostType);
}

/// Whether the two are the halves of one property.
bool isSetterFor(const HostFunction& setter, const HostFunction& getter) {
  return haveSameTypes(setter, {nullptr, nullptr, {getter.parameters[0], getter.result}, {}});
}

bool isAccessorShaped(std::string_view name, const HostFunction& function) {
  const bool sets = name.ends_with('=');
  return !function.latent && function.parameters.size() == (sets ? 2U : 1U) &&
         (function.result.type == Type::none) == sets;
}

std::string signatureOf(std::string_view name, const HostFunction& function) {
  std::string parameters;
  for (const HostType& parameter : function.parameters)
    parameters += (parameters.empty() ? "" : ", ") + spell(parameter);
  const std::string_view property = propertyOf(name);
  if (property.empty())
    return fmt::format("{}{} {}({})", function.latent ? "latent " : "", spell(function.result), name, parameters);
  return fmt::format("property {} {}({})", spell(name.ends_with('=') ? function.parameters[1] : function.result),
                     property, spell(function.parameters[0]));
}

std::string signatureOf(const Extern& wanted, const TypeTable& types) {
  const std::string_view property = propertyOf(wanted.name);
  if (property.empty() || wanted.parameters.empty()) return toString(wanted, types);
  const Type type = wanted.name.ends_with('=') ? wanted.parameters.back().type : wanted.result;
  return "property " + toString(Extern{std::string(property), {wanted.parameters[0]}, type}, types);
}

bool compareSignatures(TypeComparison& comparison, const Extern& wanted, const HostFunction& function) {
  return wanted.latent == function.latent && comparison.compare(wanted.result, function.result) &&
         std::equal(wanted.parameters.begin(), wanted.parameters.end(), function.parameters.begin(),
                    function.parameters.end(),
                    [&](const Parameter& own, const HostType& bound) { return comparison.compare(own.type, bound); });
}

Cell failAsUnbound(void* name, Turn& turn, const Cell* /*window*/, const std::uint32_t* /*cells*/) {
  turn.fail(fmt::format("the engine has unbound '{}'", *static_cast<std::string*>(name)));
  return {};
}

Error refuseName(std::string_view name) {
  return plainError(
      fmt::format("cannot bind '{}': a name has only letters, digits and _, and starts with no digit", name));
}

} // namespace

std::string_view propertyOf(std::string_view name) {
  return name.starts_with('.') ? name.substr(1, name.size() - (name.ends_with('=') ? 2 : 1)) : std::string_view();
}

std::shared_ptr<const Binding> Bindings::find(std::string_view name) const {
  const auto found = bindings_.find(name);
  return found == bindings_.end() || !found->second->isBound ? nullptr : found->second;
}

std::vector<const HostCompound*> Bindings::structs(std::string_view without) const {
  std::set<const HostCompound*> seen;
  std::vector<const HostCompound*> list;
  for (const auto& declared : structs_) listStructs(declared.second.type, seen, list);
  for (const auto& declared : events_) {
    for (const HostType& value : declared.second.values) listStructs(value, seen, list);
  }
  for (const auto& [name, binding] : bindings_) {
    const bool isLeftOut = name == without || (!propertyOf(name).empty() && propertyOf(name) == propertyOf(without));
    if (!binding->isBound || isLeftOut) continue;
    for (const HostType& parameter : binding->function.parameters) listStructs(parameter, seen, list);
    listStructs(binding->function.result, seen, list);
  }
  return list;
}

Result<> Bindings::checkStructs(std::span<const HostType> types, std::string_view without) const {
  std::set<const HostCompound*> seen;
  std::vector<const HostCompound*> added;
  for (const HostType& type : types) listStructs(type, seen, added);
  if (added.empty()) return {};
  std::map<std::string_view, const HostCompound*> known;
  for (const HostCompound* each : structs(without)) known.emplace(each->name, each);
  constexpr Type anyStruct = Type::of(TypeKind::structure);
  for (const HostCompound* each : added) {
    if (!isPlainName(each->name))
      return plainError(
          fmt::format("scripts cannot spell the struct '{}'; give PXD_STRUCT an alias of it", each->name));
    if (!isSameHostType({anyStruct, nullptr, each},
                        {anyStruct, nullptr, known.emplace(each->name, each).first->second}))
      return plainError(fmt::format("the engine has two structs called '{}', with different fields", each->name));
  }
  return {};
}

Result<> Bindings::check(std::string_view name, const HostFunction& function) const {
  std::vector<HostType> types = function.parameters;
  types.push_back(function.result);
  if (const Result<> distinct = checkStructs(types, name); !distinct)
    return Error{fmt::format("cannot bind '{}': {}", name, distinct.error().message)};
  const auto old = bindings_.find(name);
  if (old == bindings_.end() || old->second.use_count() == 1 || haveSameTypes(old->second->function, function))
    return {};
  return plainError(fmt::format("cannot bind '{}' with other types while a module uses it as '{}'",
                                propertyOf(name).empty() ? name : propertyOf(name),
                                signatureOf(name, old->second->function)));
}

void Binding::refreshEntry() {
  const auto callAndCharge = [](void* binding, Turn& turn, const Cell* window, const std::uint32_t* cells) {
    return callHost(turn, *static_cast<const Binding*>(binding), window, cells);
  };
  entry = options.cost == 0 ? HostEntry{function.thunk, function.callable.get()} : HostEntry{callAndCharge, this};
}

void Bindings::put(std::string_view name, HostFunction function, BindOptions options, Dropped& dropped) {
  std::shared_ptr<Binding>& binding = bindings_[std::string(name)];
  if (!binding) binding = std::make_shared<Binding>();
  dropped.push_back(
      std::exchange(*binding, {std::move(function), std::move(options), std::string(name)}).function.callable);
  binding->refreshEntry();
}

Result<Bindings::Dropped> Bindings::set(std::string_view name, HostFunction function, BindOptions options) {
  // Only a dynamic binding has descriptions, and it binds each half of a property by itself.
  const bool isAccessor =
      function.descriptions != nullptr && isPlainName(propertyOf(name)) && isAccessorShaped(name, function);
  if (!isPlainName(name) && !isAccessor) return refuseName(name);
  if (const Result<> checked = check(name, function); !checked) return checked.error();
  Dropped dropped;
  put(name, std::move(function), std::move(options), dropped);
  return dropped;
}

Result<Bindings::Dropped> Bindings::setProperty(std::string_view name, HostFunction getter,
                                                std::optional<HostFunction> setter, BindOptions options) {
  if (!isPlainName(name)) return refuseName(name);
  const std::string getterName = fmt::format(".{}", name);
  const std::string setterName = getterName + '=';
  if (setter && !isSetterFor(*setter, getter)) {
    return plainError(fmt::format("cannot bind '{}': its getter is for '{}', and its setter for '{}'", name,
                                  signatureOf(getterName, getter), signatureOf(setterName, *setter)));
  }
  Result<> checked = check(getterName, getter);
  if (checked && setter) checked = check(setterName, *setter);
  if (!checked) return checked.error();
  Dropped dropped;
  if (setter) {
    put(setterName, std::move(*setter), options, dropped);
  } else {
    drop(setterName, dropped);
  }
  put(getterName, std::move(getter), std::move(options), dropped);
  return dropped;
}

/// A binding that code points to stays, with its types, so that it can be bound again.
void Bindings::drop(const std::string& name, Dropped& dropped) {
  const auto found = bindings_.find(name);
  if (found == bindings_.end() || !found->second->isBound) return;
  Binding& binding = *found->second;
  const auto shown = std::make_shared<std::string>(propertyOf(name).empty() ? name : propertyOf(name));
  dropped.push_back(std::exchange(binding.function.callable, shown));
  binding.function.thunk = failAsUnbound;
  binding.options = {};
  binding.isBound = false;
  binding.refreshEntry();
  if (found->second.use_count() == 1) bindings_.erase(found);
}

Result<Bindings::Dropped> Bindings::remove(std::string_view name) {
  Dropped dropped;
  for (const std::string& each : {std::string(name), fmt::format(".{}", name), fmt::format(".{}=", name)})
    drop(each, dropped);
  if (dropped.empty()) return plainError(fmt::format("cannot unbind '{}': it is not bound{}", name, suggest(name)));
  return dropped;
}

Result<> Bindings::declareStruct(const HostType& type, std::string_view documentation) {
  if (Result<> distinct = checkStructs({&type, 1}, {}); !distinct) return distinct;
  structs_[std::string(type.compound->name)] = {type, std::string(documentation)};
  return {};
}

Result<> Bindings::declareEvent(std::string_view name, std::vector<HostType> values, BindOptions options) {
  if (!isPlainName(name))
    return plainError(fmt::format("cannot declare the event '{}': a declaration needs a name of letters, digits and _",
                                  printable(name)));
  if (Result<> distinct = checkStructs(values, {}); !distinct) return distinct;
  events_[std::string(name)] = {std::move(values), std::move(options)};
  return {};
}

std::string Bindings::suggest(std::string_view name) const {
  const bool isProperty = !propertyOf(name).empty();
  Suggestion suggestion(isProperty ? propertyOf(name) : name);
  for (const auto& [known, binding] : bindings_) {
    if (binding->isBound && propertyOf(known).empty() != isProperty)
      suggestion.consider(isProperty ? propertyOf(known) : known);
  }
  return suggestion.hint();
}

std::optional<std::string> Bindings::explainMismatch(const Extern& wanted, const TypeTable& types) const {
  const std::shared_ptr<const Binding> binding = find(wanted.name);
  const std::string_view property = propertyOf(wanted.name);
  if (binding == nullptr && !property.empty() && find(fmt::format(".{}", property)) != nullptr)
    return fmt::format(
        "the engine's property '{}' is read-only; declare it as 'extern const property', and do not write it",
        property);
  if (binding == nullptr)
    return fmt::format("the engine has not bound 'extern {}'{}", signatureOf(wanted, types), suggest(wanted.name));
  TypeComparison comparison(types);
  if (!compareSignatures(comparison, wanted, binding->function)) {
    return fmt::format("the script declares 'extern {}', but the engine has bound '{}'", signatureOf(wanted, types),
                       signatureOf(wanted.name, binding->function));
  }
  const std::vector<std::string> differences = comparison.differences();
  return differences.empty() ? std::nullopt : std::optional(differences[0]);
}

std::vector<std::string> Bindings::explainTypeMismatches(const Module& module) const {
  TypeComparison comparison(module.types);
  for (const Extern& wanted : module.externs) {
    const std::shared_ptr<const Binding> binding = wanted.isImport() ? nullptr : find(wanted.name);
    if (binding != nullptr) compareSignatures(comparison, wanted, binding->function);
  }
  std::map<std::string_view, const HostCompound*> known;
  for (const HostCompound* each : structs()) known.emplace(each->name, each);
  for (std::size_t i = 0; i < module.types.entries.size(); ++i) {
    const auto namesake = known.find(module.types.entries[i].name);
    if (namesake != known.end())
      comparison.compare(module.types.typeAt(i), {Type::of(TypeKind::structure), nullptr, namesake->second});
  }
  std::vector<std::string> sentences = comparison.differences();

  std::set<std::pair<const TypeEntry*, const TypeEntry*>> compared;
  const auto compareEnums = [&](const TypeEntry* ofScript, const TypeEntry* ofEngine) {
    if (ofScript->kind != TypeKind::enumeration || ofEngine == nullptr || !compared.emplace(ofScript, ofEngine).second)
      return;
    if (auto mismatch = EngineEnums::explainMismatch(*ofScript, *ofEngine)) sentences.push_back(std::move(*mismatch));
  };
  for (const TypeEntry& entry : module.types.entries) compareEnums(&entry, enums_.find(entry.name));
  for (const auto& [ofScript, tag] : comparison.enums()) {
    if (const EngineEnum* ofEngine = enums_.find(tag)) compareEnums(ofScript, ofEngine->entry);
  }
  return sentences;
}

bool Bindings::canAnswer(const Extern& wanted, const TypeTable& types) const {
  const auto found = bindings_.find(wanted.name); // Calls that began before an `unbind` can still be answered.
  if (found == bindings_.end() || !found->second->function.latent) return false;
  const HostType& result = found->second->function.result;
  return !explainUnexpected(wanted.result, types, result) ||
         (result.type == Type::integer && wanted.result == Type::real);
}

bool tellOfCancel(const Binding& binding, Ticket ticket) {
  try {
    // A copy, since it may bind the name again.
    if (const std::function<void(Ticket)> onCancel = binding.options.onCancel) onCancel(ticket);
    return true;
  } catch (...) {
    return false;
  }
}

} // namespace pxd::detail
