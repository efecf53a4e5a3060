#include "reload/move_plan.hpp"

#include "code/handed_back.hpp"
#include "reload/variable_match.hpp"

#include <pxd/detail/locations.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace pxd::detail {

namespace {

MovePlan stay(std::string reason) { return {.reason = std::move(reason)}; }

/// The types on a stack, from its bottom.
std::vector<Type> typesOn(const Code& code, StackId stack) {
  std::vector<Type> types;
  for (; stack != StackId::empty; stack = code.image->verified.shape(stack).below)
    types.push_back(code.image->verified.shape(stack).top);
  std::reverse(types.begin(), types.end());
  return types;
}

/// What the crossing that ends at `pc` leaves on the stack, with its declared types.
std::vector<HandedBack::Part> resultsOf(const Code& code, std::uint32_t pc) {
  const Module& module = code.image->module();
  const Instruction crossing = decode(&module.code[code.opcodeBefore(pc)]);
  if (isCall(crossing.opcode)) return HandedBack(code.callBefore(pc)).parts;
  if (crossing.opcode != Opcode::callHost || module.externs[crossing.operand].result == Type::none) return {};
  return {{module.externs[crossing.operand].result, {}}};
}

bool isAlikeIn(const VersionMap& versions, Type old, Type newest) {
  return isAlike(versions.old().module().types, old, versions.newest().module().types, newest);
}

/// For two types that are alike. A number whose meaning is not known keeps its bits.
Conversion carry(const VersionMap& versions, Type old, Type newest) {
  return versions.widening(old, newest).value_or(Conversion{newest, newest});
}

/// The name that stands just before a `listen`, if one does.
std::string_view eventOf(const Code& code, std::uint32_t listen) {
  const Instruction before = code.instructionAt(code.opcodeBefore(listen));
  return before.opcode == Opcode::ldcString ? std::get<std::string>(code.image->module().constants[before.operand])
                                            : std::string_view();
}

std::size_t countBranches(const Code& code, const Region& region) {
  if (region.kind != Region::race && region.kind != Region::sync) return 0;
  std::size_t count = 0;
  for (std::uint32_t pc = region.opener + encodedSize(code.instructionAt(region.opener));
       code.instructionAt(pc).opcode == Opcode::fork; pc += encodedSize(Opcode::fork))
    ++count;
  return count;
}

/// One for each value that a listener takes. Only an `on` has names for them, which are the first that it declares.
std::vector<std::string_view> valueNamesOf(const Code& code, std::uint32_t opener) {
  const Instruction listen = code.instructionAt(opener);
  std::vector<std::string_view> names(
      listen.type.needsTable() ? code.image->module().types.membersOf(listen.type.element()).size() : 0);
  if (listen.opcode != Opcode::listen) return names;
  std::vector<const LocalName*> later;
  for (const LocalName& local : code.routine->locals) {
    if (local.start > opener && !observe::isInternal(local.name)) later.push_back(&local);
  }
  std::stable_sort(later.begin(), later.end(),
                   [](const LocalName* a, const LocalName* b) { return a->start < b->start; });
  for (std::size_t i = 0; i < std::min(names.size(), later.size()); ++i) names[i] = later[i]->name;
  return names;
}

/// What events that are in the queue may mean to the edited listener, if that is not what they meant.
std::string doubtAboutQueue(const std::vector<std::string_view>& before, const std::vector<std::string_view>& after) {
  for (std::size_t i = 0; i < after.size(); ++i) {
    const auto old = std::find(before.begin(), before.end(), after[i]);
    if (!after[i].empty() && old != before.end() && old - before.begin() != static_cast<std::ptrdiff_t>(i))
      return fmt::format(
          "'{}' has another position among its listener's values, but events that are queued keep their order",
          after[i]);
  }
  return after.size() > before.size()
             ? "its listener takes more values, which are zero or empty in events that are queued"
             : "";
}

/// Whether the code inside a statement counts on one of the compiler's own variables, which only that statement's start
/// sets. A `switch` is done with its value, and a listener's are a matter of the open regions.
bool mustBeSet(std::string_view name) {
  return observe::isInternal(name) && name != "(switch)" && !name.starts_with("(name of ") &&
         !name.starts_with("(queue of ");
}

void addReason(MovePlan& plan, const std::string& reason) {
  if (!reason.empty()) plan.reason += (plan.reason.empty() ? "" : "; ") + reason;
}

} // namespace

RoutinePlanner::Both::Both(VersionMap& versions, const Code& old, const Code& newest, Turns& turns,
                           Interpreter& interpreter)
    : edited(newest), oldScopes(old), editedScopes(newest), crossings(versions, old, oldScopes, newest, editedScopes),
      firstValues(newest, editedScopes, turns, interpreter), touchesChangedEnum(versions.touchesChangedEnum(old)),
      nameless(namelessVariables(old)), keepsNameless(nameless.empty()) {
  if (keepsNameless) return;
  const std::vector<Variable> before = std::exchange(nameless, namelessVariables(newest));
  keepsNameless =
      std::equal(before.begin(), before.end(), nameless.begin(), nameless.end(),
                 [&](Variable a, Variable b) { return a.slot == b.slot && isAlikeIn(versions, a.type, b.type); });
}

RoutinePlanner::RoutinePlanner(VersionMap& versions, const Code& old, Turns& turns, Interpreter& interpreter)
    : versions_(versions), old_(old) {
  if (const Code* edited = versions.counterpartOf(old)) both_.emplace(versions, old, *edited, turns, interpreter);
}

const MovePlan& RoutinePlanner::plan(std::uint32_t pc, Standing standing) {
  const auto known = plans_.find({pc, standing});
  if (known != plans_.end()) {
    compared_ += known->second.compared;
    return known->second;
  }
  const std::uint64_t before = compared_;
  MovePlan made = keepRegions(make(pc, standing), pc);
  made.compared = compared_ - before;
  return plans_.emplace(std::pair(pc, standing), std::move(made)).first->second;
}

/// It must not lose a cleanup that it has reached, or gain one that it has not.
MovePlan RoutinePlanner::keepRegions(MovePlan plan, std::uint32_t pc) const {
  if (plan.code == nullptr) return plan;
  const Code& edited = *plan.code;
  const auto doubt = [&](const std::string& words) {
    addReason(plan, words);
    plan.hasDoubt = plan.hasDoubt || !words.empty();
  };
  if (versions_.isGuessed(old_)) doubt("it is a guess that this lambda is the one in which it stood");
  const Region* before = &old_.regionAt(pc);
  const Region* after = &edited.regionAt(plan.pc);
  for (; before->kind != Region::none || after->kind != Region::none;
       before = &old_.image->verified.region(before->parent), after = &edited.image->verified.region(after->parent)) {
    if (before->kind != after->kind || before->kind == Region::cleanup)
      return stay("the edited code has other defers, branches or listeners open here");
    if (countBranches(old_, *before) < countBranches(edited, *after))
      doubt("its race or sync has a new branch, which does not run until that begins again");
    if (before->kind != Region::listener) continue;
    const Instruction old = old_.instructionAt(before->opener);
    const Instruction newest = edited.instructionAt(after->opener);
    if (eventOf(old_, before->opener) != eventOf(edited, after->opener) || !isAlikeIn(versions_, old.type, newest.type))
      return stay("the edited code listens for something else here");
    doubt(doubtAboutQueue(valueNamesOf(old_, before->opener), valueNamesOf(edited, after->opener)));
  }
  return plan;
}

MovePlan RoutinePlanner::make(std::uint32_t pc, Standing standing) {
  if (!both_) return stay(fmt::format("the edited code has no '{}'", old_.routine->name));
  const Code& edited = both_->edited;
  if (!isAlikeIn(versions_, old_.routine->result, edited.routine->result))
    return stay("its result has another type now");
  if (!HandedBack(old_).isLike(HandedBack(edited))) return stay("it has other ref parameters now");
  if (standing == Standing::unstarted) return planUnstarted();
  if (standing == Standing::beforeStatement) return planBeforeStatement(pc);

  const bool mayHaveJumped =
      standing == Standing::preempted &&
      (pc == old_.routine->end ? old_.proof->endIsTarget : old_.image->verified.proof().targets[pc]);
  CrossingMatch::Partner partner = both_->crossings.partnerOf(mayHaveJumped ? UINT32_MAX : pc);
  const bool atCrossing = partner.doubt == nullptr;
  if (!atCrossing && !both_->crossings.isIdentical()) return stay(partner.doubt);
  if (partner.asksOtherQuestion || (partner.calleeMayAskOther && standing != Standing::calling))
    return stay("the edited code asks or waits for something else here");
  if (both_->crossings.hasChangedQuestion() && !partner.suspends)
    return stay("it may be preparing a question that has changed, or using its answer");
  if (!atCrossing) partner = {.pc = pc - old_.routine->start + edited.routine->start, .isUnchanged = true};

  MovePlan plan{&edited, partner.pc};
  const Standing exact = !atCrossing                        ? Standing::preempted
                         : standing == Standing::preempted  ? Standing::afterCrossing
                         : standing == Standing::callingOld ? Standing::calling
                                                            : standing;
  if (const char* obstacle = planOperands(plan, pc, exact, partner.isUnchanged)) return stay(obstacle);
  return atCrossing ? planVariables(std::move(plan), old_.opcodeBefore(pc), edited.opcodeBefore(partner.pc))
                    : planVariables(std::move(plan), pc, partner.pc);
}

/// It moves only if each argument has a parameter to go to, and each parameter gets one.
MovePlan RoutinePlanner::planUnstarted() {
  const Code& edited = both_->edited;
  MovePlan plan{&edited, edited.routine->start};
  const std::vector<Parameter>& before = old_.routine->parameters;
  const std::vector<Parameter>& after = edited.routine->parameters;
  std::vector<std::uint32_t> arguments(after.size());
  for (std::uint32_t i = 0; i < after.size(); ++i) arguments[i] = i;
  // Only parameters are in scope at an offset that no code has.
  for (const auto& [parameter, old] :
       matchVariables(both_->oldScopes, UINT32_MAX - 1, both_->editedScopes, UINT32_MAX - 1, false).pairs) {
    const std::uint32_t own = parameter->slot - 1;
    arguments[own] = old != nullptr                                    ? old->slot - 1
                     : own < before.size() && before[own].name.empty() ? own
                                                                       : UINT32_MAX;
  }
  const std::unordered_set<std::uint32_t> distinct(arguments.begin(), arguments.end());
  for (std::uint32_t i = 0; i < after.size() && distinct.size() == before.size() && arguments[i] < before.size(); ++i) {
    const Type type = before[arguments[i]].type;
    const std::optional<Conversion> conversion = versions_.widening(type, after[i].type);
    if (!conversion && !isAlikeIn(versions_, type, after[i].type)) break;
    plan.sources.push_back(
        {edited.cellOf(i), carry(versions_, type, after[i].type), old_.cellOf(arguments[i]), nullptr, after[i].name});
    addReason(plan, versions_.doubtAbout(after[i].name, type, after[i].type));
  }
  const bool fits = plan.sources.size() == before.size() && before.size() == after.size();
  return fits ? plan : stay("it was started with other parameters");
}

/// Without this, a loop whose only crossing has changed too much would never leave the old code.
MovePlan RoutinePlanner::planBeforeStatement(std::uint32_t pc) {
  if (both_->crossings.hasChangedQuestion()) {
    const std::optional<std::uint32_t> head = both_->crossings.loopHeadFor(pc);
    return head && both_->edited.stackAt(*head) == StackId::empty ? planVariables({&both_->edited, *head}, pc, *head)
                                                                  : MovePlan{};
  }
  if (both_->crossings.isIdentical()) {
    const std::uint32_t same = pc - old_.routine->start + both_->edited.routine->start;
    return both_->edited.stackAt(same) == StackId::empty ? planVariables({&both_->edited, same}, pc, same) : MovePlan{};
  }
  for (const std::uint32_t crossing : both_->crossings.crossingsOfStatement(pc)) {
    if (plan(crossing, Standing::afterCrossing).code != nullptr) break;
    const std::uint32_t start = both_->crossings.partnerOf(crossing).statement;
    if (both_->edited.stackAt(start) == StackId::empty) return planVariables({&both_->edited, start}, pc, start);
  }
  return {};
}

const char* RoutinePlanner::planOperands(MovePlan& plan, std::uint32_t pc, Standing standing, bool isUnchanged) const {
  constexpr const char* changed = "it is in the middle of an expression that has changed";
  const Code& edited = *plan.code;
  if (edited.stackAt(plan.pc) == StackId::unreachable) return changed;
  std::vector<Type> before = typesOn(old_, old_.stackAt(pc));
  std::vector<Type> after = typesOn(edited, edited.stackAt(plan.pc));
  using Results = std::vector<HandedBack::Part>;
  const Results oldResults = standing == Standing::preempted ? Results() : resultsOf(old_, pc);
  const Results newResults = standing == Standing::preempted ? Results() : resultsOf(edited, plan.pc);
  before.resize(before.size() - oldResults.size());
  after.resize(after.size() - newResults.size());
  const auto alike = [&](Type old, Type newest) { return isAlikeIn(versions_, old, newest); };
  const auto goesBack = [](HandedBack::Part part) { return !part.name.empty(); };
  if (!std::equal(before.begin(), before.end(), after.begin(), after.end(), alike) ||
      (!isUnchanged && (!before.empty() || std::any_of(oldResults.begin(), oldResults.end(), goesBack))))
    return changed;
  // The verifier sees an enum as an int, so an operand cannot be converted.
  if (both_->touchesChangedEnum &&
      std::any_of(before.begin(), before.end(), [](Type type) { return type.innermost() == Type::integer; }))
    return "it is in the middle of an expression, and the numbers of an enum have changed";
  if (standing != Standing::awaiting &&
      !std::equal(oldResults.begin(), oldResults.end(), newResults.begin(), newResults.end(),
                  [&](HandedBack::Part a, HandedBack::Part b) { return a.name == b.name && alike(a.type, b.type); }))
    return standing == Standing::calling ? "the function that it is calling has another result now" : changed;

  const auto add = [&](Type old, Type newest, std::string_view name) {
    plan.sources.push_back({edited.stackBase + plan.operands, carry(versions_, old, newest),
                            old_.stackBase + plan.operands, nullptr, name});
    plan.operands += newest.width();
  };
  for (std::size_t i = 0; i < before.size(); ++i) add(before[i], after[i], "(a part of an expression)");
  for (std::size_t i = 0; i < newResults.size() && standing != Standing::calling; ++i) {
    const Type type = newResults[i].type;
    if (standing != Standing::awaiting) {
      add(oldResults[i].type, type, goesBack(newResults[i]) ? newResults[i].name : "(a call's result)");
      continue;
    }
    plan.sources.push_back({.cell = edited.stackBase + plan.operands, .conversion = {type, type}, .isAwaited = true});
    plan.operands += type.width();
  }
  return nullptr;
}

MovePlan::Source RoutinePlanner::sourceInSameSlot(Variable variable, std::uint32_t cell) const {
  const std::optional<Type> old = old_.image->types.findAlike(versions_.newest().module().types, variable.type);
  if (!old) return {cell, {variable.type, variable.type}};
  return {cell, carry(versions_, *old, variable.type), old_.findCell(variable.slot, *old), nullptr,
          "(a variable with no name)"};
}

MovePlan RoutinePlanner::planVariables(MovePlan plan, std::uint32_t oldOffset, std::uint32_t editedOffset) {
  const Code& edited = *plan.code;
  const bool hasSameCode = both_->crossings.isIdentical();
  if (!hasSameCode && !both_->keepsNameless)
    return stay("its variables have changed, and have no names to match them by");
  const VariableMatch match =
      matchVariables(both_->oldScopes, oldOffset, both_->editedScopes, editedOffset, hasSameCode);
  compared_ += match.pairs.size() + match.gone.size();
  if (!match.inDoubt.empty()) return stay(fmt::format("it is not certain which variable '{}' is which", match.inDoubt));

  const auto lose = [&](const LocalName& old, std::string_view why) {
    if (old.constant || observe::isInternal(old.name)) return;
    addReason(plan, fmt::format("'{}' {}, and its value is lost", old.name, why));
    plan.lost.push_back(old.name);
  };
  std::unordered_set<std::uint32_t> filled; // Assembly can give one variable two names.
  for (const auto& [variable, old] : match.pairs) {
    std::optional<Conversion> conversion =
        old != nullptr ? versions_.widening(old->type, variable->type) : std::nullopt;
    const Value* first = variable->constant || !conversion ? both_->firstValues.of(*variable) : nullptr;
    const std::optional<std::uint32_t> cell = edited.findCell(variable->slot, variable->type);
    // Where the code is the same, its cell is too, even if only one of the two versions has a name for it.
    if (hasSameCode && !conversion && (old == nullptr || isAlikeIn(versions_, old->type, variable->type))) continue;
    if (!conversion && variable->name == "(time of every)" && variable->type == Type::real) {
      addReason(plan, "it is inside a new 'every', which begins now");
      if (cell && filled.insert(*cell).second)
        plan.sources.push_back({.cell = *cell, .conversion = {Type::real, Type::real}, .isClock = true});
      continue;
    }
    if (!conversion && mustBeSet(variable->name))
      return stay("the edited code is inside a loop or an expression here that it has not begun");
    if (old != nullptr && !conversion) {
      lose(*old, fmt::format("was {} and is {} now", versions_.old().module().types.describe(old->type),
                             edited.image->module().types.describe(variable->type)));
    } else if (old != nullptr && first != nullptr && !hasSameCode) {
      lose(*old, "takes the value of its constant declaration");
    }
    if (!conversion && first == nullptr) {
      addReason(plan, fmt::format("'{}' is new, and starts at zero or empty", variable->name));
    } else if (conversion && first == nullptr) {
      if (versions_.leavesChangedEnum(old->type, variable->type))
        return stay(fmt::format("'{}' is no enum any more, and its enum's numbers have changed", variable->name));
      const std::string doubt = versions_.doubtAbout(variable->name, old->type, variable->type);
      addReason(plan, doubt);
      plan.hasDoubt = plan.hasDoubt || !doubt.empty();
    }
    if (!cell || !filled.insert(*cell).second) continue;
    plan.sources.push_back({*cell, conversion.value_or(Conversion{variable->type, variable->type}),
                            conversion ? old_.findCell(old->slot, old->type) : std::nullopt, first,
                            observe::isInternal(old_.routine->name) ? "(a value that is turned into text)"
                                                                    : std::string_view(variable->name)});
  }
  if (!hasSameCode) {
    for (const LocalName* old : match.gone) lose(*old, "is gone");
  }
  for (const Variable variable : hasSameCode ? edited.proof->variables : both_->nameless) {
    const std::optional<std::uint32_t> cell = edited.findCell(variable.slot, variable.type);
    if (cell && !filled.contains(*cell)) plan.sources.push_back(sourceInSameSlot(variable, *cell));
  }
  return plan;
}

} // namespace pxd::detail
