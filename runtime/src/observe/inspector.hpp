#pragma once

// People want to see a running script in the terms of its source: routines, lines and named variables. The inspector
// finds those for any instance, from its stack and its module's tables. Looking changes nothing that a script can
// notice.

#include "host/host_types.hpp"
#include "interpret/interpreter.hpp"
#include "modules/library.hpp"

namespace pxd::detail {

/// A variable that people can see.
struct NamedCell {
  std::string name;
  Type type;
  Cell* cell; ///< Null if no reachable code uses it.
};

class Inspector {
public:
  Inspector(Heap& heap, const Limits& limits, const Turns& turns, const Library& library, const InstanceStore& store,
            const Stacks& stacks, Interpreter& interpreter)
      : heap_(heap), limits_(limits), turns_(turns), library_(library), store_(store), stacks_(stacks),
        interpreter_(interpreter) {}

  // inspector.cpp
  InstanceState state(InstanceHandle handle) const;
  /// The innermost turn, if it has an instance.
  const Turn* currentTurn() const;
  std::vector<InstanceInfo> instances(const InstanceQuery& query) const;
  std::optional<InstanceInfo> inspect(InstanceHandle handle, std::size_t levels) const;

  // variables.cpp
  Result<std::vector<NamedValue>> variables(InstanceHandle handle, std::size_t level) const;
  Result<std::vector<Value>> operands(InstanceHandle handle, std::size_t level) const;
  Result<LevelTypes> types(InstanceHandle handle, std::size_t level) const;
  Result<> setVariable(InstanceHandle handle, std::size_t level, std::string_view name,
                       std::span<const std::size_t> path, const Value& value) const;
  Result<std::vector<NamedValue>> globals(std::string_view module) const;
  Result<Value> global(std::string_view name, const std::optional<HostType>& expected) const;
  Result<> setGlobal(std::string_view name, std::span<const std::size_t> path, const Value& value) const;

  // state_json.cpp
  std::string instancesJson() const;
  /// What `inspectSave` gives.
  std::string stateJson(std::uint64_t frame, std::int64_t time, std::uint64_t hash, std::size_t userDataSize,
                        std::size_t mostInstances) const;

private:
  struct FoundLevel {
    Activation activation;
    bool inOpcode;
    Instance* instance;
  };

  /// Null if it has ended. But an observer can look at the cleanup of a script that has, and with the null handle at a
  /// function that the engine called.
  Instance* find(InstanceHandle handle) const;
  Result<FoundLevel> findLevel(InstanceHandle handle, std::size_t level) const;
  /// The variables of a branch may lie in another window than its own.
  std::vector<NamedCell> variablesOf(Instance& instance, const Activation& activation, bool inOpcode) const;
  /// Calls `visit(instance)` for a script, and if told for its branches, each before its own.
  void forEachInTree(Instance& script, bool withBranches, const std::function<void(Instance&)>& visit) const;
  InstanceInfo describe(Instance& instance, std::size_t levels) const;
  /// Whether the instance's innermost activation is in the midst of an opcode, as one that sleeps or waits is.
  bool isInOpcode(const Instance& instance) const;

  Heap& heap_;
  const Limits& limits_;
  const Turns& turns_;
  const Library& library_;
  const InstanceStore& store_;
  const Stacks& stacks_;
  Interpreter& interpreter_;
};

} // namespace pxd::detail
