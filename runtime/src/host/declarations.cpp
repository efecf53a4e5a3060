// Writes what the engine offers as script source.

#include "host/bindings.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pxd::detail {
namespace {

std::string commentOf(std::string_view documentation) {
  std::string text;
  while (!documentation.empty()) {
    const std::string_view line = documentation.substr(0, documentation.find('\n'));
    text += fmt::format("/// {}\n", printable(line));
    documentation.remove_prefix(std::min(documentation.size(), line.size() + 1));
  }
  return text;
}

std::string enumSource(std::string_view name, const EngineEnum& enumeration) {
  std::string members;
  std::int64_t implied = 0;
  for (const auto& [member, value] : enumeration.members) {
    members +=
        (members.empty() ? "" : ", ") + printable(member) + (value == implied ? "" : fmt::format(" = {}", value));
    implied = value + 1;
  }
  return fmt::format("\n{}enum {} {{ {} }}\n", commentOf(enumeration.documentation), printable(name), members);
}

std::string floatSource(double number, bool isSingle = false) {
  if (!std::isfinite(number)) return std::isnan(number) ? "0.0 / 0" : number > 0 ? "1.0 / 0" : "-1.0 / 0";
  const std::string text = isSingle ? fmt::format("{}", static_cast<float>(number)) : fmt::format("{}", number);
  return text.find_first_of(".e") != std::string::npos ? text : text + ".0";
}

/// Empty if the field begins as zero, or as a number that no int can hold.
std::string firstValueSource(const HostMember& field, const EngineEnums& enums) {
  const Value value = field.first != nullptr ? field.first() : Value();
  if (const EngineEnum* declared = enums.find(field.type.enumeration); declared != nullptr && field.first != nullptr) {
    const TypeMember* member = declared->entry->findMember(value.as<std::int32_t>());
    if (member == nullptr) return fmt::format("({})({})", printable(declared->entry->name), value.as<std::int32_t>());
    const bool isImplied = member->value == 0 && member == declared->entry->members.data();
    return isImplied ? "" : printable(declared->entry->name + "." + member->name);
  }
  if (value.type().isVector()) {
    std::string parts;
    for (const Value& part : value.items()) {
      parts += (parts.empty() ? "" : ", ") + floatSource(part.as<double>());
    }
    const bool isZero = value.as<Vec2>() == Vec2() && value.as<Vec3>() == Vec3();
    return isZero ? "" : fmt::format("{}({})", toString(value.type()), parts);
  }
  if (value.type() == Type::real) return value.as<double>() == 0 ? "" : floatSource(value.as<double>(), field.isSingle);
  const bool isZero = value.as<std::int64_t>() == 0 && value.as<std::string_view>().empty();
  return isZero || !fits(value, value.type(), {}) ? "" : toString(value);
}

std::string structSource(const HostCompound& compound, const EngineEnums& enums) {
  std::string fields;
  for (const HostMember& field : membersOf(compound)) {
    const std::string first = firstValueSource(field, enums);
    fields +=
        fmt::format("{} {}{}{}; ", spell(field.type, &enums), printable(field.name), first.empty() ? "" : " = ", first);
  }
  return fmt::format("struct {} {{ {}}}\n", compound.name, fields);
}

std::string parametersSource(std::span<const HostType> types, const BindOptions& options, const EngineEnums& enums) {
  std::string parameters;
  for (std::size_t i = 0; i < types.size(); ++i) {
    parameters +=
        fmt::format("{}{} {}", i == 0 ? "" : ", ", spell(types[i], &enums),
                    i < options.parameters.size() ? printable(options.parameters[i]) : fmt::format("arg{}", i + 1));
  }
  return parameters;
}

/// `prefix` stands between `extern` and the type.
std::string externSource(const Binding& binding, std::string_view prefix, std::string_view name,
                         const EngineEnums& enums) {
  const HostFunction& function = binding.function;
  const auto isVague = [](const HostType& type) { return type.type.needsTable() && type.compound == nullptr; };
  const bool canBeSpelled =
      !isVague(function.result) && std::none_of(function.parameters.begin(), function.parameters.end(), isVague);
  return fmt::format("\n{}{}extern {}{} {}({});\n", canBeSpelled ? commentOf(binding.options.documentation) : "",
                     canBeSpelled ? "" : "// With a script's own types: ", prefix, spell(function.result, &enums), name,
                     parametersSource(function.parameters, binding.options, enums));
}

} // namespace

std::string Bindings::declarations() const {
  std::string text =
      "// What the engine offers to scripts. The engine writes this file, so edits to it will be lost.\n";
  for (const auto& [name, enumeration] : enums_.all()) text += enumSource(name, enumeration);
  std::set<std::string_view> written;
  for (const HostCompound* compound : structs()) {
    if (!written.insert(compound->name).second) continue;
    const auto declared = structs_.find(compound->name);
    text += '\n' + commentOf(declared != structs_.end() ? declared->second.documentation : "") +
            structSource(*compound, enums_);
  }
  for (const auto& [name, event] : events_) {
    text += fmt::format("\n{}event {}({});\n", commentOf(event.options.documentation), name,
                        parametersSource(event.values, event.options, enums_));
  }
  for (const auto& [name, binding] : bindings_) {
    if (!binding->isBound || name.ends_with('=')) continue;
    if (propertyOf(name).empty()) {
      text += externSource(*binding, binding->function.latent ? "latent " : "", name, enums_);
    } else {
      text += externSource(*binding, find(name + '=') != nullptr ? "property " : "const property ", propertyOf(name),
                           enums_);
    }
  }
  return text;
}

} // namespace pxd::detail
