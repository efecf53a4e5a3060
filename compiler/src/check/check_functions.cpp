// Functions as values: their names, lambdas and what those capture, and calls of either.

#include "check/checker.hpp"

#include <span>

namespace pxd::syntax {
namespace {

std::vector<SourceType> typesOf(List<Symbol> parameters) {
  std::vector<SourceType> types;
  for (const Symbol& parameter : parameters) types.push_back(parameter.type);
  return types;
}

} // namespace

SourceType Checker::checkFunctionName(Expression& use, Symbol& function) {
  current_->file->isClassic = false;
  use.kind = Expression::function;
  use.symbol = &function;
  function.isRead = true;
  if (function.damaged) return SourceType::unknown();
  for (const Symbol& parameter : function.members) {
    if (parameter.isReference)
      return error(use.range, "'{}' takes a 'ref', so it cannot be a value; let it return the changed value instead",
                   nameOf(function));
  }
  return functionOf(function.type, typesOf(function.members), use.range);
}

SourceType Checker::checkLambda(Expression& expression, SourceType hint) {
  if (hint.isUnknown())
    return checkLambda(expression, Expectation{std::vector(expression.symbol->members.size(), hint), hint});
  const Symbol* first = expression.symbol->members.first;
  if (!hint.isFunction() && first != nullptr && first->name.range.begin == expression.range.begin &&
      meanings_[first->name.id].variable != nullptr)
    return error(expression.symbol->name.range, "there is no operator '=>'; write '>='");
  if (!hint.isFunction()) return checkLambda(expression, Expectation{});
  std::vector<SourceType> parameters;
  for (const TypeMember& member : std::span(analysis_.types.membersOf(hint.type)).subspan(1))
    parameters.emplace_back(member.type);
  return checkLambda(expression, Expectation{std::move(parameters), analysis_.types.resultOf(hint.type)});
}

SourceType Checker::checkLambda(Expression& expression, const Expectation& expected) {
  Symbol& lambda = *expression.symbol;
  lambda.owner = routine_ != nullptr ? routine_ : current_;
  lambda.number = ++meanings_[current_->name.id].lambdas;
  analysis_.lambdas.push_back(&lambda);
  lambda.infersResult = !expected.result;
  lambda.type = expected.result.value_or(Type::none);
  bool fits = !expected.parameters || expected.parameters->size() == lambda.members.size();
  if (!fits) {
    error(lambda.name.range, "here a lambda must take {}, not {}", detail::plural(expected.parameters->size(), "value"),
          lambda.members.size());
  }
  Symbol* const outer = std::exchange(routine_, &lambda);
  const std::size_t scope = openScope();
  std::uint16_t position = 0;
  for (Symbol& parameter : lambda.members) {
    parameter.position = position++;
    if (parameter.written.base.id != 0) {
      parameter.type = resolve(parameter);
    } else if (expected.parameters) {
      parameter.type = fits ? (*expected.parameters)[parameter.position] : SourceType::unknown();
    } else {
      parameter.type =
          error(parameter.name.range, "nothing here says what '{0}' is; write its type, as in '(int {0}) => ...'",
                nameOf(parameter));
    }
    if (parameter.isReference || parameter.value != nullptr)
      parameter.type = error(parameter.range, "a lambda's parameter can be no 'ref', and can have no default");
    declareLocal(parameter);
  }
  checkLambdaBody(lambda);
  closeScope(scope);
  routine_ = outer;
  if (lambda.members.size() + lambda.captures.size() > maxFields)
    return error(lambda.name.range, "a lambda can take and capture {} variables; put some into a struct", maxFields);
  return fits ? functionOf(lambda.type, typesOf(lambda.members), lambda.name.range) : SourceType::unknown();
}

void Checker::checkLambdaBody(Symbol& lambda) {
  const Exits exits = std::exchange(exits_, {});
  const Expression* changed = changed_;
  const Word atomic = std::exchange(atomic_, Word::end);
  std::vector<Test> tests = std::exchange(tests_, {});
  if (lambda.body != nullptr) {
    checkEnd(lambda, checkBlock(*lambda.body));
  } else if (lambda.infersResult) {
    lambda.type = check(*lambda.value);
  } else if (lambda.type == Type::none) {
    checkEffect(*lambda.value);
  } else if (lambda.type.isUnknown()) {
    check(*lambda.value, lambda.type);
  } else {
    expect(*lambda.value, lambda.type, {"this lambda must give"});
  }
  tests_ = std::move(tests);
  atomic_ = atomic;
  changed_ = changed;
  exits_ = exits;
}

/// Each lambda between the variable and its use captures it, for the next one in.
Symbol& Checker::capture(Symbol& variable, Symbol* lambda) {
  if (variable.owner == lambda) return variable;
  Symbol*& copy = captures_[{lambda, &variable}];
  if (copy != nullptr) return *copy;
  copy = &analysis_.make<Symbol>();
  copy->kind = Symbol::parameter;
  copy->name = variable.name;
  copy->type = variable.type;
  copy->file = variable.file;
  copy->isConstant = variable.isConstant;
  copy->value = variable.value;
  copy->owner = lambda;
  copy->captured = &capture(variable, lambda->owner);
  copy->next = std::exchange(lambda->captures.first, copy);
  return *copy;
}

SourceType Checker::checkInvoke(Expression& call) {
  Expression& function = call.operands[0];
  const SourceType type = checkValue(function);
  if (!type.isFunction()) {
    if (!type.isUnknown()) error(function.range, "only a function can be called, and this is {}", describe(type));
    return passOver(call);
  }
  // Checking an argument may add to the table.
  const std::vector<TypeMember> members = analysis_.types.membersOf(type.type);
  if (refuseLabels(call, "a function value")) return passOver(call);
  if (call.operands.size() != members.size()) {
    error(call.range, "'{}' takes {}, not {}; it is {}", excerpt(function), detail::plural(members.size() - 1, "value"),
          call.operands.size() - 1, describe(type));
    return passOver(call);
  }
  std::size_t index = 0;
  for (Expression& argument : call.operands.rest())
    expect(argument, members[++index].type, {"here the function takes"});
  return members[0].type;
}

/// For the function that a built-in one calls with each item. Gives its result.
SourceType Checker::checkItemFunction(Expression& call, SourceType item, std::optional<SourceType> result) {
  Expression& function = call.operands[1];
  function.mayNameFunction = true;
  if (function.kind == Expression::lambda) {
    function.isChecked = true;
    function.wanted = function.type = checkLambda(function, Expectation{std::vector{item}, result});
    function.symbol->isInlined = function.symbol->body == nullptr && !function.symbol->value->acts;
  }
  const SourceType type = checkValue(function, item.isUnknown() ? item : SourceType());
  if (type.isUnknown() || item.isUnknown()) return SourceType::unknown();
  if (type.isFunction() && analysis_.types.membersOf(type.type).size() == 2) {
    const SourceType gives = analysis_.types.resultOf(type.type);
    const SourceType takes = analysis_.types.membersOf(type.type)[1].type;
    if ((takes == item || (takes == Type::real && item.isNumber())) && gives != Type::none &&
        gives == result.value_or(gives))
      return gives;
  }
  return error(function.range, "'{}' needs a function that takes {} and gives {}, as in '(x) => ...', but this is {}",
               info(call.builtin).name, describe(item), result ? describe(*result) : "a value", describe(type));
}

} // namespace pxd::syntax
