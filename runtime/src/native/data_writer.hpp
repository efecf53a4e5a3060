#pragma once

// Writes the ops that work on values and go straight on: arithmetic, references, globals, lists and structs. For a
// container it writes only the common case. At whatever would fault, copy or cost extra, the code stops before it has
// changed anything, and the interpreter does the op.

#include "native/locals.hpp"
#include "native/plan.hpp"

namespace pxd::detail::native {

/// Writes a stop for the interpreter, on that condition and after those statements.
void giveUpIf(const Locals& locals, std::uint32_t op, const std::string& condition, std::string_view before = {});

/// False if it has written nothing, since the op is not one of these.
bool writeDataOp(Locals& locals, const Plan& plan, std::uint32_t op);

/// For an op that reads a list out of a container, as the first half of `grid[y][x]` does: the op in the next segment
/// that reads an item of it and lets it go, if only arithmetic comes between.
std::optional<std::uint32_t> findInnerRead(const Plan& plan, std::uint32_t op);
/// Writes all of that with no reference taken, and takes the second segment's cost off the budget.
void writeInnerRead(Locals& locals, const Plan& plan, std::uint32_t first, std::uint32_t last);

/// Releases all that a window holds but its ref parameters, and pays the toll. False if that is too much to write out.
bool writeClosing(Locals& locals, const Code& code, StackId operands);

} // namespace pxd::detail::native
