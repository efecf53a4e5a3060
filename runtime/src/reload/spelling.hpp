#pragma once

// Two versions of a module number their constants, globals and externs differently, so their bytes cannot be compared.
// A spelling is code written out with names and values instead of those numbers. Equal spellings do the same.

#include "code/image.hpp"

#include <pxd/detail/bytes.hpp>

#include <functional>

namespace pxd::detail {

/// Gives the name by which a routine is to be spelled where it is called or spawned.
using Naming = std::function<std::string_view(const std::string& name, bool isProgram)>;

/// Writes one instruction, without its slot or the target of its jump.
void spell(ByteWriter& out, const Module& module, const Instruction& instruction, const Naming& naming);
void spell(ByteWriter& out, const Constant& constant);
/// A whole routine, with its slots and jumps.
std::string spellOut(const Code& code, const Naming& naming);

} // namespace pxd::detail
