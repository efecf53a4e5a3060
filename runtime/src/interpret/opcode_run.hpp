#pragma once

// The reference interpreter: one opcode of the file's bytecode at a time. It is written to be read, and it is the
// oracle that the fast path is tested against. The verifier has proved every type, so nothing here checks one.

#include "interpret/interpreter.hpp"

namespace pxd::detail {

/// The running of one opcode.
class Interpreter::OpcodeRun {
public:
  OpcodeRun(Interpreter& interpreter, Turn& turn)
      : interpreter_(interpreter), around_(interpreter.around_), turn_(turn), instance_(*turn.instance),
        code_(*instance_.code), image_(*code_.image), instruction_(decode(&image_.module().code[instance_.pc])),
        stack_(code_.stackAt(instance_.pc)),
        top_(instance_.window + code_.stackBase + image_.verified.shape(stack_).depth) {
    instance_.pc += encodedSize(instruction_);
  }

  Exit run();

private:
  Exit outcome() const { return turn_.aborted ? Exit::aborted : Exit::none; }

  void push(Cell value) { *top_++ = value; }
  void pushInt(std::int32_t value) { push(Cell::ofInt(value)); }
  void pushFloat(double value) { push(Cell::ofFloat(value)); }
  /// With a reference of its own.
  void pushCopy(const Cell* value, Type type) {
    share(value, type, top_);
    top_ += type.width();
  }
  Cell pop() { return *--top_; }
  Cell* popCells(std::size_t count) { return top_ -= count; }
  /// Gives the toll for what the variable held.
  std::uint64_t popInto(Cell* variable, Type type) {
    const Cell before = *variable;
    copyCells(popCells(type.width()), type.width(), variable);
    return release(turn_.heap, before, type);
  }
  void drop(Type type) { release(turn_, *popCells(type.width()), type); }

  /// Types of the stack as it was before this opcode.
  Type topType() const { return image_.verified.shape(stack_).top; }
  Type secondType() const { return image_.verified.shape(image_.verified.shape(stack_).below).top; }
  /// That of this opcode's result.
  Type typeAfter() const { return image_.verified.shape(code_.stackAt(instance_.pc)).top; }
  /// Calls `visit(index, cell, type)` for the top `count` values, from the top down. Index 0 is the deepest of them,
  /// and `cell` is in the window.
  template <class Visit> void forOperands(std::size_t count, Visit visit) const {
    for (StackId stack = stack_; count > 0; stack = image_.verified.shape(stack).below) {
      const StackShape& shape = image_.verified.shape(stack);
      visit(--count, code_.stackBase + shape.depth - shape.top.width(), shape.top);
    }
  }
  void dropOperands(std::size_t count) {
    forOperands(count, [&](std::size_t /*index*/, std::uint32_t /*cell*/, Type type) { drop(type); });
  }
  void replace(std::size_t operands, Cell result) {
    dropOperands(operands);
    push(result);
  }

  Cell* variable() const { return instance_.window + code_.cellOf(instruction_); }
  Cell* global() const { return image_.globals[instruction_.operand]->cells.data(); }
  Type globalType() const { return image_.globals[instruction_.operand]->type; }

  void jumpIf(bool taken) {
    if (taken) instance_.pc = instruction_.operand;
  }
  Exit suspend(Exit exit, Cell key) {
    instance_.key = key;
    return exit;
  }

  // In reference_interpreter.cpp.
  /// On the instance's clock.
  std::int64_t now() const;
  double timeScale() const;
  Exit every();
  void take();
  void intArithmetic();
  void floatArithmetic();
  void calculate();
  bool areEqual();
  void concat(std::uint32_t count);
  void planPlace();
  void makeMap();
  void makeFunction();
  bool useNewerGlobal();

  // In reference_calls.cpp.
  void call();
  void callValue();
  void callImport();
  /// False after a fault.
  bool openCall(const CallSite& site, const Code& callee, std::uint32_t argumentCells);
  Exit leaveWithValue();
  Exit callExtern();
  void emit();
  void spawn();
  Exit join(Cell task);

  Interpreter& interpreter_;
  const Surroundings& around_;
  Turn& turn_;
  Instance& instance_;
  const Code& code_;
  const Image& image_;
  const Instruction instruction_;
  const StackId stack_;
  Cell* top_;
};

/// Ends the innermost activation, whose operands are `stack` and then the result. Says whether that finished the
/// instance.
bool leaveRoutine(Turn& turn, OldCode& oldCode, StackId stack, const Cell* result);

} // namespace pxd::detail
