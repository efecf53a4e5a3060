#include "native/branchless.hpp"

#include "native/native_images.hpp"
#include "native/terms.hpp"

#include <pxd/detail/arithmetic.hpp>

namespace pxd::detail::native {
namespace {

constexpr std::uint32_t longestFork = 6;
constexpr std::uint32_t longestBranchlessFunction = 16;

bool onlyTests(OpKind kind) {
  const OpShape::Form form = shapeOf(kind).form;
  return jumps(kind) && form != OpShape::cellLoop && form != OpShape::numberLoop && kind != OpKind::ifBelowLength &&
         kind != OpKind::ifEqual;
}

bool isCheapAndSafe(const Plan& plan, const Meeting& types, std::uint32_t index) {
  const Op& op = plan.image().ops[index];
  const OpKind kind = singleKind(op.kind);
  if (onlyTests(kind)) return plan.targetOf(index) > index;
  if (kind == OpKind::nothing) return true;
  if (!onlyComputes(kind) || kind == OpKind::listLength || types.isFloat(op.a)) return false;
  const Opcode opcode = shapeOf(kind).opcode;
  return opcode == Opcode::nop || (info(opcode).pushes == "I" && info(opcode).pops[0] == 'I' && !dividesInts(opcode));
}

class MaskedWriter {
public:
  MaskedWriter(Locals& locals, const Plan& plan, const Code& code) : out_(locals), plan_(plan), code_(code) {}

  void reach(std::uint32_t op, const std::string& mask) { masks_[op] += (masks_[op].empty() ? "" : " | ") + mask; }

  void fork(std::uint32_t jump, const std::string& mask, const std::string& condition) {
    out_.line("[[maybe_unused]] const U64 taken{} = maskOf({});", jump, condition);
    reach(plan_.targetOf(jump), fmt::format("({} & taken{})", mask, jump));
    reach(jump + 1, fmt::format("({} & ~taken{})", mask, jump));
  }

  void write(std::uint32_t first, std::uint32_t end) {
    // What lies above the operands of every segment is used up within one, and needs no mask.
    for (std::uint32_t op = first; op <= end && op < plan_.wholeOf(code_).endOp; ++op) {
      if (const std::optional<std::uint32_t> pc = plan_.segmentAt(op))
        lastingCells_ =
            std::max(lastingCells_, code_.stackBase + code_.image->verified.shape(code_.stackAt(*pc)).depth);
    }
    out_.line("U64 spent = 0;");
    for (std::uint32_t op = first; op < end; ++op) {
      if (plan_.segmentAt(op)) {
        mask_ = fmt::format("in{}", op);
        out_.line("const U64 {} = {};", mask_, masks_.contains(op) ? masks_[op] : "0");
        out_.line("spent += {} & {}U;", mask_, ownCostOf(op));
      }
      writeOp(op);
    }
    out_.line("budget -= I64(spent);");
  }

private:
  /// Without that of a segment which it falls into.
  std::uint32_t ownCostOf(std::uint32_t first) const {
    const auto& ops = plan_.image().ops;
    std::uint32_t op = first;
    while (!endsItsSegment(singleKind(ops[op].kind))) {
      if (plan_.segmentAt(++op)) return static_cast<std::uint32_t>(ops[first].cost - ops[op].cost);
    }
    return ops[first].cost;
  }

  void assign(std::uint32_t cell, const Term& value) {
    out_.write(cell, cell < lastingCells_
                         ? Term{fmt::format("choose({}, {}, {})", mask_, value.asBits(), out_.bits(cell))}
                         : value);
  }

  void writeOp(std::uint32_t index) {
    const Op& op = plan_.image().ops[index];
    const OpKind kind = singleKind(op.kind);
    if (kind == OpKind::jump) return reach(plan_.targetOf(index), mask_);
    if (onlyTests(kind)) return fork(index, mask_, conditionOf(out_, kind, op));
    if (kind == OpKind::returnValue) return out_.line("result |= {} & {};", mask_, out_.bits(op.a));
    if (kind == OpKind::call) {
      std::string arguments;
      for (std::uint32_t cell = 0; cell < op.b; ++cell) arguments += ", " + out_.bits(op.a + cell);
      out_.line("Cell result{} = {{}};", index);
      out_.line("spent -= {} & U64(plain{}(t, &result{}, 0{}));", mask_, plan_.calleeOf(index)->index, index,
                arguments);
      assign(op.a, {fmt::format("result{}.bits", index)});
    } else if (kind != OpKind::nothing) {
      assign(op.a, valueOf(out_, kind, op));
    }
    if (plan_.segmentAt(index + 1)) reach(index + 1, mask_);
  }

  Locals& out_;
  const Plan& plan_;
  const Code& code_;
  std::map<std::uint32_t, std::string> masks_; ///< Of the segments that are still to be written.
  std::string mask_;
  std::uint32_t lastingCells_ = 0;
};

} // namespace

std::optional<std::uint32_t> findJoin(const Plan& plan, const Code& code, std::uint32_t jump) {
  const Meeting types(code, StackId::empty, false);
  if (!isCheapAndSafe(plan, types, jump)) return std::nullopt;
  std::uint32_t join = plan.targetOf(jump);
  for (std::uint32_t op = jump + 1; op < join; ++op) {
    if (join > jump + 1 + longestFork || !isCheapAndSafe(plan, types, op)) return std::nullopt;
    if (jumps(singleKind(plan.image().ops[op].kind))) join = std::max(join, plan.targetOf(op));
  }
  return join > jump + 1 && join <= jump + 1 + longestFork ? std::optional(join) : std::nullopt;
}

void writeUntilJoin(Locals& locals, const Plan& plan, const Code& code, std::uint32_t jump,
                    const std::string& condition) {
  MaskedWriter writer(locals, plan, code);
  writer.fork(jump, "~U64(0)", condition);
  writer.write(jump + 1, *findJoin(plan, code, jump));
}

bool canBeBranchless(const Plan& plan, const Code& code) {
  const Meeting types(code, StackId::empty, true);
  const UnitPlan whole = plan.wholeOf(code);
  for (std::uint32_t cell = 0; cell < code.parameterCells; ++cell) {
    if (types.isFloat(cell)) return false;
  }
  std::uint32_t length = whole.endOp - whole.firstOp;
  for (std::uint32_t op = whole.firstOp; op < whole.endOp; ++op) {
    if (const Code* callee = plan.calleeOf(op)) {
      if (!plan.boundOf(*callee) || !plan.boundOf(*callee)->isBranchless) return false;
      length += plan.boundOf(*callee)->cost / 4;
    } else if (singleKind(plan.image().ops[op].kind) != OpKind::returnValue && !isCheapAndSafe(plan, types, op)) {
      return false;
    }
  }
  return length <= longestBranchlessFunction;
}

void writeBranchlessBody(Locals& locals, const Plan& plan, const Code& code) {
  const UnitPlan whole = plan.wholeOf(code);
  // It has no window, so all its cells begin in locals.
  for (std::uint32_t cell = code.stackBase; cell < code.windowCells; ++cell) locals.receive(cell);
  locals.line("U64 result = 0;");
  MaskedWriter writer(locals, plan, code);
  writer.reach(whole.firstOp, "~U64(0)");
  writer.write(whole.firstOp, whole.endOp);
  locals.line("w[0].bits = result;");
  locals.line("return budget;");
}

} // namespace pxd::detail::native
