#include "scope.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/listing.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace pxd::debug {

Result<Scope> Scope::ofCall(ScriptManager& scripts, const Sources& sources, InstanceHandle instance,
                            std::size_t level) {
  std::optional<InstanceInfo> info = scripts.inspect(instance, level + 1);
  if (!info || info->callStack.size() <= level) return Error{"this call has ended"};
  Scope scope(scripts, sources, info->module);
  scope.instance_ = instance;
  scope.level_ = level;
  if (const Result<LevelTypes> types = scripts.types(instance, level)) scope.running_ = types->module;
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

ScopedVariable Scope::describe(const std::string& routine, const std::string& name, Shown shown) const {
  ScopedVariable variable{std::move(shown), name, name.starts_with("slot ") ? "slot" + name.substr(5) : name};
  if (!detail::isPlainName(variable.identifier)) variable.identifier.clear();
  const Enumeration* enumeration = facts_->enumerationOf(routine, name, location_.line);
  // The source's facts do not reach into lambdas, but whatever has those also has a table.
  if (const TypeEntry* entry = variable.module->module().types.entryOf(variable.declared);
      entry != nullptr && enumeration == nullptr) {
    const auto known = facts_->enumerations.find(entry->name);
    if (known != facts_->enumerations.end()) enumeration = &known->second;
  }
  if (enumeration != nullptr && variable.value.type().base() == Type::integer) variable.enumeration = *enumeration;
  return variable;
}

std::vector<ScopedVariable> Scope::locals() const {
  if (!level_) return {};
  Result<std::vector<NamedValue>> all = scripts_->variables(instance_, *level_);
  const Result<LevelTypes> types = scripts_->types(instance_, *level_);
  if (!all || !types) return {};
  std::vector<ScopedVariable> variables;
  std::map<std::string, std::size_t> latest;
  for (std::size_t i = 0; i < all->size(); ++i) {
    NamedValue& each = (*all)[i];
    if (observe::isInternal(each.name)) continue;
    if (const auto earlier = latest.find(each.name); earlier != latest.end()) {
      ScopedVariable& hidden = variables[earlier->second];
      hidden.name += fmt::format(" (hidden {})", toString(hidden.value.type()));
      hidden.identifier.clear();
    }
    latest[each.name] = variables.size();
    variables.push_back(
        describe(location_.routine, each.name, {{{}, types->module, types->variables[i]}, std::move(each.value)}));
  }
  return variables;
}

std::vector<ScopedVariable> Scope::globals() const {
  Result<std::vector<NamedValue>> all = scripts_->globals(moduleName_);
  const std::optional<VerifiedModule> newest = scripts_->module(moduleName_);
  if (!all || !newest) return {};
  std::vector<ScopedVariable> variables;
  for (std::size_t i = 0; i < all->size(); ++i) {
    const Global& global = newest->module().globals[i];
    variables.push_back(describe("", global.name, {{{}, newest, global.type}, std::move((*all)[i].value)}));
    variables.back().isConstant = global.constant;
  }
  return variables;
}

std::vector<ScopedVariable> Scope::operands() const {
  Result<std::vector<Value>> all = scripts_->operands(instance_, level_.value_or(SIZE_MAX));
  const Result<LevelTypes> types = scripts_->types(instance_, level_.value_or(SIZE_MAX));
  if (!all || !types) return {};
  std::vector<ScopedVariable> variables;
  for (Value& value : *all)
    variables.push_back({{{{}, types->module, types->operands[variables.size()]}, std::move(value)},
                         fmt::format("[{}]", variables.size()),
                         {}});
  return variables;
}

std::optional<ScopedVariable> Scope::global(const std::string& name) const {
  Result<Value> value = scripts_->global(moduleName_ + ":" + name);
  const std::optional<VerifiedModule> newest = scripts_->module(moduleName_);
  if (!value || !newest) return std::nullopt;
  const std::vector<Global>& globals = newest->module().globals;
  const Global& global =
      *std::find_if(globals.begin(), globals.end(), [&](const Global& each) { return each.name == name; });
  ScopedVariable variable = describe("", name, {{{}, newest, global.type}, std::move(*value)});
  variable.isConstant = global.constant;
  return variable;
}

Result<> Scope::assign(const std::string& identifier, const std::vector<std::size_t>& path, const Value& value) const {
  for (const ScopedVariable& local : locals()) {
    if (local.identifier == identifier) return scripts_->setVariable(instance_, *level_, local.name, path, value);
  }
  return scripts_->setGlobal(moduleName_ + ":" + identifier, path, value);
}

} // namespace pxd::debug
