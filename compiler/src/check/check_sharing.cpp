// Changes that others can spoil: another script may come between a global's test and its change, and a function that
// waits holds a copy of its `ref` argument while other branches run.

#include "check/checker.hpp"

#include <set>

namespace pxd::syntax {
namespace {

/// These keep the work in proportion to the source, whatever that is.
constexpr std::size_t mostTests = 64;
constexpr std::uint32_t deepestTest = 64;
constexpr std::size_t mostTestedCalls = 1 << 16;
constexpr std::size_t mostStepsFollowed = 256;
constexpr std::size_t mostRivals = 256;

bool readsAny(const Expression& expression, const std::unordered_set<const Symbol*>& variables, std::uint32_t depth) {
  if (expression.kind == Expression::variable) return variables.contains(expression.symbol);
  for (const Expression& operand : expression.operands) {
    if (depth < deepestTest && readsAny(operand, variables, depth + 1)) return true;
  }
  return false;
}

bool isSameIndex(const Expression& a, const Expression& b) {
  if (a.kind != b.kind) return false;
  if (a.kind == Expression::integer) return a.intValue == b.intValue;
  if (a.kind == Expression::string) return *a.stringValue == *b.stringValue;
  return (a.kind == Expression::variable || a.kind == Expression::member) && a.symbol == b.symbol;
}

/// For two places in one variable: whether one is written as the other, or as a part of it.
bool overlap(const Expression& one, const Expression& other) {
  const std::vector<const Expression*> first = stepsOf(one);
  const std::vector<const Expression*> second = stepsOf(other);
  for (std::size_t i = 0; i < std::min(first.size(), second.size()); ++i) {
    const Expression& a = *first[i];
    const Expression& b = *second[i];
    if (a.kind != b.kind ||
        (a.kind == Expression::field ? a.symbol != b.symbol : !isSameIndex(a.operands[1], b.operands[1])))
      return false;
  }
  return true;
}

} // namespace

/// The condition of a `do` has not been checked when its body is.
void Checker::noteTests(const Expression& condition, std::uint32_t depth) {
  if (atomic_ != Word::end || routine_ == nullptr || routine_->kind == Symbol::lambda || depth == deepestTest) return;
  if (condition.kind == Expression::variable) {
    const Symbol* variable = condition.isChecked ? condition.symbol : meanings_[condition.name.id].variable;
    if (variable != nullptr && variable->kind == Symbol::global && !variable->isConstant && tests_.size() < mostTests)
      tests_.push_back({variable, condition.range.begin, edges_.size()});
  }
  if (condition.isChecked && condition.type.isUnknown()) return;
  for (const Expression& operand : condition.operands) noteTests(operand, depth + 1);
}

void Checker::noteChange(const Expression& place) {
  changes_.push_back({current_, &place});
  const Expression& variable = rootOf(place);
  if (variable.symbol->kind == Symbol::global && !noteIfTested(variable)) noteSureStep(*variable.symbol);
}

/// A test gets one warning, for the first change after it.
bool Checker::noteIfTested(const Expression& variable) {
  const auto isOfIt = [&](const Test& test) { return test.global == variable.symbol; };
  const auto test = std::find_if(tests_.rbegin(), tests_.rend(), isOfIt);
  if (test == tests_.rend()) return false;
  testedChanges_.push_back({current_, *test, variable.range, edges_.size()});
  for (Test& each : tests_) each.global = isOfIt(each) ? nullptr : each.global;
  return true;
}

void Checker::noteCall(const Symbol& callee, Range range) {
  noteSureStep(callee);
  for (auto test = tests_.rbegin(); test != tests_.rend() && testedChanges_.size() < mostTestedCalls; ++test) {
    const auto isOfIt = [&](const Test& later) { return later.global == test->global; };
    if (test->global != nullptr && std::none_of(tests_.rbegin(), test, isOfIt))
      testedChanges_.push_back({current_, *test, range, edges_.size(), &callee});
  }
}

/// Parameters have the depth 0, and the body's own block 1.
void Checker::noteSureStep(const Symbol& subject) {
  if (routine_ != nullptr && routine_->kind == Symbol::function && depth_ == 1 && isDirectlyInBlock_)
    sureSteps_[routine_].push_back(&subject);
}

/// In `gold = gold >= 5 ? gold - 5 : gold`, the change is written before its test.
void Checker::noteChoiceOfValue(const Expression& effect) {
  if (effect.kind != Expression::assignment || effect.operands[1].kind != Expression::conditional) return;
  const Expression& variable = rootOf(effect.operands[0]);
  if (variable.kind != Expression::variable || variable.symbol == nullptr || effect.operands[1].changesThings) return;
  std::vector<Test> outer = std::exchange(tests_, {});
  for (const Expression* condition = effect.operands[1].operands.first;
       condition != nullptr && condition->next != nullptr; condition = condition->next->next)
    noteTests(*condition);
  noteIfTested(variable);
  tests_ = std::move(outer);
}

/// In `for (int i = 0; i < length(list); i++)`, the condition is about the counter, and guards no global. The changes
/// from `firstChange` on are those of the loop's head.
bool Checker::isCountingLoop(const Statement& loop, std::size_t firstChange, std::size_t firstUpdate) const {
  std::unordered_set<const Symbol*> counters;
  for (std::size_t i = firstChange; i < changes_.size(); ++i) {
    const Symbol* variable = rootOf(*changes_[i].place).symbol;
    if (i < firstUpdate || variable->kind != Symbol::global) counters.insert(variable);
  }
  for (const Statement& init : loop.children) {
    for (const Symbol& variable : init.variables) counters.insert(&variable);
  }
  return readsAny(*loop.value, counters, 0);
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

/// A change under a condition, as in `while (playing) step();`, is seldom what the caller's test is for.
std::unordered_set<const Symbol*> Checker::globalsSurelyChangedBy(const Symbol& function) const {
  std::unordered_set<const Symbol*> globals;
  std::size_t followed = 0;
  for (std::vector<const Symbol*> pending{&function}; !pending.empty();) {
    const auto steps = sureSteps_.find(pending.back());
    pending.pop_back();
    if (steps == sureSteps_.end()) continue;
    for (const Symbol* subject : steps->second) {
      if (++followed > mostStepsFollowed) return globals;
      if (subject->kind == Symbol::global) {
        globals.insert(subject);
      } else {
        pending.push_back(subject);
      }
    }
  }
  return globals;
}

/// Where a wait stands between the two, its author knows that time passes, and no `atomic` could span it.
void Checker::warnOfTestedChanges(const Suspensions& suspending) {
  if (testedChanges_.empty()) return;
  const std::unordered_set<const Symbol*> safe = routinesOnlyCalledAtomically();
  std::vector<std::size_t> waits{0}; // Among so many edges.
  for (const Edge& edge : edges_)
    waits.push_back(waits.back() + (edge.callee == nullptr || suspending.contains(edge.callee) ? 1 : 0));
  std::unordered_map<const Symbol*, std::unordered_set<const Symbol*>> changedBy;
  std::set<std::pair<const Symbol*, std::uint32_t>> warned;
  for (const auto& [routine, test, range, edges, callee] : testedChanges_) {
    enter(*routine);
    if (safe.contains(routine) || waits[edges] != waits[test.edges] || !wants(Severity::warning)) continue;
    if (callee != nullptr) {
      if (suspending.contains(callee)) continue;
      const auto [known, isNew] = changedBy.try_emplace(callee);
      if (isNew) known->second = globalsSurelyChangedBy(*callee);
      if (!known->second.contains(test.global)) continue;
    }
    if (!warned.emplace(routine, test.offset).second) continue;
    warn(range, "another script may change '{}' between its test on {} and {}; put both into 'atomic {{ }}'",
         nameOf(*test.global), whereIs(*routine->file, test.offset),
         callee != nullptr ? fmt::format("its change in '{}'", nameOf(*callee)) : "this change");
  }
}

/// The changes between two of the bounds run side by side with those between any other two.
void Checker::noteContestedReferences(const std::vector<std::size_t>& bounds) {
  const auto at = [&](std::size_t index) { return changes_.begin() + static_cast<std::ptrdiff_t>(index); };
  const auto isOpen = [](const Change& change) { return change.callee != nullptr && !change.isContested; };
  if (std::none_of(at(bounds.front()), at(bounds.back()), isOpen)) return;
  std::unordered_map<const Symbol*, std::vector<std::size_t>> byVariable;
  for (std::size_t i = bounds.front(); i < bounds.back(); ++i) {
    std::vector<std::size_t>& rivals = byVariable[rootOf(*changes_[i].place).symbol];
    if (rivals.size() < mostRivals) rivals.push_back(i);
  }
  for (std::size_t branch = 1; branch < bounds.size(); ++branch) {
    for (std::size_t i = bounds[branch - 1]; i < bounds[branch]; ++i) {
      Change& change = changes_[i];
      if (!isOpen(change)) continue;
      const std::vector<std::size_t>& rivals = byVariable[rootOf(*change.place).symbol];
      change.isContested = std::any_of(rivals.begin(), rivals.end(), [&](std::size_t rival) {
        return (rival < bounds[branch - 1] || rival >= bounds[branch]) &&
               overlap(*change.place, *changes_[rival].place);
      });
    }
  }
}

void Checker::warnOfLostReferences(const Suspensions& suspending) {
  for (const auto& [routine, place, callee, isContested, mayBeCancelled] : changes_) {
    if ((!isContested && !mayBeCancelled) || (!callee->isLatent && !suspending.contains(callee))) continue;
    enter(*routine);
    const std::string name = excerpt(rootOf(*place).range.begin, place->range.end);
    warn(place->range, "'{}' keeps a copy of '{}' while it waits, so {}; let it return a value instead",
         nameOf(*callee), name,
         isContested ? fmt::format("what another branch does to '{}' meanwhile is lost", name)
                     : "what it has assigned is lost if this branch is cancelled");
  }
}

} // namespace pxd::syntax
