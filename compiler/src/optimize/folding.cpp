#include "optimize/folding.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <algorithm>

namespace pxd::syntax {
namespace {

bool endsInConstants(const std::vector<Draft>& drafts, std::size_t count) {
  return count > 0 && drafts.size() >= count &&
         std::all_of(drafts.end() - static_cast<std::ptrdiff_t>(count), drafts.end(),
                     [](const Draft& draft) { return draft.isConstant(); });
}

void become(Draft& draft, std::int32_t value) {
  draft.opcode = Opcode::ldcInt;
  draft.amount = value;
}

void become(Draft& draft, double value) {
  draft.opcode = Opcode::ldcFloat;
  draft.real = value;
}

void become(Draft& draft, const std::string* value) {
  draft.opcode = Opcode::ldcString;
  draft.text = value;
}

std::string textOf(const Draft& constant) {
  if (constant.opcode == Opcode::ldcString) return *constant.text;
  return constant.opcode == Opcode::ldcInt ? std::to_string(constant.amount) : detail::floatToString(constant.real);
}

bool join(Draft& left, const Draft& right, Analysis& strings) {
  const auto size = [](const Draft& draft) { return draft.opcode == Opcode::ldcString ? draft.text->size() : 0; };
  if (size(left) + size(right) > longestCopiedText) return false;
  become(left, strings.keep(textOf(left) + textOf(right)));
  return true;
}

bool compute(Draft& a, const Draft& b, Opcode opcode, Analysis& strings) {
  const OpcodeInfo& row = info(opcode);
  switch (opcode) {
  case Opcode::aadd: return join(a, b, strings);
  case Opcode::intToFloat: become(a, static_cast<double>(a.amount)); return true;
  case Opcode::floatToInt: become(a, detail::floatToInt(a.real)); return true;
  case Opcode::intToString: become(a, strings.keep(textOf(a))); return true;
  case Opcode::boolToString: become(a, strings.keep(a.amount != 0 ? "true" : "false")); return true;
  case Opcode::stringToInt: become(a, detail::stringToInt(*a.text)); return true;
  case Opcode::stringToFloat: become(a, detail::stringToFloat(*a.text)); return true;
  default: break;
  }
  if (row.pushes == "F") {
    become(a, detail::computeFloat(opcode, a.real, b.real));
    return true;
  }
  if (detail::dividesInts(opcode) && b.amount == 0) return false;
  become(a, detail::computeInt(opcode, a.amount, b.amount));
  return true;
}

} // namespace

bool foldCalculation(std::vector<Draft>& drafts, const Draft& draft, Analysis& strings) {
  const OpcodeInfo& row = info(draft.opcode);
  if (!row.conduct.isFoldable || row.pushes.empty() || !endsInConstants(drafts, row.pops.size())) return false;
  const std::size_t first = drafts.size() - row.pops.size();
  if (!compute(drafts[first], drafts.back(), draft.opcode, strings)) return false;
  drafts.resize(first + 1);
  return true;
}

std::optional<bool> foldTest(std::vector<Draft>& drafts, const Draft& jump) {
  const std::string_view pops = info(jump.opcode).pops;
  if (!info(jump.opcode).conduct.isFoldable || !endsInConstants(drafts, pops.size())) return std::nullopt;
  const Draft a = drafts[drafts.size() - pops.size()];
  const Draft b = drafts.back();
  drafts.resize(drafts.size() - pops.size());
  if (pops == "I") return (a.amount == 0) == (jump.opcode == Opcode::ifeq);
  if (pops == "SS") return (*a.text == *b.text) == (jump.opcode == Opcode::ifAcmpeq);
  return pops == "II" ? detail::compare(jump.opcode, a.amount, b.amount) : detail::compare(jump.opcode, a.real, b.real);
}

void mergeTexts(std::vector<Draft>& drafts, Draft& concat, Analysis& strings) {
  // Only where each operand is a single push is it known which drafts are operands.
  const auto isPush = [](const Draft& draft) {
    return info(draft.opcode).pops.empty() && !info(draft.opcode).pushes.empty();
  };
  std::size_t first = drafts.size();
  while (first > 0 && drafts.size() - first < concat.operand && isPush(drafts[first - 1])) --first;
  std::size_t kept = first;
  for (std::size_t i = first; i < drafts.size(); ++i) {
    if (kept > first && drafts[kept - 1].isConstant() && drafts[i].isConstant() &&
        join(drafts[kept - 1], drafts[i], strings)) {
      --concat.operand;
    } else {
      drafts[kept++] = drafts[i];
    }
  }
  drafts.resize(kept);
  if (concat.operand == 1 && drafts.back().isConstant() && drafts.back().opcode != Opcode::ldcString)
    become(drafts.back(), strings.keep(textOf(drafts.back())));
}

} // namespace pxd::syntax
