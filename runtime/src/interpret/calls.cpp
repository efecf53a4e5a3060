#include "interpret/calls.hpp"

namespace pxd::detail {

bool growForCall(Turn& turn, const CallSite& site, const Code& code, std::uint32_t argumentCells) {
  Instance& instance = *turn.instance;
  const std::size_t cells =
      static_cast<std::size_t>(instance.window - instance.stackBase()) + site.windowOffset + code.windowCells;
  const std::optional<std::string> problem = growStack(turn.heap, turn.limits, instance, cells);
  if (!problem) return true;
  Cell* arguments = instance.window + site.windowOffset;
  std::uint32_t handedBack = code.routine->result.width();
  for (std::size_t i = 0; i < code.parameterCount && code.cellOf(i) < argumentCells; ++i) {
    const Parameter& parameter = code.routine->parameters[i];
    release(turn, arguments[code.cellOf(i)], parameter.type);
    if (parameter.isReference) handedBack += parameter.type.width();
  }
  std::fill_n(arguments, handedBack, Cell{});
  turn.fail(*problem);
  return false;
}

void passCaptures(Turn& turn, Cell function, Cell* window) {
  Record& closure = *function.as<Record>();
  std::copy_n(closure.cells() + 1, closure.size - 1, window + codeOf(function).parameterCells - (closure.size - 1));
  for (const Shape::Part part : closure.shape->counted) retain(closure.cells()[part.cell]);
  turn.toll += tolls::walking(closure.size);
}

void closeWindow(Turn& turn, const Activation& activation) {
  turn.toll += tolls::walking(activation.code->windowCells) + releaseCells(turn.heap, activation);
}

void handBack(Turn& turn, const Activation& activation, const Cell* result) {
  const Code& code = *activation.code;
  const std::uint32_t resultWidth = code.routine->result.width();
  const std::span parameters = std::span(code.routine->parameters).first(code.hasReferences ? code.parameterCount : 0);
  Cell* const window = activation.window;
  Cells kept{};
  if (result != nullptr) copyCells(result, resultWidth, kept.data());
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].isReference) retain(window[code.cellOf(i)], parameters[i].type);
  }
  closeWindow(turn, activation);
  Cell* end = window;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (!parameters[i].isReference) continue;
    copyCells(window + code.cellOf(i), parameters[i].type.width(), end);
    end += parameters[i].type.width();
  }
  if (resultWidth > 0) std::copy_backward(window, end, end + resultWidth);
  copyCells(kept.data(), resultWidth, window);
}

Cells callHostWithTypes(Turn& turn, const Binding& binding, const Extern& callee, const ModuleTypes& types,
                        const Cell* window, const std::uint32_t* cells) {
  turn.hostCall = {&callee, &types};
  turn.wideResult = {};
  const Cell result = callHost(turn, binding, window, cells);
  turn.hostCall = {};
  return callee.result.isVector() ? turn.wideResult : Cells{result};
}

} // namespace pxd::detail
