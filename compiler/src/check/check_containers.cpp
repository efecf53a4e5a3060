// Lists and maps as they are written, and the steps into them and into structs.

#include "check/checker.hpp"

#include <set>

namespace pxd::syntax {

SourceType Checker::checkMember(Expression& member) {
  Expression& owner = member.operands[0];
  Symbol* named = meanings_[owner.kind == Expression::variable ? owner.name.id : 0].type;
  if (named != nullptr && named->kind == Symbol::enumeration) return checkEnumMember(member, *named);
  const Meanings& meanings = meanings_[owner.name.id];
  if (const std::string_view name = analysis_.names[owner.name.id]; owner.kind == Expression::variable &&
                                                                    meanings.variable == nullptr && named == nullptr &&
                                                                    (name == "vec2" || name == "vec3"))
    return error(member.range, "a vector has no named values; write its parts, as in '{}'",
                 name == "vec2" ? "vec2(0, 1)" : "vec3(0, 1, 0)");
  const bool looksLikeType = owner.kind == Expression::variable && meanings.variable == nullptr && named == nullptr &&
                             analysis_.count(Severity::error) < mostSuggestions && wants(Severity::error) &&
                             meanings.excusedIn != current_ && owner.name.id != 0 && !meanings.skipped &&
                             !analysis_.lacksImport && !suggest(owner.name, &Meanings::type, {}).empty();
  if (looksLikeType && suggest(owner.name, &Meanings::variable, {}).empty())
    return reportUnknown(owner.name, &Meanings::type);
  const SourceType type = checkValue(owner);
  if (type.isUnknown()) return type;
  if (const Symbol* holder = analysis_.structOf(type)) member.symbol = findMember(*holder, member.name.id);
  if (member.symbol != nullptr) {
    member.kind = Expression::field;
    return member.symbol->type;
  }
  Symbol* property = meanings_[member.name.id].property;
  if (property != nullptr && (property->members.size() != 1 || property->members[0].type.isUnknown()))
    return SourceType::unknown();
  if (property == nullptr || property->members[0].type != type) return reportUnknownMember(member);
  property->isRead = true;
  member.kind = Expression::property;
  member.symbol = property;
  return property->type;
}

SourceType Checker::checkEnumMember(Expression& member, Symbol& enumeration) {
  member.operands[0].symbol = &enumeration;
  enumeration.isRead = true;
  member.symbol = findMember(enumeration, member.name.id);
  if (member.symbol != nullptr) return member.symbol->type;
  if (enumeration.damaged) return SourceType::unknown();
  return error(member.name.range, "the enum '{}' has no member '{}'{}", nameOf(enumeration),
               analysis_.names[member.name.id], suggestMember(enumeration, member.name));
}

/// Elsewhere a number turns into text by itself. As a key, it is far more likely meant as a position.
void Checker::expectKey(Expression& key, SourceType map) {
  const SourceType type = checkValue(key, keyOf(map));
  if (keyOf(map) != Type::string || type == Type::string || type.isUnknown() || !showsAsText(type))
    return convert(key, keyOf(map), {"a key of this map is"});
  error(key.range, "a key of this map is a string, but this is {}; {}to use its text as the key, write '(string){}'",
        describe(type),
        type == Type::integer ? fmt::format("to go through the map, write 'for (string key, {} value : ...)', and ",
                                            analysis_.toString(valueOf(map)))
                              : "",
        key.operands.empty() || key.parenthesized ? excerpt(key) : "(" + excerpt(key) + ")");
}

SourceType Checker::checkItem(Expression& item) {
  const SourceType holder = checkValue(item.operands[0]);
  Expression& index = item.operands[1];
  if (holder.isMap()) {
    expectKey(index, holder);
    return valueOf(holder);
  }
  if (!holder.isList()) {
    check(index, SourceType::unknown());
    if (holder.isUnknown()) return holder;
    return error(item.operands[0].range, "only a list or a map has items, and this is {}{}", describe(holder),
                 holder == Type::string                  ? "; for one character, use substring(text, index, 1)"
                 : analysis_.structOf(holder) != nullptr ? "; a field's name stands after a dot"
                                                         : "");
  }
  if (checkValue(index, Type::integer) == Type::string) {
    error(index.range,
          "a list's index is an int, but this is a string; to find values by name, use a 'map<string, {}>'",
          analysis_.toString(holder.element()));
  } else {
    convert(index, Type::integer, {"an index must be"});
  }
  return holder.element();
}

/// Gives the type that holds this value and those before it, of which there are none if `before` is `none`.
SourceType Checker::checkAlike(Expression& item, SourceType before, std::string_view what) {
  const SourceType type = checkValue(item, before);
  const SourceType wider = before == Type::none ? type : widerOf(before, type);
  if (wider != Type::none) return wider;
  return error(item.range, "{} must have one type; this is {}, after {}", what, describe(type), describe(before));
}

SourceType Checker::checkList(Expression& list, SourceType hint) {
  if (hint.isList() || hint.isUnknown()) {
    for (Expression& item : list.operands) expect(item, hint.element(), {"each item of this list must be"});
    return hint;
  }
  if (list.operands.empty()) {
    if (hint.isMap()) return error(list.range, "an empty map is written {{}}");
    return error(list.range,
                 "nothing here says what this empty list holds; give it to a variable first, as in 'int[] list;'");
  }
  SourceType element = Type::none;
  for (Expression& item : list.operands) {
    item.mayNameFunction = list.mayNameFunction;
    element = checkAlike(item, element, "a list's items");
  }
  for (Expression& item : list.operands) item.wanted = element;
  return listOf(element, list.range);
}

SourceType Checker::checkMap(Expression& map, SourceType hint) {
  if (hint.isUnknown()) return passOver(map);
  if (hint.isStruct() || hint.isVector())
    return error(map.range, "{} is written '{}(...)', with its fields in their order or as 'name: value'",
                 describe(hint), analysis_.toString(hint));
  if (!hint.isMap() && map.operands.empty()) {
    return error(map.range, "{}",
                 hint.isList()
                     ? "an empty list is written []"
                     : "nothing here says what this empty map holds; write its type, as in 'map<string, int> prices;'");
  }
  SourceType keys = hint.isMap() ? keyOf(hint) : Type::none;
  SourceType values = hint.isMap() ? valueOf(hint) : Type::none;
  for (Expression* key = map.operands.first; key != nullptr; key = key->next->next) {
    key->next->mayNameFunction = map.mayNameFunction;
    if (hint.isMap()) {
      checkValue(*key, keys);
      keys == Type::string&& showsAsText(key->type) ? expectKey(*key, hint)
                                                    : convert(*key, keys, {"each key of this map must be"});
      expect(*key->next, values, {"each value of this map must be"});
    } else {
      keys = checkAlike(*key, keys, "a map's keys");
      values = checkAlike(*key->next, values, "a map's values");
    }
  }
  for (Expression* key = map.operands.first; key != nullptr; key = key->next->next) {
    key->wanted = keys;
    key->next->wanted = values;
  }
  checkRepeatedKeys(map);
  return hint.isMap() ? hint : mapOf(keys, values, map.operands[0].range);
}

void Checker::checkRepeatedKeys(const Expression& map) {
  std::set<Constant> seen;
  for (const Expression* key = map.operands.first; key != nullptr; key = key->next->next) {
    const std::optional<Literal> literal =
        key->operands.empty() || key->kind == Expression::member ? constantOf(*key) : std::nullopt;
    if (literal && literal->value && !seen.insert(*literal->value).second)
      warn(key->range, "this key is in the map twice, so its earlier value is lost; remove one");
  }
}

} // namespace pxd::syntax
