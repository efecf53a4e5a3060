#include "shown.hpp"

namespace pxd::debug {
namespace {

/// The function may be of another module, or of another version. Then nothing is known of its captures but their
/// values.
Typing typingOfCapture(const VerifiedModule& module, const Value& function, std::size_t index) {
  const auto found = module.module().functions.find(std::string(function.name()));
  if (found == module.module().functions.end()) return {};
  const std::vector<Parameter>& parameters = module.module().routines[found->second].parameters;
  if (parameters.size() < function.size()) return {};
  const Parameter& capture = parameters[parameters.size() - function.size() + index];
  const bool isSame =
      capture.name == function.nameAt(index) && !capture.type.needsTable() && capture.type == function.at(index).type();
  return isSame ? Typing::of(module, capture.type) : Typing();
}

} // namespace

Typing Typing::of(const VerifiedModule& module, Type type) {
  Typing typing{std::nullopt, module, type};
  const TypeEntry* entry = module.module().types.entryOf(type);
  if (entry == nullptr || entry->kind != TypeKind::enumeration) return typing;
  observe::Enumeration& enumeration = typing.enumeration.emplace(observe::Enumeration{entry->name, {}});
  for (const TypeMember& member : entry->members) enumeration.members.emplace_back(member.name, member.value);
  return typing;
}

Typing Typing::ofPart(const Value& whole, std::size_t index) const {
  if (whole.type().isList()) return {enumeration, module, declared.isList() ? declared.element() : Type()};
  if (!module || whole.type().isVector()) return {};
  if (declared.kind() == TypeKind::function) return typingOfCapture(*module, whole, index);
  return of(*module, module->module().types.membersOf(declared)[declared.kind() == TypeKind::map ? 1 : index].type);
}

Typing Typing::ofKeys() const { return module ? of(*module, module->module().types.keyOf(declared)) : Typing(); }

std::string Typing::textOf(const Value& value, std::size_t longest) const {
  if (module && declared.needsTable()) return observe::valueText(value, longest, module->module().types, declared);
  return observe::valueText(value, longest, enumeration ? &*enumeration : nullptr);
}

std::string Shown::type() const {
  if (module && declared.needsTable()) return module->module().types.toString(declared);
  if (value.type().kind() == TypeKind::structure) return std::string(value.name());
  return observe::typeText(value.type(), enumeration ? &*enumeration : nullptr);
}

} // namespace pxd::debug
