// What can stand after a dot: the fields, properties and functions of the value before it.

#include "lead.hpp"
#include "source_unit.hpp"

namespace pxd::lsp {
namespace {

/// The built-in functions that take a value of this type first, with a space before and after each.
std::string_view builtinsFor(Type type) {
  if (type.isList())
    return " length push pop insert remove contains find slice sort sortBy reverse shuffle clear filter transform any "
           "all join ";
  if (type.isVector()) return " length dot cross distance normalize lerp ";
  if (type.kind() == TypeKind::map) return " length contains get remove keys values clear ";
  if (type == Type::task) return " join stop running ";
  return type == Type::string ? " length substring find contains split replace trim upper lower startsWith endsWith "
                              : "";
}

/// The distance of the bracket that the one at `distance` closes.
std::size_t openingOf(const Lead& lead, std::size_t distance) {
  for (int depth = 0; lead.back(distance).word != Word::end; ++distance) {
    const Word word = lead.back(distance).word;
    if (word == Word::closeParen || word == Word::closeBracket) ++depth;
    if ((word == Word::openParen || word == Word::openBracket) && --depth == 0) break;
  }
  return distance;
}

} // namespace

Type SourceUnit::typeBefore(const Lead& lead, std::size_t distance, std::size_t file, std::uint32_t offset) const {
  constexpr std::size_t longestPath = 256;
  if (distance > longestPath) return {};
  const TypeTable& types = analysis_->types;
  const syntax::Token& token = lead.back(distance);
  if (token.word == Word::string) return Type::string;
  if (token.word == Word::closeBracket) {
    const Type holder = typeBefore(lead, openingOf(lead, distance) + 1, file, offset);
    return holder.isList() ? holder.element() : holder.kind() == TypeKind::map ? types.valueOf(holder) : Type();
  }
  const bool isCall = token.word == Word::closeParen;
  if (isCall) distance = openingOf(lead, distance) + 1;
  const std::string name = nameAt(lead, distance, file);
  const Declaration* found =
      isCall ? find(name, {Kind::function, Kind::host, Kind::structure, Kind::builtin}) : nullptr;
  Completions candidates;
  if (found == nullptr && lead.back(distance + 1).word == Word::dot) {
    offerMembers(candidates, typeBefore(lead, distance + 2, file, offset));
  } else if (found == nullptr) {
    offer(candidates, file, offset, {Kind::local, Kind::parameter, Kind::global, Kind::constant});
  }
  for (const Completion& each : candidates.items) {
    if (found == nullptr && each.text == name) found = each.declaration;
  }
  if (found == nullptr || syntax::SourceType(found->type).isUnknown()) return {};
  const bool callsValue = isCall && found->type.kind() == TypeKind::function && found->kind != Kind::function;
  return callsValue ? types.resultOf(found->type) : found->type;
}

std::string SourceUnit::prefixAt(const Lead& lead, std::size_t distance, std::size_t file) const {
  if (file >= analysis_->files.size() || lead.back(distance + 1).word == Word::dot) return {};
  const auto& aliases = analysis_->files[file].aliases;
  const auto found = aliases.find(analysis_->names.find(lead.textOf(lead.back(distance))));
  return found == aliases.end() ? "" : found->second + '.';
}

std::string SourceUnit::nameAt(const Lead& lead, std::size_t distance, std::size_t file) const {
  const std::string prefix = lead.back(distance + 1).word == Word::dot ? prefixAt(lead, distance + 2, file) : "";
  return prefix + std::string(lead.textOf(lead.back(distance)));
}

void SourceUnit::offerMembers(Completions& completions, Type type) const {
  if (type == Type::none) return;
  for (const Declaration& each : declarations) {
    const bool isBuiltIn =
        each.kind == Kind::builtin && builtinsFor(type).find(' ' + each.name + ' ') != std::string_view::npos;
    if (isBuiltIn || each.receiver.id() == type.id()) completions.items.push_back({each.name, each.kind, &each});
  }
}

} // namespace pxd::lsp
