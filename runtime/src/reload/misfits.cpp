#include "reload/misfits.hpp"

#include "support/short_name.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <fmt/core.h>

namespace pxd::detail {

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

std::string explainNumber(Cell value, const Conversion& conversion, std::string_view subject) {
  const std::int32_t result = convertScalar(value, conversion).cell.asInt();
  const Renumbering* renumbering = conversion.renumbering;
  if (renumbering == nullptr) {
    return fmt::format("'{}' holds {}, which old code reads as {}", subject,
                       conversion.from == Type::real ? floatToString(value.asFloat()) : std::to_string(value.asInt()),
                       result);
  }
  const auto found = renumbering->outcomes.find(value.asInt());
  if (found == renumbering->outcomes.end()) {
    if (const TypeMember* heir = renumbering->isForOldCode ? nullptr : renumbering->to->findMember(result))
      return fmt::format("'{0}' holds {1}, which was no member of {2}, and is {2}.{3} now", subject, result,
                         renumbering->from->name, heir->name);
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

void explainLosses(const Reshaping& reshaping, std::string_view subject, std::set<std::string>& notes) {
  const TypeEntry& from = *reshaping.from.entry;
  const auto nameOf = [&](std::uint32_t member) {
    const std::string& field = from.members[member].name;
    return field.empty() ? (member == 0 ? "the key of " : "the value of ") + shortName(from.name)
                         : shortName(from.name) + "." + shortName(field);
  };
  for (const std::uint32_t field : reshaping.dropped) {
    const std::optional<std::uint32_t> namesake = reshaping.to.entry->findMember(from.members[field].name);
    if (reshaping.isForOldCode) {
      notes.insert(
          fmt::format("'{}' gives {} to old code, which lacks that field; a copy that comes back has lost its value",
                      subject, nameOf(field)));
    } else if (namesake) {
      notes.insert(fmt::format("'{}' held {}, which was {} and is {} now, and its value is lost", subject,
                               nameOf(field), reshaping.from.table->describe(from.members[field].type),
                               reshaping.to.table->describe(reshaping.to.member(*namesake).type)));
    } else {
      notes.insert(fmt::format("'{}' held {}, which is gone, and its value is lost", subject, nameOf(field)));
    }
  }
  for (const std::uint32_t member : reshaping.unnamed) {
    notes.insert(fmt::format("'{}' held {}, which is no {} any more, and keeps its number", subject, nameOf(member),
                             reshaping.from.member(member).entry->name));
  }
}

std::string explainMergedKeys(std::string_view subject) {
  return fmt::format(
      "'{}' held a map of which some keys are equal now; the first of each keeps its value, and the others' are lost",
      subject);
}

} // namespace pxd::detail
