#include "misspelt_events.hpp"

#include <pxd/detail/event_slips.hpp>
#include <pxd/detail/locations.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace cli {
namespace {

using pxd::detail::EventUse;

/// Calls `note(use, offset)` for the routine's trigger, and for each `emit` and `wait` whose name is a literal.
template <class Note>
void forEachEventUse(const pxd::VerifiedModule& verified, const pxd::Routine& routine, Note note) {
  const pxd::Module& module = verified.module();
  if (routine.trigger == pxd::Trigger::event) note({routine.subject, EventUse::trigger}, routine.start);
  std::vector<const std::string*> operands; // Null for all but literals.
  const std::string* pushed = nullptr;
  pxd::forEachInstruction(
      module, routine, [&](const pxd::Instruction& instruction, std::uint32_t start, std::uint32_t) {
        const pxd::StackId stack = verified.proof().stacks[start];
        if (stack == pxd::StackId::unreachable) return;
        const pxd::StackShape& shape = verified.shape(stack);
        operands.resize(shape.depth);
        // A string on top that is no new literal may have been made of the one that stood there.
        if (shape.depth > 0 && shape.top == pxd::Type::string) operands.back() = pushed;
        const bool isLiteral = instruction.opcode == pxd::Opcode::ldcString;
        pushed = isLiteral ? std::get_if<std::string>(&module.constants[instruction.operand]) : nullptr;
        const bool emits = instruction.opcode == pxd::Opcode::emit;
        if (!emits && instruction.opcode != pxd::Opcode::wait) return;
        const pxd::StackShape* named = &shape;
        for (std::uint32_t i = 0; emits && i < instruction.operand; ++i) named = &verified.shape(named->below);
        if (const std::string* name = operands[named->depth - 1])
          note({*name, emits ? EventUse::emit : EventUse::wait}, start);
      });
}

} // namespace

std::vector<std::string> findMisspeltEvents(const pxd::ScriptManager& scripts) {
  std::vector<pxd::VerifiedModule> modules;
  for (const std::string& name : scripts.modules()) modules.push_back(*scripts.module(name));
  if (modules.size() < 2) return {};
  std::vector<EventUse> uses;
  std::vector<std::pair<const pxd::Module*, std::uint32_t>> places;
  for (const pxd::VerifiedModule& verified : modules) {
    for (const pxd::Routine& routine : verified.module().routines) {
      forEachEventUse(verified, routine, [&](EventUse use, std::uint32_t offset) {
        uses.push_back(use);
        places.emplace_back(&verified.module(), offset);
      });
    }
  }
  std::vector<std::string> warnings;
  for (const auto [typed, meant] : pxd::detail::findEventSlips(uses)) {
    const auto [module, offset] = places[typed];
    bool isOwn = false;
    for (std::size_t i = 0; i < uses.size() && !isOwn; ++i)
      isOwn = places[i].first == module && uses[i].name == uses[meant].name;
    if (isOwn) continue;
    const pxd::observe::Location at = pxd::observe::locationOf(*module, offset);
    warnings.push_back(pxd::detail::printable(fmt::format("{}{}: warning: {}", at.file,
                                                          at.line == 0 ? "" : fmt::format(":{}", at.line),
                                                          explainEventSlip(uses[typed], uses[meant]))));
  }
  return warnings;
}

} // namespace cli
