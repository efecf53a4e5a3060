#include "native/terms.hpp"

#include <pxd/detail/arithmetic.hpp>

namespace pxd::detail::native {
namespace {

/// `{0}` and `{1}` are the operands as bits, or as floats. `{2}` and `{3}` are them as ints.
std::string_view patternOf(Opcode opcode) {
  switch (opcode) {
  case Opcode::iadd: return "U32({0} + {1})";
  case Opcode::isub: return "U32({0} - {1})";
  case Opcode::imul: return "U32({0} * {1})";
  case Opcode::idiv: return "quotientOf({2}, {3})";
  case Opcode::irem: return "remainderOf({2}, {3})";
  case Opcode::iand: return "({0} & {1})";
  case Opcode::ior: return "({0} | {1})";
  case Opcode::ixor: return "({0} ^ {1})";
  case Opcode::ishl: return "U32(U32({0}) << ({1} & 31U))";
  case Opcode::ishr: return "U32({2} >> ({1} & 31U))";
  case Opcode::imin: return "U32(least({2}, {3}))";
  case Opcode::imax: return "U32(greatest({2}, {3}))";
  case Opcode::ineg: return "U32(0U - {0})";
  case Opcode::inot: return "U32(~{0})";
  case Opcode::iabs: return "magnitudeOf({2})";
  case Opcode::intToFloat: return "double({2})";
  case Opcode::floatToInt: return "truncated({0})";
  case Opcode::vadd:
  case Opcode::fadd: return "rounded({0} + {1})";
  case Opcode::vsub:
  case Opcode::fsub: return "rounded({0} - {1})";
  case Opcode::vmul:
  case Opcode::fmul: return "rounded({0} * {1})";
  case Opcode::vdiv:
  case Opcode::fdiv: return "rounded({0} / {1})";
  case Opcode::frem: return "t.services->remainder({0}, {1})";
  case Opcode::fmin: return "least({0}, {1})";
  case Opcode::fmax: return "greatest({0}, {1})";
  case Opcode::fatan2: return "t.services->arcTangent({0}, {1})";
  case Opcode::fneg: return "(-{0})";
  case Opcode::fabs: return "std::fabs({0})";
  case Opcode::ffloor: return "(std::floor({0}) + 0.0)";
  case Opcode::fceil: return "(std::ceil({0}) + 0.0)";
  case Opcode::fround: return "(std::round({0}) + 0.0)";
  case Opcode::fsqrt: return "std::sqrt({0})";
  case Opcode::fsin: return "t.services->sine({0})";
  case Opcode::fcos: return "t.services->cosine({0})";
  default: return {};
  }
}

std::string comparison(Opcode opcode, const std::string& left, const std::string& right) {
  // What it gives for each order of the operands, and for none, tells which comparison it is.
  const bool isNegated = info(opcode).pops == "FF" ? compare(opcode, std::nan(""), 0.0) : opcode == Opcode::ifIcmpne;
  const bool ifLess = compare(opcode, 0, 1) != isNegated;
  const bool ifEqual = compare(opcode, 0, 0) != isNegated;
  const bool ifGreater = compare(opcode, 1, 0) != isNegated;
  const char* name = !ifLess && !ifGreater ? "equal" : ifEqual ? "atMost" : "less";
  return fmt::format("{}{}({}, {})", isNegated ? "!" : "", name, ifGreater ? right : left, ifGreater ? left : right);
}

Term combined(Opcode opcode, const Term& left, const Term& right) { return *calculation(opcode, left, right); }

Term dotOf(const std::vector<Term>& left, const std::vector<Term>& right) {
  Term sum = combined(Opcode::fmul, left[0], right[0]);
  for (std::size_t part = 1; part < left.size(); ++part)
    sum = combined(Opcode::fadd, sum, combined(Opcode::fmul, left[part], right[part]));
  return sum;
}

} // namespace

std::optional<Term> calculation(Opcode opcode, const Term& left, const Term& right) {
  const std::string_view pattern = patternOf(opcode);
  if (pattern.empty()) return std::nullopt;
  const bool takesInts = info(opcode).pops[0] == 'I';
  return Term{fmt::format(fmt::runtime(pattern), takesInts ? left.asBits() : left.asFloat(),
                          takesInts ? right.asBits() : right.asFloat(), left.asInt(), right.asInt()),
              info(opcode).pushes != "I"};
}

Term valueOf(Locals& locals, OpKind kind, const Op& op) {
  const OpShape& shape = shapeOf(kind);
  if (kind == OpKind::move) return locals.read(op.b);
  if (kind == OpKind::constant) return constantTerm(op.k);
  if (kind == OpKind::multiplyAdd) return {fmt::format("U32({} * {}U + {}U)", locals.bits(op.b), op.k.bits, op.c)};
  if (kind == OpKind::listLength) return {locals.lengthIn(op.b)};
  const bool takesFloats = info(shape.opcode).pops[0] == 'F';
  const Term left = locals.read(op.b, takesFloats);
  if (shape.form == OpShape::twoCells) return combined(shape.opcode, left, locals.read(op.c, takesFloats));
  return combined(shape.opcode, left, constantTerm(dividesInts(shape.opcode) ? Cell{op.c} : op.k));
}

std::vector<Term> vectorValueOf(Locals& locals, OpKind kind, const Op& op) {
  const OpShape& shape = shapeOf(kind);
  const auto vectorAt = [&](std::uint32_t cell, std::uint32_t stride) {
    std::vector<Term> parts;
    for (std::uint32_t part = 0; part < shape.width; ++part) parts.push_back({locals.real(cell + part * stride), true});
    return parts;
  };
  std::vector<Term> left = vectorAt(op.b, shape.opcode == Opcode::vecSplat ? 0 : 1);
  if (shape.opcode == Opcode::vecSplat || shape.opcode == Opcode::load) return left;
  if (shape.opcode != Opcode::vlength) {
    const std::vector<Term> right = shape.form == OpShape::vectorAndConstant
                                        ? std::vector(shape.width, constantTerm(op.k))
                                        : vectorAt(op.c, shape.form == OpShape::vectors ? 1 : 0);
    if (shape.opcode == Opcode::vdot) return {dotOf(left, right)};
    const Opcode opcode = shape.opcode == Opcode::vdistance ? Opcode::vsub : shape.opcode;
    for (std::size_t part = 0; part < left.size(); ++part) left[part] = combined(opcode, left[part], right[part]);
    if (shape.opcode != Opcode::vdistance) return left;
  }
  return {combined(Opcode::fsqrt, dotOf(left, left), {})};
}

std::string conditionOf(Locals& locals, OpKind kind, const Op& op) {
  const OpShape& shape = shapeOf(kind);
  if (shape.opcode != Opcode::nop && info(shape.opcode).pops == "FF") {
    const std::string left = locals.real(op.a);
    return comparison(shape.opcode, left,
                      shape.form == OpShape::twoCells ? locals.real(op.b) : constantTerm(op.k).asFloat());
  }
  const Term left = locals.read(op.a);
  switch (kind) {
  case OpKind::ifInRange: {
    const auto first = static_cast<std::int32_t>(op.b);
    const auto last = static_cast<std::int32_t>(op.b + static_cast<std::uint32_t>(op.k.bits));
    if (first == INT32_MIN) return fmt::format("atMost({}, {})", left.asInt(), constantTerm(Cell::ofInt(last)).asInt());
    if (last == INT32_MAX) return fmt::format("atMost({}, {})", constantTerm({op.b}).asInt(), left.asInt());
    return fmt::format("atMost(U32({} - {}U), U32({}U))", left.asBits(), op.b, op.k.bits);
  }
  case OpKind::ifBelowLength: return fmt::format("less({}, I32({}))", left.asInt(), locals.lengthIn(op.b));
  case OpKind::ifNoBits: return fmt::format("({} & {}U) == 0", left.asBits(), op.k.bits);
  case OpKind::ifAnyBits: return fmt::format("({} & {}U) != 0", left.asBits(), op.k.bits);
  case OpKind::ifSameBits:
    return fmt::format("{}equal({}, {})", op.k.bits != 0 ? "" : "!", left.asBits(), locals.bits(op.b));
  default:
    return comparison(shape.opcode, left.asInt(),
                      shape.form == OpShape::numberLoop ? constantTerm({op.b}).asInt() : locals.integer(op.b));
  }
}

} // namespace pxd::detail::native
