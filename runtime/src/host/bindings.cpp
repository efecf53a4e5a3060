#include "host/bindings.hpp"

#include <pxd/detail/listing.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace pxd::detail {
namespace {

Extern declarationOf(std::string_view name, const HostFunction& function) {
  Extern declaration{std::string(name), {}, function.result.type, function.latent};
  for (const HostType& parameter : function.parameters) declaration.parameters.push_back({parameter.type});
  return declaration;
}

bool sameTypes(const Extern& one, const Extern& other) {
  return one.latent == other.latent && one.result == other.result &&
         std::equal(one.parameters.begin(), one.parameters.end(), other.parameters.begin(), other.parameters.end(),
                    [](const Parameter& a, const Parameter& b) { return a.type == b.type; });
}

std::string commentOf(std::string_view documentation) {
  std::string text;
  while (!documentation.empty()) {
    const std::string_view line = documentation.substr(0, documentation.find('\n'));
    text += fmt::format("/// {}\n", printable(line));
    documentation.remove_prefix(std::min(documentation.size(), line.size() + 1));
  }
  return text;
}

} // namespace

std::shared_ptr<const Binding> Bindings::find(std::string_view name) const {
  const auto found = bindings_.find(name);
  return found == bindings_.end() ? nullptr : found->second;
}

Result<std::shared_ptr<void>> Bindings::set(std::string_view name, HostFunction function, BindOptions options) {
  if (!isPlainName(name))
    return plainError(
        fmt::format("cannot bind '{}': a name has only letters, digits and _, and starts with no digit", name));
  std::shared_ptr<Binding>& binding = bindings_[std::string(name)];
  if (!binding) binding = std::make_shared<Binding>();
  if (const Extern old = declarationOf(name, binding->function);
      binding.use_count() > 1 && !sameTypes(old, declarationOf(name, function))) {
    return plainError(
        fmt::format("cannot bind '{}' with other types while a module uses it as '{}'", name, toString(old)));
  }
  return std::exchange(*binding, {std::move(function), std::move(options), std::string(name)}).function.callable;
}

std::optional<std::string> Bindings::explainMismatch(const Extern& wanted) const {
  const std::shared_ptr<const Binding> binding = find(wanted.name);
  if (binding == nullptr) {
    Suggestion suggestion(wanted.name);
    for (const auto& known : bindings_) suggestion.consider(known.first);
    return fmt::format("the engine has not bound 'extern {}'{}", toString(wanted), suggestion.hint());
  }
  const Extern bound = declarationOf(wanted.name, binding->function);
  if (sameTypes(bound, wanted)) return std::nullopt;
  return fmt::format("the script declares 'extern {}', but the engine has bound '{}'", toString(wanted),
                     toString(bound));
}

std::vector<std::string> Bindings::explainEnumMismatches(const Module& module) const {
  std::vector<std::string> sentences;
  std::set<std::pair<const TypeEntry*, const TypeEntry*>> compared;
  const auto compare = [&](const TypeEntry* ofScript, const TypeEntry* ofEngine) {
    if (ofScript == nullptr || ofEngine == nullptr || !compared.emplace(ofScript, ofEngine).second) return;
    if (auto mismatch = EngineEnums::explainMismatch(*ofScript, *ofEngine)) sentences.push_back(std::move(*mismatch));
  };
  const auto compareBound = [&](Type declared, const HostType& bound) {
    const EngineEnum* ofEngine = bound.enumeration != nullptr ? enums_.find(bound.enumeration) : nullptr;
    if (ofEngine != nullptr) compare(module.types.entryOf(declared), ofEngine->entry);
  };
  for (const TypeEntry& entry : module.types.entries) compare(&entry, enums_.find(entry.name));
  for (const Extern& wanted : module.externs) {
    const std::shared_ptr<const Binding> binding = find(wanted.name);
    if (binding == nullptr || binding->function.parameters.size() != wanted.parameters.size()) continue;
    compareBound(wanted.result, binding->function.result);
    for (std::size_t i = 0; i < wanted.parameters.size(); ++i)
      compareBound(wanted.parameters[i].type, binding->function.parameters[i]);
  }
  return sentences;
}

bool Bindings::canAnswer(const Extern& wanted) const {
  const std::shared_ptr<const Binding> binding = find(wanted.name);
  if (binding == nullptr || !binding->function.latent) return false;
  const Type result = binding->function.result.type;
  return result.erased() == wanted.result.erased() || (result == Type::integer && wanted.result == Type::real);
}

std::string Bindings::typeName(const HostType& type) const {
  std::string text = toString(type.type);
  const EngineEnum* declared = enums_.find(type.enumeration);
  return declared != nullptr ? text.replace(0, std::string_view("int").size(), declared->entry->name) : text;
}

std::string Bindings::declarations() const {
  std::string text =
      "// What the engine offers to scripts. The engine writes this file, so edits to it will be lost.\n";
  for (const auto& [name, enumeration] : enums_.all()) {
    std::string members;
    std::int64_t implied = 0;
    for (const auto& [member, value] : enumeration.members) {
      members +=
          (members.empty() ? "" : ", ") + printable(member) + (value == implied ? "" : fmt::format(" = {}", value));
      implied = value + 1;
    }
    text += fmt::format("\n{}enum {} {{ {} }}\n", commentOf(enumeration.documentation), printable(name), members);
  }
  for (const auto& [name, shared] : bindings_) {
    const Binding& binding = *shared;
    text += '\n' + commentOf(binding.options.documentation);
    std::string parameters;
    const std::vector<std::string>& names = binding.options.parameters;
    for (std::size_t i = 0; i < binding.function.parameters.size(); ++i) {
      parameters += fmt::format("{}{} {}", i == 0 ? "" : ", ", typeName(binding.function.parameters[i]),
                                i < names.size() ? printable(names[i]) : fmt::format("arg{}", i + 1));
    }
    text += fmt::format("extern {}{} {}({});\n", binding.function.latent ? "latent " : "",
                        typeName(binding.function.result), name, parameters);
  }
  return text;
}

} // namespace pxd::detail
