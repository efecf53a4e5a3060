#include "optimize/folding.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <algorithm>

namespace pxd::syntax {
namespace {

bool endsInConstants(const std::vector<Step>& steps, std::size_t count) {
  return count > 0 && steps.size() >= count &&
         std::all_of(steps.end() - static_cast<std::ptrdiff_t>(count), steps.end(),
                     [](const Step& step) { return step.isConstant(); });
}

void become(Step& step, std::int32_t value) {
  step.opcode = Opcode::ldcInt;
  step.amount = value;
}

void become(Step& step, double value) {
  step.opcode = Opcode::ldcFloat;
  step.real = value;
}

void become(Step& step, const std::string* value) {
  step.opcode = Opcode::ldcString;
  step.text = value;
}

std::string textOf(const Step& constant) {
  if (constant.opcode == Opcode::ldcString) return *constant.text;
  return constant.opcode == Opcode::ldcInt ? std::to_string(constant.amount) : detail::floatToString(constant.real);
}

bool join(Step& left, const Step& right, Analysis& strings) {
  const auto size = [](const Step& step) { return step.opcode == Opcode::ldcString ? step.text->size() : 0; };
  if (size(left) + size(right) > longestCopiedText) return false;
  become(left, strings.keep(textOf(left) + textOf(right)));
  return true;
}

bool compute(Step& a, const Step& b, Opcode opcode, Analysis& strings) {
  const OpcodeInfo& row = info(opcode);
  switch (opcode) {
  case Opcode::irandom: return false;
  case Opcode::aadd: return join(a, b, strings);
  case Opcode::intToFloat: become(a, static_cast<double>(a.amount)); return true;
  case Opcode::floatToInt: become(a, detail::floatToInt(a.real)); return true;
  case Opcode::intToString: become(a, strings.keep(textOf(a))); return true;
  case Opcode::boolToString: become(a, strings.keep(a.amount != 0 ? "true" : "false")); return true;
  case Opcode::stringToInt: become(a, detail::stringToInt(*a.text)); return true;
  case Opcode::stringToFloat: become(a, detail::stringToFloat(*a.text)); return true;
  default: break;
  }
  if (row.pushes == "F" && row.pops[0] == 'F') {
    become(a, detail::computeFloat(opcode, a.real, b.real));
    return true;
  }
  if (row.pushes != "I" || row.pops[0] != 'I' || (detail::dividesInts(opcode) && b.amount == 0)) return false;
  become(a, detail::computeInt(opcode, a.amount, b.amount));
  return true;
}

} // namespace

bool foldCalculation(std::vector<Step>& steps, const Step& step, Analysis& strings) {
  const OpcodeInfo& row = info(step.opcode);
  if (row.pushes.empty() || row.pops == "*" || !endsInConstants(steps, row.pops.size())) return false;
  const std::size_t first = steps.size() - row.pops.size();
  if (!compute(steps[first], steps.back(), step.opcode, strings)) return false;
  steps.resize(first + 1);
  return true;
}

std::optional<bool> foldTest(std::vector<Step>& steps, const Step& jump) {
  const std::string_view pops = info(jump.opcode).pops;
  if (pops == "*" || !endsInConstants(steps, pops.size())) return std::nullopt;
  const Step a = steps[steps.size() - pops.size()];
  const Step b = steps.back();
  steps.resize(steps.size() - pops.size());
  if (pops == "I") return (a.amount == 0) == (jump.opcode == Opcode::ifeq);
  if (pops == "SS") return (*a.text == *b.text) == (jump.opcode == Opcode::ifAcmpeq);
  return pops == "II" ? detail::compare(jump.opcode, a.amount, b.amount) : detail::compare(jump.opcode, a.real, b.real);
}

void mergeTexts(std::vector<Step>& steps, Step& concat, Analysis& strings) {
  // Only where each operand is a single push is it known which steps are operands.
  const auto isPush = [](const Step& step) {
    return info(step.opcode).pops.empty() && !info(step.opcode).pushes.empty();
  };
  std::size_t first = steps.size();
  while (first > 0 && steps.size() - first < concat.operand && isPush(steps[first - 1])) --first;
  std::size_t kept = first;
  for (std::size_t i = first; i < steps.size(); ++i) {
    if (kept > first && steps[kept - 1].isConstant() && steps[i].isConstant() &&
        join(steps[kept - 1], steps[i], strings)) {
      --concat.operand;
    } else {
      steps[kept++] = steps[i];
    }
  }
  steps.resize(kept);
  if (concat.operand == 1 && steps.back().isConstant() && steps.back().opcode != Opcode::ldcString)
    become(steps.back(), strings.keep(textOf(steps.back())));
}

} // namespace pxd::syntax
