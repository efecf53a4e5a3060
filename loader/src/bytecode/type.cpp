#include <pxd/type_table.hpp>

#include <algorithm>

namespace pxd {
namespace {

static_assert([] {
  for (std::size_t i = 0; i < kindCount; ++i) {
    if (kindTable[i].kind != static_cast<TypeKind>(i)) return false;
  }
  return true;
}());

std::string withBrackets(std::string_view name, Type type) {
  std::string text(name);
  for (unsigned level = 0; level < type.depth(); ++level) text += "[]";
  return text;
}

/// By how the name is most likely spoken: `an Item`, `a Unit`, `an M`, `an NPC`, `a MOOD`.
bool startsWithVowelSound(std::string_view name) {
  name.remove_prefix(std::min(name.find_first_not_of('_'), name.size() - 1));
  std::string small(name.substr(0, 8));
  for (char& letter : small) letter = static_cast<char>(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
  const std::string_view capitals = name.substr(0, name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"));
  const bool isLetter = small.size() == 1 || small[1] < 'a' || small[1] > 'z';
  const bool isSpelledOut = capitals.size() > 1 && capitals.find_first_of("AEIOUY") == std::string_view::npos;
  if (isLetter || isSpelledOut || capitals.starts_with("UI"))
    return std::string_view("aefhilmnorsx").find(small[0]) != std::string_view::npos;
  for (const char* start : {"hour", "honor", "honour", "honest", "heir"}) {
    if (small.starts_with(start)) return true;
  }
  for (const char* start : {"unit", "unio", "uniq", "univ", "unif", "unic", "use", "usa", "uti", "eu", "one"}) {
    if (small.starts_with(start)) return false;
  }
  return std::string_view("aeiou").find(small[0]) != std::string_view::npos;
}

Type intern(TypeTable& table, TypeEntry entry) {
  entry.name = table.spell(entry);
  const auto known = std::find_if(table.entries.begin(), table.entries.end(),
                                  [&](const TypeEntry& each) { return each.name == entry.name; });
  if (known == table.entries.end()) return table.add(std::move(entry));
  return table.typeAt(static_cast<std::size_t>(known - table.entries.begin()));
}

constexpr std::string_view vectorFields = "xyz";

std::string withArticle(const std::string& name) {
  return (!name.empty() && startsWithVowelSound(name) ? "an " : "a ") + name;
}

} // namespace

std::string toString(Type type) {
  const Type innermost = type.unnamed().innermost();
  if (innermost.needsTable()) {
    const TypeKind kind = innermost.kind();
    return withBrackets(kind == TypeKind::structure ? "struct" : kind == TypeKind::map ? "map" : "function", type);
  }
  return withBrackets(innermost.isValue() || innermost == Type::none ? innermost.info().keyword : "?", type);
}

std::string describe(Type type) { return type == Type::none ? "nothing" : withArticle(toString(type)); }

std::string listTypeKeywords() {
  std::string text;
  for (const KindInfo& row : kindTable) {
    if (row.kind != TypeKind::none && !row.keyword.empty()) text.append(text.empty() ? "" : ", ").append(row.keyword);
  }
  return text;
}

std::optional<Type> parseType(std::string_view text) {
  unsigned depth = 0;
  for (; text.ends_with("[]"); text.remove_suffix(2)) ++depth;
  if (depth > Type::maxDepth || text.empty()) return std::nullopt;
  for (const KindInfo& row : kindTable) {
    if (row.keyword == text && (depth == 0 || row.kind != TypeKind::none)) return Type::of(row.kind).list(depth);
  }
  return std::nullopt;
}

const TypeMember* TypeEntry::findMember(std::int32_t value) const {
  const auto found =
      std::find_if(members.begin(), members.end(), [&](const TypeMember& each) { return each.value == value; });
  return found == members.end() ? nullptr : &*found;
}

std::optional<std::uint32_t> TypeEntry::findMember(std::string_view memberName) const {
  const auto found =
      std::find_if(members.begin(), members.end(), [&](const TypeMember& each) { return each.name == memberName; });
  if (found == members.end()) return std::nullopt;
  return static_cast<std::uint32_t>(found - members.begin());
}

Type TypeTable::mapOf(Type key, Type value) {
  return intern(*this, {TypeKind::map, {}, {{{}, 0, key}, {{}, 0, value}}});
}

Type TypeTable::functionOf(Type result, const std::vector<Type>& parameters) {
  TypeEntry entry{TypeKind::function, {}, {{{}, 0, result}}};
  for (const Type parameter : parameters) entry.members.push_back({{}, 0, parameter});
  return intern(*this, std::move(entry));
}

std::string TypeTable::spell(const TypeEntry& entry) const {
  const bool isMap = entry.kind == TypeKind::map;
  std::string text = (isMap ? "map<" : "function<") + toString(entry.members[0].type) + (isMap ? ", " : "(");
  for (std::size_t i = 1; i < entry.members.size(); ++i) text += (i > 1 ? ", " : "") + toString(entry.members[i].type);
  return text + (isMap ? ">" : ")>");
}

std::uint32_t TypeTable::fieldCount(Type type) const {
  if (type.isVector()) return type.width();
  return type.kind() == TypeKind::structure ? static_cast<std::uint32_t>(membersOf(type).size()) : 0;
}

std::string_view TypeTable::fieldName(Type type, std::uint32_t field) const {
  return type.isVector() ? vectorFields.substr(field, 1) : membersOf(type)[field].name;
}

std::optional<std::uint32_t> TypeTable::findField(Type type, std::string_view name) const {
  for (std::uint32_t field = 0; field < fieldCount(type); ++field) {
    if (fieldName(type, field) == name) return field;
  }
  return std::nullopt;
}

const TypeEntry* TypeTable::entryOf(Type type) const {
  return isDeclared(type.innermost().kind()) && type.entry() < entries.size() ? &entries[type.entry()] : nullptr;
}

bool TypeTable::holds(Type type) const {
  const Type innermost = type.innermost();
  if (!innermost.isValue()) return false;
  if (!isDeclared(innermost.kind())) return innermost.id() == Type::of(innermost.kind()).id();
  return entryOf(type) != nullptr && innermost.id() == typeAt(type.entry()).id();
}

std::string TypeTable::toString(Type type) const {
  const TypeEntry* entry = entryOf(type);
  return entry != nullptr ? withBrackets(entry->name, type) : pxd::toString(type);
}

std::string TypeTable::describe(Type type) const {
  return entryOf(type) != nullptr ? withArticle(toString(type)) : pxd::describe(type);
}

} // namespace pxd
