#pragma once

// The work of calls and returns, for both interpreters.

#include "code/stacks.hpp"
#include "host/bindings.hpp"

namespace pxd::detail {

/// Makes room for a call from the instance's window, where the first `argumentCells` of the callee's parameters lie. If
/// it cannot, the call faults.
PXD_NOINLINE bool growForCall(Turn& turn, const CallSite& site, const Code& callee, std::uint32_t argumentCells);
/// Completes the arguments in the window of a function value's call.
void passCaptures(Turn& turn, Cell function, Cell* window);

/// Releases all that an activation holds, as it returns.
PXD_NOINLINE void closeWindow(Turn& turn, const Activation& activation);
/// The same, but it leaves the result and then the ref parameters at the start of the window, over the link.
PXD_NOINLINE void handBack(Turn& turn, const Activation& activation, const Cell* result);

/// For a host function of any signature.
Cells callHostWithTypes(Turn& turn, const Binding& binding, const Extern& callee, const ModuleTypes& types,
                        const Cell* window, const std::uint32_t* cells);

} // namespace pxd::detail
