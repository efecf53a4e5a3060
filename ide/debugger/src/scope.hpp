#pragma once

// A *scope* is what a name can mean where the user is looking: the locals of one level of a call stack, and the globals
// of its module. It holds no values, but reads them from the manager whenever it is asked. To each it adds what only
// the source knows, such as that an `int` is really an enum.

#include "sources.hpp"

namespace pxd::debug {

/// A value, with what is needed to show it.
struct Shown {
  Value value;
  std::optional<Enumeration> enumeration = {}; ///< Of the value, or of a list's items.

  /// As scripts spell it.
  std::string type() const;
  /// As scripts spell it, but cut short after about `longest` bytes.
  std::string text(std::size_t longest) const;
};

struct ScopedVariable : Shown {
  std::string name;
  std::string identifier; ///< Its name in expressions. Empty if they cannot reach it.
  bool isConstant = false;
};

/// The variables of one level of a call stack, or only the globals of a module.
class Scope {
public:
  static Result<Scope> ofCall(ScriptManager& scripts, const Sources& sources, InstanceHandle instance,
                              std::size_t level);
  static Scope ofModule(ScriptManager& scripts, const Sources& sources, const std::string& module);
  Scope withoutLocals() const;

  ScriptManager& scripts() const { return *scripts_; }
  const SourceFacts& facts() const { return *facts_; }
  /// Null if it has been unloaded.
  const Module* module() const { return module_ ? &module_->module() : nullptr; }
  bool isAssembly() const;

  std::vector<ScopedVariable> locals() const;
  std::vector<ScopedVariable> globals() const;
  std::vector<ScopedVariable> operands() const;
  std::optional<ScopedVariable> global(const std::string& name) const;

  /// Sets the local of that name or, if there is none, the global.
  Result<> assign(const std::string& identifier, const Value& value) const;

private:
  Scope(ScriptManager& scripts, const Sources& sources, const std::string& module)
      : scripts_(&scripts), moduleName_(module), module_(scripts.module(module)), facts_(sources.factsOf(module)) {}
  ScopedVariable describe(const std::string& routine, const std::string& name, Value value) const;

  ScriptManager* scripts_;
  std::string moduleName_;
  std::optional<VerifiedModule> module_;
  std::shared_ptr<const SourceFacts> facts_;
  InstanceHandle instance_;
  std::optional<std::size_t> level_;
  StackFrame location_;
};

} // namespace pxd::debug
