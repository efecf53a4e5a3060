#pragma once

// An instance's stack holds plain cells, with nothing to say what they are. But at every offset the verifier has proved
// the type of each variable and operand, and each function's window has a link to the site that called it. So from an
// instance's position alone, its whole stack can be walked, with types. That is how it is freed, saved, shown and moved
// to new code.

#include "code/image.hpp"
#include "values/prices.hpp"

#include <pxd/inspection.hpp>

#include <algorithm>
#include <map>

namespace pxd::detail {

/// One call in progress, in the terms of the bytecode.
struct Activation {
  const Code* code;
  std::uint32_t pc; ///< Of the next opcode.
  Cell* window;
  StackId stack; ///< In a caller, the values under the callee's arguments.
};

/// Makes it the activation of its caller. False if it has none.
inline bool moveToCaller(Activation& activation) {
  if (activation.code->isProgram) return false;
  const CallSite& site = *activation.window[activation.code->parameterCells].as<const CallSite>();
  if (site.caller == nullptr) return false;
  activation = {site.caller, site.pc, activation.window - site.windowOffset, site.below};
  return true;
}

/// Calls `visit(cell, type)` for the operands, from the top down. Of a vector, `cell` is the first.
template <class Visit> void forEachOperand(const Activation& activation, Visit visit) {
  const Code& code = *activation.code;
  for (StackId stack = activation.stack; stack != StackId::empty;) {
    const StackShape& shape = code.image->verified.shape(stack);
    visit(activation.window[code.stackBase + shape.depth - shape.top.width()], shape.top);
    stack = shape.below;
  }
}

/// The same for the variables in order, and then the operands.
template <class Visit> void forEachCell(const Activation& activation, Visit visit) {
  const Code& code = *activation.code;
  const std::vector<Variable>& variables = code.proof->variables;
  for (std::size_t i = 0; i < variables.size(); ++i) visit(activation.window[code.cellOf(i)], variables[i].type);
  forEachOperand(activation, visit);
}

/// Gives the toll for the lists that this frees.
std::uint64_t releaseCells(Heap& heap, const Activation& activation);

/// Gives the stack room for `cells` cells in all, or says why not. The stack may move.
std::optional<std::string> growStack(Heap& heap, const Limits& limits, Instance& instance, std::size_t cells);

PXD_INLINE void freeStack(Heap& heap, Instance& instance) {
  if (instance.spilled) heap.free(instance.stackBase(), instance.stackCapacity() * sizeof(Cell));
  instance.spilled = false;
}

/// Completes a callee's window, which already holds the arguments: the link, and after it the other variables.
PXD_INLINE void openWindow(Cell* link, const CallSite& site, std::uint32_t variables) {
  *link = Cell::ofPointer(&site);
  // Written so that compilers make no call to memset of it: most functions have a few variables, or none.
  for (volatile Cell* cell = link + variables; cell != link; --cell) cell->bits = 0;
}
inline void openWindow(Cell* window, const CallSite& site, const Code& callee) {
  openWindow(window + callee.parameterCells, site, callee.stackBase - callee.parameterCells - 1);
}

/// With `inOpcode`, the activation is in the midst of the opcode before its `pc`, as every caller is.
std::uint32_t offsetOf(const Activation& activation, bool inOpcode);
/// Names are cut to `longestName` bytes.
StackFrame describeActivation(const Activation& activation, bool inOpcode, std::size_t longestName = SIZE_MAX);

/// The cells under the innermost window.
inline std::uint64_t heightOf(Instance& instance) {
  return static_cast<std::uint64_t>(instance.window - instance.stackBase());
}

/// Greater in each callee. A program with no variables has its window where that of its callee begins.
inline std::uint32_t heightOf(Instance& instance, const Activation& activation) {
  return static_cast<std::uint32_t>(activation.window - instance.stackBase()) + (activation.code->isProgram ? 0 : 1);
}

/// Reads the stack of any instance. One that is not exact knows only its op, so this keeps track of all images.
class Stacks {
public:
  /// Lets ops of the image be located for as long as it lives, loaded or not.
  void remember(const std::shared_ptr<Image>& image);
  /// Whether an activation of the instance stands in a region.
  bool isInRegion(const Instance& instance) const;

  /// For an instance that is not exact, this is the start of its segment.
  Activation innermost(const Instance& instance) const {
    const auto [code, pc] = locate(instance);
    return {code, pc, instance.window, code->stackAt(pc)};
  }
  /// Outermost first.
  void listActivations(const Instance& instance, std::vector<Activation>& activations) const;

  /// Calls `visit(cell, type)` for each counted value that the instance holds.
  template <class Visit> void forEachCounted(Instance& instance, Visit visit) const {
    if (instance.state == InstanceState::waiting) visit(instance.key, Type::string);
    const Code& top = *locate(instance).code;
    if (top.isProgram && !top.countedCells) return;
    Activation activation = innermost(instance);
    do {
      if (!activation.code->countedCells) continue;
      forEachCell(activation, [&](Cell& cell, Type type) {
        if (type.isCounted() && cell.bits != 0) visit(cell, type);
      });
    } while (moveToCaller(activation));
  }

  /// The cells of all its windows.
  std::uint64_t cellsOf(Instance& instance) const { return heightOf(instance) + locate(instance).code->windowCells; }

  /// Releases all that the instance holds, and gives the toll for that.
  std::uint64_t takeApart(Heap& heap, Instance& instance) const {
    std::uint64_t toll = tolls::walking(cellsOf(instance));
    forEachCounted(instance, [&](Cell cell, Type type) { toll += release(heap, cell, type); });
    freeStack(heap, instance);
    return toll;
  }
  /// Whether its stack, strings and lists together take more than so many bytes. `toll` grows by the work.
  bool takesMoreThan(Instance& instance, std::uint64_t bytes, std::uint64_t& toll) const;

private:
  CodePoint locate(const Instance& instance) const {
    if (instance.exact) return {instance.code, instance.pc};
    if (instance.op != lastOp_) lookUp(instance.op);
    return lastPoint_;
  }
  void lookUp(const Op* op) const;

  std::map<const Op*, std::weak_ptr<const Image>> images_; ///< By first op.
  std::size_t sizeAfterSweep_ = 0;
  bool hasSeenRegions_ = false;
  /// Neighbours in the store mostly stand at the same op.
  mutable const Op* lastOp_ = nullptr;
  mutable CodePoint lastPoint_;
};

} // namespace pxd::detail
