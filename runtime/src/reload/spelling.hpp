#pragma once

// Two versions of a module number their constants, globals and externs differently, so their bytes cannot be compared.
// A spelling is code written out with names and values instead of those numbers. Equal spellings do the same.

#include "code/image.hpp"

#include <pxd/detail/bytes.hpp>

#include <functional>

namespace pxd::detail {

/// Gives the name by which a routine is to be spelled where it is called or spawned.
using Naming = std::function<std::string_view(const std::string& name, bool isProgram)>;

/// Spells routines by the names that they have.
inline std::string_view ownName(const std::string& name, bool /*isProgram*/) { return name; }
/// Spells the routines of `old` by the names of their counterparts, where they have one. Both must outlive it.
Naming namesBy(const Image& old, const std::vector<const Code*>& counterparts);
constexpr bool readsGlobal(const Instruction& instruction) {
  return instruction.opcode == Opcode::gload || (instruction.opcode == Opcode::get && instruction.global);
}
constexpr bool namesRoutine(Operand operand) {
  return operand == Operand::function || operand == Operand::program || operand == Operand::typedFunction;
}
/// The routine that such an operand names, or null.
const Code* findRoutine(const Image& image, const std::string& name, bool isProgram);

/// Writes the instruction at `pc`, without its slot or the target of its jump.
void spell(ByteWriter& out, const Code& code, const Instruction& instruction, std::uint32_t pc, const Naming& naming);
void spell(ByteWriter& out, const TypeTable& table, Type type);
void spell(ByteWriter& out, const Constant& constant);
/// A whole routine, with its slots and jumps.
std::string spellOut(const Code& code, const Naming& naming);

} // namespace pxd::detail
