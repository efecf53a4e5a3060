// Values, and the conversions between their types.

#include "check/checker.hpp"

namespace pxd::syntax {
namespace {

bool convertsQuietly(const Expression& expression, SourceType to) {
  const SourceType from = expression.type;
  if (from == to || from.isUnknown() || to.isUnknown()) return true;
  if (to == Type::string) return showsAsText(from);
  if (to == Type::real) return from.isNumber();
  return to == Type::integer && from.isNumber() && isWhole(expression);
}

/// The type that holds the values of both, or `none`.
SourceType widerOf(SourceType a, SourceType b) {
  if (a == b) return a;
  if (a.isUnknown() || b.isUnknown()) return SourceType::unknown();
  if (!a.isNumber() || !b.isNumber() || (a.isEnum() && b.isEnum())) return Type::none;
  return a == Type::real || b == Type::real ? Type::real : Type::integer;
}

} // namespace

bool isWhole(const Expression& expression) {
  if (isEnumOrInt(expression.type) || expression.type == Type::boolean) return true;
  if (expression.kind == Expression::call && expression.builtin >= Builtin::floor &&
      expression.builtin <= Builtin::round)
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
  if (expression.operands.empty()) return expression.type;
  measure(expression);
  workOut(expression);
  return expression.type;
}

/// The verifier limits the operand stack, on which earlier operands wait while a later one is worked out.
void Checker::measure(Expression& expression) {
  constexpr std::uint32_t spare = 8; // For what a statement or a single operator adds.
  const bool calls = expression.kind == Expression::call || expression.kind == Expression::spawn;
  const std::uint32_t mostWaiting = calls                                 ? maxOperands
                                    : expression.kind == Expression::list ? longestListPart
                                                                          : mostTextParts;
  const SourceType root = rootOf(expression.operands[0]).type;
  // A place's indices wait too, and `random` of floats keeps its first value twice.
  const std::uint32_t extra = root.isList() ? root.type.depth() : expression.builtin == Builtin::random ? 1 : 0;
  std::uint32_t height = 0;
  std::uint32_t waiting = 0;
  for (const Expression& operand : expression.operands) {
    height = std::max(height, waiting == 0 ? operand.height : extra + std::min(waiting, mostWaiting) + operand.height);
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
  case Expression::missing: break;
  case Expression::integer: return Type::integer;
  case Expression::boolean: return Type::boolean;
  case Expression::real: return Type::real;
  case Expression::string: checkString(expression); return Type::string;
  case Expression::text:
    for (Expression& piece : expression.operands) checkValue(piece);
    return Type::string;
  case Expression::list: return checkList(expression, hint);
  case Expression::variable: return checkVariable(expression);
  case Expression::member: return checkMember(expression);
  case Expression::item: return checkItem(expression);
  case Expression::call:
  case Expression::spawn: return checkCall(expression);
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
                                 analysis_.names[expression.name.id]);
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
        describe(wanted), subject, describe(expression.type), conversionAdvice(expression.type, wanted));
}

std::string Checker::conversionAdvice(SourceType from, SourceType to) const {
  if (to == Type::boolean && from.isNumber()) return "; compare it, as in 'x != 0'";
  if (to == Type::boolean && from == Type::string) return "; compare it, as in 'text != \"\"'";
  if (to == Type::integer && from == Type::real) return "; use round(), floor() or (int)";
  if (to.isEnum() && from == Type::integer)
    return fmt::format("; name a member, or convert it with ({})", analysis_.toString(to));
  if (to == Type::string || (to.isNumber() && !to.isEnum() && showsAsText(from)))
    return fmt::format("; convert it with ({})", analysis_.toString(to));
  if (to == Type::entity) return "; only the engine can make an entity";
  if (to.isList() && to.element() == from) return "; to make a list of it, put it in [ ]";
  if (from.isList() && from.element() == to) return "; pick an item, as in 'list[0]'";
  return {};
}

SourceType Checker::checkVariable(Expression& use, std::string_view advice) {
  use.symbol = meanings_[use.name.id].variable;
  if (use.symbol == nullptr) return reportUnknown(use.name, &Meanings::variable, advice);
  (&use == changed_ && use.symbol->isCopy ? use.symbol->isChanged : use.symbol->isRead) = true;
  if (const Symbol* outer = use.symbol->hidden; use.symbol->lingers && outer != nullptr && !outer->lingers) {
    warn(use.range, "this is the '{}' from {}, which stays visible here; C would mean the one from {}; rename one",
         nameOf(*outer), whereDeclared(*use.symbol), whereDeclared(*outer));
  }
  if (use.symbol->kind == Symbol::global && !use.symbol->hasValue)
    return error(use.range, "'{}' has no value yet; a global can only use those that stand above it",
                 nameOf(*use.symbol));
  return use.symbol->type;
}

SourceType Checker::checkMember(Expression& member) {
  Expression& owner = member.operands[0];
  const Meanings& meanings = meanings_[owner.kind == Expression::variable ? owner.name.id : 0];
  const std::string_view name = analysis_.names[member.name.id];
  if (meanings.enumeration == nullptr) {
    if (owner.kind == Expression::variable && meanings.variable == nullptr)
      return reportUnknown(owner.name, &Meanings::enumeration);
    if (checkValue(owner).isUnknown()) return owner.type;
    const bool meansLength = name == "length" || name == "size" || name == "count";
    return error(member.name.range, "only an enum has members, and this is {}{}", describe(owner.type),
                 meansLength ? fmt::format("; write 'length({})'", excerpt(owner.range.begin, owner.range.end)) : "");
  }
  owner.symbol = meanings.enumeration;
  owner.symbol->isRead = true;
  if (const auto found = members_.find(memberKey(owner.name.id, member.name.id)); found != members_.end()) {
    member.symbol = found->second;
    return member.symbol->type;
  }
  if (owner.symbol->damaged) return SourceType::unknown();
  detail::Suggestion suggestion(name);
  if (analysis_.count(Severity::error) < mostSuggestions) {
    for (const Symbol& known : owner.symbol->members) suggestion.consider(nameOf(known));
  }
  return error(member.name.range, "the enum '{}' has no member '{}'{}", nameOf(*owner.symbol), name, suggestion.hint());
}

SourceType Checker::checkItem(Expression& item) {
  const SourceType list = checkValue(item.operands[0]);
  expect(item.operands[1], Type::integer, {"an index must be"});
  if (list.isList() || list.isUnknown()) return list.element();
  return error(item.operands[0].range, "only a list has items, and this is {}{}", describe(list),
               list == Type::string ? "; for one character, use substring(text, index, 1)" : "");
}

SourceType Checker::checkList(Expression& list, SourceType hint) {
  if (hint.isList() || hint.isUnknown()) {
    for (Expression& item : list.operands) expect(item, hint.element(), {"each item of this list must be"});
    return hint;
  }
  if (list.operands.empty())
    return error(list.range,
                 "nothing here says what this empty list holds; give it to a variable first, as in 'int[] list;'");
  SourceType element = Type::none;
  for (Expression& item : list.operands) {
    const SourceType type = checkValue(item, element);
    const SourceType wider = element == Type::none ? type : widerOf(element, type);
    element = wider != Type::none ? wider
                                  : error(item.range, "a list's items must have one type; this is {}, after {}",
                                          describe(type), describe(element));
  }
  if (element.isUnknown()) return element;
  if (element.type.depth() == Type::maxDepth) return error(list.range, "lists go at most {} deep", Type::maxDepth);
  for (Expression& item : list.operands) item.wanted = element;
  return element.type.list();
}

SourceType Checker::checkConditional(Expression& conditional, SourceType hint) {
  SourceType result = Type::none;
  std::vector<Expression*> values;
  bool isCondition = true;
  for (Expression& operand : conditional.operands) {
    if (std::exchange(isCondition, !isCondition) && operand.next != nullptr) {
      checkCondition(operand);
      continue;
    }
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
               to == Type::boolean || to == Type::entity ? conversionAdvice(from, to) : "");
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
