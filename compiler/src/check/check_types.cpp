// From types as they are written to types as they are known.

#include "check/checker.hpp"
#include "other_languages.hpp"

namespace pxd::syntax {

void Checker::makeVectors() {
  constexpr std::string_view parts[] = {"x", "y", "z"};
  for (const TypeKind kind : {TypeKind::vector2, TypeKind::vector3}) {
    auto& vector = analysis_.make<Symbol>();
    vector.kind = Symbol::structure;
    vector.name.id = analysis_.names.intern(info(kind).keyword);
    vector.type = Type::of(kind);
    analysis_.vectors[info(kind).width - 2] = &vector;
    for (std::uint16_t i = info(kind).width; i-- > 0;) {
      auto& field = analysis_.make<Symbol>();
      field.kind = Symbol::field;
      field.name.id = analysis_.names.intern(parts[i]);
      field.type = Type::real;
      field.position = i;
      field.owner = &vector;
      field.next = std::exchange(vector.members.first, &field);
    }
  }
}

bool Checker::isInferred(const Symbol& variable) const {
  const TypeName& written = variable.written;
  return written.base.id == idOf(Word::varWord) && meanings_[written.base.id].type == nullptr && written.depth == 0 &&
         written.arguments.empty();
}

SourceType Checker::resolve(Name name) {
  if (const Symbol* declared = meanings_[name.id].type) return declared->type;
  if (const std::optional<Type> builtIn = parseType(analysis_.names[name.id])) {
    if (builtIn->isVector()) current_->file->isClassic = false;
    return *builtIn;
  }
  if (name.id == idOf(Word::varWord))
    return error(name.range, "'var' is only for a variable with a first value; write the type here, such as int");
  return reportUnknown(name, &Meanings::type, "; the types are " + listTypeKeywords() + ", maps, enums and structs");
}

SourceType Checker::resolve(const Symbol& symbol) {
  return resolve(symbol.written, symbol.kind > Symbol::global && symbol.kind != Symbol::field && !symbol.isProperty);
}

SourceType Checker::resolve(const TypeName& written, bool mayBeVoid) {
  const SourceType base = written.arguments.empty() ? resolve(written.base) : resolveCompound(written);
  if (base.isUnknown()) return base;
  if (base == Type::none && (written.depth > 0 || !mayBeVoid))
    return error(written.base.range, "only a function can be void; choose a type such as int or string");
  if (written.depth > Type::maxDepth) return error(written.base.range, "lists go at most {} deep", Type::maxDepth);
  return base.type.list(written.depth);
}

SourceType Checker::resolveCompound(const TypeName& written) {
  const Range range = written.base.range;
  const std::string_view name = analysis_.names[written.base.id];
  if (written.base.id == idOf(Word::mapWord) && !written.hasParameters && written.arguments.size() == 2) {
    const SourceType key = resolve(written.arguments[0], false);
    return mapOf(key, resolve(written.arguments[1], false), written.arguments[0].base.range);
  }
  if (written.base.id == idOf(Word::functionWord) && written.hasParameters) {
    const SourceType result = resolve(written.arguments[0], true);
    std::vector<SourceType> parameters;
    for (const TypeName& parameter : written.arguments.rest()) parameters.push_back(resolve(parameter, false));
    return functionOf(result, parameters, range);
  }
  if (written.base.id == idOf(Word::mapWord))
    return error(range, "a map has a type for its keys and one for its values, as in 'map<string, int>'");
  if (written.base.id == idOf(Word::functionWord))
    return error(range, "a function's type has its result and then its parameters, as in 'function<int(string, int)>'");
  if (meanings_[written.base.id].type != nullptr || parseType(name))
    return error(range, "'{}' takes no types between '<' and '>'; leave them out", name);
  return reportUnknown(written.base, &Meanings::type, "; only 'map' and 'function' take types between '<' and '>'");
}

SourceType Checker::listOf(SourceType item, Range range) {
  if (item.isUnknown()) return item;
  if (item.type.depth() == Type::maxDepth) return error(range, "lists go at most {} deep", Type::maxDepth);
  return item.type.list();
}

SourceType Checker::mapOf(SourceType key, SourceType value, Range range) {
  if (key.isUnknown() || value.isUnknown()) return SourceType::unknown();
  if (earlyKeys_) {
    earlyKeys_->push_back({current_, key, range});
  } else {
    checkKey(key, range);
  }
  return admit({TypeKind::map, {}, {{{}, 0, key.type}, {{}, 0, value.type}}}, range);
}

void Checker::checkKey(SourceType key, Range range) {
  if (key.isStruct() ? analysis_.structOf(key)->isKey : key == Type::string || key.type.info().comparesByBits()) return;
  error(range,
        "{} cannot be a key; use an int, a bool, a string, an enum, an entity, a task, or a struct of only those",
        describe(key));
}

SourceType Checker::functionOf(SourceType result, const std::vector<SourceType>& parameters, Range range) {
  if (result.isUnknown()) return result;
  TypeEntry entry{TypeKind::function, {}, {{{}, 0, result.type}}};
  for (const SourceType parameter : parameters) {
    if (parameter.isUnknown()) return parameter;
    entry.members.push_back({{}, 0, parameter.type});
  }
  return admit(std::move(entry), range);
}

/// Gives the map or the function type its entry, unless it has one.
SourceType Checker::admit(TypeEntry entry, Range range) {
  constexpr std::size_t longestName = 16384;
  std::size_t length = 0;
  for (const TypeMember& member : entry.members) {
    if (const TypeEntry* inner = analysis_.types.entryOf(member.type)) length += inner->name.size();
  }
  if (length > longestName || entry.members.size() > maxOperands)
    return error(range, "this type is too long; put some of its parts into a struct");
  entry.name = analysis_.types.spell(entry);
  if (const auto known = compounds_.find(entry.name); known != compounds_.end()) return known->second;
  if (std::count(entry.name.begin(), entry.name.end(), '<') > std::ptrdiff_t{maxTypeNesting})
    return error(range, "a type can be made of {} maps and function types; put some into a struct", maxTypeNesting);
  if (compoundCount_ == maxCompoundTypes || analysis_.types.entries.size() == Type::maxEntries)
    return error(range, "a file and its imports can have {} structs, maps and function types", maxCompoundTypes);
  ++compoundCount_;
  analysis_.declaredTypes.push_back(nullptr);
  const Type type = analysis_.types.add(std::move(entry));
  compounds_.emplace(analysis_.types.entries.back().name, type);
  return type;
}

} // namespace pxd::syntax
