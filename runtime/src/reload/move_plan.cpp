#include "reload/move_plan.hpp"

#include "modules/library.hpp"

#include <fmt/core.h>

#include <set>

namespace pxd::detail {
namespace {

using Key = std::pair<std::uint32_t, std::uint32_t>;
Key keyOf(std::uint32_t slot, Type type) { return {slot, type.erased().id()}; }

MovePlan stay(std::string reason) { return {.sources = {}, .reason = std::move(reason)}; }

bool haveSameStack(const Code& old, StackId a, const Code& edited, StackId b) {
  if (b == StackId::unreachable) return false;
  for (; a != StackId::empty && b != StackId::empty;
       a = old.image->verified.shape(a).below, b = edited.image->verified.shape(b).below) {
    if (old.image->verified.shape(a).top != edited.image->verified.shape(b).top) return false;
  }
  return a == b;
}

/// Whether values of a half-finished expression lie under the result of the crossing that ends at `pc`.
bool isInExpression(const Code& code, std::uint32_t pc) {
  const Module& module = code.image->module();
  const Instruction crossing = decode(&module.code[code.opcodeBefore(pc)]);
  const Type result = crossing.opcode == Opcode::call       ? code.callBefore(pc).callee->routine->result
                      : crossing.opcode == Opcode::callHost ? module.externs[crossing.operand].result
                                                            : Type();
  return code.image->verified.shape(code.stackAt(pc)).depth > (result == Type::none ? 0U : 1U);
}

/// The variables that have no name anywhere, and whose value can outlast a crossing.
std::set<Key> namelessVariables(const Code& code) {
  std::set<Key> found;
  std::set<Key> justStored;
  for (std::uint32_t pc = code.routine->start; pc < code.routine->end;) {
    const Instruction instruction = decode(&code.image->module().code[pc]);
    const Opcode opcode = instruction.opcode;
    if (isCrossing(opcode) || code.image->verified.proof().targets[pc]) justStored.clear();
    if (const Key key = keyOf(instruction.operand, instruction.type);
        usesSlot(instruction) && code.stackAt(pc) != StackId::unreachable) {
      if (isStore(opcode)) justStored.insert(key);
      if (!justStored.contains(key)) found.insert(key);
    }
    pc += encodedSize(instruction);
  }
  for (const LocalName& local : code.routine->locals) found.erase(keyOf(local.slot, local.type));
  for (std::uint32_t i = 0; i < code.parameterCount; ++i) {
    if (!code.routine->parameters[i].name.empty()) found.erase(keyOf(i + 1, code.routine->parameters[i].type));
  }
  return found;
}

/// By name and type: the variables in scope, outermost first.
using Scope = std::map<std::pair<std::string, std::uint32_t>, std::vector<LocalName>>;

Scope scopeAt(const Code& code, std::uint32_t offset) {
  Scope scope;
  for (LocalName& local : code.namesAt(offset))
    scope[{local.name, local.type.unnamed().id()}].push_back(std::move(local));
  return scope;
}

/// What a declaration such as `int speed = 5` stores, or nothing if it has to be computed.
std::optional<Cell> constantFirstValue(const Code& code, const LocalName& local) {
  const std::uint32_t storeAt = code.opcodeBefore(local.start);
  const std::uint32_t pushAt = code.opcodeBefore(storeAt);
  if (storeAt == local.start || pushAt == storeAt || code.image->verified.proof().targets[storeAt]) return std::nullopt;
  const Instruction store = decode(&code.image->module().code[storeAt]);
  const Instruction push = decode(&code.image->module().code[pushAt]);
  if (!isStore(store.opcode) || keyOf(store.operand, store.type) != keyOf(local.slot, local.type)) return std::nullopt;
  if (const std::optional<std::int32_t> small = smallConstantOf(push.opcode)) return Cell::ofInt(*small);
  if (push.opcode == Opcode::ldcInt || push.opcode == Opcode::ldcFloat || push.opcode == Opcode::ldcString)
    return code.image->constants[push.operand];
  return push.opcode == Opcode::zero ? std::optional(Cell{}) : std::nullopt;
}

/// For a routine that has not changed, or not begun: each variable keeps its slot.
MovePlan keepSlots(const Code& old, const Code& edited, std::uint32_t pc) {
  MovePlan plan{&edited, pc, {}, {}};
  const std::vector<Variable>& variables = edited.proof->variables;
  for (std::size_t i = 0; i < variables.size(); ++i)
    plan.sources.push_back({edited.cellOf(i), variables[i].type, old.findCell(variables[i].slot, variables[i].type)});
  return plan;
}

MovePlan keepNames(const Code& old, std::uint32_t oldPc, const Code& edited, std::uint32_t pc) {
  MovePlan plan{&edited, pc, {}, {}};
  const std::set<Key> nameless = namelessVariables(old);
  if (!nameless.empty() && nameless != namelessVariables(edited))
    return stay("its variables have changed, and have no names to match them by");
  std::set<std::uint32_t> filled; // Assembly can give one variable two names.
  const auto add = [&](std::uint32_t slot, Type type, std::optional<std::uint32_t> oldCell, Cell firstValue) {
    const std::optional<std::uint32_t> cell = edited.findCell(slot, type);
    if (cell && filled.insert(*cell).second) plan.sources.push_back({*cell, type, oldCell, firstValue});
  };
  for (const auto& [slot, id] : nameless) add(slot, Type::fromId(id), old.findCell(slot, Type::fromId(id)), {});

  const Scope before = scopeAt(old, old.opcodeBefore(oldPc));
  for (const auto& [key, locals] : scopeAt(edited, edited.opcodeBefore(pc))) {
    const auto earlier = before.find(key);
    if (earlier != before.end() && earlier->second.size() != locals.size())
      return stay(fmt::format("it is not certain which variable '{}' is which", key.first));
    for (std::size_t i = 0; i < locals.size(); ++i) {
      const LocalName& local = locals[i];
      if (earlier != before.end()) {
        add(local.slot, local.type, old.findCell(earlier->second[i].slot, local.type), {});
      } else if (const std::optional<Cell> first = constantFirstValue(edited, local)) {
        add(local.slot, local.type, std::nullopt, *first);
      } else {
        plan.reason +=
            fmt::format("{}'{}' is new, and starts at zero or empty", plan.reason.empty() ? "" : "; ", local.name);
      }
    }
  }
  return plan;
}

MovePlan makePlan(const Code& old, std::uint32_t pc, Standing standing, const Code* edited,
                  std::optional<CrossingMatch>& crossings) {
  if (edited == nullptr) return stay(fmt::format("the edited code has no '{}'", old.routine->name));
  if (edited->routine->result.erased() != old.routine->result.erased()) return stay("its result has another type now");
  const bool sameHead = sameSignature(*old.routine, *edited->routine);
  if (standing == Standing::unstarted)
    return sameHead ? keepSlots(old, *edited, edited->routine->start) : stay("it was started with other parameters");

  if (!crossings) crossings.emplace(old, *edited);
  CrossingMatch::Partner partner{pc - old.routine->start + edited->routine->start, true};
  if (!crossings->isIdentical()) {
    const bool mayHaveJumped =
        pc == old.routine->end ? old.proof->endIsTarget : old.image->verified.proof().targets[pc];
    partner = crossings->partnerOf(standing == Standing::preempted && mayHaveJumped ? UINT32_MAX : pc);
  }
  if (partner.doubt != nullptr) return stay(partner.doubt);
  if (!haveSameStack(old, old.stackAt(pc), *edited, edited->stackAt(partner.pc)) ||
      (!partner.isUnchanged && isInExpression(old, pc)))
    return stay("it is in the middle of an expression that has changed");
  return crossings->isIdentical() ? keepSlots(old, *edited, partner.pc) : keepNames(old, pc, *edited, partner.pc);
}

} // namespace

const Code* findCounterpart(const Code& old, const Image& newest) {
  const auto& table = old.isProgram ? newest.module().programs : newest.module().functions;
  const auto found = table.find(old.routine->name);
  return found == table.end() ? nullptr : &newest.routines[found->second];
}

const MovePlan& MovePlanner::plan(const Code& old, std::uint32_t pc, Standing standing, const Image& newest) {
  Known& known = routines_[&old];
  const auto [entry, added] = known.plans.try_emplace({pc, standing});
  if (added) entry->second = makePlan(old, pc, standing, findCounterpart(old, newest), known.crossings);
  return entry->second;
}

} // namespace pxd::detail
