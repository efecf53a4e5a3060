#include "reload/conversion.hpp"

#include <pxd/detail/bytes.hpp>

#include <algorithm>
#include <unordered_set>

namespace pxd::detail {
namespace {

/// The numbers of members that are gone lie far from those that people choose, from this one down to twice as far.
constexpr std::int32_t firstGoneNumber = -1'000'000'000;

/// Nothing records what earlier patches have removed. So the name gives the number, which keeps them all apart.
std::int32_t goneNumberOf(std::string_view member) {
  return firstGoneNumber - static_cast<std::int32_t>(hashBytes(member) % std::uint64_t{-firstGoneNumber});
}

/// A member that is gone gets a negative number that neither enum has, so that it is never taken for another member.
/// Old code gets a new member's own number if that is free, so that it can give it back.
Renumbering renumber(const TypeEntry& from, const TypeEntry& to, bool isForOldCode) {
  Renumbering result{&from, &to, isForOldCode};
  std::unordered_map<std::string_view, std::int32_t> numbers;
  std::unordered_set<std::int32_t> taken;
  for (const TypeMember& member : to.members) {
    numbers.emplace(member.name, member.value);
    taken.insert(member.value);
  }
  for (const TypeMember& member : from.members) {
    const auto found = numbers.find(member.name);
    if (found == numbers.end()) continue;
    Renumbering::Outcome& outcome =
        result.outcomes.try_emplace(member.value, Renumbering::Outcome{found->second, &member}).first->second;
    if (outcome.value != found->second && outcome.rival == nullptr) outcome.rival = &member;
  }
  for (const TypeMember& member : from.members)
    result.outcomes.try_emplace(member.value, Renumbering::Outcome{member.value, &member, true});
  std::int32_t spare = 0;
  for (const TypeMember& member : from.members) {
    Renumbering::Outcome& outcome = result.outcomes.at(member.value);
    if (outcome.isGone && outcome.member == &member && (!isForOldCode || taken.contains(outcome.value))) {
      if (!isForOldCode) spare = goneNumberOf(member.name) + 1;
      while (taken.contains(--spare) || result.outcomes.contains(spare)) {
      }
      outcome.value = spare;
      if (!isForOldCode) taken.insert(spare);
    }
    result.keepsNumbers =
        result.keepsNumbers && !outcome.isGone && outcome.rival == nullptr && outcome.value == member.value;
  }
  // A new member with such a number takes over what a gone one has left, so the values must be looked at.
  for (const TypeMember& member : to.members) {
    if (!isForOldCode && member.value <= firstGoneNumber && member.value > 2 * firstGoneNumber &&
        !result.outcomes.contains(member.value))
      result.keepsNumbers = false;
  }
  return result;
}

/// Whether every value of the first type is one of the second.
bool widens(DeclaredType from, DeclaredType to, bool acrossModules = false) {
  const TypeKind kind = from.type.innermost().kind();
  const TypeKind other = to.type.innermost().kind();
  if (from.type.depth() != to.type.depth()) return false;
  switch (kind) {
  case TypeKind::boolean:
  case TypeKind::integer:
  case TypeKind::enumeration: return kind == other || info(other).isNumber;
  case TypeKind::structure:
    if (acrossModules && kind == other) return withoutModules(from.entry->name) == withoutModules(to.entry->name);
    [[fallthrough]];
  case TypeKind::function: return kind == other && isAlike(*from.table, from.type, *to.table, to.type);
  case TypeKind::map:
    return kind == other && widens(from.member(0), to.member(0), acrossModules) &&
           widens(from.member(1), to.member(1), acrossModules);
  case TypeKind::none:
  case TypeKind::string:
  case TypeKind::real:
  case TypeKind::entity:
  case TypeKind::task:
  case TypeKind::vector2:
  case TypeKind::vector3:
  case TypeKind::list: break;
  }
  return kind == other;
}

/// What is true of a type's members is true of the type, and so of each type that holds it.
void spreadToHolders(const std::vector<Reshaping*>& all) {
  std::unordered_map<const Reshaping*, std::vector<Reshaping*>> holders;
  for (Reshaping* holder : all) {
    for (const Reshaping::Part& part : holder->parts) {
      if (part.conversion.reshaping != nullptr) holders[part.conversion.reshaping].push_back(holder);
      holder->keepsBits = holder->keepsBits && part.conversion.keepsBits();
      holder->renumbers = holder->renumbers || part.conversion.renumbers();
    }
  }
  for (std::vector<Reshaping*> pending = all; !pending.empty();) {
    const Reshaping& inner = *pending.back();
    pending.pop_back();
    for (Reshaping* holder : holders[&inner]) {
      if ((inner.keepsBits || !holder->keepsBits) && (!inner.renumbers || holder->renumbers)) continue;
      holder->keepsBits = holder->keepsBits && inner.keepsBits;
      holder->renumbers = holder->renumbers || inner.renumbers;
      pending.push_back(holder);
    }
  }
}

} // namespace

std::optional<Conversion> Conversions::widening(DeclaredType from, DeclaredType to) {
  return widens(from, to) ? std::optional(between(from, to)) : std::nullopt;
}

std::optional<Conversion> Conversions::toReceiver(DeclaredType given, DeclaredType wanted, bool isOlder) {
  if (!widens(given, wanted, true) && !(isOlder && widens(wanted, given, true))) return std::nullopt;
  return find(given, wanted, isOlder ? Way::toOlderReceiver : Way::toNewerReceiver);
}

/// Types can hold each other in long chains and in rings, so this keeps a list of its work.
Conversion Conversions::find(DeclaredType from, DeclaredType to, Way way, const PresentEnum& present) {
  const Conversion conversion = begin(from, to, way, present);
  if (unfinished_.empty()) return conversion;
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows
  for (std::size_t i = 0; i < unfinished_.size(); ++i) findParts(*unfinished_[i], way, present);
  spreadToHolders(std::exchange(unfinished_, {}));
  return conversion;
}

Conversion Conversions::begin(DeclaredType from, DeclaredType to, Way way, const PresentEnum& present) {
  const bool isForOldCode = way == Way::backward || way == Way::fromEngine || way == Way::toOlderReceiver;
  if (from.type.needsTable()) {
    const auto [known, isNew] =
        reshapings_.try_emplace(Key(from.entry, to.entry, way), Reshaping{from, to, isForOldCode});
    if (isNew) unfinished_.push_back(&known->second);
    return {from.type, to.type, nullptr, &known->second};
  }
  if (from.entry != nullptr && way == Way::toEngine) to.entry = present(*from.entry);
  if (to.entry != nullptr && way == Way::fromEngine) from.entry = present(*to.entry);
  if (from.entry == nullptr || to.entry == nullptr) return {from.type, to.type};
  const Key key(from.entry, to.entry, way);
  auto known = renumberings_.find(key);
  if (known == renumberings_.end())
    known = renumberings_.emplace(key, renumber(*from.entry, *to.entry, isForOldCode)).first;
  return {from.type, to.type, known->second.keepsNumbers ? nullptr : &known->second};
}

void Conversions::findParts(Reshaping& reshaping, Way way, const PresentEnum& present) {
  const TypeEntry& from = *reshaping.from.entry;
  const TypeEntry& to = *reshaping.to.entry;
  std::vector<bool> isUsed(from.members.size());
  const bool acrossModules = way == Way::toNewerReceiver || way == Way::toOlderReceiver;
  const bool mayNarrow = way == Way::backward || way == Way::toOlderReceiver;
  reshaping.keepsBits = (acrossModules || from.name == to.name) && from.members.size() == to.members.size();
  for (std::uint32_t i = 0; i < to.members.size(); ++i) {
    const DeclaredType wanted = reshaping.to.member(i);
    const bool isInPlace = i < from.members.size() && from.members[i].name == to.members[i].name;
    std::optional<std::uint32_t> source = isInPlace ? i : from.findMember(to.members[i].name);
    // Either of two old versions may be the older.
    if (source && !widens(reshaping.from.member(*source), wanted, acrossModules) &&
        !(mayNarrow && widens(wanted, reshaping.from.member(*source), acrossModules)) && to.kind == TypeKind::structure)
      source.reset();
    reshaping.keepsBits = reshaping.keepsBits && source == i;
    if (!source) {
      reshaping.parts.push_back({std::nullopt, {wanted.type, wanted.type}});
      continue;
    }
    const DeclaredType given = reshaping.from.member(*source);
    isUsed[*source] = true;
    reshaping.parts.push_back({source, begin(given, wanted, way, present)});
    if (way == Way::forward && given.entry != nullptr && wanted.entry == nullptr) reshaping.unnamed.push_back(*source);
  }
  reshaping.keepsBits = reshaping.keepsBits && reshaping.unnamed.empty();
  for (std::uint32_t i = 0; i < isUsed.size(); ++i) {
    if (!isUsed[i]) reshaping.dropped.push_back(i);
  }
}

} // namespace pxd::detail
