#include "event_uses.hpp"

namespace cli {

void forEachEventUse(const pxd::VerifiedModule& verified, const pxd::Routine& routine,
                     const std::function<void(pxd::detail::EventUse use, std::uint32_t offset)>& note) {
  using pxd::detail::EventUse;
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
        const bool emits = instruction.opcode == pxd::Opcode::emit || instruction.opcode == pxd::Opcode::send;
        const bool listens = instruction.opcode == pxd::Opcode::listen || instruction.opcode == pxd::Opcode::listenOnce;
        if (!emits && !listens && instruction.opcode != pxd::Opcode::wait) return;
        const pxd::StackShape* named = &shape;
        for (std::uint32_t i = 0; emits && i < instruction.operand; ++i) named = &verified.shape(named->below);
        if (const std::string* name = operands[named->depth - 1])
          note({*name, emits ? EventUse::emit : EventUse::wait}, start);
      });
}

} // namespace cli
