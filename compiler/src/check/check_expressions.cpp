// Values, and the conversions between their types.

#include "check/checker.hpp"

#include <pxd/detail/format_spec.hpp>

namespace pxd::syntax {
namespace {

bool convertsQuietly(const Expression& expression, SourceType to) {
  const SourceType from = expression.type;
  if (from == to || from.isUnknown() || to.isUnknown()) return true;
  if (to == Type::string) return showsAsText(from);
  if (to == Type::real) return from.isNumber();
  return to == Type::integer && from.isNumber() && isWhole(expression);
}

} // namespace

SourceType widerOf(SourceType a, SourceType b) {
  if (a == b) return a;
  if (a.isUnknown() || b.isUnknown()) return SourceType::unknown();
  if (!a.isNumber() || !b.isNumber() || (a.isEnum() && b.isEnum())) return Type::none;
  return a == Type::real || b == Type::real ? Type::real : Type::integer;
}

bool isWhole(const Expression& expression) {
  if (isEnumOrInt(expression.type) || expression.type == Type::boolean) return true;
  if (expression.kind == Expression::call &&
      ((expression.builtin >= Builtin::floor && expression.builtin <= Builtin::round) ||
       expression.builtin == Builtin::sign))
    return true;
  const bool picks =
      expression.kind == Expression::call && expression.builtin >= Builtin::abs && expression.builtin <= Builtin::clamp;
  if (!picks && expression.kind != Expression::unary && expression.kind != Expression::chain &&
      expression.kind != Expression::conditional)
    return false;
  for (const Expression& operand : expression.operands) {
    if (operand.joiner == Word::divide || !isWhole(operand)) return false;
  }
  return true;
}

SourceType Checker::check(Expression& expression, SourceType hint) {
  if (std::exchange(expression.isChecked, true)) return expression.type;
  // The parser counts brackets, but within each pair, every level of operators deepens the tree too.
  if (expressionDepth_ / 2 > nestingLimit_) {
    if (std::exchange(tooDeepIn_, current_) != current_)
      error(expression.range,
            "these operators go too deep for the nesting limit of {}; move part of this into a variable",
            nestingLimit_);
    return expression.wanted = expression.type = SourceType::unknown();
  }
  ++expressionDepth_;
  expression.wanted = expression.type = findType(expression, hint);
  --expressionDepth_;
  noteEffects(expression);
  if (expression.operands.empty()) return expression.type;
  measure(expression);
  workOut(expression);
  return expression.type;
}

void Checker::noteEffects(Expression& expression) {
  const Expression::Kind kind = expression.kind;
  const bool calls = kind == Expression::call;
  expression.changesLocals = expression.changesLocals || kind == Expression::assignment || kind == Expression::prefix ||
                             kind == Expression::postfix || (calls && changesList(expression.builtin));
  expression.changesThings = expression.changesLocals || kind == Expression::invoke || kind == Expression::property ||
                             (calls && (expression.builtin == Builtin::none || takesFunction(expression.builtin)));
  expression.acts = expression.changesThings || kind == Expression::spawn || expression.builtin == Builtin::random;
  for (const Expression& operand : expression.operands) {
    expression.changesLocals = expression.changesLocals || operand.changesLocals;
    expression.changesThings = expression.changesThings || operand.changesThings;
    expression.acts = expression.acts || operand.acts;
  }
}

/// The verifier limits the operand stack, on which earlier operands wait while a later one is worked out.
void Checker::measure(Expression& expression) {
  constexpr std::uint32_t spare = 8; // For what a statement or a single operator adds.
  const bool calls = expression.kind == Expression::call || expression.kind == Expression::spawn ||
                     expression.kind == Expression::invoke || expression.kind == Expression::construct;
  const std::uint32_t mostWaiting = calls ? maxOperands
                                    : expression.kind == Expression::list || expression.kind == Expression::map
                                        ? longestListPart
                                        : mostTextParts;
  const SourceType root = rootOf(expression.operands[0]).type;
  // A place's indices wait too, and `random` of floats keeps its first value twice.
  const std::uint32_t extra = root.type.needsTable()                  ? maxSteps
                              : root.isList()                         ? root.type.depth()
                              : expression.builtin == Builtin::random ? 1
                                                                      : 0;
  std::uint32_t height = 0;
  std::uint32_t waiting = 0;
  std::uint32_t widest = 1;
  for (const Expression& operand : expression.operands) {
    height = std::max(height,
                      waiting == 0 ? operand.height : extra + std::min(waiting, mostWaiting) * widest + operand.height);
    widest = std::max(widest, operand.wanted.type.width());
    ++waiting;
  }
  if (height + spare > maxOperands) {
    error(expression.range, "this needs more than {} values at once; keep some of them in lists or variables",
          maxOperands - spare);
    height = 0;
  }
  expression.height = static_cast<std::uint16_t>(height);
}

SourceType Checker::findType(Expression& expression, SourceType hint) {
  switch (expression.kind) {
  case Expression::missing:
  case Expression::caseLabel:
  case Expression::field:
  case Expression::property:
  case Expression::construct:
  case Expression::function:
  case Expression::nothing:
  case Expression::pi: break;
  case Expression::integer: return Type::integer;
  case Expression::boolean: return Type::boolean;
  case Expression::real: return Type::real;
  case Expression::string: checkString(expression); return Type::string;
  case Expression::text:
    for (Expression& piece : expression.operands) checkValue(piece);
    return Type::string;
  case Expression::list: return checkList(expression, hint);
  case Expression::variable: return checkName(expression, hint);
  case Expression::map: return checkMap(expression, hint);
  case Expression::lambda: return checkLambda(expression, hint);
  case Expression::invoke: return checkInvoke(expression);
  case Expression::format: return checkFormat(expression);
  case Expression::member: return checkMember(expression);
  case Expression::item: return checkItem(expression);
  case Expression::call:
  case Expression::spawn: return checkCall(expression);
  case Expression::spawnFor: return checkSpawnFor(expression);
  case Expression::known: return hint;
  case Expression::cast: return checkCast(expression);
  case Expression::unary: return checkUnary(expression);
  case Expression::prefix:
  case Expression::postfix: return checkIncrement(expression);
  case Expression::chain: return checkChain(expression, hint);
  case Expression::conditional: return checkConditional(expression, hint);
  case Expression::assignment: return checkAssignment(expression);
  }
  return SourceType::unknown();
}

SourceType Checker::checkValue(Expression& expression, SourceType hint) {
  if (check(expression, hint) != Type::none) return expression.type;
  return expression.type = error(expression.range, "'{}' returns nothing, so there is no value to use here",
                                 expression.kind == Expression::invoke ? excerpt(expression.operands[0])
                                                                       : analysis_.names[expression.name.id]);
}

void Checker::expect(Expression& expression, SourceType wanted, Asker asker) {
  checkValue(expression, wanted);
  convert(expression, wanted, asker);
}

void Checker::convert(Expression& expression, SourceType wanted, Asker asker, std::string_view subject) {
  expression.wanted = wanted;
  if (wanted == Type::real && expression.type == Type::integer && expression.kind == Expression::chain) {
    for (const Expression& operand : expression.operands) {
      if (operand.joiner != Word::divide) continue;
      warn({operand.joinerOffset, operand.joinerOffset + 1},
           "dividing two ints drops the fraction, although a float is wanted; write '(float)a / b' to keep it");
      break;
    }
  }
  if (convertsQuietly(expression, wanted)) {
    if (wanted == Type::integer && expression.type == Type::real) checkFitsInt(expression);
    return;
  }
  error(expression.range, "{} {}, but {} is {}{}", fmt::format(fmt::runtime(asker.phrase), asker.name),
        describe(wanted), subject, describe(expression.type), conversionAdvice(expression, wanted));
}

std::string Checker::conversionAdvice(const Expression& expression, SourceType to) const {
  const SourceType from = expression.type;
  if (to == Type::boolean && from.isNumber()) return "; compare it, as in 'x != 0'";
  if (to == Type::boolean && from == Type::string) return "; compare it, as in 'text != \"\"'";
  if (to == Type::integer && from == Type::real) return "; use round(), floor() or (int)";
  if (to.isEnum() && from == Type::integer)
    return fmt::format("; name a member, or convert it with ({})", analysis_.toString(to));
  if (to == Type::boolean && (from == Type::entity || from.isFunction())) return "; compare it, as in 'x != none'";
  if (from.isFunction() && analysis_.types.resultOf(from.type) == to.type) return "; to call it, add '(...)'";
  // Any text converts to a number, but one without digits gives 0.
  if (from == Type::string && to.isNumber()) {
    const bool isWord = expression.kind == Expression::string &&
                        expression.stringValue->find_first_not_of("+-.0123456789") != std::string::npos;
    return isWord || to.isEnum() ? "" : fmt::format("; if it holds digits, read it with ({})", analysis_.toString(to));
  }
  if (to.isVector())
    return fmt::format("; make one with {}(x, y{})", analysis_.toString(to), to.type.width() == 2 ? "" : ", z");
  if (to == Type::string || (to.isNumber() && !to.isEnum() && showsAsText(from)))
    return fmt::format("; convert it with ({})", analysis_.toString(to));
  if (to == Type::entity) return "; only the engine can make an entity";
  if (to.isList() && to.element() == from) return "; to make a list of it, put it in [ ]";
  if (from.isList() && from.element() == to) return "; pick an item, as in 'list[0]'";
  return {};
}

/// A variable hides every other meaning of its name.
SourceType Checker::checkName(Expression& use, SourceType hint) {
  const Meanings& meanings = meanings_[use.name.id];
  if (meanings.variable != nullptr || meanings.skipped) return checkVariable(use);
  const bool wantsFunction = hint.isFunction() || hint.isUnknown() || use.mayNameFunction;
  if (meanings.function != nullptr && wantsFunction) return checkFunctionName(use, *meanings.function);
  if (Names::builtinOf(use.name.id) != Builtin::none && wantsFunction && !hint.isUnknown())
    return error(use.range, "a built-in function is no value; call it in a lambda, as in '(x) => {}(x)'", excerpt(use));
  if (analysis_.names[use.name.id] == "PI") {
    current_->file->isClassic = false;
    use.kind = Expression::pi;
    return Type::real;
  }
  if (use.name.id == idOf(Word::noneWord)) {
    use.kind = Expression::nothing;
    if (hint == Type::entity || hint == Type::task || hint.isFunction() || hint.isUnknown()) return hint;
    if (hint == Type::none)
      return error(use.range,
                   "nothing here says what this 'none' is; give it to an entity, a task or a function variable");
    return error(use.range, "only an entity, a task or a function can be none; {} always holds a value{}",
                 describe(hint),
                 hint.isList()          ? ", which may be []"
                 : hint.isMap()         ? ", which may be {}"
                 : hint == Type::string ? ", which may be \"\""
                                        : "");
  }
  if (use.parenthesized && meanings.type != nullptr && meanings.type->kind == Symbol::enumeration)
    return error(use.range, "to convert a value with a sign, put that in parentheses too, as in '({})(-1)'",
                 nameOf(*meanings.type));
  return checkVariable(use);
}

SourceType Checker::checkVariable(Expression& use, std::string_view advice) {
  use.symbol = meanings_[use.name.id].variable;
  if (use.symbol == nullptr) return reportUnknown(use.name, &Meanings::variable, advice);
  (&use == changed_ && use.symbol->isCopy ? use.symbol->isChanged : use.symbol->isRead) = true;
  if (const Symbol* outer = use.symbol->hidden; use.symbol->lingers && outer != nullptr && !outer->lingers) {
    warn(use.range, "this is the '{}' from {}, which stays visible here; C would mean the one from {}; rename one",
         nameOf(*outer), whereDeclared(*use.symbol), whereDeclared(*outer));
  }
  const bool inLambda = routine_ != nullptr && routine_->kind == Symbol::lambda;
  if (use.symbol->kind != Symbol::global && inLambda) use.symbol = &capture(*use.symbol, routine_);
  if (use.symbol->kind == Symbol::global && !use.symbol->hasValue && (!inLambda || isInferred(*use.symbol)))
    return error(use.range, "'{}' has no value yet; a global can only use those that stand above it",
                 nameOf(*use.symbol));
  return use.symbol->type;
}

/// A value has the first of the types that it can be shown as which the format fits.
SourceType Checker::checkFormat(Expression& format) {
  Expression& value = format.operands[0];
  const SourceType type = checkValue(value);
  if (type.isUnknown()) return Type::string;
  if (const std::string& text = *format.stringValue;
      text.size() > 1 && text.find_first_not_of("0#,.") == std::string::npos && text[0] != '.') {
    error(format.name.range,
          "a format is no picture of the number; write '.2f' for two decimals, or '03' for three digits");
    return Type::string;
  }
  if (type.isVector()) {
    const Result<detail::FormatSpec> spec = detail::parseFormatSpec(*format.stringValue, Type::real);
    if (!spec) error(format.name.range, "{}", spec.error().message);
    return Type::string;
  }
  const Type own = type == Type::integer || type == Type::real ? type.type : Type::string;
  const Result<detail::FormatSpec> spec = detail::parseFormatSpec(*format.stringValue, own);
  const Type other = type == Type::integer ? Type::real : type.isNumber() && isWhole(value) ? Type::integer : own;
  value.wanted = spec ? own : other;
  if (!spec && !detail::parseFormatSpec(*format.stringValue, other))
    error(format.name.range, "{}", spec.error().message);
  return Type::string;
}

SourceType Checker::checkConditional(Expression& conditional, SourceType hint) {
  SourceType result = Type::none;
  std::vector<Expression*> values;
  bool isCondition = true;
  const std::size_t tests = tests_.size();
  for (Expression& operand : conditional.operands) {
    if (std::exchange(isCondition, !isCondition) && operand.next != nullptr) {
      checkCondition(operand);
      noteTests(operand);
      continue;
    }
    operand.mayNameFunction = conditional.mayNameFunction;
    const SourceType type =
        checkValue(*values.emplace_back(&operand), hint.isList() || result == Type::none ? hint : result);
    SourceType wider = result == Type::none ? type : widerOf(result, type);
    const bool hasText = hint == Type::string || result == Type::string || type == Type::string;
    if (wider == Type::none && hasText && showsAsText(result) && showsAsText(type)) wider = Type::string;
    result = wider != Type::none
                 ? wider
                 : error(operand.range, "the values of '?' and ':' must have one type; this is {}, after {}",
                         describe(type), describe(result));
  }
  tests_.resize(tests);
  for (Expression* value : values) value->wanted = result;
  return result;
}

SourceType Checker::checkCast(Expression& cast) {
  const SourceType to = resolve(cast.name);
  Expression& operand = cast.operands[0];
  const SourceType from = checkValue(operand);
  const bool toNumber = to.isEnum() ? from.isNumber() && isWhole(operand) : to.isNumber() && showsAsText(from);
  if (from == to || from.isUnknown() || to.isUnknown() || to == Type::string || toNumber) return operand.wanted = to;
  if (to == Type::none) return error(cast.name.range, "a value cannot be converted to void; remove '(void)'");
  return error(cast.range, "{} cannot be converted to {}{}", describe(from), describe(to),
               to == Type::boolean || to == Type::entity || to.isVector() ? conversionAdvice(operand, to) : "");
}

void Checker::checkString(const Expression& literal) {
  if (literal.op == Word::templateText) return;
  const std::string& text = *literal.stringValue;
  for (std::size_t open = text.find('{'); open != std::string::npos; open = text.find('{', open + 1)) {
    const std::size_t close = text.find_first_of("{}", open + 1);
    if (close == std::string::npos || text[close] != '}') continue;
    const Symbol* variable = meanings_[analysis_.names.find(text.substr(open + 1, close - open - 1))].variable;
    if (variable == nullptr) continue;
    warn(literal.range, "in plain quotes, {{{}}} stays as it is; to show the value, put a $ before the quotes",
         nameOf(*variable));
    return;
  }
  for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 1)) {
    if (text[at + 1] != 'n' && text[at + 1] != 't') continue;
    warn(literal.range, "in plain quotes, \\{} stays a backslash and a letter; for a {}, put a $ before the quotes",
         text[at + 1], text[at + 1] == 'n' ? "new line" : "tab");
    return;
  }
}

} // namespace pxd::syntax
