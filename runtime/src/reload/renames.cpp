#include "reload/renames.hpp"

#include "reload/lambda_pairs.hpp"
#include "reload/spelling.hpp"

#include <pxd/detail/lambda_names.hpp>
#include <pxd/detail/locations.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace pxd::detail {

namespace {

void spellHeader(ByteWriter& out, const Routine& routine) {
  out.number(routine.isProgram ? 1 : 0);
  out.number(static_cast<std::uint64_t>(routine.trigger));
  out.text(routine.subject);
  out.number(routine.parameters.size());
}

/// Spells the routines that `other` lacks by no name, since they may be renamed too.
Naming namesKnownTo(const Image& other) {
  return [&other](const std::string& name, bool isProgram) {
    return findRoutine(other, name, isProgram) != nullptr && !isLambda(name) ? std::string_view(name)
                                                                             : std::string_view();
  };
}

/// All of a routine but its name.
std::string spellNameless(const Code& code, const Image& other) {
  ByteWriter out;
  spellHeader(out, *code.routine);
  spell(out, code.image->module().types, code.routine->result);
  for (const Parameter& parameter : code.routine->parameters) spell(out, code.image->module().types, parameter.type);
  out.bytes(spellOut(code, namesKnownTo(other)));
  return out.take();
}

/// A routine's crossings and its changes of globals, in their order, and the globals and texts that it reads. Empty if
/// it cannot sleep, or if that would say too little.
std::string spellOutline(const Code& code, const Image& other) {
  if (!code.proof->canSuspend) return {};
  const Module& module = code.image->module();
  const Naming naming = namesKnownTo(other);
  ByteWriter out;
  spellHeader(out, *code.routine);
  for (const Parameter& parameter : code.routine->parameters) out.text(parameter.name);
  std::set<std::string> read;
  bool actsByName = false;
  const auto act = [&](std::string_view name) {
    out.text(name);
    actsByName = true;
  };
  forEachInstruction(module, *code.routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
    const Operand operand = info(instruction.opcode).operand;
    if (operand == Operand::stringConstant) {
      read.insert('"' + std::get<std::string>(module.constants[instruction.operand]));
    } else if (operand == Operand::function || operand == Operand::program) {
      const auto& name = std::get<std::string>(module.constants[instruction.operand]);
      if (!observe::isInternal(name)) act(naming(name, operand == Operand::program));
    } else if (operand == Operand::host) {
      act(module.externs[instruction.operand].name);
    } else if (readsGlobal(instruction)) {
      if (!module.globals[instruction.operand].constant) read.insert(module.globals[instruction.operand].name);
    } else if (operand == Operand::global || instruction.global) {
      act(module.globals[instruction.operand].name);
    } else if (isCrossing(instruction.opcode)) {
      out.text(info(instruction.opcode).name);
    }
  });
  for (const std::string& word : read) out.text(word);
  return actsByName || !read.empty() ? out.take() : std::string();
}

bool hasOwnName(const Code& code) { return !observe::isInternal(code.routine->name) && !isLambda(code.routine->name); }

class Pairing {
public:
  Pairing(const Image& old, const Image& newest) : old_(old), newest_(newest) {
    for (const Code& code : old.routines)
      counterparts_.push_back(isLambda(code.routine->name) ? nullptr
                                                           : findRoutine(newest, code.routine->name, code.isProgram));
  }

  Counterparts finish() {
    if (std::find(counterparts_.begin(), counterparts_.end(), nullptr) == counterparts_.end())
      return {counterparts_, std::vector<bool>(counterparts_.size())};
    pairSameCode();
    pairSameOutline();
    std::vector<bool> guesses = pairLambdas(old_, newest_, counterparts_, spellNameless);
    return {counterparts_, std::move(guesses)};
  }

private:
  struct Group {
    std::vector<const Code*> gone;
    std::vector<const Code*> added;
  };

  /// The routines of both versions that have no partner yet, by their spelling.
  std::map<std::string, Group> groupBy(std::string (*spelling)(const Code& code, const Image& other)) const {
    const std::set<const Code*> taken(counterparts_.begin(), counterparts_.end());
    std::map<std::string, Group> groups;
    for (const Code& code : old_.routines) {
      if (counterparts_[code.index] == nullptr && hasOwnName(code))
        groups[spelling(code, newest_)].gone.push_back(&code);
    }
    for (const Code& code : newest_.routines) {
      if (!taken.contains(&code) && hasOwnName(code)) groups[spelling(code, old_)].added.push_back(&code);
    }
    return groups;
  }

  /// Routines that are spelled alike are paired in their order. Then each pair is compared again, with all names.
  void pairSameCode() {
    std::vector<const Code*> paired;
    for (const auto& [spelling, group] : groupBy(spellNameless)) {
      for (std::size_t i = 0; i < std::min(group.gone.size(), group.added.size()); ++i)
        counterparts_[paired.emplace_back(group.gone[i])->index] = group.added[i];
    }
    if (paired.empty()) return;
    std::vector<const Code*> withLambdas = counterparts_;
    pairLambdas(old_, newest_, withLambdas, spellNameless);
    const Naming newestNames = namesBy(old_, withLambdas);
    std::erase_if(paired, [&](const Code* code) {
      return spellOut(*code, newestNames) == spellOut(*counterparts_[code->index], ownName);
    });
    for (const Code* unlike : paired) counterparts_[unlike->index] = nullptr;
  }

  void pairSameOutline() {
    for (const auto& [outline, group] : groupBy(spellOutline)) {
      if (!outline.empty() && group.gone.size() == 1 && group.added.size() == 1)
        counterparts_[group.gone[0]->index] = group.added[0];
    }
  }

  const Image& old_;
  const Image& newest_;
  std::vector<const Code*> counterparts_;
};

} // namespace

Counterparts findCounterparts(const Image& old, const Image& newest) { return Pairing(old, newest).finish(); }

} // namespace pxd::detail
