#pragma once

// Writes the ops that work on values and go straight on: arithmetic, references, globals, lists and structs. For a
// container it writes only the common case. At whatever would fault, copy or cost extra, the code stops before it has
// changed anything, and the interpreter does the op.

#include "native/locals.hpp"
#include "native/plan.hpp"

namespace pxd::detail::native {

/// Writes a stop for the interpreter, on that condition.
void giveUpIf(const Locals& locals, std::uint32_t op, const std::string& condition);

/// False if it has written nothing, since the op is not one of these.
bool writeDataOp(Locals& locals, const Plan& plan, std::uint32_t op);

/// Releases all that a window holds but its ref parameters, and pays the toll. False if that is too much to write out.
bool writeClosing(Locals& locals, const Code& code, StackId operands);

} // namespace pxd::detail::native
