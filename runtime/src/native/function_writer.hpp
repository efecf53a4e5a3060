#pragma once

// Writes a unit or a plain function: its segments with their tests of the budget, and all ops that jump, call or stop.
// In the generated code, `t` is the turn and `w` the window. `paid5` is the label of op 5, and `pay5` that of the test
// before it. In the second copy of a loop, they are `paidQuick5` and `payQuick5`.

#include "native/plan.hpp"

namespace pxd::detail::native {

std::string unitHeading(std::uint32_t unit);
std::string plainHeading(const Code& code);

std::string writeUnit(const Plan& plan, std::uint32_t unit);
std::string writePlainFunction(const Plan& plan, const Code& code);

} // namespace pxd::detail::native
