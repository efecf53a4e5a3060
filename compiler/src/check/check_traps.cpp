// Code that is legal and nearly always a mistake: shared first values, constants that overflow, and misspelt events.

#include "check/checker.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <numbers>

namespace pxd::syntax {
namespace {

bool fitsInt(double value) { return value > -2147483649.0 && value < 2147483648.0; }

/// Whether it is what a variable starts as anyway.
bool isZeroLiteral(const Expression& value) {
  if (value.kind == Expression::integer || value.kind == Expression::boolean) return value.intValue == 0;
  if (value.kind == Expression::real) return value.floatValue == 0;
  if (value.kind == Expression::string) return value.stringValue->empty();
  return value.kind == Expression::list && value.operands.empty();
}

struct Arithmetic {
  Word word;
  Opcode onInts;
  Opcode onFloats;
};

constexpr Arithmetic arithmeticTable[] = {
    {Word::plus, Opcode::iadd, Opcode::fadd},      {Word::minus, Opcode::isub, Opcode::fsub},
    {Word::times, Opcode::imul, Opcode::fmul},     {Word::divide, Opcode::idiv, Opcode::fdiv},
    {Word::remainder, Opcode::irem, Opcode::frem}, {Word::shiftLeft, Opcode::ishl, Opcode::nop},
    {Word::shiftRight, Opcode::ishr, Opcode::nop}, {Word::bitAnd, Opcode::iand, Opcode::nop},
    {Word::bitOr, Opcode::ior, Opcode::nop},       {Word::bitXor, Opcode::ixor, Opcode::nop}};

/// What an opcode would give if ints had no end.
std::int64_t unwrapped(Opcode opcode, std::int32_t a, std::int32_t b) {
  const std::int64_t wide = a;
  if (opcode == Opcode::iadd) return wide + b;
  if (opcode == Opcode::isub) return wide - b;
  if (opcode == Opcode::imul) return wide * b;
  if (opcode == Opcode::idiv) return wide / b;
  return opcode == Opcode::ishl ? wide * (std::int64_t{1} << b) : detail::computeInt(opcode, a, b);
}

} // namespace

void Checker::warnOfSharedValue(const Symbol& first) {
  const Symbol* last = &first;
  while (last->next != nullptr && last->next->value == first.value) last = last->next;
  if (last == &first || isZeroLiteral(*first.value)) return;
  warn(first.name.range, "'{}' gets the value of '{}' too; give it a value of its own, or declare it by itself",
       nameOf(first), nameOf(*last));
}

std::optional<double> Checker::knownValueOf(const Expression& expression) const {
  if (!expression.type.isNumber()) return std::nullopt;
  if (expression.kind == Expression::integer) return expression.intValue;
  if (expression.kind == Expression::real) return expression.floatValue;
  if (expression.kind == Expression::pi) return std::numbers::pi;
  if (expression.kind == Expression::known && expression.literal->value) {
    const Constant& value = *expression.literal->value;
    return expression.type == Type::real ? std::get<double>(value) : std::get<std::int32_t>(value);
  }
  if (expression.kind == Expression::member) return expression.symbol->number;
  const bool isVariable = expression.kind == Expression::variable;
  if (knownValues_.empty() ||
      (isVariable && (!expression.symbol->isConstant || originalOf(*expression.symbol).kind == Symbol::parameter)))
    return std::nullopt;
  const auto found = knownValues_.find(isVariable ? expression.symbol->value : &expression);
  return found == knownValues_.end() ? std::nullopt : std::optional(found->second);
}

void Checker::noteConstant(const Symbol& constant) {
  const std::optional<double> value = knownValueOf(*constant.value);
  if (value && (constant.type == Type::real || fitsInt(*value))) {
    knownValues_[constant.value] = *value;
  } else {
    knownValues_.erase(constant.value);
  }
}

/// What has been warned of stays unknown, so that one overflow gets one message.
void Checker::workOut(const Expression& expression) {
  const std::optional<double> first = knownValueOf(expression.operands[0]);
  if (!first) return;
  std::optional<double> value;
  if (expression.kind == Expression::chain) {
    value = first;
    for (const Expression& right : expression.operands.rest()) {
      if (value) value = workOutStep(*value, right, {expression.operands[0].range.begin, right.range.end});
    }
  } else if (expression.kind == Expression::cast) {
    if (expression.type == Type::real) value = first;
    if (isEnumOrInt(expression.type) && checkFitsInt(expression.operands[0])) value = std::trunc(*first);
  } else if (expression.builtin >= Builtin::floor && expression.builtin <= Builtin::cos) {
    value = detail::computeFloat(info(expression.builtin).opcode, *first);
  } else if (expression.kind == Expression::unary && expression.op == Word::bitNot) {
    value = ~detail::floatToInt(*first);
  } else if (expression.kind == Expression::unary || expression.builtin == Builtin::abs) {
    value = expression.kind == Expression::unary ? -*first : std::fabs(*first);
    if (expression.type == Type::integer && !fitsInt(*value)) {
      warnOfWrap(expression.range, static_cast<std::int64_t>(*value));
      return;
    }
  }
  if (value && expression.type.isNumber()) knownValues_[&expression] = *value;
}

std::optional<double> Checker::workOutStep(double left, const Expression& right, Range range) {
  const std::optional<double> known = knownValueOf(right);
  const auto* row = std::find_if(std::begin(arithmeticTable), std::end(arithmeticTable),
                                 [&](const Arithmetic& each) { return each.word == right.joiner; });
  if (!known || row == std::end(arithmeticTable) || !right.wanted.isNumber()) return std::nullopt;
  const bool dividesByZero = detail::dividesInts(row->onInts) && *known == 0;
  if (right.wanted == Type::real) {
    const double result = detail::computeFloat(row->onFloats, left, *known);
    if (std::isfinite(result) || dividesByZero || !std::isfinite(left) || !std::isfinite(*known)) return result;
    warn(range, "this is too large for a float, which goes up to about 1.8e308, and becomes {}", result);
    return std::nullopt;
  }
  if (dividesByZero) return std::nullopt;
  const std::int32_t count = detail::floatToInt(*known);
  const bool shifts = row->onInts == Opcode::ishl || row->onInts == Opcode::ishr;
  if (shifts && (count < 0 || count > 31)) {
    warn(range, "an int has 32 bits, so this shifts by {}, not by {}", count & 31, count);
    return std::nullopt;
  }
  const std::int64_t result = unwrapped(row->onInts, detail::floatToInt(left), count);
  // A shift into the sign, as in `1 << 31`, loses no bit.
  if (result >= INT32_MIN && result <= (shifts ? std::int64_t{UINT32_MAX} : INT32_MAX)) return detail::wrap(result);
  warnOfWrap(range, result);
  return std::nullopt;
}

void Checker::warnOfWrap(Range range, std::int64_t exact) {
  warn(range, "this is {}, which does not fit in an int, and wraps around to {}; ints go from {} to {}", exact,
       detail::wrap(exact), INT32_MIN, INT32_MAX);
}

bool Checker::checkFitsInt(const Expression& number) {
  const std::optional<double> value = knownValueOf(number);
  if (!value || fitsInt(*value)) return true;
  if (!std::isfinite(*value)) return false; // Nobody divides a constant by zero by mistake.
  warn(number.range, "this is {}, which does not fit in an int, and becomes {}", *value, detail::floatToInt(*value));
  return false;
}

void Checker::checkEventNames() {
  std::vector<detail::EventUse> uses;
  uses.reserve(eventNames_.size());
  for (const NamedEvent& event : eventNames_) uses.push_back({*event.name->stringValue, event.kind});
  for (const detail::EventSlip slip : detail::findEventSlips(uses)) {
    enter(*eventNames_[slip.typed].routine);
    warn(eventNames_[slip.typed].name->range, "{}", detail::explainEventSlip(uses[slip.typed], uses[slip.meant]));
  }
}

} // namespace pxd::syntax
