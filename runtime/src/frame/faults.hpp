#pragma once

// A fault ends one instance, and tells where it stood. It is described before the instance's stack is taken apart.

#include "code/stacks.hpp"
#include "host/observers.hpp"
#include "host/turn.hpp"

namespace pxd::detail {

/// Of the turn's instance, which has just faulted. The observers hear of it, and can still inspect the instance.
Fault announceFault(Turn& turn, const Stacks& stacks, const Observers& observers);

} // namespace pxd::detail
