#include "type_source.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <cmath>

namespace pxd::debug {
namespace {

std::string floatSource(double number) {
  if (!std::isfinite(number)) return std::isnan(number) ? "(0.0 / 0.0)" : number > 0 ? "(1.0 / 0.0)" : "(-1.0 / 0.0)";
  const std::string text = fmt::format("{}", number);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string partsSource(const TypeTable& types, const Literal& literal, Type type, const FunctionNamer& nameFunction) {
  const bool isMap = type.kind() == TypeKind::map;
  std::string text;
  for (std::uint32_t i = 0; i < literal.parts.size(); ++i) {
    const Type inner = type.isList() ? type.element()
                       : isMap       ? types.membersOf(type)[i % 2].type
                                     : types.fieldType(type, i);
    text += (i == 0                ? ""
             : isMap && i % 2 == 1 ? ": "
                                   : ", ") +
            literalSource(types, literal.parts[i], inner, nameFunction);
  }
  return text;
}

} // namespace

std::string literalSource(const TypeTable& types, const Literal& literal, Type type,
                          const FunctionNamer& nameFunction) {
  const auto valueOr = [&](auto zero) { return literal.value ? std::get<decltype(zero)>(*literal.value) : zero; };
  const auto parts = [&] { return partsSource(types, literal, type, nameFunction); };
  switch (type.kind()) {
  case TypeKind::none:
  case TypeKind::entity:
  case TypeKind::task: break;
  case TypeKind::integer: return std::to_string(valueOr(std::int32_t{}));
  case TypeKind::enumeration: return fmt::format("({}) ({})", types.toString(type), valueOr(std::int32_t{}));
  case TypeKind::boolean: return valueOr(std::int32_t{}) != 0 ? "true" : "false";
  case TypeKind::real: return floatSource(valueOr(0.0));
  case TypeKind::string: return detail::quote(valueOr(std::string()));
  case TypeKind::list: return "[" + parts() + "]";
  case TypeKind::map: return "{" + parts() + "}";
  case TypeKind::vector2:
  case TypeKind::vector3:
  case TypeKind::structure: return types.toString(type) + "(" + parts() + ")";
  case TypeKind::function: return literal.value ? nameFunction(valueOr(std::string()), type) : "none";
  }
  return "none";
}

std::string declarationSource(const TypeTable& types, const TypeEntry& entry, const FunctionNamer& nameFunction) {
  const bool isEnum = entry.kind == TypeKind::enumeration;
  std::string members;
  for (const TypeMember& member : entry.members) {
    if (isEnum) {
      members += fmt::format("{}{} = {}", members.empty() ? "" : ", ", member.name, member.value);
    } else {
      // An enum's field begins as its first member unless told, and here an empty literal means 0.
      const bool isImplied = member.first.isDefault() && member.type.kind() != TypeKind::enumeration;
      const std::string first = isImplied ? "" : " = " + literalSource(types, member.first, member.type, nameFunction);
      members += fmt::format("{} {}{}; ", types.toString(member.type), member.name, first);
    }
  }
  return fmt::format("{} {} {{ {} }}\n", isEnum ? "enum" : "struct", entry.name, members);
}

std::string functionSource(const TypeTable& types, Type type, const std::string& name, bool captures,
                           std::string_view statement) {
  const std::vector<TypeMember>& members = types.membersOf(type);
  std::string parameters;
  for (std::size_t i = 1; i < members.size(); ++i)
    parameters += fmt::format("{}{} pxd_{}", i == 1 ? "" : ", ", types.toString(members[i].type), i);
  if (captures) parameters += parameters.empty() ? "int pxd_number" : ", int pxd_number";
  const std::string result = types.toString(members[0].type);
  const std::string end = members[0].type == Type::none ? "" : result + " pxd_result; return pxd_result;";
  return fmt::format("{} {}({}) {{ {} {} }}\n", result, name, parameters, statement, end);
}

} // namespace pxd::debug
