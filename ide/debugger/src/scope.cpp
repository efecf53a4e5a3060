#include "scope.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/listing.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::debug {

std::string Shown::type() const { return observe::typeText(value.type(), enumeration ? &*enumeration : nullptr); }

std::string Shown::text(std::size_t longest) const {
  return observe::valueText(value, longest, enumeration ? &*enumeration : nullptr);
}

Result<Scope> Scope::ofCall(ScriptManager& scripts, const Sources& sources, InstanceHandle instance,
                            std::size_t level) {
  std::optional<InstanceInfo> info = scripts.inspect(instance, level + 1);
  if (!info || info->callStack.size() <= level) return Error{"this call has ended"};
  Scope scope(scripts, sources, info->module);
  scope.instance_ = instance;
  scope.level_ = level;
  scope.location_ = std::move(info->callStack[level]);
  return scope;
}

Scope Scope::ofModule(ScriptManager& scripts, const Sources& sources, const std::string& module) {
  return {scripts, sources, module};
}

Scope Scope::withoutLocals() const {
  Scope scope = *this;
  scope.level_.reset();
  return scope;
}

bool Scope::isAssembly() const {
  const std::string extension = detail::extensionOf(location_.file);
  return location_.line == 0 || extension == ".asm" || extension == ".a";
}

ScopedVariable Scope::describe(const std::string& routine, const std::string& name, Value value) const {
  ScopedVariable variable{{std::move(value)}, name, name.starts_with("slot ") ? "slot" + name.substr(5) : name};
  if (!detail::isPlainName(variable.identifier)) variable.identifier.clear();
  const Enumeration* enumeration = facts_->enumerationOf(routine, name, location_.line);
  if (enumeration != nullptr && variable.value.type().base() == Type::integer) variable.enumeration = *enumeration;
  return variable;
}

std::vector<ScopedVariable> Scope::locals() const {
  if (!level_) return {};
  Result<std::vector<NamedValue>> all = scripts_->variables(instance_, *level_);
  if (!all) return {};
  std::vector<ScopedVariable> variables;
  std::map<std::string, std::size_t> latest;
  for (NamedValue& each : *all) {
    if (observe::isInternal(each.name)) continue;
    if (const auto earlier = latest.find(each.name); earlier != latest.end()) {
      ScopedVariable& hidden = variables[earlier->second];
      hidden.name += fmt::format(" (hidden {})", toString(hidden.value.type()));
      hidden.identifier.clear();
    }
    latest[each.name] = variables.size();
    variables.push_back(describe(location_.routine, each.name, std::move(each.value)));
  }
  return variables;
}

std::vector<ScopedVariable> Scope::globals() const {
  Result<std::vector<NamedValue>> all = scripts_->globals(moduleName_);
  if (!all || module() == nullptr) return {};
  std::vector<ScopedVariable> variables;
  for (std::size_t i = 0; i < std::min(all->size(), module()->globals.size()); ++i) {
    variables.push_back(describe("", (*all)[i].name, std::move((*all)[i].value)));
    variables.back().isConstant = module()->globals[i].constant;
  }
  return variables;
}

std::vector<ScopedVariable> Scope::operands() const {
  Result<std::vector<Value>> all = scripts_->operands(instance_, level_.value_or(SIZE_MAX));
  if (!all) return {};
  std::vector<ScopedVariable> variables;
  for (Value& value : *all) variables.push_back({{std::move(value)}, fmt::format("[{}]", variables.size()), {}});
  return variables;
}

std::optional<ScopedVariable> Scope::global(const std::string& name) const {
  Result<Value> value = scripts_->global(moduleName_ + ":" + name);
  return value ? std::optional(describe("", name, std::move(*value))) : std::nullopt;
}

Result<> Scope::assign(const std::string& identifier, const Value& value) const {
  for (const ScopedVariable& local : locals()) {
    if (local.identifier == identifier) return scripts_->setVariable(instance_, *level_, local.name, value);
  }
  return scripts_->setGlobal(moduleName_ + ":" + identifier, value);
}

} // namespace pxd::debug
