#pragma once

// The verifier's two passes over a routine's code. Both throw `Problem`.

#include <pxd/verifier.hpp>

namespace pxd::detail {

/// Checks each opcode by itself, reachable or not: that it is whole, and that what it names exists.
class OperandChecker {
public:
  OperandChecker(const Module& module, Proof& proof) : module_(module), proof_(proof), starts_(module.code.size()) {}

  /// Notes the routine's jump targets and callees in the proof.
  void check(std::uint32_t routine);

private:
  void checkOperand(const Instruction& instruction, std::uint32_t size);
  std::uint32_t countStepBytes(std::uint8_t steps) const;
  void checkTypeOfOperand(const Instruction& instruction);
  /// Gives `none` if a step leads to an item of something that has none.
  Type followSteps(const Instruction& instruction) const;
  void checkSlot(std::uint32_t slot);
  void checkPlace(const Instruction& instruction);
  const Global& changedGlobal(std::uint32_t index);
  void checkIndex(std::uint32_t index, std::size_t count, std::string_view what);
  template <class Wanted> const Wanted& constant(std::uint32_t index, std::string_view what);
  std::uint32_t lookUp(std::uint32_t name, bool isProgram);
  void checkLocalNames();
  bool isBoundary(std::uint32_t offset) const;
  [[noreturn]] void fail(std::string message) const;

  const Module& module_;
  Proof& proof_;
  std::vector<bool> starts_;         ///< By offset: whether an opcode starts there.
  std::vector<std::uint32_t> jumps_; ///< Their offsets.
  const Routine* routine_ = nullptr;
  std::uint32_t index_ = 0;
  std::uint32_t offset_ = 0;
};

/// Follows every path through a routine with the types on the stack.
class StackChecker {
public:
  StackChecker(Module& module, Proof& proof);

  /// Notes the stack at each opcode in the proof, and the variables that reachable code uses.
  void check(std::uint32_t routine);

  /// Once all routines are checked: completes inferred parameters, variables and `canSuspend`.
  void finish();

private:
  void follow();
  bool arrive(std::uint32_t offset);
  void apply();
  void applySpecial();
  // data_checks.cpp
  void applyData();
  void applyList();
  void applyVector();
  void applyMap();
  void applyFunction();
  void applyFormat();
  void applyPlace();
  Type popKind(TypeKind kind, std::string_view what);
  Type popVector();

  void applyCall(std::uint32_t callee);
  void pushHandedBack(Type result, const std::vector<Parameter>& parameters);
  void applyReturn(Type returned);
  void popArguments(const std::vector<Parameter>& parameters, std::string_view callee);
  void listVariables(std::uint32_t routine);

  std::uint32_t valuesOn(StackId stack) const { return links_[static_cast<std::size_t>(stack)].values; }
  void need(std::size_t values);
  [[noreturn]] void failToFind(std::size_t values) const;
  void push(Type type);
  void pushErased(Type type);
  Type pop();
  Type popList() { return popKind(TypeKind::list, "a list"); }
  [[noreturn]] void failOnType(std::string_view wanted, Type found) const;
  std::string describe(Type type) const { return module_.types.describe(type.unnamed()); }
  void pop(Type expected);
  const StackShape& shape(StackId stack) const { return proof_.shapes[static_cast<std::size_t>(stack)]; }
  std::string show(StackId stack) const;
  [[noreturn]] void fail(std::string message) const;

  /// The stacks that lie directly on one stack form a list, so that `push` finds an existing one.
  struct Links {
    StackId firstAbove = StackId::empty;
    StackId nextBeside = StackId::empty;
    std::uint32_t values = 0; ///< On the stack itself.
  };

  Module& module_;
  Proof& proof_;
  std::vector<Links> links_;
  std::unordered_map<std::uint64_t, StackId>
      withTables_;           ///< By the stack below and the type. They are in no list, since they can be many.
  std::vector<bool> called_; ///< By routine.
  std::vector<std::vector<std::uint32_t>> callers_; ///< By routine.
  std::vector<std::uint32_t> pending_;              ///< Offsets whose paths are still to follow.
  std::vector<Variable> used_;
  std::uint32_t index_ = 0;
  std::uint32_t offset_ = 0;
  Instruction instruction_;
  StackId stack_ = StackId::empty;
};

} // namespace pxd::detail
