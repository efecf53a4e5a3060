// The members of `.enum` and `.struct`.

#include "assembly_parser.hpp"

#include <fmt/core.h>

namespace pxd::assembly {

Type Parser::declareEnum() {
  const Type type = in_.declareType(in_.name("the enum's name"), TypeKind::enumeration);
  in_.expect("(");
  if (in_.accept(")")) return type;
  std::map<std::string, std::uint32_t> members;
  std::int64_t value = 0;
  do {
    const Token& member = in_.name("a member's name");
    if (member.text.empty()) throw Mistake{&member, "a member needs a name"};
    define(members, member, "a member");
    if (in_.accept("=")) value = in_.int32("the member's value");
    if (value > INT32_MAX) throw Mistake{&member, "this member would come after the largest int; give it a value"};
    builder_.module().types.entries.back().members.push_back({member.text, static_cast<std::int32_t>(value++)});
  } while (in_.accept(","));
  in_.expect(")");
  return type;
}

std::vector<std::size_t> Parser::readFields(Type structure) {
  std::vector<std::size_t> firstValues;
  in_.expect("(");
  if (in_.accept(")")) return firstValues;
  std::map<std::string, std::uint32_t> fields;
  do {
    const Type type = in_.type();
    const Token& name = in_.name("the field's name");
    if (name.text.empty()) throw Mistake{&name, "a field needs a name"};
    if (fields.size() == maxFields) throw Mistake{&name, fmt::format("a struct can have at most {} fields", maxFields)};
    define(fields, name, "a field");
    builder_.module().types.entries[structure.entry()].members.push_back({name.text, 0, type});
    firstValues.push_back(in_.accept("=") ? in_.position() : 0);
    if (firstValues.back() != 0) skipFirstValue();
  } while (in_.accept(","));
  in_.expect(")");
  return firstValues;
}

void Parser::skipFirstValue() {
  if (!in_.accept("(")) {
    in_.name("a first value");
    return;
  }
  for (std::size_t open = 1; open > 0;) {
    const Token& token = in_.peek().isDirective() || in_.peek().kind == Token::end ? in_.operand("')'") : in_.next();
    if (token.is("(")) ++open;
    if (token.is(")")) --open;
  }
}

Literal Parser::readFirstValue(Type type, std::uint32_t nesting) {
  const TypeTable& types = builder_.module().types;
  const Token& start = in_.peek();
  if (!in_.accept("(")) {
    if (type.info().hasLiteral) return {in_.literal(type)};
    if (type.kind() != TypeKind::function) {
      const bool hasParts = type.isContainer() || type.isVector();
      unexpected(start, types.describe(type),
                 hasParts ? "; put its parts in parentheses" : "; it can only start as none, which is written ()");
    }
    const Token& function = readUse(Mention::function, "a function's name");
    routineUses_.push_back({&function, false, SIZE_MAX});
    return {function.text};
  }

  Literal literal;
  if (in_.accept(")")) return literal;
  if (nesting >= maxTypeNesting)
    throw Mistake{&start, fmt::format("a first value can nest at most {} deep", maxTypeNesting)};
  const std::uint32_t fields = types.fieldCount(type);
  const auto wrongCount = [&] {
    return Mistake{&start, fields == 0 ? fmt::format("{} has no parts", types.describe(type))
                                       : fmt::format("{} has {}; give a value for each", types.describe(type),
                                                     detail::plural(fields, "field"))};
  };
  const auto readPart = [&](Type part) { literal.parts.push_back(readFirstValue(part, nesting + 1)); };
  do {
    if (type.isList()) {
      readPart(type.element());
    } else if (type.kind() == TypeKind::map) {
      readPart(types.keyOf(type));
      in_.expect(":");
      readPart(types.valueOf(type));
    } else {
      if (literal.parts.size() == fields) throw wrongCount();
      readPart(types.fieldType(type, static_cast<std::uint32_t>(literal.parts.size())));
    }
  } while (in_.accept(","));
  in_.expect(")");
  if (literal.parts.size() < fields) throw wrongCount();
  return literal;
}

} // namespace pxd::assembly
