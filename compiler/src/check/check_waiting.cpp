// Which code can suspend, and where that is a mistake.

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
  warnOfLostReferences(suspending);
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

} // namespace pxd::syntax
