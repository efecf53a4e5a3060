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
/// The routine that a call or a `spawn` names, or null.
const Code* findRoutine(const Image& image, const std::string& name, bool isProgram);

/// Writes one instruction, without its slot or the target of its jump.
void spell(ByteWriter& out, const Module& module, const Instruction& instruction, const Naming& naming);
void spell(ByteWriter& out, const Constant& constant);
/// A whole routine, with its slots and jumps.
std::string spellOut(const Code& code, const Naming& naming);

} // namespace pxd::detail
