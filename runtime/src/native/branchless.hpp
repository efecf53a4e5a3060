#pragma once

// Game code branches on what it senses, and the processor guesses such branches wrong about every other time. Where all
// the ways through a short stretch only work on ints, it is quicker to take every one. Each segment then has a mask,
// which has all bits if the script would have come there, and which decides whether its writes and its cost count.
// Nobody can observe those ops, so it is enough that the budget covers the longest way.

#include "native/locals.hpp"
#include "native/plan.hpp"

namespace pxd::detail::native {

/// For a conditional jump: the op at which its ways meet again, if all up to there can do without branches.
std::optional<std::uint32_t> findJoin(const Plan& plan, const Code& code, std::uint32_t jump);
/// Writes those ways, for a jump that is taken on that condition, and takes their cost off the budget.
void writeUntilJoin(Locals& locals, const Plan& plan, const Code& code, std::uint32_t jump,
                    const std::string& condition);

/// Whether a whole function can be written so. The plan must know this of those that it calls.
bool canBeBranchless(const Plan& plan, const Code& code);
void writeBranchlessBody(Locals& locals, const Plan& plan, const Code& code);

} // namespace pxd::detail::native
