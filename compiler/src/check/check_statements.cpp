#include "check/checker.hpp"

namespace pxd::syntax {
namespace {

bool hasEffect(const Expression& expression) {
  switch (expression.kind) {
  case Expression::missing:
  case Expression::spawn:
  case Expression::prefix:
  case Expression::postfix:
  case Expression::assignment: return true;
  case Expression::call:
    if (expression.builtin == Builtin::none || expression.type == Type::none || changesList(expression.builtin) ||
        expression.builtin == Builtin::random)
      return true;
    break;
  default: break;
  }
  for (const Expression& operand : expression.operands) {
    if (hasEffect(operand)) return true;
  }
  return false;
}

/// The variable that the expression sets, counts, adds to or takes from, or null.
const Expression* changedBy(const Expression& effect) {
  const bool changes = effect.kind == Expression::assignment || effect.kind == Expression::prefix ||
                       effect.kind == Expression::postfix ||
                       (effect.kind == Expression::call && changesList(Names::builtinOf(effect.name.id)));
  return changes && !effect.operands.empty() ? &rootOf(effect.operands[0]) : nullptr;
}

} // namespace

bool Checker::check(Statement& statement) {
  const bool wasMuted = std::exchange(muted_, statement.damaged);
  bool goesOn = true;
  switch (statement.kind) {
  case Statement::empty:
  case Statement::branch: break;
  case Statement::block: goesOn = checkBlock(statement); break;
  case Statement::declaration: checkDeclaration(statement, false); break;
  case Statement::expression: checkEffect(*statement.value); break;
  case Statement::choice: goesOn = checkChoice(statement); break;
  case Statement::whileLoop:
  case Statement::forLoop: goesOn = checkLoop(statement); break;
  case Statement::forEach: checkForEach(statement); break;
  case Statement::leave:
    checkReturn(statement);
    goesOn = false;
    break;
  case Statement::breakLoop:
  case Statement::continueLoop:
    goesOn = loopBreaks_ == nullptr;
    if (loopBreaks_ == nullptr) {
      error(statement.range, "'{}' only works inside a loop; to leave early, use 'return'",
            statement.kind == Statement::breakLoop ? "break" : "continue");
    } else if (statement.kind == Statement::breakLoop) {
      *loopBreaks_ = true;
    }
    break;
  case Statement::sleep:
    if (statement.value != nullptr) expect(*statement.value, Type::integer, {"sleep takes milliseconds as"});
    if (!muted_) edges_.push_back({current_, nullptr, statement.range, statement.value == nullptr});
    break;
  case Statement::setInt:
    for (Expression& operand : statement.operands) {
      const bool isName = &operand == statement.operands.first;
      expect(operand, isName ? Type::string : Type::integer, {"here setint takes"});
    }
    break;
  }
  muted_ = wasMuted;
  return goesOn;
}

bool Checker::checkBlock(Statement& block) {
  const std::size_t scope = openScope();
  const bool wasDirect = std::exchange(isDirectlyInBlock_, true);
  bool reachable = true;
  bool warned = false;
  for (Statement& child : block.children) {
    if (!reachable && child.kind != Statement::empty && !std::exchange(warned, true))
      warn(child.range, "this code can never run, because the code before it never goes on to it");
    if (child.body != nullptr && child.body->kind == Statement::empty && child.next != nullptr &&
        child.next->kind == Statement::block)
      warn(child.body->range, "this ';' is all that the loop repeats; remove it");
    reachable = check(child) && reachable;
  }
  isDirectlyInBlock_ = wasDirect;
  closeScope(scope);
  return reachable;
}

/// The body of a loop or a branch. As in classic, it is no scope unless it is a block.
bool Checker::checkControlled(Statement& owner) {
  Statement& body = *owner.body;
  if (body.kind == Statement::empty && owner.kind == Statement::branch && owner.value != nullptr)
    warn(body.range, "this ';' is all that the 'if' controls; remove it");
  const bool wasDirect = std::exchange(isDirectlyInBlock_, false);
  const bool goesOn = check(body);
  isDirectlyInBlock_ = wasDirect;
  if (body.kind == Statement::declaration) {
    for (Symbol& variable : body.variables) variable.lingers = true;
  }
  return goesOn;
}

bool Checker::checkChoice(Statement& choice) {
  bool goesOn = false;
  for (Statement& branch : choice.children) {
    muted_ = branch.damaged;
    if (branch.value != nullptr) checkCondition(*branch.value);
    goesOn = checkControlled(branch) || goesOn || (branch.next == nullptr && branch.value != nullptr);
  }
  return goesOn;
}

bool Checker::checkLoop(Statement& loop) {
  for (Statement& init : loop.children) {
    if (init.kind == Statement::declaration) {
      checkDeclaration(init, true);
    } else {
      checkEffect(*init.value);
    }
  }
  if (loop.value != nullptr) checkCondition(*loop.value);
  for (Expression& update : loop.operands) checkEffect(update);
  bool breaks = false;
  bool* outer = std::exchange(loopBreaks_, &breaks);
  checkControlled(loop);
  loopBreaks_ = outer;

  // A variable of the head stays visible, as in classic, unless it hides one that classic could not have hidden.
  for (const Statement& init : loop.children) {
    for (Symbol& variable : init.variables) {
      Symbol* hidden = variable.hidden;
      variable.lingers =
          hidden == nullptr || (hidden->kind != Symbol::global && (hidden->number != depth_ || hidden->lingers));
      if (Symbol*& visible = meanings_[variable.name.id].variable; !variable.lingers && visible == &variable)
        visible = hidden;
    }
  }
  return breaks || !isEndless(loop);
}

void Checker::checkForEach(Statement& loop) {
  Symbol& variable = loop.variables[0];
  variable.type = resolve(variable);
  const bool canHint = !variable.type.isUnknown() && variable.type.type.depth() < Type::maxDepth;
  const SourceType list =
      checkValue(*loop.value, canHint ? SourceType(variable.type.type.list()) : SourceType::unknown());
  if (list.isList()) {
    Expression item;
    item.range = loop.value->range;
    item.type = list.element();
    convert(item, variable.type, {"'{}' holds", nameOf(variable)}, "each item here");
  } else if (!list.isUnknown()) {
    error(loop.value->range, "this kind of 'for' goes through a list, and this is {}{}", describe(list),
          list == Type::integer ? "; to count, write 'for (int i = 0; i < n; i++)'" : "");
  }
  const std::size_t scope = openScope();
  variable.isCopy = true;
  declareLocal(variable);
  bool breaks = false;
  bool* outer = std::exchange(loopBreaks_, &breaks);
  checkControlled(loop);
  loopBreaks_ = outer;
  closeScope(scope);
}

/// A first value sees the names before its own, so `int x = x + 1` reads an outer `x`.
void Checker::checkDeclaration(Statement& statement, bool inLoopHead) {
  const SourceType type = resolve(statement.variables[0]);
  const Symbol* previous = nullptr;
  for (Symbol& variable : statement.variables) {
    variable.type = type;
    checkFirstValue(variable, std::exchange(previous, &variable));
    variable.isFixed = variable.isConstant && isDirectlyInBlock_;
    declareLocal(variable, inLoopHead);
  }
}

void Checker::checkReturn(Statement& statement) {
  const SourceType result = current_->type;
  if (statement.value == nullptr) {
    if (result != Type::none && !result.isUnknown())
      error(statement.range, "'{}' must return {}; add it after 'return'", nameOf(*current_), describe(result));
  } else if (result != Type::none) {
    expect(*statement.value, result, {"'{}' returns", nameOf(*current_)});
  } else if (!check(*statement.value).isUnknown()) {
    error(statement.value->range, "{}, so it returns nothing; write 'return;'",
          fmt::format("'{}' is {}", nameOf(*current_), current_->kind == Symbol::program ? "a program" : "void"));
  }
}

void Checker::checkEffect(Expression& effect) {
  const bool callsOwn = effect.kind == Expression::call && meanings_[effect.name.id].function != nullptr;
  changed_ = callsOwn ? nullptr : changedBy(effect);
  if (check(effect).isUnknown() || hasEffect(effect)) return;
  const bool compares = effect.kind == Expression::chain && effect.operands[1].joiner == Word::equal;
  warn(effect.range, "this does nothing, because its value is not used{}",
       compares ? "; to set a variable, use a single '='" : "");
}

void Checker::checkCondition(Expression& condition) {
  const SourceType type = checkValue(condition);
  const bool assigns =
      condition.kind == Expression::assignment && condition.op == Word::assign && !condition.parenthesized;
  if (assigns && type == Type::boolean) {
    warn(condition.name.range, "a single '=' sets the variable; to compare, use '=='");
  } else if (assigns && !type.isUnknown()) {
    error(condition.name.range, "a single '=' sets the variable; to compare, use '=='");
  } else {
    convert(condition, Type::boolean, {"a condition must be"});
  }
}

} // namespace pxd::syntax
