#pragma once

// A *scope* is what a name can mean where the user is looking: the locals of one level of a call stack, and the globals
// of its module. It holds no values, but reads them from the manager whenever it is asked. To each it adds what only
// the source knows, such as that an `int` is really an enum.

#include "shown.hpp"
#include "sources.hpp"

namespace pxd::debug {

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
  /// The version in which the call stands. Null without a call.
  const Module* runningModule() const { return running_ && level_ ? &running_->module() : nullptr; }
  bool isAssembly() const;

  std::vector<ScopedVariable> locals() const;
  std::vector<ScopedVariable> globals() const;
  std::vector<ScopedVariable> operands() const;
  std::optional<ScopedVariable> global(const std::string& name) const;

  /// Sets the local of that name or, if there is none, the global. With a path, it sets that part of it.
  Result<> assign(const std::string& identifier, const std::vector<std::size_t>& path, const Value& value) const;

private:
  Scope(ScriptManager& scripts, const Sources& sources, const std::string& module)
      : scripts_(&scripts), moduleName_(module), module_(scripts.module(module)), facts_(sources.factsOf(module)) {}
  ScopedVariable describe(const std::string& routine, const std::string& name, Shown shown) const;

  ScriptManager* scripts_;
  std::string moduleName_;
  std::optional<VerifiedModule> module_;
  std::optional<VerifiedModule> running_;
  std::shared_ptr<const SourceFacts> facts_;
  InstanceHandle instance_;
  std::optional<std::size_t> level_;
  StackFrame location_;
};

} // namespace pxd::debug
