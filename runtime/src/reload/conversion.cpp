#include "reload/conversion.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <fmt/core.h>

#include <unordered_set>

namespace pxd::detail {

namespace {

/// Each gone member gets a note, but a list of a million strange numbers gets only so many.
constexpr std::size_t mostStrangers = 16;

/// A member that is gone keeps its number if that is free. Otherwise it gets a negative one that neither enum has, so
/// that it is never taken for another member.
Renumbering renumber(const TypeEntry& from, const TypeEntry& to) {
  Renumbering result{&from, &to};
  std::unordered_map<std::string_view, std::int32_t> numbers;
  std::unordered_set<std::int32_t> taken;
  for (const TypeMember& member : to.members) {
    numbers.emplace(member.name, member.value);
    taken.insert(member.value);
  }
  for (const TypeMember& member : from.members) {
    const auto found = numbers.find(member.name);
    if (found != numbers.end()) result.outcomes.try_emplace(member.value, Renumbering::Outcome{found->second, nullptr});
  }
  for (const TypeMember& member : from.members)
    result.outcomes.try_emplace(member.value, Renumbering::Outcome{member.value, &member});
  std::int32_t spare = 0;
  for (const TypeMember& member : from.members) {
    Renumbering::Outcome& outcome = result.outcomes.at(member.value);
    if (outcome.gone == &member && taken.contains(outcome.value)) {
      while (taken.contains(--spare) || result.outcomes.contains(spare)) {
      }
      outcome.value = spare;
    }
    result.keepsNumbers = result.keepsNumbers && outcome.gone == nullptr && outcome.value == member.value;
  }
  return result;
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
  bool isGoneMember = false;
};

Scalar convertScalar(Cell value, const Conversion& conversion) {
  if (const Renumbering* renumbering = conversion.renumbering) {
    const auto found = renumbering->outcomes.find(value.asInt());
    if (found == renumbering->outcomes.end()) return {value, false};
    return {Cell::ofInt(found->second.value), found->second.gone == nullptr, found->second.gone != nullptr};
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
  return fmt::format("'{}' held {}.{}, which is gone; it now holds {}, which is no member", subject,
                     renumbering->from->name, found->second.gone->name, result);
}

} // namespace

std::optional<Conversion> Conversions::widening(DeclaredType from, DeclaredType to) {
  if (from.type.depth() != to.type.depth() || !widens(from.type.innermost().kind(), to.type.innermost().kind()))
    return std::nullopt;
  return between(from, to);
}

Conversion Conversions::between(DeclaredType from, DeclaredType to) {
  if (from.entry == nullptr || to.entry == nullptr) return {from.type, to.type};
  auto known = renumberings_.find({from.entry, to.entry});
  if (known == renumberings_.end())
    known = renumberings_.emplace(std::pair(from.entry, to.entry), renumber(*from.entry, *to.entry)).first;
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
  if (scalar.isGoneMember || (!scalar.fits && misfits.size() < mostStrangers)) misfits.insert(value.bits);
  return scalar.cell;
}

std::optional<Cell> Converter::convertList(Cell list, const Conversion& conversion, Misfits& misfits) {
  auto [known, end] = lists_.equal_range(list.bits);
  for (; known != end; ++known) {
    if (known->second.conversion.to == conversion.to && known->second.conversion.renumbering == conversion.renumbering)
      break;
  }
  if (known == end) {
    const auto allocate = [&] { return allocateList(heap_, sizeOf(list)); };
    List* made = replacesOriginals_ ? heap_.allowAllOf(allocate) : allocate();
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
