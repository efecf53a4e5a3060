// The values that must be known before the script runs: fields' first values, parameters' defaults and case labels.

#include "check/checker.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <span>

namespace pxd::syntax {

class Checker::ConstantMaker {
public:
  explicit ConstantMaker(const Checker& checker) : checker_(checker) {}

  /// As its `wanted` type. Empty if it is no constant, or too large a one.
  std::optional<Literal> make(const Expression& expression) {
    if (!spend(1) || depth_ == deepest || expression.type.isUnknown() || expression.wanted.isUnknown())
      return std::nullopt;
    if (const std::optional<double> number = checker_.knownValueOf(expression)) {
      if (expression.wanted == Type::real) return Literal{*number};
      if (expression.wanted.isNumber()) return Literal{detail::floatToInt(*number)};
    }
    if (expression.type != expression.wanted) return std::nullopt;
    ++depth_;
    std::optional<Literal> literal = makeOwn(expression);
    --depth_;
    return literal;
  }

private:
  static constexpr std::uint32_t deepest = 256;
  static constexpr std::size_t bytesOfPart = 32;

  /// Not counting itself.
  static std::size_t partsOf(const Literal& literal) {
    std::size_t parts = 0;
    for (const Literal& part : literal.parts) parts += 1 + partsOf(part);
    return parts;
  }

  bool spend(std::size_t parts) { return (parts_ += parts) <= maxFirstValueParts; }

  std::optional<Literal> makeOwn(const Expression& expression) {
    switch (expression.kind) {
    case Expression::boolean: return Literal{expression.intValue};
    case Expression::string:
      return spend(expression.stringValue->size() / bytesOfPart) ? std::optional(Literal{*expression.stringValue})
                                                                 : std::nullopt;
    case Expression::nothing: return Literal{};
    case Expression::known:
      return spend(partsOf(*expression.literal)) ? std::optional(*expression.literal) : std::nullopt;
    case Expression::text:
    case Expression::unary:
    case Expression::chain:
      return expression.type == Type::string ? makeText(expression)
             : expression.type.isVector()    ? makeVector(expression)
                                             : std::nullopt;
    case Expression::list:
    case Expression::map: return makeParts(expression);
    case Expression::construct: return makeStruct(expression);
    case Expression::function:
    case Expression::lambda:
      if (expression.symbol->kind == Symbol::host || !expression.symbol->captures.empty()) return std::nullopt;
      return Literal{checker_.analysis_.routineNameOf(*expression.symbol)};
    case Expression::variable: {
      const Symbol& variable = originalOf(*expression.symbol);
      return variable.isConstant && variable.kind != Symbol::parameter && variable.value != nullptr
                 ? make(*variable.value)
                 : std::nullopt;
    }
    default: return std::nullopt;
    }
  }

  std::optional<Literal> makeText(const Expression& expression) {
    std::string text;
    for (const Expression& piece : expression.operands) {
      const std::optional<Literal> part = piece.type == Type::string ? make(piece) : std::nullopt;
      if (!part || !part->value) return std::nullopt;
      text += std::get<std::string>(*part->value);
    }
    return Literal{std::move(text)};
  }

  using Parts = std::array<double, 3>;

  /// A number stands for each part.
  std::optional<Parts> partsOf(const Expression& operand) {
    if (const std::optional<double> number = checker_.knownValueOf(operand)) return Parts{*number, *number, *number};
    const std::optional<Literal> literal = operand.type.isVector() ? make(operand) : std::nullopt;
    if (!literal) return std::nullopt;
    Parts parts{};
    for (std::size_t i = 0; i < literal->parts.size(); ++i)
      parts[i] = std::get<double>(literal->parts[i].value.value_or(0.0));
    return parts;
  }

  std::optional<Literal> makeVector(const Expression& operation) {
    std::optional<Parts> result = partsOf(operation.operands[0]);
    for (const Expression& operand : operation.operands.rest()) {
      const std::optional<Parts> right = result && operand.wanted != Type::integer ? partsOf(operand) : std::nullopt;
      if (!right) return std::nullopt;
      for (std::size_t i = 0; i < right->size(); ++i) {
        const Word op = operand.joiner;
        const Opcode opcode = op == Word::plus    ? Opcode::fadd
                              : op == Word::minus ? Opcode::fsub
                              : op == Word::times ? Opcode::fmul
                                                  : Opcode::fdiv;
        (*result)[i] = detail::computeFloat(opcode, (*result)[i], (*right)[i]);
      }
    }
    if (!result) return std::nullopt;
    Literal literal;
    for (const double part : std::span(*result).first(operation.type.type.width()))
      literal.parts.emplace_back().value = operation.kind == Expression::unary ? -part : part;
    return literal;
  }

  std::optional<Literal> makeParts(const Expression& expression) {
    Literal literal;
    for (const Expression& operand : expression.operands) {
      std::optional<Literal> part = make(operand);
      if (!part) return std::nullopt;
      literal.parts.push_back(std::move(*part));
    }
    return literal;
  }

  /// A field that is left out may be of a struct that has not been checked yet, so its value is worked out here.
  std::optional<Literal> makeStruct(const Expression& construction) {
    if (construction.operands.empty()) return Literal{};
    std::vector<const Expression*> values;
    for (const Symbol& field : construction.symbol->members) values.push_back(field.value);
    for (const Expression& argument : construction.operands) values[argument.position] = &argument;
    Literal literal;
    for (const Expression* value : values) {
      std::optional<Literal> part = value == nullptr ? Literal{} : value->isChecked ? make(*value) : std::nullopt;
      if (!part || !spend(value == nullptr ? 1 : 0)) return std::nullopt;
      literal.parts.push_back(std::move(*part));
    }
    return literal;
  }

  const Checker& checker_;
  std::size_t parts_ = 0;
  std::uint32_t depth_ = 0;
};

std::optional<Literal> Checker::constantOf(const Expression& expression) const {
  return ConstantMaker(*this).make(expression);
}

} // namespace pxd::syntax
