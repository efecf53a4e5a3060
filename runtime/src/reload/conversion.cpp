#include "reload/conversion.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <fmt/core.h>

#include <unordered_set>

namespace pxd::detail {

namespace {

/// Each member in doubt gets a note, but a list of a million strange numbers gets only so many.
constexpr std::size_t mostStrangers = 16;

/// A member that is gone gets a negative number that neither enum has, so that it is never taken for another member,
/// nor for the next that is added. Old code gets a new member's own number if that is free, so that it can give it
/// back.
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
      while (taken.contains(--spare) || result.outcomes.contains(spare)) {
      }
      outcome.value = spare;
    }
    result.keepsNumbers =
        result.keepsNumbers && !outcome.isGone && outcome.rival == nullptr && outcome.value == member.value;
  }
  return result;
}

/// Whether two conversions of one value give the same, even if different `Conversions` have found them.
bool isAlike(const Conversion& a, const Conversion& b) {
  if (a.to != b.to || a.renumbering == nullptr || b.renumbering == nullptr)
    return a.to == b.to && a.renumbering == b.renumbering;
  return a.renumbering->from == b.renumbering->from && a.renumbering->to == b.renumbering->to;
}

/// Whether every value of the first kind is one of the second.
bool widens(TypeKind from, TypeKind to) {
  switch (from) {
  case TypeKind::boolean:
  case TypeKind::integer:
  case TypeKind::enumeration: return from == to || info(to).isNumber;
  case TypeKind::none:
  case TypeKind::string:
  case TypeKind::real:
  case TypeKind::entity:
  case TypeKind::task:
  case TypeKind::list: break;
  }
  return from == to;
}

struct Scalar {
  Cell cell;
  bool fits;
  bool isMember = false;
};

Scalar convertScalar(Cell value, const Conversion& conversion) {
  if (const Renumbering* renumbering = conversion.renumbering) {
    const auto found = renumbering->outcomes.find(value.asInt());
    if (found == renumbering->outcomes.end()) return {value, false};
    return {Cell::ofInt(found->second.value), !found->second.isGone && found->second.rival == nullptr, true};
  }
  const double number = conversion.from == Type::real ? value.asFloat() : value.asInt();
  if (conversion.to == Type::real) return {Cell::ofFloat(number), true};
  const std::int32_t whole = conversion.to == Type::boolean ? (number != 0 ? 1 : 0) : floatToInt(number);
  return {Cell::ofInt(whole), whole == number};
}

std::string explainMisfit(Cell value, const Conversion& conversion, std::string_view subject) {
  const std::int32_t result = convertScalar(value, conversion).cell.asInt();
  const Renumbering* renumbering = conversion.renumbering;
  if (renumbering == nullptr) {
    return fmt::format("'{}' holds {}, which old code reads as {}", subject,
                       conversion.from == Type::real ? floatToString(value.asFloat()) : std::to_string(value.asInt()),
                       result);
  }
  const auto found = renumbering->outcomes.find(value.asInt());
  if (found == renumbering->outcomes.end()) {
    return fmt::format(
        "'{}' holds {}, which was no member of {}; it keeps that number, although the members' have changed", subject,
        result, renumbering->from->name);
  }
  const Renumbering::Outcome& outcome = found->second;
  const std::string member = renumbering->from->name + "." + outcome.member->name;
  if (!outcome.isGone) {
    return fmt::format("'{}' held {}, which had one number with {}; they differ now, and it is taken for the first",
                       subject, member, outcome.rival->name);
  }
  if (renumbering->isForOldCode)
    return fmt::format("'{}' gives {} to old code, which lacks that member and reads it as {}", subject, member,
                       result);
  return fmt::format("'{}' held {}, which is gone; it now holds {}, which is no member", subject, member, result);
}

} // namespace

std::optional<Conversion> Conversions::widening(DeclaredType from, DeclaredType to) {
  if (from.type.depth() != to.type.depth() || !widens(from.type.innermost().kind(), to.type.innermost().kind()))
    return std::nullopt;
  return between(from, to);
}

Conversion Conversions::find(DeclaredType from, DeclaredType to, bool isForOldCode) {
  if (from.entry == nullptr || to.entry == nullptr) return {from.type, to.type};
  const std::tuple key(from.entry, to.entry, isForOldCode);
  auto known = renumberings_.find(key);
  if (known == renumberings_.end())
    known = renumberings_.emplace(key, renumber(*from.entry, *to.entry, isForOldCode)).first;
  return {from.type, to.type, known->second.keepsNumbers ? nullptr : &known->second};
}

Converter::~Converter() {
  for (const auto& [original, converted] : lists_) {
    release(heap_, {original}, converted.conversion.from);
    release(heap_, converted.list, converted.conversion.to);
  }
}

std::optional<Cell> Converter::convert(Cell value, const Conversion& conversion, std::string_view subject) {
  if (conversion.keepsBits()) return retain(value, conversion.to);
  Misfits misfits;
  const std::optional<Cell> result = convertAny(value, conversion, misfits);
  for (const std::uint64_t bits : misfits)
    notes_.insert(explainMisfit({bits}, conversion.ofItems(conversion.from.depth()), subject));
  return result;
}

std::optional<Cell> Converter::convertAny(Cell value, const Conversion& conversion, Misfits& misfits) {
  if (conversion.from.isList()) return sizeOf(value) == 0 ? Cell{} : convertList(value, conversion, misfits);
  const Scalar scalar = convertScalar(value, conversion);
  if (!scalar.fits && (scalar.isMember || misfits.size() < mostStrangers)) misfits.insert(value.bits);
  return scalar.cell;
}

std::optional<Cell> Converter::convertList(Cell list, const Conversion& conversion, Misfits& misfits) {
  auto [known, end] = lists_.equal_range(list.bits);
  while (known != end && !isAlike(known->second.conversion, conversion)) ++known;
  if (known == end) {
    const auto allocate = [&] { return allocateList(heap_, sizeOf(list)); };
    const std::uint64_t allowance = heap_.allowance();
    List* made = replacesOriginals_ ? heap_.allowAllOf(allocate) : allocate();
    allowedBytes_ += heap_.allowance() - allowance;
    if (made == nullptr) return std::nullopt;
    made->innerBytes = list.as<List>()->innerBytes;
    Misfits own;
    for (const Cell item : itemsOf(list)) {
      const std::optional<Cell> converted = convertAny(item, conversion.ofItems(1), own);
      if (!converted) {
        destroy(heap_, Cell::ofPointer(made), conversion.to);
        return std::nullopt;
      }
      made->items()[made->size++] = *converted;
    }
    known = lists_.emplace(retain(list).bits, Converted{conversion, Cell::ofPointer(made), std::move(own)});
  }
  misfits.insert(known->second.misfits.begin(), known->second.misfits.end());
  return retain(known->second.list);
}

} // namespace pxd::detail
