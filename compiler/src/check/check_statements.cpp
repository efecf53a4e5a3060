#include "check/checker.hpp"

namespace pxd::syntax {
namespace {

bool hasEffect(const Expression& expression) {
  switch (expression.kind) {
  case Expression::missing:
  case Expression::spawn:
  case Expression::spawnFor:
  case Expression::invoke:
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

/// The variable that the expression sets, counts, adds to or takes from, or null. It has not been checked yet.
const Expression* changedBy(const Expression& effect, const Symbol* callee) {
  const bool changesArgument = callee != nullptr ? !callee->members.empty() && callee->members[0].isReference
                                                 : changesList(Names::builtinOf(effect.name.id));
  const bool changes = effect.kind == Expression::assignment || effect.kind == Expression::prefix ||
                       effect.kind == Expression::postfix || (effect.kind == Expression::call && changesArgument);
  const Expression* root = changes ? effect.operands.first : nullptr;
  while (root != nullptr && (root->kind == Expression::item || root->kind == Expression::member))
    root = root->operands.first;
  return root;
}

} // namespace

bool Checker::check(Statement& statement) {
  const bool wasMuted = std::exchange(muted_, statement.damaged);
  bool goesOn = true;
  switch (statement.kind) {
  case Statement::empty:
  case Statement::branch:
  case Statement::arm: break;
  case Statement::block: goesOn = checkBlock(statement); break;
  case Statement::declaration: checkDeclaration(statement, false); break;
  case Statement::expression: checkEffect(*statement.value); break;
  case Statement::choice: goesOn = checkChoice(statement); break;
  case Statement::whileLoop:
  case Statement::forLoop: goesOn = checkLoop(statement); break;
  case Statement::forEach: checkForEach(statement); break;
  case Statement::group:
  case Statement::beside:
  case Statement::deferred:
  case Statement::atomic:
  case Statement::listener:
  case Statement::every: goesOn = checkTask(statement); break;
  case Statement::leave:
    if (exits_.inDefer) error(statement.range, "a 'defer' runs to its end, so it cannot return; use 'if'");
    checkReturn(statement);
    goesOn = false;
    break;
  case Statement::breakLoop:
  case Statement::continueLoop:
    goesOn = statement.kind == Statement::breakLoop ? exits_.breaks == nullptr : !exits_.inLoop;
    if (goesOn && exits_.inDefer) {
      error(statement.range, "a 'defer' runs to its end, so no jump can leave it; use 'if'");
    } else if (goesOn) {
      error(statement.range, "{}; to leave early, use 'return'",
            statement.kind == Statement::breakLoop ? "'break' only works inside a loop or a switch"
                                                   : "'continue' only works inside a loop");
    } else if (statement.kind == Statement::breakLoop) {
      *exits_.breaks = true;
    }
    break;
  case Statement::doLoop: {
    const std::size_t tests = tests_.size();
    noteTests(*statement.value);
    const bool breaks = checkLoopBody(statement);
    tests_.resize(tests);
    checkCondition(*statement.value);
    goesOn = breaks || !isEndless(statement);
    break;
  }
  case Statement::selection: goesOn = checkSwitch(statement); break;
  case Statement::sleep:
    if (statement.value != nullptr) expect(*statement.value, Type::integer, {"sleep takes milliseconds as"});
    if (!muted_) noteEdge(nullptr, statement.range, statement.value == nullptr);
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
  const std::size_t tests = tests_.size();
  bool reachable = true;
  bool warned = false;
  constexpr std::size_t mostBranches = 16;
  std::vector<std::pair<std::size_t, std::size_t>> branches; // The changes of each `branch`.
  for (Statement& child : block.children) {
    if (!reachable && child.kind != Statement::empty && !routine_->fallsOff && !std::exchange(warned, true))
      warn(child.range, "this code can never run, because the code before it never goes on to it");
    if (child.body != nullptr && child.body->kind == Statement::empty && child.next != nullptr &&
        child.next->kind == Statement::block)
      warn(child.body->range, "this ';' is all that the loop repeats; remove it");
    const std::size_t changes = changes_.size();
    reachable = check(child) && reachable;
    if (child.kind == Statement::beside && branches.size() < mostBranches)
      branches.emplace_back(changes, changes_.size());
  }
  for (const auto& [first, end] : branches) noteContestedReferences({first, end, changes_.size()});
  tests_.resize(tests);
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

/// After `if (gold < 5) return;`, the rest of the block counts on that test as well.
bool Checker::checkChoice(Statement& choice) {
  const std::size_t tests = tests_.size();
  bool goesOn = false;
  bool leaves = false;
  for (Statement& branch : choice.children) {
    muted_ = branch.damaged;
    if (branch.value != nullptr) checkCondition(*branch.value);
    if (branch.value != nullptr) noteTests(*branch.value);
    const bool ends = checkControlled(branch);
    leaves = leaves || !ends;
    goesOn = ends || goesOn || (branch.next == nullptr && branch.value != nullptr);
  }
  if (!leaves) tests_.resize(tests);
  return goesOn;
}

bool Checker::checkLoop(Statement& loop) {
  const std::size_t firstChange = changes_.size();
  for (Statement& init : loop.children) {
    if (init.kind == Statement::declaration) {
      checkDeclaration(init, true);
    } else {
      checkEffect(*init.value);
    }
  }
  if (loop.value != nullptr) checkCondition(*loop.value);
  const std::size_t firstUpdate = changes_.size();
  for (Expression& update : loop.operands) checkEffect(update);
  const std::size_t lastUpdate = changes_.size();
  const std::size_t tests = tests_.size();
  if (loop.kind == Statement::whileLoop || (loop.value != nullptr && !isCountingLoop(loop, firstChange, firstUpdate)))
    noteTests(*loop.value);
  const bool breaks = checkLoopBody(loop);
  for (std::size_t i = firstUpdate; i < lastUpdate; ++i) noteIfTested(rootOf(*changes_[i].place));
  tests_.resize(tests);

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

/// Gives whether a `break` leaves it.
bool Checker::checkLoopBody(Statement& loop) {
  bool breaks = false;
  const Exits outer = std::exchange(exits_, {&breaks, true, exits_.inDefer});
  checkControlled(loop);
  exits_ = outer;
  return breaks;
}

/// With two variables, the first gets each index or key. One alone gets a list's items, or a map's keys.
void Checker::checkForEach(Statement& loop) {
  for (Symbol& variable : loop.variables)
    variable.type = isInferred(variable) ? SourceType(Type::none) : resolve(variable);
  Symbol& first = loop.variables[0];
  Symbol& last = first.next != nullptr ? *first.next : first;
  const bool canHint = !last.type.isUnknown() && last.type.type.depth() < Type::maxDepth;
  SourceType source = checkValue(*loop.value, last.type == Type::none ? last.type
                                              : canHint               ? SourceType(last.type.type.list())
                                                                      : SourceType::unknown());
  if (!source.isList() && !source.isMap() && !source.isUnknown()) {
    source =
        error(loop.value->range, "this kind of 'for' goes through a list or a map, and this is {}{}", describe(source),
              source == Type::integer  ? "; to count, write 'for (int i = 0; i < n; i++)'"
              : source == Type::string ? R"(; for its characters, write 'split(text, "")')"
                                       : "");
  }
  const std::size_t scope = openScope();
  const Range range = loop.value->range;
  if (source.isMap()) {
    checkLoopVariable(first, keyOf(source), range, "each key here");
    if (&last != &first) checkLoopVariable(last, valueOf(source), range, "each value here");
  } else {
    if (&last != &first)
      checkLoopVariable(first, source.isUnknown() ? source : Type::integer, range, "each index here");
    checkLoopVariable(last, source.element(), range, "each item here");
  }
  checkLoopBody(loop);
  closeScope(scope);
}

void Checker::checkLoopVariable(Symbol& variable, SourceType given, Range range, std::string_view subject) {
  if (variable.type == Type::none) variable.type = given;
  Expression item;
  item.range = range;
  item.type = given;
  convert(item, variable.type, {"'{}' holds", nameOf(variable)}, subject);
  variable.isCopy = variable.type != Type::entity; // Changing a property changes the entity itself.
  declareLocal(variable);
}

/// A first value sees the names before its own, so `int x = x + 1` reads an outer `x`.
void Checker::checkDeclaration(Statement& statement, bool inLoopHead) {
  const SourceType type = isInferred(statement.variables[0]) ? SourceType::unknown() : resolve(statement.variables[0]);
  const Symbol* previous = nullptr;
  for (Symbol& variable : statement.variables) {
    variable.type = type;
    checkFirstValue(variable, std::exchange(previous, &variable));
    variable.isFixed = variable.isConstant && isDirectlyInBlock_;
    declareLocal(variable, inLoopHead);
  }
}

void Checker::checkReturn(Statement& statement) {
  if (std::exchange(routine_->infersResult, false)) {
    routine_->type = statement.value != nullptr ? checkValue(*statement.value) : Type::none;
    return;
  }
  const SourceType result = routine_->type;
  const auto name = [&] {
    return routine_->kind == Symbol::lambda ? "this lambda" : fmt::format("'{}'", nameOf(*routine_));
  };
  if (statement.value == nullptr) {
    if (result != Type::none && !result.isUnknown())
      error(statement.range, "{} must return {}; add it after 'return'", name(), describe(result));
  } else if (result != Type::none) {
    expect(*statement.value, result,
           {routine_->kind == Symbol::lambda ? "this lambda returns" : "'{}' returns", nameOf(*routine_)});
  } else if (!check(*statement.value).isUnknown()) {
    error(statement.value->range, "{} is {}, so it returns nothing; write 'return;'", name(),
          routine_->kind == Symbol::program ? "a program" : "void");
  }
}

void Checker::checkEffect(Expression& effect) {
  changed_ = changedBy(effect, meanings_[effect.name.id].function);
  if (check(effect).isUnknown()) return;
  noteChoiceOfValue(effect);
  if (hasEffect(effect)) return;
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
