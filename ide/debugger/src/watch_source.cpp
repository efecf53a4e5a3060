#include "watch_source.hpp"

#include "type_source.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pxd::debug {
namespace {

/// The names that an expression may use. Words in its strings and comments count too, since a spare one does no harm.
struct Mentions {
  explicit Mentions(std::string_view text) {
    const auto isLetter = [](char byte) { return byte == '_' || std::isalnum(static_cast<unsigned char>(byte)) != 0; };
    for (std::size_t at = 0; at < text.size(); ++at) {
      const std::size_t start = at;
      while (at < text.size() && isLetter(text[at])) ++at;
      if (at == start) continue;
      const std::size_t next = text.find_first_not_of(" \t\r\n", at);
      (next != std::string_view::npos && text[next] == '(' ? callees : variables).emplace(text, start, at - start);
      if (start > 0 && text[start - 1] == '.') members.emplace(text, start, at - start);
    }
  }

  std::set<std::string> variables;
  std::set<std::string> callees;
  std::set<std::string> members; ///< Those of both that follow a dot.
};

bool hasExtern(const Module* module, const std::string& name) {
  return module != nullptr && std::any_of(module->externs.begin(), module->externs.end(),
                                          [&](const Extern& each) { return each.name == name; });
}

} // namespace

std::string standInName(std::string_view type) {
  return fmt::format("pxd_standIn{}", std::hash<std::string_view>()(type));
}

WatchSource::WatchSource(const std::string& text, const Scope& scope, std::string extra, bool takesFunctions)
    : scope_(scope), head_(std::move(extra)) {
  const Mentions mentions(text);
  std::set<std::string> names = mentions.variables;
  std::vector<std::string> callees(mentions.callees.begin(), mentions.callees.end());
  for (const ScopedVariable& local : scope.locals()) {
    const bool isCalled = local.value.type().kind() == TypeKind::function && std::erase(callees, local.identifier) > 0;
    if (names.erase(local.identifier) == 0 && !isCalled) continue;
    parameters_ += fmt::format("{}{} {}", locals.empty() ? "" : ", ", local.type(), local.identifier);
    locals.push_back(local.identifier);
    if (local.module) addStandIns(local.module->module().types, local.declared);
  }
  for (const std::string& name : names) {
    if (takesFunctions && scope.facts().functions.contains(name)) callees.push_back(name);
  }
  while (!callees.empty()) {
    const std::string name = std::move(callees.back());
    callees.pop_back();
    if (!declared_.contains(name)) addCallee(name, callees);
  }
  for (const std::string& name : names) addGlobal(name);
  for (const std::string& name : mentions.members) {
    if (hasExtern(scope.module(), "." + name))
      obstacle = fmt::format("'{}' is a property of the engine's, so an expression cannot use it", name);
  }
  for (const auto& [name, enumeration] : scope.facts().enumerations) {
    std::string members;
    for (const auto& [member, number] : enumeration.members)
      members += fmt::format("{}{} = {}", members.empty() ? "" : ", ", member, number);
    types_ += fmt::format("enum {} {{ {} }}\n", name, members);
  }
  addTypes(fmt::format("{} {} {} {}", text, head_, functions_, parameters_));
}

std::string WatchSource::source(const std::string& result, const std::string& body) const {
  return fmt::format("extern void {}();\n{}{}{}{} {}({}) {{ {} }}\n", refusingFunction, types_, head_, functions_,
                     result, watchFunction, parameters_, body);
}

void WatchSource::addGlobal(const std::string& name) {
  if (globals.contains(name)) return;
  const std::optional<ScopedVariable> global = scope_.global(name);
  if (!global || declared_.contains(name)) return;
  globals.insert(name);
  head_ += fmt::format("{} {};\n", global->type(), name);
  if (global->module) addStandIns(global->module->module().types, global->declared);
}

/// A function's source may use one where a variable would not do, as in a `case`.
bool WatchSource::addConstant(const std::string& name) {
  const std::optional<ScopedVariable> global = scope_.global(name);
  if (!global || !global->isConstant || !global->module || !global->declared.info().hasLiteral ||
      globals.contains(name))
    return false;
  const Value& value = global->value;
  const Constant constant = value.type() == Type::string ? Constant(value.as<std::string>())
                            : value.type() == Type::real ? Constant(value.as<double>())
                                                         : Constant(value.as<std::int32_t>());
  const TypeTable& types = global->module->module().types;
  if (global->type() != types.toString(global->declared)) return false; // Its module is too old to name enums.
  if (declared_.insert(name).second)
    head_ += fmt::format("const {} {} = {};\n", global->type(), name,
                         literalSource(types, {constant}, global->declared, {}));
  return true;
}

void WatchSource::addCallee(const std::string& name, std::vector<std::string>& callees) {
  const Module* module = scope_.module();
  if (const auto function = scope_.facts().functions.find(name); function != scope_.facts().functions.end()) {
    functions_ += function->second.text + "\n";
    for (const std::string& global : function->second.variables) {
      if (!addConstant(global)) addGlobal(global);
    }
    callees.insert(callees.end(), function->second.callees.begin(), function->second.callees.end());
  } else if (scope_.facts().externs.contains(name) || hasExtern(module, name)) {
    obstacle = fmt::format("'{}' is the engine's and might change the game, so an expression cannot call it", name);
  } else if (module != nullptr && module->functions.contains(name)) {
    obstacle = fmt::format("an expression cannot call '{}' without its .prg source", name);
  } else if (const auto global = scope_.global(name); global && global->declared.kind() == TypeKind::function) {
    addGlobal(name);
  } else if (name == "time") {
    head_ += "extern float time();\n";
  } else if (name == "running") {
    head_ += "extern bool running(task t);\n";
  }
  declared_.insert(name);
}

void WatchSource::addStandIns(const TypeTable& types, Type type) {
  std::set<const TypeEntry*> seen;
  for (std::vector<Type> pending{type}; !pending.empty();) {
    const Type inner = pending.back().innermost();
    pending.pop_back();
    if (!inner.needsTable() || !seen.insert(types.entryOf(inner)).second) continue;
    if (inner.kind() != TypeKind::function) {
      for (const TypeMember& member : types.membersOf(inner)) pending.push_back(member.type);
    } else if (const std::string name = standInName(types.toString(inner)); declared_.insert(name).second) {
      functions_ += functionSource(types, inner, name, true, fmt::format("{}();", refusingFunction));
    }
  }
}

/// Empty if the name is no type's, or if the source has given it already.
std::string WatchSource::declareType(const std::string& name) {
  if (scope_.facts().enumerations.contains(name)) return {};
  for (const Module* module : {scope_.runningModule(), scope_.module()}) {
    if (module == nullptr) continue;
    const TypeTable& types = module->types;
    const auto entry = std::find_if(types.entries.begin(), types.entries.end(),
                                    [&](const TypeEntry& each) { return each.name == name; });
    if (entry == types.entries.end()) continue;
    std::string functions;
    const std::string declaration = declarationSource(types, *entry, [&](const std::string& function, Type type) {
      std::string alias = fmt::format("pxd_first{}", firstFunctions.size());
      firstFunctions[alias] = function;
      functions += functionSource(types, type, alias, false, fmt::format("{}();", refusingFunction));
      return alias;
    });
    return declaration + functions;
  }
  return {};
}

void WatchSource::addTypes(const std::string& text) {
  std::set<std::string> seen;
  for (std::vector<std::string> pending{text}; !pending.empty();) {
    Mentions mentions(pending.back());
    pending.pop_back();
    mentions.variables.merge(mentions.callees);
    for (const std::string& name : mentions.variables) {
      if (seen.insert(name).second) types_ += pending.emplace_back(declareType(name));
    }
  }
}

} // namespace pxd::debug
