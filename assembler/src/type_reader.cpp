// How types are written: `int`, `Item[]`, `map(string, Item)` and `function(int, Item)`.

#include "token_reader.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::assembly {
namespace {

bool startsSpelledType(const Token& token) { return token.is("map") || token.is("function"); }
bool isBrackets(const Token& token) { return token.kind == Token::word && token.text.starts_with('['); }
std::string_view withoutBrackets(const Token& token) {
  return std::string_view(token.text).substr(0, token.kind == Token::string ? SIZE_MAX : token.text.find('['));
}

std::optional<Type> withBrackets(Type type, std::string_view brackets) {
  const std::optional<Type> shape = parseType("int" + std::string(brackets));
  return shape ? std::optional(type.list(shape->depth())) : std::nullopt;
}

} // namespace

Type TokenReader::addEntry(const Token& token, TypeEntry entry) {
  if (types_.entries.size() == Type::maxEntries)
    throw Mistake{&token, fmt::format("a module can have at most {} types", Type::maxEntries)};
  return types_.add(std::move(entry));
}

Type TokenReader::declareType(const Token& name, TypeKind kind) {
  if (name.text.empty())
    throw Mistake{&name, kind == TypeKind::structure ? "a struct needs a name" : "an enum needs a name"};
  if (const std::optional<Type> builtIn = parseType(name.text);
      name.kind == Token::word && builtIn && !builtIn->isVector())
    throw Mistake{&name, fmt::format("'{0}' is a type already; choose another name, or write \"{0}\"", name.text)};
  if (const auto known = declaredTypes_.find(name.text); known != declaredTypes_.end()) {
    const char* what = known->second.kind() == TypeKind::structure ? "a struct" : "an enum";
    throw Mistake{&name, fmt::format("there is already {} '{}'; rename one of them", what, name.text)};
  }
  if (name.kind == Token::word) bareNames_.insert(name.text);
  return declaredTypes_.emplace(name.text, addEntry(name, {kind, name.text})).first->second;
}

void TokenReader::putFirst(const std::vector<std::uint32_t>& entries) {
  constexpr std::uint32_t unmoved = UINT32_MAX;
  std::vector<std::uint32_t> movedTo(types_.entries.size(), unmoved);
  std::vector<TypeEntry> ordered;
  const auto move = [&](std::uint32_t entry) {
    if (movedTo[entry] != unmoved) return;
    movedTo[entry] = static_cast<std::uint32_t>(ordered.size());
    ordered.push_back(std::move(types_.entries[entry]));
  };
  for (const std::uint32_t entry : entries) move(entry);
  for (std::uint32_t entry = 0; entry < movedTo.size(); ++entry) move(entry);
  types_.entries = std::move(ordered);

  const auto follow = [&](Type& type) {
    if (isDeclared(type.innermost().kind())) type = types_.typeAt(movedTo[type.entry()]).list(type.depth());
  };
  for (TypeEntry& entry : types_.entries) {
    for (TypeMember& member : entry.members) follow(member.type);
  }
  for (auto& known : declaredTypes_) follow(known.second);
  for (auto& known : spelledTypes_) follow(known.second);
}

bool TokenReader::atResultType() const {
  if (peek(1).startsLine) return false;
  if (!peek(1).is("(")) return true;
  if (!startsSpelledType(peek())) return false;
  // A classic function may be called `map`: its `map(I)V` has at most one word inside, and no `(` after the result.
  if (peek(2).is(")")) return false;
  return !peek(3).is(")") || isBrackets(peek(4)) || peek(5).is("(");
}

std::string_view TokenReader::takeBrackets() { return isBrackets(peek()) ? std::string_view(next().text) : ""; }

std::optional<Type> TokenReader::declaredType(const Token& token) {
  const std::string_view name = withoutBrackets(token);
  const auto found = declaredTypes_.find(name);
  if (found == declaredTypes_.end()) return std::nullopt;
  // The brackets of `"Item"[]` are a token of their own.
  return withBrackets(found->second,
                      token.kind == Token::string ? takeBrackets() : std::string_view(token.text).substr(name.size()));
}

Type TokenReader::spelledType(const Token& keyword, std::uint32_t nesting) {
  if (nesting == maxTypeNesting)
    throw Mistake{&keyword, fmt::format("maps and function types can nest at most {} deep", maxTypeNesting)};
  TypeEntry entry{keyword.is("map") ? TypeKind::map : TypeKind::function, {}};
  expect("(");
  do {
    const bool isResult = entry.kind == TypeKind::function && entry.members.empty();
    entry.members.push_back({{}, 0, nestedType(isResult, nesting + 1)});
  } while (accept(","));
  expect(")");
  if (entry.kind == TypeKind::map && entry.members.size() != 2)
    throw Mistake{&keyword, "a map has the type of its keys and that of its values, as in map(string, int)"};

  entry.name = types_.spell(entry);
  auto known = spelledTypes_.find(entry.name);
  if (known == spelledTypes_.end()) {
    const Type added = addEntry(keyword, std::move(entry));
    known = spelledTypes_.emplace(types_.entries.back().name, added).first;
  }
  if (const std::optional<Type> type = withBrackets(known->second, takeBrackets())) return *type;
  unexpected(previous(), fmt::format("up to {} pairs of brackets", Type::maxDepth));
}

Type TokenReader::nestedType(bool allowVoid, std::uint32_t nesting) {
  const Token& token = operand("a type");
  if (startsSpelledType(token) && peek().is("(")) return spelledType(token, nesting);
  const std::optional<Type> type = parseType(token.text);
  if (token.kind == Token::word && type && (allowVoid || *type != Type::none) &&
      !bareNames_.contains(withoutBrackets(token)))
    return *type;
  if (const std::optional<Type> declared = declaredType(token)) return *declared;
  if (token.kind == Token::word && token.text.starts_with("map<"))
    unexpected(token, "a type", "; in assembly, write map(string, int)");
  if (token.kind == Token::word && token.text.starts_with("function<"))
    unexpected(token, "a type", "; in assembly, write function(int, string), with the result first");
  detail::Suggestion suggestion(token.text);
  for (const KindInfo& row : kindTable) {
    if (row.kind != TypeKind::none && !row.keyword.empty()) suggestion.consider(row.keyword);
  }
  for (const auto& known : declaredTypes_) suggestion.consider(known.first);
  unexpected(token, "a type", suggestion.hint("; the types are " + listTypeKeywords() + ", and lists such as int[]"));
}

std::vector<Parameter> TokenReader::parameters(std::vector<std::size_t>* names,
                                               const std::function<Literal(Type)>& readDefault) {
  expect("(");
  std::vector<Parameter> list;
  if (accept(")")) return list;
  do {
    const bool isReference = !bareNames_.contains("ref") && peek(1).kind != Token::mark && accept("ref");
    Parameter& parameter = list.emplace_back(Parameter{type(), {}, isReference});
    if (peek().kind != Token::mark && !peek().startsLine) {
      parameter.name = next().text;
      if (names != nullptr) names->push_back(position_ - 1);
    }
    if (readDefault && accept("=")) parameter.fallback = readDefault(parameter.type);
  } while (accept(","));
  expect(")");
  return list;
}

} // namespace pxd::assembly
