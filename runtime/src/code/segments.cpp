#include "code/segments.hpp"

#include <pxd/detail/arithmetic.hpp>

namespace pxd::detail {

namespace {

/// `previous` is the opcode that has run just before on every path, or a `nop`.
bool endsSegment(const VerifiedModule& verified, std::uint32_t pc, Opcode opcode, const std::uint8_t* previous) {
  if (isPrivate(opcode)) return isJump(opcode) || isReturn(opcode);
  switch (opcode) {
  case Opcode::pop:
  case Opcode::store:
    // Letting go of a container can be observed: it decides whether another script's next change has to pay for a copy.
    return verified.shape(verified.proof().stacks[pc]).top.isContainer();
  case Opcode::getField: return !verified.shape(verified.proof().stacks[pc]).top.isVector();
  case Opcode::get:
  case Opcode::set:
  case Opcode::update: {
    const Instruction place = decode(&verified.module().code[pc]);
    return place.global || !place.type.isVector(); // Nothing can go wrong with the instance's own vector.
  }
  case Opcode::mapLength:
  case Opcode::listLength: return static_cast<Opcode>(*previous) != Opcode::load; // The variable still holds it.
  case Opcode::idiv:
  case Opcode::irem: {
    const Instruction divisor = decode(previous);
    if (divisor.opcode != Opcode::ldcInt) return smallConstantOf(divisor.opcode).value_or(0) <= 1;
    return std::get<std::int32_t>(verified.module().constants[divisor.operand]) <= 1;
  }
  default: return true;
  }
}

} // namespace

void cutIntoSegments(const VerifiedModule& module, std::uint32_t routine, std::vector<Segment>& segments) {
  static constexpr std::uint8_t nothing[16] = {static_cast<std::uint8_t>(Opcode::nop)};
  const Routine& header = module.module().routines[routine];
  const Proof& proof = module.proof();
  const std::uint8_t* code = module.module().code.data();
  const std::uint8_t* previous = nothing;
  std::size_t firstOpen = 0;
  std::uint32_t opcodes = 0; // Since the first open segment began. Each open one has in `cost` those before it.
  segments.clear();

  const auto arrive = [&](std::uint32_t pc, bool isTarget) {
    if (firstOpen < segments.size() && !isTarget) return;
    segments.push_back({pc, pc, opcodes});
    previous = nothing;
  };
  const auto close = [&](std::uint32_t end, Segment::Ending ending) {
    for (; firstOpen < segments.size(); ++firstOpen)
      segments[firstOpen] = {segments[firstOpen].start, end, opcodes - segments[firstOpen].cost, ending};
    opcodes = 0;
  };
  for (std::uint32_t pc = header.start, next = pc; pc < header.end; pc = next) {
    const auto opcode = static_cast<Opcode>(code[pc]);
    next = pc + (typeOffset(opcode) == 0 ? encodedSize(opcode) : encodedSize(decode(code + pc)));
    if (proof.stacks[pc] == StackId::unreachable) continue;
    arrive(pc, proof.targets[pc]);
    ++opcodes;
    if (endsSegment(module, pc, opcode, std::exchange(previous, code + pc))) {
      close(next, Segment::opcode);
    } else if (opcodes == longestSegment) {
      close(next, Segment::length);
    }
  }
  if (proof.routines[routine].stackAtEnd == StackId::unreachable) return;
  arrive(header.end, proof.routines[routine].endIsTarget);
  close(header.end, Segment::routineEnd);
}

} // namespace pxd::detail
