// Which code can suspend, where that is a mistake, and where other scripts may come between a test and a change.

#include "check/checker.hpp"

namespace pxd::syntax {

/// It is not known who will call a lambda, so what happens in one counts for nobody else.
void Checker::noteEdge(const Symbol* callee, Range range, bool parks) {
  const bool inLambda = routine_ != nullptr && routine_->kind == Symbol::lambda;
  if (!inLambda || atomic_ != Word::end)
    (inLambda ? lambdaEdges_ : edges_).push_back({current_, callee, range, parks, atomic_});
}

Checker::Suspensions Checker::routinesThatSuspend(bool onlyParking) const {
  Suspensions found;
  std::vector<const Symbol*> pending;
  const auto add = [&](const Edge& edge) {
    if (edge.atomic == Word::end && found.emplace(edge.routine, &edge).second) pending.push_back(edge.routine);
  };
  for (const Edge& edge : edges_) {
    if (edge.callee == nullptr && (edge.parks || !onlyParking)) add(edge);
  }
  if (pending.empty()) return found;
  std::unordered_map<const Symbol*, std::vector<const Edge*>> calls;
  for (const Edge& edge : edges_) {
    if (edge.callee != nullptr) calls[edge.callee].push_back(&edge);
  }
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows
  for (std::size_t done = 0; done < pending.size(); ++done) {
    for (const Edge* call : calls[pending[done]]) add(*call);
  }
  return found;
}

void Checker::checkSuspensions() {
  const Suspensions parking = routinesThatSuspend(true);
  const Suspensions suspending = routinesThatSuspend(false);
  for (Symbol* declaration : analysis_.declarations) {
    if (declaration->isExported && declaration->kind == Symbol::function)
      declaration->isLatent = suspending.contains(declaration);
  }
  for (const Edge& edge : lambdaEdges_) checkAtomicEdge(edge, suspending);
  for (const Edge& edge : edges_) {
    enter(*edge.routine);
    if (edge.atomic != Word::end) {
      checkAtomicEdge(edge, suspending);
    } else if (edge.routine->kind == Symbol::global && (edge.callee == nullptr || suspending.contains(edge.callee))) {
      error(edge.range,
            "a global gets its first value while the file loads, so this must not sleep or wait; set '{}' in a program",
            nameOf(*edge.routine));
    } else if (edge.routine->trigger == Trigger::init && (edge.parks || parking.contains(edge.callee)) &&
               wants(Severity::warning)) {
      const Statement* last = lastStatementOf(*edge.routine->body);
      if (edge.parks && last != nullptr && last->range.begin == edge.range.begin) continue;
      warn(edge.range,
           "{} until the program is triggered again, and trigger_on_init happens only once; use sleep(ms) or "
           "wait(\"event\")",
           edge.parks ? "this sleeps" : "this function can sleep");
    }
  }
  warnOfTestedChanges(suspending);
  for (const auto [routine, variable, callee] : contestedReferences_) {
    enter(*routine);
    if (callee->isLatent || suspending.contains(callee))
      warn(variable->range,
           "'{0}' keeps a copy of '{1}' while it waits, so what another branch does to '{1}' meanwhile is lost; let it "
           "return a value instead",
           nameOf(*callee), nameOf(*variable->symbol));
  }
}

void Checker::checkAtomicEdge(const Edge& edge, const Suspensions& suspending) {
  constexpr std::size_t mostShown = 8;
  enter(*edge.routine);
  if ((edge.callee != nullptr && !suspending.contains(edge.callee)) || !wants(Severity::error)) return;
  std::string chain;
  const Edge* last = &edge;
  for (std::size_t shown = 0; last->callee != nullptr; last = suspending.at(last->callee), ++shown) {
    if (shown < mostShown) chain += fmt::format(" calls '{}', which", nameOf(*last->callee));
    if (shown == mostShown) chain += " calls others, of which the last";
  }
  error(edge.range, "{} cannot wait, but this{} waits{}; {}",
        edge.atomic == Word::deferWord ? "a 'defer'" : "an 'atomic' block", chain,
        last != &edge ? " on " + whereIs(*last->routine->file, last->range.begin) : "",
        edge.atomic == Word::deferWord ? "spawn a program for what takes time" : "move it out of the block");
}

void Checker::noteTests(const Expression& condition) {
  constexpr std::size_t mostTests = 64;
  if (atomic_ != Word::end || routine_->kind == Symbol::lambda) return;
  const bool isGlobal =
      condition.kind == Expression::variable && condition.symbol != nullptr && condition.symbol->kind == Symbol::global;
  if (isGlobal && !condition.symbol->isConstant && tests_.size() < mostTests)
    tests_.push_back({condition.symbol, condition.range.begin, edges_.size()});
  if (!condition.isChecked || condition.type.isUnknown()) return;
  for (const Expression& operand : condition.operands) noteTests(operand);
}

void Checker::noteChange(const Expression& variable) {
  if (sharedChanges_) sharedChanges_->push_back({current_, &variable});
  const auto isOfIt = [&](const Test& test) { return test.global == variable.symbol; };
  const auto test = std::find_if(tests_.rbegin(), tests_.rend(), isOfIt);
  if (test == tests_.rend()) return;
  testedChanges_.push_back({current_, *test, variable.range, edges_.size()});
  for (Test& each : tests_) each.global = isOfIt(each) ? nullptr : each.global;
}

std::unordered_set<const Symbol*> Checker::routinesOnlyCalledAtomically() const {
  std::unordered_set<const Symbol*> found;
  std::unordered_map<const Symbol*, std::vector<const Symbol*>> callees;
  for (const Edge& edge : edges_) {
    if (edge.callee == nullptr) continue;
    if (!edge.callee->isExported) found.insert(edge.callee);
    if (edge.atomic == Word::end && edge.routine->kind != Symbol::global) callees[edge.routine].push_back(edge.callee);
  }
  std::vector<const Symbol*> pending;
  for (const auto& [caller, called] : callees) {
    if (!found.contains(caller)) pending.push_back(caller);
  }
  while (!pending.empty()) {
    const std::vector<const Symbol*>& called = callees[pending.back()];
    pending.pop_back();
    for (const Symbol* callee : called) {
      if (found.erase(callee) > 0) pending.push_back(callee);
    }
  }
  return found;
}

/// Where a wait stands between the two, its author knows that time passes, and no `atomic` could span it.
void Checker::warnOfTestedChanges(const Suspensions& suspending) {
  if (testedChanges_.empty()) return;
  const std::unordered_set<const Symbol*> safe = routinesOnlyCalledAtomically();
  std::vector<std::size_t> waitsBefore{0};
  for (const Edge& edge : edges_)
    waitsBefore.push_back(waitsBefore.back() + (edge.callee == nullptr || suspending.contains(edge.callee) ? 1 : 0));
  for (const TestedChange& change : testedChanges_) {
    enter(*change.routine);
    if (safe.contains(change.routine) || waitsBefore[change.edges] != waitsBefore[change.test.edges] ||
        !wants(Severity::warning))
      continue;
    warn(change.range,
         "another script may change '{}' between its test on {} and this change; put both into 'atomic {{ }}'",
         nameOf(*change.test.global), whereIs(*change.routine->file, change.test.offset));
  }
}

} // namespace pxd::syntax
