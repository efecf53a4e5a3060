#pragma once

#include "runner.hpp"

namespace bench {

/// Types into a long file, with the `pxd lsp` that lies beside this executable, and times each answer in real time.
void measureEditing(const Request& request);

} // namespace bench
