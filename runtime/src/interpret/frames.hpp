#pragma once

// An instance's stack of frames: growing it, calling, walking it and taking it apart.

#include "code/image.hpp"
#include "interpret/turn.hpp"

#include <algorithm>

namespace pxd::detail {

/// One call in progress, in the terms of the bytecode.
struct Activation {
  const Code* code;
  std::uint32_t pc; ///< Of the next opcode.
  Cell* frame;
  StackId stack; ///< In a caller, the values under the callee's arguments.
};

/// Steps out to the caller, if there is one.
inline bool stepOut(Activation& activation) {
  if (activation.code->isProgram) return false;
  const CallSite& site = *activation.frame[activation.code->parameterCount].as<const CallSite>();
  if (site.caller == nullptr) return false;
  activation = {site.caller, site.pc, activation.frame - site.frameOffset, site.below};
  return true;
}

/// Calls `visit(cell, type)` for the operands, from the top down.
template <class Visit> void forEachOperand(const Activation& activation, Visit visit) {
  const Code& code = *activation.code;
  for (StackId stack = activation.stack; stack != StackId::empty;) {
    const StackShape& shape = code.image->verified.shape(stack);
    visit(activation.frame[code.stackBase + shape.depth - 1], shape.top);
    stack = shape.below;
  }
}

/// The same for the variables in order, and then the operands.
template <class Visit> void forEachCell(const Activation& activation, Visit visit) {
  const Code& code = *activation.code;
  const std::vector<Variable>& variables = code.proof->variables;
  for (std::size_t i = 0; i < variables.size(); ++i) visit(activation.frame[code.cellOf(i)], variables[i].type);
  forEachOperand(activation, visit);
}

void releaseCells(Heap& heap, const Activation& activation);

/// Gives the stack room for `cells` cells in all, or says why not. The stack may move.
std::optional<std::string> growStack(Heap& heap, const Limits& limits, Instance& instance, std::size_t cells);

inline void freeStack(Heap& heap, Instance& instance) {
  if (instance.spilled) heap.free(instance.stackBase(), instance.stackCapacity() * sizeof(Cell));
  instance.spilled = false;
}

/// Makes room for a call from the instance's frame. If it cannot, the call faults.
PXD_NOINLINE bool growForCall(Turn& turn, const CallSite& site, const Code& callee);

/// Completes a callee's frame, which already holds the arguments: the link, and after it the other variables.
PXD_INLINE void openFrame(Cell* link, const CallSite& site, std::uint32_t variables) {
  *link = Cell::ofPointer(&site);
  // Written so that compilers make no call to memset of it: most functions have a few variables, or none.
  for (volatile Cell* cell = link + variables; cell != link; --cell) cell->bits = 0;
}
inline void openFrame(Cell* frame, const CallSite& site, const Code& callee) {
  openFrame(frame + callee.parameterCount, site, callee.stackBase - callee.parameterCount - 1);
}

} // namespace pxd::detail
