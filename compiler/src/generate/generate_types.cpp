// A module has its own table of types, with only those that it uses: a shared file of declarations must not make a
// script depend on all that is in it. Drafts have the analysis's types, and get the module's as they are written.

#include "generate/generator.hpp"

namespace pxd::syntax {

/// The members of a new entry keep the analysis's types until `finishTypes`.
Type Generator::keep(Type type) {
  const TypeEntry* entry = analysis_.types.entryOf(type);
  if (entry == nullptr) return type;
  Type& kept = keptTypes_[type.entry()];
  if (kept == Type::none) kept = builder_.module().types.add(*entry);
  return kept.list(type.depth());
}

void Generator::keepDeclaredTypes() {
  keptTypes_.resize(analysis_.types.entries.size());
  for (const Symbol* declared : analysis_.declaredTypes) {
    if (declared != nullptr && (declared->isRead || declared->file == &analysis_.files.front()))
      keep(declared->type.type);
  }
}

void Generator::finishTypes() {
  Module& module = builder_.module();
  const auto keepSignature = [&](auto& callable) {
    callable.result = keep(callable.result);
    for (Parameter& parameter : callable.parameters) parameter.type = keep(parameter.type);
  };
  for (Global& global : module.globals) global.type = keep(global.type);
  for (Extern& declaration : module.externs) keepSignature(declaration);
  for (Routine& routine : module.routines) {
    keepSignature(routine);
    for (LocalName& local : routine.locals) local.type = keep(local.type);
  }
  // NOLINTNEXTLINE(modernize-loop-convert): the table grows
  for (std::size_t entry = 0; entry < module.types.entries.size(); ++entry) {
    std::vector<TypeMember> members = std::move(module.types.entries[entry].members);
    for (TypeMember& member : members) member.type = keep(member.type);
    module.types.entries[entry].members = std::move(members);
  }
}

/// The engine and other modules know a type by its plain name, so `base.Item` keeps its prefix only if that is taken.
void Generator::shortenTypeNames() {
  TypeTable& types = builder_.module().types;
  std::unordered_set<std::string> taken;
  for (const TypeEntry& entry : types.entries) taken.insert(entry.name);
  for (std::size_t index = 0; index < keptTypes_.size(); ++index) {
    if (keptTypes_[index] == Type::none) continue;
    TypeEntry& entry = types.entries[keptTypes_[index].entry()];
    if (entry.kind == TypeKind::map || entry.kind == TypeKind::function) {
      entry.name = types.spell(entry);
    } else if (const Symbol* declared = analysis_.declaredTypes[index];
               declared != nullptr && declared->module != nullptr) {
      std::string plain = entry.name.substr(entry.name.rfind('.') + 1);
      if (taken.insert(plain).second) entry.name = std::move(plain);
    }
  }
}

void Generator::emitFirstValue(Type type) {
  if (type.kind() == TypeKind::structure) {
    emit(Opcode::structFirst, 0, type);
  } else {
    emitZero(type);
  }
}

void Generator::emitLiteral(const Literal& literal, Type type) {
  const TypeTable& types = analysis_.types;
  std::uint32_t next = 0;
  const auto emitPart = [&](Type inner) { emitLiteral(literal.parts[next++], inner); };
  if (literal.isDefault()) {
    emitFirstValue(type);
  } else if (type.isList()) {
    emitList(type, literal.parts.size(), [&] { emitPart(type.element()); });
  } else if (type.kind() == TypeKind::map) {
    emitMap(type, literal.parts.size() / 2, [&] { emitPart(types.membersOf(type)[next % 2].type); });
  } else if (!literal.value) {
    while (next < literal.parts.size()) emitPart(types.fieldType(type, next));
    emit(type.isVector() ? Opcode::vecNew : Opcode::structNew, 0, type);
  } else if (type.kind() == TypeKind::function) {
    emit(Opcode::functionNew, functions_.at(std::get<std::string>(*literal.value)), type);
  } else if (type == Type::string) {
    emitString(&std::get<std::string>(*literal.value));
  } else {
    type == Type::real ? emitFloat(std::get<double>(*literal.value)) : emitInt(std::get<std::int32_t>(*literal.value));
  }
}

void Generator::emitList(Type type, std::size_t count, const std::function<void()>& pushNext) {
  if (count == 0) emitZero(type);
  for (std::size_t done = 0; done < count; done += longestListPart) {
    const auto part = static_cast<std::uint32_t>(std::min<std::size_t>(count - done, longestListPart));
    for (std::uint32_t i = 0; i < part; ++i) pushNext();
    emit(Opcode::listNew, part, type);
    if (done > 0) emit(Opcode::listJoin);
  }
}

/// `pushNext` pushes keys and values in turn.
void Generator::emitMap(Type type, std::size_t pairs, const std::function<void()>& pushNext) {
  const auto atOnce = static_cast<std::uint32_t>(std::min<std::size_t>(pairs, longestListPart / 2));
  for (std::uint32_t i = 0; i < 2 * atOnce; ++i) pushNext();
  emit(pairs == 0 ? Opcode::zero : Opcode::mapNew, atOnce, type);
  if (pairs == atOnce) return;
  const Scope scope = openScope();
  const Hidden map = hide("new map", type);
  for (std::size_t pair = atOnce; pair < pairs; ++pair) {
    pushNext();
    pushNext();
    emit(Opcode::set, map.slot, type).indices = 1;
  }
  emitTake(map);
  closeScope(scope);
}

} // namespace pxd::syntax
