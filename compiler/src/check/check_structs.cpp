// Structs, and the values that fields and parameters have when none is given.

#include "check/checker.hpp"

namespace pxd::syntax {
namespace {

/// In a struct's `number`, while it is searched for itself.
enum Search : std::uint8_t { unseen, begun, finished };

} // namespace

void Checker::declareStruct(Symbol& structure) {
  structure.file->isClassic = false;
  structure.type = SourceType::unknown();
  if (const std::optional<Type> builtIn = parseType(nameOf(structure)); builtIn && !builtIn->isVector()) {
    error(structure.name.range, "'{}' is a built-in type; choose another name", nameOf(structure));
    return;
  }
  declare(structure);
  if (structure.name.id == 0 || structure.hidden != nullptr) return;
  if (compoundCount_ == maxCompoundTypes || analysis_.types.entries.size() == Type::maxEntries) {
    error(structure.name.range, "a file and its imports can have {} structs, maps and function types",
          maxCompoundTypes);
    return;
  }
  ++compoundCount_;
  structure.type = analysis_.types.add({TypeKind::structure, std::string(nameOf(structure))});
  analysis_.declaredTypes.push_back(&structure);
}

Symbol* Checker::findMember(const Symbol& holder, NameId name) const {
  if (holder.file == nullptr) {
    for (Symbol& part : holder.members) {
      if (part.name.id == name) return &part;
    }
    return nullptr;
  }
  const auto found = members_.find(memberKey(holder.name.id, name));
  return found == members_.end() ? nullptr : found->second;
}

void Checker::checkFields(Symbol& structure) {
  std::vector<TypeMember> members;
  for (Symbol& field : structure.members) {
    muted_ = field.damaged;
    field.type = resolve(field);
    field.owner = &structure;
    field.position = static_cast<std::uint16_t>(members.size());
    if (field.isConstant) error(field.range, "a field cannot be const; remove that, and make the variable const");
    if (members.size() == maxFields)
      error(field.name.range, "a struct can have {} fields; use a list, or more structs", maxFields);
    if (field.name.id != 0 && !structure.type.isUnknown() &&
        !members_.emplace(memberKey(structure.name.id, field.name.id), &field).second)
      error(field.name.range, "'{}' is in this struct twice; remove one", nameOf(field));
    members.push_back({std::string(nameOf(field)), 0, field.type.type});
  }
  if (!structure.type.isUnknown()) analysis_.types.entries[structure.type.type.entry()].members = std::move(members);
}

/// Also finds whether the struct can be a key.
void Checker::checkContainment(Symbol& structure, std::uint32_t depth) {
  if (structure.number != unseen) return;
  structure.number = begun;
  structure.isKey = true;
  for (Symbol& field : structure.members) {
    Symbol* inner = field.type.isStruct() ? analysis_.structOf(field.type) : nullptr;
    if (inner == nullptr) {
      structure.isKey = structure.isKey && (field.type.isUnknown() || field.type == Type::string ||
                                            field.type.type.info().comparesByBits());
      continue;
    }
    enter(structure);
    if (inner->number == begun) {
      field.type = error(field.written.base.range,
                         "{} would hold itself without end; use a list, as in '{}[] {}', which may be empty",
                         describe(inner->type), nameOf(*inner), nameOf(field));
    } else if (depth == maxTypeNesting) {
      field.type = error(field.written.base.range, "structs go at most {} deep inside each other", maxTypeNesting);
    } else {
      checkContainment(*inner, depth + 1);
      structure.isKey = structure.isKey && inner->isKey;
    }
  }
  structure.number = finished;
}

bool Checker::holdsFunction(SourceType type) {
  std::unordered_set<const TypeEntry*> seen;
  for (std::vector<Type> pending{type.type}; !pending.empty();) {
    const Type inner = pending.back().innermost();
    pending.pop_back();
    if (inner.kind() == TypeKind::function) return true;
    const TypeEntry* entry = inner.needsTable() ? analysis_.types.entryOf(inner) : nullptr;
    if (entry == nullptr || withoutFunctions_.contains(inner.id()) || !seen.insert(entry).second) continue;
    for (const TypeMember& member : entry->members) pending.push_back(member.type);
  }
  withoutFunctions_.insert(type.type.innermost().id());
  return false;
}

/// They are data and not code, so that a map or a patch can make a struct, and a call costs the same everywhere.
void Checker::checkDefaults(Symbol& declaration) {
  const Symbol* previous = nullptr;
  for (Symbol& member : declaration.members) {
    const Symbol* before = std::exchange(previous, &member);
    if (member.value == nullptr) continue;
    muted_ = member.damaged || (declaration.damaged && member.kind != Symbol::field);
    const std::size_t errors = analysis_.count(Severity::error);
    checkFirstValue(member, before);
    if (before != nullptr && before->value == member.value) {
      member.literal = before->literal;
    } else if (std::optional<Literal> literal = constantOf(*member.value)) {
      member.literal = analysis_.keep(std::move(*literal));
    } else if (errors == analysis_.count(Severity::error) && !member.value->type.isUnknown() &&
               !member.type.isUnknown()) {
      error(member.value->range,
            "{} must be a constant of at most {} parts, such as 10, \"rope\", [1, 2] or vec2(0, 1); {}",
            member.kind == Symbol::field ? "a field's first value" : "a parameter's default", maxFirstValueParts,
            member.kind == Symbol::field ? "give any other value where you make the struct"
                                         : "pass any other value in the call");
    }
    if (member.kind == Symbol::field && member.literal != nullptr && !declaration.type.isUnknown())
      analysis_.types.entries[declaration.type.type.entry()].members[member.position].first = *member.literal;
  }
}

} // namespace pxd::syntax
