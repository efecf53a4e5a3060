// Branches, cleanups, atomic blocks, and the loops that wait.

#include "check/checker.hpp"

namespace pxd::syntax {

bool Checker::checkTask(Statement& statement) {
  const auto wordLength = static_cast<std::uint32_t>(spelling(statement.target).size());
  const bool waits = statement.kind != Statement::deferred && statement.kind != Statement::atomic;
  if (waits && !muted_) noteEdge(nullptr, {statement.range.begin, statement.range.begin + wordLength});
  switch (statement.kind) {
  case Statement::group: return checkGroup(statement);
  case Statement::listener: return checkListener(statement);
  case Statement::every:
    expect(*statement.value, Type::integer, {"'every' takes milliseconds as"});
    if (isWhole(*statement.value) && knownValueOf(*statement.value).value_or(1) < 1)
      error(statement.value->range,
            "a period is at least 1 millisecond; for each frame, write 'for (;;) {{ ... sleep(0); }}'");
    return checkLoopBody(statement);
  case Statement::atomic: {
    const Word outer = std::exchange(atomic_, atomic_ == Word::end && !statement.damaged ? Word::atomicWord : atomic_);
    std::vector<Test> tests = std::exchange(tests_, {});
    const bool goesOn = checkControlled(statement);
    tests_ = std::move(tests);
    atomic_ = outer;
    return goesOn;
  }
  default: checkOpenEnded(statement); return true;
  }
}

bool Checker::checkGroup(Statement& group) {
  routine_->hasBranches = true;
  std::vector<std::size_t> bounds{changes_.size()};
  const bool cancels = group.target == Word::raceWord && group.children.size() > 1;
  const std::int32_t outer = std::exchange(cancelledDepth_, cancels ? depth_ : cancelledDepth_);
  std::size_t branches = 0;
  std::size_t ending = 0;
  for (Statement& child : group.children) {
    if (child.kind == Statement::empty && !child.damaged) continue;
    ++branches;
    branchOfGroup_ = &child;
    if (checkApart(child, group.target)) ++ending;
    bounds.push_back(changes_.size());
  }
  noteContestedReferences(bounds);
  cancelledDepth_ = outer;
  if (branches == 0)
    error(group.range, "'{}' needs at least one statement, since each is a branch", spelling(group.target));
  const bool goesOn = ending == branches || (group.target == Word::raceWord && ending > 0);
  routine_->fallsOff = routine_->fallsOff || !goesOn;
  return goesOn;
}

/// A branch or a cleanup is a scope of its own, even without braces.
bool Checker::checkApart(Statement& body, Word word) {
  if (body.kind == Statement::declaration && !body.damaged) {
    const bool inGroup = word == Word::raceWord || word == Word::syncWord;
    error(
        body.range,
        "{}, so nothing could use this variable; declare it before the '{}', or put braces around it and what uses it",
        inGroup ? "each statement here is a branch of its own" : "this statement runs on its own", spelling(word));
    for (Symbol& variable : body.variables) meanings_[variable.name.id].excusedIn = current_;
    for (Symbol& variable : body.variables) variable.isRead = true;
  }
  const std::size_t scope = openScope();
  const bool wasDirect = std::exchange(isDirectlyInBlock_, false);
  std::vector<Test> tests = std::exchange(tests_, {});
  const bool goesOn = check(body);
  tests_ = std::move(tests);
  isDirectlyInBlock_ = wasDirect;
  closeScope(scope);
  return goesOn;
}

/// A `branch` or a `defer`.
void Checker::checkOpenEnded(Statement& statement) {
  const bool defers = statement.kind == Statement::deferred;
  (defers ? routine_->hasDefers : routine_->hasBranches) = true;
  if (&statement == branchOfGroup_) {
    error(statement.range, "each statement here is a branch of its own, so this '{}' would end at once; {}",
          spelling(statement.target),
          defers ? "move it before the 'race' or 'sync', or put braces around it and what it cleans up after"
                 : "leave out the word, or move it before the 'race' or 'sync'");
  } else if (!isDirectlyInBlock_) {
    error(statement.range, "'{}' lasts to the end of its block, so it must stand directly between braces; {}",
          spelling(statement.target),
          defers ? "for a cleanup with a condition, write 'defer if (condition) ...'"
                 : "write 'branch if (condition) ...', or spawn a program for each");
  }
  if (!defers && isDirectlyInBlock_ && statement.next == nullptr)
    warn(statement.range, "this branch is cancelled at its first wait, because its block ends here; to wait for it, "
                          "use 'sync', or spawn a program");
  const Exits exits = std::exchange(exits_, defers ? Exits{.inDefer = true} : exits_);
  const Word outer = std::exchange(atomic_, defers ? Word::deferWord : atomic_);
  const std::int32_t cancelled = std::exchange(cancelledDepth_, defers ? cancelledDepth_ : depth_);
  checkApart(*statement.body, statement.target);
  cancelledDepth_ = cancelled;
  atomic_ = outer;
  exits_ = exits;
}

bool Checker::checkListener(Statement& loop) {
  const Symbol* event = checkEventName(*loop.value, "on", detail::EventUse::wait);
  const std::size_t scope = openScope();
  Receivers receivers;
  const Symbol* value = event != nullptr ? event->members.first : nullptr;
  for (Symbol& variable : loop.variables) {
    variable.type = isInferred(variable) && value != nullptr ? value->type : resolve(variable);
    variable.isRead = true; // It may stand there only for the sake of those after it.
    receivers.emplace_back(variable.type, variable.range);
    declareLocal(variable);
    if (value != nullptr) value = value->next;
  }
  checkReceivers(*loop.value, event, receivers);
  makeQueueType(*loop.value, receivers);
  const bool breaks = checkLoopBody(loop);
  closeScope(scope);
  return breaks;
}

SourceType Checker::checkSpawnFor(Expression& spawn) {
  const SourceType type = check(spawn.operands[0]);
  expect(spawn.operands[1], Type::entity, {"a task's owner is"});
  return type;
}

} // namespace pxd::syntax
