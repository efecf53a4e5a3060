#include <pxd/module.hpp>

#include <algorithm>
#include <array>

namespace pxd {

std::string_view toString(Trigger trigger) {
  constexpr std::array<std::string_view, 6> names{"never", "init", "click", "collide", "pickup", "event"};
  return names.at(static_cast<std::size_t>(trigger));
}

std::string toString(const Extern& declaration) { return toString(declaration, {}); }

std::string toString(const Extern& declaration, const TypeTable& types) {
  const auto nameOf = [&](Type type) { return types.toString(type.unnamed()); };
  std::string text = (declaration.latent ? "latent " : "") + nameOf(declaration.result) + " " + declaration.name + "(";
  for (const Parameter& parameter : declaration.parameters) {
    if (&parameter != declaration.parameters.data()) text += ", ";
    text += nameOf(parameter.type);
    if (!parameter.name.empty()) text += " " + parameter.name;
  }
  return text + ")";
}

Type typeAtPlace(const TypeTable& types, const Instruction& instruction) {
  Type type = instruction.type;
  for (std::size_t step = 0; step < instruction.indices; ++step) {
    const std::optional<std::uint32_t> field = instruction.fieldAt(step);
    type = field ? types.fieldType(type, *field) : type.isList() ? type.element() : types.valueOf(type);
  }
  return type;
}

bool fitsFunctionType(const TypeTable& types, const Routine& routine, Type type) {
  const std::vector<TypeMember>& members = types.membersOf(type);
  const std::vector<Parameter>& parameters = routine.parameters;
  const auto isSame = [](const TypeMember& member, const Parameter& parameter) {
    return member.type.erased() == parameter.type.erased();
  };
  return !routine.isProgram && !routine.inferParameters && routine.result.erased() == members[0].type.erased() &&
         parameters.size() + 1 >= members.size() &&
         std::equal(members.begin() + 1, members.end(), parameters.begin(), isSame) &&
         std::none_of(parameters.begin(), parameters.end(), [](const Parameter& each) { return each.isReference; });
}

const LineEntry* Module::lineAt(std::uint32_t offset) const {
  const auto after =
      std::upper_bound(lines.begin(), lines.end(), offset,
                       [](std::uint32_t wanted, const LineEntry& entry) { return wanted < entry.offset; });
  return after == lines.begin() ? nullptr : &*std::prev(after);
}

} // namespace pxd
